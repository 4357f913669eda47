package org.sgal.solvers.internal.minimize;

/** The λ of Levenberg–Marquardt, updated by Nielsen's rule (1999). */
final class Damping {
    /** Small, because the softest modes of a long chain have eigenvalues far below the diagonal. */
    private static final double FIRST = 1e-8;

    private static final double LEAST = 1e-12;
    private static final double MAX = 1e16;

    /** The least share to which one step lowers it. */
    private final double leastRatio;

    private double value;
    private double growth = 2;

    private Damping(double value, double leastRatio) {
        this.value = value;
        this.leastRatio = leastRatio;
    }

    /** Zero until a step fails. */
    static Damping onDemand() {
        return new Damping(0, 1.0 / 3);
    }

    /** Begins at the usual value of bundle adjustment, and is slight after two steps whose gain was as predicted. */
    static Damping fromTheStart() {
        return new Damping(1e-4, 0.01);
    }

    /** Whether it is no more than the first value after a failure, which is chosen to hold nothing back. */
    boolean isSlight() {
        return value <= FIRST;
    }

    double value() {
        return value;
    }

    /** After an accepted step with this ratio of actual to predicted gain. */
    void accept(double gainRatio) {
        value *= Math.max(leastRatio, 1 - Math.pow(2 * gainRatio - 1, 3));
        value = value < LEAST ? 0 : value;
        growth = 2;
    }

    /** After a rejected step. Returns false once more damping cannot help. */
    boolean reject() {
        value = Math.max(FIRST, value * growth);
        growth *= 2;
        return value <= MAX;
    }
}
