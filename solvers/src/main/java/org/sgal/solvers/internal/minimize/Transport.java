package org.sgal.solvers.internal.minimize;

import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Workspace;

/**
 * Transports vectors between the tangent spaces of two states so that they mean the same motion of the world.
 *
 * <p>A graph's softest modes move large pieces of it rigidly. In the poses' own axes such a mode changes with every
 * step, and an old factor overshoots along it. In the world's axes it never changes.
 */
final class Transport {
    private Transport() {}

    /** Expresses a gradient at the new state in the old state's axes, in place. */
    static void gradientToOld(Objective objective, double[] old, double[] state, double[] gradient) {
        transport(objective, old, state, gradient, true);
    }

    /** Expresses a step in the old state's axes at the new state, in place. */
    static void stepToNew(Objective objective, double[] old, double[] state, double[] step) {
        transport(objective, old, state, step, false);
    }

    private static void transport(
            Objective objective, double[] old, double[] state, double[] vector, boolean transposed) {
        Variables variables = objective.problem().variables();
        Layout layout = objective.layout();
        objective.forVariables((from, to) -> {
            Workspace workspace = new Workspace();
            for (int v = from; v < to; v++) {
                variables
                        .kind(v)
                        .transport(old, state, variables.at(v), vector, layout.offset(v), transposed, workspace);
            }
        });
    }
}
