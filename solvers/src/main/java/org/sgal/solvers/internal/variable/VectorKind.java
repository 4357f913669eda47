package org.sgal.solvers.internal.variable;

/** A plain vector: {@code x + δ}. */
final class VectorKind extends VariableKind {
    VectorKind(Shape shape, int free) {
        super(shape, free);
    }

    @Override
    public void retract(
            double[] given, double[] state, int at, double[] step, int offset, double[] out, Workspace workspace) {
        System.arraycopy(state, at, out, at, length());
        for (int k = 0; k < size(); k++) {
            out[at + component(k)] += step[offset + k];
        }
    }

    @Override
    public double squaredMagnitude(double[] state, int at, int k) {
        return state[at + component(k)] * state[at + component(k)];
    }
}
