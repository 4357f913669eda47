package org.sgal.solvers.internal.linearize;

import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Workspace;

/** Applies a step to a state vector, with the retraction of each variable. */
public final class Retraction {
    private Retraction() {}

    /** Writes the moved state, and returns whether all of it is finite. */
    public static boolean apply(Objective objective, double[] state, double[] step, double[] out) {
        Variables variables = objective.problem().variables();
        Layout layout = objective.layout();
        objective.forVariables((from, to) -> {
            Workspace workspace = new Workspace();
            for (int v = from; v < to; v++) {
                int at = variables.at(v);
                if (layout.offset(v) == Layout.ABSENT) {
                    System.arraycopy(state, at, out, at, variables.kind(v).length());
                } else {
                    variables
                            .kind(v)
                            .retract(variables.givenState(), state, at, step, layout.offset(v), out, workspace);
                }
            }
        });
        for (double value : out) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
