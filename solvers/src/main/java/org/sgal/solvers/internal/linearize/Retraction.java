package org.sgal.solvers.internal.linearize;

import java.util.Arrays;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.AngleSeries;
import org.sgal.lie.internal.Exponential;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.problem.HeldComponents;
import org.sgal.solvers.internal.problem.Masks;
import org.sgal.solvers.internal.problem.Variables;

/** Moves a state by a step: {@code F Exp(δ)} for frames and {@code x + δ} for vectors. */
public final class Retraction {
    private Retraction() {}

    /** Writes the moved state, and returns whether all of it is finite. */
    public static boolean apply(Objective objective, double[] state, double[] step, double[] out) {
        Variables variables = objective.problem().variables();
        Layout layout = objective.layout();
        objective.forVariables((from, to) -> apply(variables, layout, from, to, state, step, out));
        for (double value : out) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    private static void apply(
            Variables variables, Layout layout, int from, int to, double[] state, double[] step, double[] out) {
        Exponential exponential = new Exponential();
        AngleSeries series = new AngleSeries();
        double[] tangent = new double[SGal3.DIMENSION];
        double[] move = new double[Frames.SIZE];
        for (int v = from; v < to; v++) {
            int at = variables.at(v), length = variables.at(v + 1) - at, offset = layout.offset(v);
            if (offset == Layout.ABSENT) {
                System.arraycopy(state, at, out, at, length);
            } else if (variables.free(v) == Masks.PLANAR && !variables.isCharted(v) && Frames.isPlanar(state, at)) {
                PlanarFrames.plus(state, at, step, offset, series, out);
            } else if (variables.isFrame(v)) {
                Arrays.fill(tangent, 0);
                for (int rest = variables.free(v); rest != 0; rest &= rest - 1) {
                    tangent[Integer.numberOfTrailingZeros(rest)] = step[offset++];
                }
                if (variables.isCharted(v) && Arrays.stream(tangent).allMatch(Double::isFinite)) {
                    HeldComponents.plus(
                                    variables.frame(v, variables.givenState()),
                                    variables.frame(v, state),
                                    variables.free(v),
                                    tangent)
                            .toArray(out, at);
                } else {
                    exponential.exp(tangent, move, 0);
                    Frames.compose(state, at, move, 0, out, at);
                }
            } else {
                for (int k = 0; k < length; k++) {
                    out[at + k] = state[at + k] + step[offset + k];
                }
            }
        }
    }
}
