package org.sgal.lie.internal;

/**
 * {@code e = Log(Z⁻¹ Fi⁻¹ Fj)} in SE(2), and its Jacobians {@code J = [a −b c; b a d; 0 0 1]} by j and {@code −J A} by i,
 * with {@code A = [p −q r; q p s; 0 0 1]}. It serves one thread.
 */
public final class PlanarMismatch {
    /** Below this squared angle, {@code 1 − (θ/2) cot(θ/2)} has lost half its digits. */
    private static final double SERIES_LIMIT = 1e-3;

    private static final int QZ = Frames.QUATERNION + 2;
    private static final int QW = Frames.QUATERNION + 3;

    public double x, y, angle;
    public double a, b, c, d;
    public double p, q, r, s;
    private double relativeX, relativeY, relativeZ, relativeW;

    /** Finds the error. The frames begin at i and j; the measurement is its x, y, qz and qw. */
    public void set(double[] frames, int i, int j, double mx, double my, double mz, double mw) {
        double iz = frames[i + QZ], iw = frames[i + QW], jz = frames[j + QZ], jw = frames[j + QW];
        double dx = frames[j] - frames[i], dy = frames[j + 1] - frames[i + 1];
        double cos = iw * iw - iz * iz, sin = 2 * iw * iz;
        relativeX = cos * dx + sin * dy;
        relativeY = cos * dy - sin * dx;
        relativeZ = iw * jz - iz * jw;
        relativeW = iw * jw + iz * jz;
        dx = relativeX - mx;
        dy = relativeY - my;
        cos = mw * mw - mz * mz;
        sin = 2 * mw * mz;
        double errorX = cos * dx + sin * dy, errorY = cos * dy - sin * dx;
        double errorZ = mw * relativeZ - mz * relativeW, errorW = mw * relativeW + mz * relativeZ;
        double scale = Quaternions.angleOverSine(errorZ * errorZ, errorW);
        angle = scale * errorZ;
        a = 0.5 * scale * errorW;
        b = 0.5 * angle;
        x = a * errorX + b * errorY;
        y = a * errorY - b * errorX;
    }

    /** Completes the Jacobians, after {@link #set}. */
    public void differentiate() {
        double squared = angle * angle;
        double bend = squared < SERIES_LIMIT
                ? angle * (1.0 / 12 + squared * (1.0 / 720 + squared * (1.0 / 30240)))
                : (1 - a) / angle;
        c = bend * x + 0.5 * y;
        d = bend * y - 0.5 * x;
        p = relativeW * relativeW - relativeZ * relativeZ;
        q = -2 * relativeW * relativeZ;
        r = -p * relativeY - q * relativeX;
        s = p * relativeX - q * relativeY;
    }
}
