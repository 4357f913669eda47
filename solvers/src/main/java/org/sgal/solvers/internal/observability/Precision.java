package org.sgal.solvers.internal.observability;

import org.sgal.graph.internal.dense.Tolerances;

/** How a normal matrix is factored, and what rounding then leaves of a zero. */
public enum Precision {
    /** From H, which is fast and loses the digits of H's condition number. */
    CHOLESKY(Tolerances.HALF_PRECISION, Tolerances.ROUNDING, Tolerances.RANK * Tolerances.RANK / 8),

    /** From the Jacobian, which loses half as many. */
    QR(Tolerances.EPSILON, 0, Tolerances.ROUNDING * Tolerances.ROUNDING);

    /** Rounding over long lever arms can leave a zero pivot this large, as a fraction of its diagonal entry. */
    final double suspectPivot;

    /** A direction with less curvature than this fraction of its pivot's diagonal entry cannot be told from a free one. */
    final double unresolvedPivot;

    /** The most that rounding leaves of a null vector's curvature, as a fraction of what the diagonal alone gives. */
    public final double zeroCurvature;

    Precision(double suspectPivot, double unresolvedPivot, double zeroCurvature) {
        this.suspectPivot = suspectPivot;
        this.unresolvedPivot = unresolvedPivot;
        this.zeroCurvature = zeroCurvature;
    }

    /**
     * The relative error of any variance, up to a small factor, given {@code Σ Hₖₖ (H⁻¹)ₖₖ}. That sum bounds the norm
     * of the inverse of H scaled to a unit diagonal. Rounding changes the scaled H, or the scaled Jacobian, by about ε.
     */
    public double varianceError(double inflation) {
        return Tolerances.EPSILON * (this == QR ? Math.sqrt(inflation) : inflation);
    }
}
