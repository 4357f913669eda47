package org.sgal.graph.internal.dense;

/**
 * The tolerances that separate a number from rounding error. All are relative, and derive from the machine epsilon ε.
 * A tolerance on a Jacobian applies to the normal matrix {@code JᵀJ} as its square.
 */
public final class Tolerances {
    /** ε = 2.2e-16, the spacing of doubles at 1. */
    public static final double EPSILON = Math.ulp(1.0);

    /**
     * 2⁹ ε = 1.1e-13, the error of a sum of some hundred products. A Cholesky pivot below this fraction of its diagonal
     * entry is zero.
     */
    public static final double ROUNDING = 0x1p9 * EPSILON;

    /**
     * 2²² ε = 9.3e-10, rounding after amplification by lever arms or by a long chain of eliminations. A column that QR
     * has reduced to this fraction of its norm depends on the other columns.
     */
    public static final double RANK = 0x1p22 * EPSILON;

    /** √ε = 1.5e-8: half of the digits. It is the accuracy that finite differences aim at. */
    public static final double HALF_PRECISION = Math.sqrt(EPSILON);

    /**
     * 8 √ε = 1.2e-7, the error of a Jacobian from finite differences. A sum of Jacobian entries that cancels to this
     * fraction of its terms is zero.
     */
    public static final double JACOBIAN = 8 * HALF_PRECISION;

    /**
     * ∛ε = 6.1e-6, which is well above all of those errors. An entry of a computed vector or matrix is significant if it
     * exceeds this fraction of the largest entry.
     */
    public static final double SIGNIFICANT = Math.cbrt(EPSILON);

    /** ε^¼ = 1.2e-4: a result with this error still has about four correct digits. */
    public static final double FOUR_DIGITS = Math.sqrt(HALF_PRECISION);

    private Tolerances() {}
}
