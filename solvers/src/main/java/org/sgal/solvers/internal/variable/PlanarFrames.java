package org.sgal.solvers.internal.variable;

import org.sgal.lie.internal.AngleSeries;
import org.sgal.lie.internal.Frames;

/** Updates of frames in the plane z = 0, with tangent vectors {@code [ρx ρy φz]}. They avoid most of SGal(3)'s work. */
public final class PlanarFrames {
    public static final int QZ = Frames.QUATERNION + 2;
    public static final int QW = Frames.QUATERNION + 3;

    private PlanarFrames() {}

    /** {@code F Exp(δ)}. The step's chord is ρ turned by half its angle, and shortened by that angle's sinc. */
    static void plus(double[] state, int at, double[] step, int offset, AngleSeries series, double[] out) {
        double half = 0.5 * step[offset + 2];
        series.set(half * half);
        double halfCos = 1 - half * half * series.c2, halfSin = half * series.c1;
        double z = state[at + QZ], w = state[at + QW];
        double cos = w * w - z * z, sin = 2 * w * z;
        double chordCos = series.c1 * (cos * halfCos - sin * halfSin);
        double chordSin = series.c1 * (sin * halfCos + cos * halfSin);
        System.arraycopy(state, at, out, at, Frames.SIZE);
        out[at] += chordCos * step[offset] - chordSin * step[offset + 1];
        out[at + 1] += chordSin * step[offset] + chordCos * step[offset + 1];
        double newZ = z * halfCos + w * halfSin, newW = w * halfCos - z * halfSin;
        double toUnit = 1.5 - 0.5 * (newZ * newZ + newW * newW);
        out[at + QZ] = toUnit * newZ;
        out[at + QW] = toUnit * newW;
    }

    /** Multiplies a vector in place by {@code Ad(F⁻¹ Old)} or by its transpose. */
    public static void transport(
            double[] old, double[] state, int at, double[] vector, int offset, boolean transposed) {
        double oldZ = old[at + QZ], oldW = old[at + QW], z = state[at + QZ], w = state[at + QW];
        double turnZ = w * oldZ - z * oldW, turnW = w * oldW + z * oldZ;
        double cos = turnW * turnW - turnZ * turnZ, sin = 2 * turnW * turnZ;
        double dx = old[at] - state[at], dy = old[at + 1] - state[at + 1];
        double x = (w * w - z * z) * dx + 2 * w * z * dy, y = (w * w - z * z) * dy - 2 * w * z * dx;
        double p = vector[offset], q = vector[offset + 1], r = vector[offset + 2];
        if (transposed) {
            vector[offset] = cos * p + sin * q;
            vector[offset + 1] = cos * q - sin * p;
            vector[offset + 2] = r + y * p - x * q;
        } else {
            vector[offset] = cos * p - sin * q + y * r;
            vector[offset + 1] = sin * p + cos * q - x * r;
        }
    }
}
