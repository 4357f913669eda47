package org.sgal.solvers.internal.linearize;

import static org.sgal.solvers.internal.variable.PlanarFrames.QW;
import static org.sgal.solvers.internal.variable.PlanarFrames.QZ;

import org.sgal.lie.internal.Quaternions;

/** SE(2), for frames and measurements that lie in the plane z = 0. */
final class PlanarKernel extends RelativeKernel {
    /** Below this squared angle, {@code 1 − (θ/2) cot(θ/2)} has lost half its digits. */
    private static final double SERIES_LIMIT = 1e-3;

    private final double[] half = new double[9];
    private double relativeX, relativeY, relativeZ, relativeW;
    private double x, y, angle, cotangent;
    private double weightedX, weightedY, weightedAngle;

    // Both J and A have the form [a −b c; b a d; 0 0 1].
    private double jacobianC, jacobianD;
    private double adjointA, adjointB, adjointC, adjointD;

    PlanarKernel(double slack) {
        super(3, slack);
    }

    @Override
    double chi2(double[] state, int i, int j, double[] measurements, int at) {
        double iz = state[i + QZ], iw = state[i + QW];
        double dx = state[j] - state[i], dy = state[j + 1] - state[i + 1];
        double cos = iw * iw - iz * iz, sin = 2 * iw * iz;
        relativeX = cos * dx + sin * dy;
        relativeY = cos * dy - sin * dx;
        relativeZ = iw * state[j + QZ] - iz * state[j + QW];
        relativeW = iw * state[j + QW] + iz * state[j + QZ];

        double mz = measurements[at + QZ], mw = measurements[at + QW];
        dx = relativeX - measurements[at];
        dy = relativeY - measurements[at + 1];
        cos = mw * mw - mz * mz;
        sin = 2 * mw * mz;
        double errorX = cos * dx + sin * dy, errorY = cos * dy - sin * dx;
        double errorZ = mw * relativeZ - mz * relativeW, errorW = mw * relativeW + mz * relativeZ;

        double scale = Quaternions.angleOverSine(errorZ * errorZ, errorW);
        angle = scale * errorZ;
        cotangent = 0.5 * scale * errorW;
        x = cotangent * errorX + 0.5 * angle * errorY;
        y = cotangent * errorY - 0.5 * angle * errorX;

        double[] w = information;
        weightedX = w[0] * x + w[1] * y + w[2] * angle;
        weightedY = w[3] * x + w[4] * y + w[5] * angle;
        weightedAngle = w[6] * x + w[7] * y + w[8] * angle;
        return x * weightedX + y * weightedY + angle * weightedAngle;
    }

    @Override
    void differentiate() {
        double squared = angle * angle;
        double bend = squared < SERIES_LIMIT
                ? angle * (1.0 / 12 + squared * (1.0 / 720 + squared * (1.0 / 30240)))
                : (1 - cotangent) / angle;
        jacobianC = bend * x + 0.5 * y;
        jacobianD = bend * y - 0.5 * x;
        adjointA = relativeW * relativeW - relativeZ * relativeZ;
        adjointB = -2 * relativeW * relativeZ;
        adjointC = -adjointA * relativeY - adjointB * relativeX;
        adjointD = adjointA * relativeX - adjointB * relativeY;
        timesJacobian(weightedX, weightedY, weightedAngle, gradientJ, 0, 1);
        timesAdjoint(gradientJ, 0, gradientI, 0, 1);
    }

    @Override
    void multiply() {
        double[] w = information;
        for (int row = 0; row < 3; row++) {
            timesJacobian(w[3 * row], w[3 * row + 1], w[3 * row + 2], half, row, 3);
        }
        for (int row = 0; row < 3; row++) {
            timesJacobian(half[3 * row], half[3 * row + 1], half[3 * row + 2], blockJ, row, 3);
        }
        for (int row = 0; row < 3; row++) {
            timesAdjoint(blockJ, 3 * row, cross, row, 3);
        }
        for (int row = 0; row < 3; row++) {
            timesAdjoint(cross, 3 * row, blockI, row, 3);
        }
    }

    /** Writes the row {@code [p q r] J} as a column. */
    private void timesJacobian(double p, double q, double r, double[] out, int at, int stride) {
        out[at] = p * cotangent + q * 0.5 * angle;
        out[at + stride] = q * cotangent - p * 0.5 * angle;
        out[at + 2 * stride] = p * jacobianC + q * jacobianD + r;
    }

    /** Writes a row times A as a column. */
    private void timesAdjoint(double[] row, int i, double[] out, int at, int stride) {
        double p = row[i], q = row[i + 1];
        out[at] = p * adjointA + q * adjointB;
        out[at + stride] = q * adjointA - p * adjointB;
        out[at + 2 * stride] = p * adjointC + q * adjointD + row[i + 2];
    }
}
