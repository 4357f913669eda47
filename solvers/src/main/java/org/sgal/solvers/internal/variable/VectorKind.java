package org.sgal.solvers.internal.variable;

import org.sgal.lie.RealVector;

/** A plain vector: {@code x + δ}. */
final class VectorKind extends VariableKind {
    VectorKind(int dimension, boolean fixed) {
        super(RealVector.SPACE, dimension, dimension, WHOLE, fixed ? 0 : WHOLE);
    }

    @Override
    public VariableKind holding(int mask) {
        return mask == 0 ? this : new VectorKind(dimension(), true);
    }

    @Override
    public void retract(
            double[] given, double[] state, int at, double[] step, int offset, double[] out, Workspace workspace) {
        for (int k = 0; k < size(); k++) {
            out[at + k] = state[at + k] + step[offset + k];
        }
    }

    @Override
    public double squaredMagnitude(double[] state, int at, int k) {
        return state[at + k] * state[at + k];
    }
}
