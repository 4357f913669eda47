package org.sgal.solvers.internal.observability;

/** How a normal matrix is factored, and what rounding then leaves of a zero. */
public enum Precision {
    /** From H, which is fast and loses the digits of H's condition number. */
    CHOLESKY(1e-8, 1e-13, 1e-19),

    /** From the Jacobian, which loses half as many. */
    QR(1e-16, 0, 1e-26);

    /** Rounding over long lever arms can leave a zero pivot this large, as a share of its diagonal entry. */
    final double suspectPivot;

    /** A direction with less curvature than this share of its pivot's diagonal entry cannot be told from a free one. */
    final double unresolvedPivot;

    /** The most that rounding leaves of a null vector's curvature, as a share of what the diagonal alone gives. */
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
        return Math.ulp(1.0) * (this == QR ? Math.sqrt(inflation) : inflation);
    }
}
