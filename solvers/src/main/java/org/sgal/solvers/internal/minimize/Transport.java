package org.sgal.solvers.internal.minimize;

import java.util.Arrays;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.TangentMap;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.linearize.PlanarFrames;
import org.sgal.solvers.internal.problem.Masks;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Carries vectors between the tangent spaces of two states so that they mean the same motion of the world.
 *
 * <p>A graph's softest modes move large pieces of it rigidly. In the frames' own axes such a mode changes with every
 * step, and an old factor overshoots wildly along it. In the world's axes it never changes.
 */
final class Transport {
    private final TangentMap adjoint = new TangentMap();
    private final double[] moved = new double[Frames.SIZE];
    private final double[] in = new double[SGal3.DIMENSION];
    private final double[] out = new double[SGal3.DIMENSION];

    private Transport() {}

    /** Expresses a gradient at the new state in the old state's axes, in place. */
    static void gradientToOld(Objective objective, double[] old, double[] state, double[] gradient) {
        carry(objective, old, state, gradient, true);
    }

    /** Expresses a step in the old state's axes at the new state, in place. */
    static void stepToNew(Objective objective, double[] old, double[] state, double[] step) {
        carry(objective, old, state, step, false);
    }

    private static void carry(Objective objective, double[] old, double[] state, double[] vector, boolean transposed) {
        Variables variables = objective.problem().variables();
        Layout layout = objective.layout();
        objective.forVariables((from, to) -> {
            Transport transport = new Transport();
            for (int v = from; v < to; v++) {
                int free = variables.free(v), at = variables.at(v);
                if (free == Masks.PLANAR && Frames.isPlanar(state, at)) {
                    PlanarFrames.carry(old, state, at, vector, layout.offset(v), transposed);
                } else if (free == Masks.ALL || free == Masks.POSE) {
                    transport.prepare(old, state, at, free == Masks.ALL);
                    transport.apply(free, vector, layout.offset(v), transposed);
                }
            }
        });
    }

    /** A pose's vector is zero in the components that the other blocks act on, so they may be left as they are. */
    private void prepare(double[] old, double[] state, int at, boolean whole) {
        if (whole) {
            Frames.between(old, at, state, at, moved, 0);
            adjoint.setInverseAdjoint(moved, 0);
        } else {
            Frames.poseBetween(old, at, state, at, moved, 0);
            adjoint.setPoseInverseAdjoint(moved, 0);
            Arrays.fill(in, 0);
        }
    }

    private void apply(int free, double[] vector, int offset, boolean transposed) {
        for (int rest = free, k = offset; rest != 0; rest &= rest - 1) {
            in[Integer.numberOfTrailingZeros(rest)] = vector[k++];
        }
        if (transposed) {
            adjoint.transposedProduct(in, 0, 1, out);
        } else {
            adjoint.apply(in, out);
        }
        for (int rest = free, k = offset; rest != 0; rest &= rest - 1) {
            vector[k++] = out[Integer.numberOfTrailingZeros(rest)];
        }
    }
}
