package org.sgal.lie.internal;

import static org.sgal.lie.internal.TangentMap.DIAGONAL;
import static org.sgal.lie.internal.TangentMap.NU_PHI;
import static org.sgal.lie.internal.TangentMap.RHO_IOTA;
import static org.sgal.lie.internal.TangentMap.RHO_NU;
import static org.sgal.lie.internal.TangentMap.RHO_PHI;

/**
 * The exponential map, its inverse and their Jacobians. A tangent vector is {@code [ρ ν φ ι]}, or {@code [ρ φ]} in
 * the {@code pose} methods. An instance is scratch space for one thread.
 */
public final class Exponential {
    private static final ThreadLocal<Exponential> OF_THREAD = ThreadLocal.withInitial(Exponential::new);

    private final RotationVector phi = new RotationVector();
    private final double[] scratch = new double[9];

    /** The calling thread's instance, for a single operation. */
    public static Exponential ofThread() {
        return OF_THREAD.get();
    }

    public void exp(double[] xi, double[] frame, int at) {
        phi.set(xi[6], xi[7], xi[8]);
        phi.applyD(xi[0], xi[1], xi[2], frame, at);
        phi.applyD(xi[3], xi[4], xi[5], frame, at + Frames.VELOCITY);
        phi.applyE(xi[3], xi[4], xi[5], scratch, 0);
        for (int k = 0; k < 3; k++) {
            frame[at + k] += scratch[k] * xi[9];
        }
        phi.quaternion(frame, at + Frames.QUATERNION);
        frame[at + Frames.TIME] = xi[9];
    }

    public void log(double[] frame, int at, double[] xi) {
        Quaternions.log(frame, at + Frames.QUATERNION, xi, 6);
        phi.set(xi[6], xi[7], xi[8]);
        if (Frames.isPose(frame, at)) {
            phi.applyInverseD(frame[at], frame[at + 1], frame[at + 2], xi, 0);
            xi[3] = xi[4] = xi[5] = xi[9] = 0;
            return;
        }
        int v = at + Frames.VELOCITY;
        double time = frame[at + Frames.TIME];
        phi.applyInverseD(frame[v], frame[v + 1], frame[v + 2], xi, 3);
        phi.applyE(xi[3] * time, xi[4] * time, xi[5] * time, scratch, 0);
        phi.applyInverseD(frame[at] - scratch[0], frame[at + 1] - scratch[1], frame[at + 2] - scratch[2], xi, 0);
        xi[9] = time;
    }

    public void poseLog(double[] pose, int at, double[] xi) {
        Quaternions.log(pose, at + Frames.QUATERNION, xi, 3);
        phi.set(xi[3], xi[4], xi[5]);
        phi.applyInverseD(pose[at], pose[at + 1], pose[at + 2], xi, 0);
    }

    /** {@code Jl(sign · ξ)}: the left Jacobian for sign 1 and the right one for sign −1. */
    public void jacobian(double[] xi, double sign, TangentMap out) {
        phi.set(sign * xi[6], sign * xi[7], sign * xi[8]);
        offDiagonalBlocks(xi, sign, out.blocks);
        phi.matrixD(out.blocks, DIAGONAL);
    }

    /** {@code Jl(sign · ξ)⁻¹}. */
    public void jacobianInverse(double[] xi, double sign, TangentMap out) {
        phi.set(sign * xi[6], sign * xi[7], sign * xi[8]);
        invertedBlocks(xi, sign, out);
    }

    /** {@code Jr⁻¹(ξ)} for the ξ that {@link #log} has just returned; it may be called once. */
    public void logJacobian(double[] xi, TangentMap out) {
        phi.negate();
        invertedBlocks(xi, -1, out);
    }

    /** {@code Jr⁻¹(ξ)} of SE(3) for the ξ that {@link #poseLog} has just returned; it may be called once. */
    public void poseLogJacobian(double[] xi, TangentMap out) {
        double[] s = out.blocks;
        phi.negate();
        phi.matrixInverseD(s, DIAGONAL);
        phi.matrixM(-xi[0], -xi[1], -xi[2], s, RHO_PHI);
        invertOffDiagonal(s, RHO_PHI);
    }

    private void offDiagonalBlocks(double[] xi, double sign, double[] s) {
        double nuX = sign * xi[3], nuY = sign * xi[4], nuZ = sign * xi[5], iota = sign * xi[9];
        phi.matrixL(-iota, s, RHO_NU);
        phi.matrixM(nuX, nuY, nuZ, s, NU_PHI);
        phi.applyE(nuX, nuY, nuZ, s, RHO_IOTA);
        phi.matrixM(sign * xi[0], sign * xi[1], sign * xi[2], s, RHO_PHI);
        phi.matrixN2(nuX, nuY, nuZ, scratch, 0);
        for (int k = 0; k < 9; k++) {
            s[RHO_PHI + k] -= iota * scratch[k];
        }
    }

    /** Inverts the block triangle by back substitution. */
    private void invertedBlocks(double[] xi, double sign, TangentMap out) {
        double[] s = out.blocks;
        if (out.isOfPose()) {
            phi.matrixInverseD(s, DIAGONAL);
            phi.matrixM(sign * xi[0], sign * xi[1], sign * xi[2], s, RHO_PHI);
            invertOffDiagonal(s, RHO_PHI);
            return;
        }
        offDiagonalBlocks(xi, sign, s);
        phi.matrixInverseD(s, DIAGONAL);
        Matrices3.multiply(1, s, DIAGONAL, s, NU_PHI, s, NU_PHI);
        Matrices3.multiply(1, s, RHO_NU, s, NU_PHI, scratch, 0);
        for (int k = 0; k < 9; k++) {
            s[RHO_PHI + k] -= scratch[k];
        }
        Matrices3.multiply(-1, s, NU_PHI, s, DIAGONAL, s, NU_PHI);
        invertOffDiagonal(s, RHO_PHI);
        invertOffDiagonal(s, RHO_NU);
        Matrices3.apply(s, DIAGONAL, -s[RHO_IOTA], -s[RHO_IOTA + 1], -s[RHO_IOTA + 2], s, RHO_IOTA);
    }

    /** Replaces a block B by {@code −D⁻¹ B D⁻¹}. */
    private static void invertOffDiagonal(double[] s, int block) {
        Matrices3.multiply(1, s, DIAGONAL, s, block, s, block);
        Matrices3.multiply(-1, s, block, s, DIAGONAL, s, block);
    }
}
