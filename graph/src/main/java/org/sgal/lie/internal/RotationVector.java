package org.sgal.lie.internal;

/** Functions of one rotation vector φ, with {@code Φ = φ^}. The letters D, E, L, M and N₂ are the paper's. */
final class RotationVector {
    private final AngleSeries series = new AngleSeries();
    private double x, y, z, angleSquared;

    void set(double x, double y, double z) {
        this.x = x;
        this.y = y;
        this.z = z;
        angleSquared = x * x + y * y + z * z;
        series.set(angleSquared);
    }

    /** Becomes −φ, which has the same coefficients. */
    void negate() {
        x = -x;
        y = -y;
        z = -z;
    }

    void quaternion(double[] out, int at) {
        // sin(θ/2)/θ = sqrt(c₂/2), which has the right sign and needs no second series within a half turn.
        double scale, cosine;
        if (angleSquared < 9) {
            scale = Math.sqrt(series.c2 / 2);
            cosine = series.c1 / (2 * scale);
        } else {
            double angle = Math.sqrt(angleSquared);
            scale = Math.sin(angle / 2) / angle;
            cosine = Math.cos(angle / 2);
        }
        out[at] = scale * x;
        out[at + 1] = scale * y;
        out[at + 2] = scale * z;
        out[at + 3] = cosine;
    }

    /** {@code D = Σ Φⁿ/(n+1)!} times a vector. */
    void applyD(double vx, double vy, double vz, double[] out, int at) {
        apply(1, series.c2, series.c3, vx, vy, vz, out, at);
    }

    void applyInverseD(double vx, double vy, double vz, double[] out, int at) {
        apply(1, -0.5, series.cotangentTerm(), vx, vy, vz, out, at);
    }

    /** {@code E = Σ Φⁿ/(n+2)!} times a vector. */
    void applyE(double vx, double vy, double vz, double[] out, int at) {
        apply(0.5, series.c3, series.c4, vx, vy, vz, out, at);
    }

    void matrixD(double[] out, int at) {
        polynomial(1, series.c2, series.c3, out, at);
    }

    void matrixInverseD(double[] out, int at) {
        polynomial(1, -0.5, series.cotangentTerm(), out, at);
    }

    /** {@code scale · L}, where {@code L = D − E}. */
    void matrixL(double scale, double[] out, int at) {
        polynomial(scale / 2, scale * (series.c2 - series.c3), scale * (series.c3 - series.c4), out, at);
    }

    /** {@code M = Σ Φⁿ V Φᵐ/(n+m+2)!} with {@code V = v^}, reduced by {@code ΦVΦ = −(φ·v) Φ}. */
    void matrixM(double vx, double vy, double vz, double[] out, int at) {
        double c2 = series.c2, c3 = series.c3;
        double dot = x * vx + y * vy + z * vz;
        double once = dot * (2 * series.c4 - c3), twice = dot * (3 * series.c5 - series.c4);
        double diagonal = -2 * dot * c3 - twice * angleSquared;
        Matrices3.setHat(diagonal, c2 * vx + once * x, c2 * vy + once * y, c2 * vz + once * z, out, at);
        addTimesPhi(c3 * vx + twice * x, c3 * vy + twice * y, c3 * vz + twice * z, 3, 1, out, at);
        addTimesPhi(c3 * vx, c3 * vy, c3 * vz, 1, 3, out, at);
    }

    /** {@code N₂ = Σ (n+1) Φⁿ V Φᵐ/(n+m+3)!}, regrouped so that no coefficient divides by the angle. */
    void matrixN2(double vx, double vy, double vz, double[] out, int at) {
        double c3 = series.c3, c4 = series.c4, c5 = series.c5;
        double dot = x * vx + y * vy + z * vz;
        double wx = y * vz - z * vy, wy = z * vx - x * vz, wz = x * vy - y * vx;
        double once = -dot * (c3 / 2 - 2 * c4 + 2 * c5), twice = -dot * (c4 / 2 - 2 * c5 + 2 * series.c6);
        double leftOnce = c3 - 2 * c4, leftTwice = c4 - 2 * c5;
        double own = 1.0 / 6 - angleSquared * (c5 + leftTwice);
        double diagonal = -dot * (c4 + leftOnce) - twice * angleSquared;
        Matrices3.setHat(diagonal, own * vx + once * x, own * vy + once * y, own * vz + once * z, out, at);
        double ax = leftOnce * vx - c5 * wx + twice * x;
        double ay = leftOnce * vy - c5 * wy + twice * y;
        double az = leftOnce * vz - c5 * wz + twice * z;
        addTimesPhi(ax, ay, az, 3, 1, out, at);
        addTimesPhi(c4 * vx + leftTwice * wx, c4 * vy + leftTwice * wy, c4 * vz + leftTwice * wz, 1, 3, out, at);
    }

    /** {@code (k I + a Φ + b Φ²) v}. */
    private void apply(double k, double a, double b, double vx, double vy, double vz, double[] out, int at) {
        double wx = y * vz - z * vy, wy = z * vx - x * vz, wz = x * vy - y * vx;
        out[at] = k * vx + a * wx + b * (y * wz - z * wy);
        out[at + 1] = k * vy + a * wy + b * (z * wx - x * wz);
        out[at + 2] = k * vz + a * wz + b * (x * wy - y * wx);
    }

    /** {@code k I + a Φ + b Φ²}. */
    private void polynomial(double k, double a, double b, double[] out, int at) {
        Matrices3.setHat(k - b * angleSquared, a * x, a * y, a * z, out, at);
        addTimesPhi(b * x, b * y, b * z, 3, 1, out, at);
    }

    /** Adds {@code a φᵀ} for the strides (3, 1) and {@code φ aᵀ} for (1, 3). */
    private void addTimesPhi(double ax, double ay, double az, int aStride, int phiStride, double[] out, int at) {
        addPhi(ax, phiStride, out, at);
        addPhi(ay, phiStride, out, at + aStride);
        addPhi(az, phiStride, out, at + 2 * aStride);
    }

    private void addPhi(double scale, int stride, double[] out, int at) {
        out[at] += scale * x;
        out[at + stride] += scale * y;
        out[at + 2 * stride] += scale * z;
    }
}
