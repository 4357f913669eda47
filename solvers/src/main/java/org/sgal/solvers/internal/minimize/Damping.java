package org.sgal.solvers.internal.minimize;

/** The λ of Levenberg–Marquardt, updated by Nielsen's rule (1999). It is zero until a step fails. */
final class Damping {
    /** Small, because the softest modes of a long chain have eigenvalues far below the diagonal. */
    private static final double FIRST = 1e-8;

    private static final double LEAST = 1e-12;
    private static final double MAX = 1e16;

    private double value;
    private double growth = 2;

    double value() {
        return value;
    }

    /** After an accepted step with this ratio of actual to predicted gain. */
    void accept(double gainRatio) {
        value *= Math.max(1.0 / 3, 1 - Math.pow(2 * gainRatio - 1, 3));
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
