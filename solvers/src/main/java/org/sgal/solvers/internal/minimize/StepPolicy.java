package org.sgal.solvers.internal.minimize;

import org.jspecify.annotations.Nullable;
import org.sgal.solvers.Status;

/**
 * What follows a rejected step: a non-monotonic second step, then a backtracking line search, and in
 * Levenberg–Marquardt more damping.
 */
final class StepPolicy {
    /** A second step costs a factorization, so it is given up once this many have gained little. */
    private static final int MAX_POOR_SECOND_STEPS = 2;

    /** Backtracking needs no factorization, so it is tried this often before damping. */
    private static final int HALVINGS_BEFORE_DAMPING = 2;

    private static final int MAX_HALVINGS = 40;

    /** Steps predicted to gain less than this share of the tolerance are not tried. */
    private static final double LEAST_GAIN = 1e-3;

    private final Iterates iterates;
    private final StoppingRule stopping;
    private final boolean damps;
    /**
     * Whether every step is damped. An undamped one can lower the cost while it throws a point of uncertain depth past its
     * cameras, from where it does not return.
     */
    private final boolean cautious;

    private final Damping damping;
    private int poorSecondSteps;

    /** The gain predicted for the first step rejected at the current point, or NaN. */
    private double firstRejected = Double.NaN;

    StepPolicy(Iterates iterates, StoppingRule stopping, boolean damps) {
        this.iterates = iterates;
        this.stopping = stopping;
        this.damps = damps;
        cautious = damps && iterates.hasSightedPoints();
        damping = cautious ? Damping.fromTheStart() : Damping.onDemand();
        poorSecondSteps = cautious ? MAX_POOR_SECOND_STEPS : 0;
    }

    double damping() {
        return damping.value();
    }

    /** Whether the damping is slight, and yet no undamped step is due to confirm convergence. */
    boolean staysSlightlyDamped() {
        return cautious && damping.isSlight();
    }

    /** After an accepted full step with this ratio of actual to predicted gain. */
    void accept(double gainRatio) {
        damping.accept(gainRatio);
        firstRejected = Double.NaN;
    }

    /** After a rejected full step. Returns null to go on with a new factorization. */
    @Nullable
    Status recover(double predicted, double gain) {
        firstRejected = Double.isNaN(firstRejected) ? predicted : firstRejected;
        if (Double.isFinite(gain) && trySecondStep(predicted)) {
            firstRejected = Double.NaN;
            return null;
        }
        double expected = predicted;
        for (int halvings = 0; iterates.mayStep(); halvings++) {
            if (!(expected > LEAST_GAIN * stopping.negligible()) || halvings == MAX_HALVINGS) {
                return stopping.stalled(firstRejected);
            }
            if (damps && halvings == HALVINGS_BEFORE_DAMPING) {
                return damping.reject() ? null : stopping.stalled(firstRejected);
            }
            expected /= 2;
            double shortGain = iterates.tryHalvedStep();
            if (shortGain > 0) {
                firstRejected = Double.NaN;
                // Backtracking alone converges slowly where full steps keep failing, so the rejection then counts.
                if (damps && poorSecondSteps == MAX_POOR_SECOND_STEPS) {
                    damping.reject();
                }
                return stopping.isConvergedAfterShortStep(expected, shortGain) ? Status.CONVERGED : null;
            }
        }
        return null;
    }

    /**
     * The watchdog technique (Chamberlain et al., 1982): accept two steps if together they lower the cost. In a narrow
     * curved valley a good step raises the cost, and the next one corrects it.
     */
    private boolean trySecondStep(double predicted) {
        if (poorSecondSteps == MAX_POOR_SECOND_STEPS || !iterates.mayStep()) {
            return false;
        }
        double gain = iterates.trySecondStep();
        poorSecondSteps += gain > predicted / 2 ? 0 : 1;
        return gain > 0;
    }
}
