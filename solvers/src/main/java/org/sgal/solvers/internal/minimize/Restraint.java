package org.sgal.solvers.internal.minimize;

/** How steps are held back after one has failed: by a leap, by shortening them and, in Levenberg–Marquardt, by damping. */
final class Restraint {
    static final double SHORTENING = 0.5;

    /** A shorter step needs no new factor, so it is tried this often before damping. */
    private static final int SHORTENINGS_BEFORE_DAMPING = 2;

    private static final int MAX_FAILED_LEAPS = 2;
    private static final int MAX_SHORTENINGS = 40;
    private static final double FIRST_DAMPING = 1e-8;
    private static final double LEAST_DAMPING = 1e-12;
    private static final double MAX_DAMPING = 1e16;

    private final boolean damps;
    private double damping;
    private double growth = 10;
    private int shortenings;
    private int failedLeaps;
    private boolean failing;
    private double firstPrediction;

    Restraint(boolean damps) {
        this.damps = damps;
    }

    double damping() {
        return damping;
    }

    /** Whether the last step was less than a whole Gauss–Newton step. */
    boolean isActive() {
        return damping > 0 || shortenings > 0;
    }

    /** After a failure: whether to shorten the step, or else to factor anew. */
    boolean shortens() {
        return shortenings > 0;
    }

    /** After a failure: whether to go on from where the step ended. */
    boolean leaps() {
        return failedLeaps < MAX_FAILED_LEAPS;
    }

    /** After a leap that reached this share of the predicted gain. */
    void noteLeap(double ratio) {
        failedLeaps += ratio > 0.5 ? 0 : 1;
        failing &= !(ratio > 0);
    }

    void notePrediction(double gain) {
        firstPrediction = failing ? firstPrediction : gain;
    }

    /** The gain that was predicted before the present run of failures. */
    double firstPrediction() {
        return firstPrediction;
    }

    /** After a step that reached this share of its predicted gain. Where steps keep overshooting, damping rises. */
    void succeed(double ratio) {
        if (shortenings == 0) {
            damping *= ratio > 0.75 ? 0.1 : ratio > 0.25 ? 0.7 : 2;
        } else if (damps && !leaps()) {
            damping = Math.max(FIRST_DAMPING, 4 * damping);
        }
        damping = damping < LEAST_DAMPING ? 0 : damping;
        growth = 10;
        shortenings = 0;
        failing = false;
    }

    /** Tightens. Returns false if there is nothing left to try. */
    boolean fail() {
        failing = true;
        if (!damps || shortenings < SHORTENINGS_BEFORE_DAMPING) {
            return ++shortenings <= MAX_SHORTENINGS;
        }
        shortenings = 0;
        damping = damping == 0 ? FIRST_DAMPING : damping * growth;
        growth *= 3;
        return damping <= MAX_DAMPING;
    }
}
