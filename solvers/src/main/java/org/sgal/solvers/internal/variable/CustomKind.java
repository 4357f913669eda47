package org.sgal.solvers.internal.variable;

import java.util.Arrays;
import org.sgal.lie.Manifold;

/** A variable on a user's manifold, which does all its arithmetic. */
final class CustomKind extends VariableKind {
    CustomKind(Shape shape, int free) {
        super(shape, free);
    }

    @Override
    public void retract(
            double[] given, double[] state, int at, double[] step, int offset, double[] out, Workspace workspace) {
        try {
            pack(plus(manifold(), value(state, at), Arrays.copyOfRange(step, offset, offset + size())), out, at);
        } catch (IllegalArgumentException noValidValue) {
            // The step fails, as one to a point with no finite cost does.
            Arrays.fill(out, at, at + length(), Double.NaN);
        }
    }

    /** Any of its numbers may take part in any unknown. */
    @Override
    public double squaredMagnitude(double[] state, int at, int k) {
        double sum = 0;
        for (int i = at; i < at + length(); i++) {
            sum += state[i] * state[i];
        }
        return sum;
    }

    private static <T> T plus(Manifold<T> manifold, Object value, double[] step) {
        return manifold.plus(manifold.type().cast(value), step);
    }
}
