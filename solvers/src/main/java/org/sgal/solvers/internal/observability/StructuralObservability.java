package org.sgal.solvers.internal.observability;

import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.graph.Factor;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Proves variables observable from the graph's structure alone: a chain of full relative measurements connects them to a fixed
 * variable or a full prior. No threshold is involved, so bad scaling cannot raise a false alarm about them.
 */
public final class StructuralObservability {
    private StructuralObservability() {}

    /** Whether each variable is proven observable. One with no unknowns is. */
    public static boolean[] of(Problem problem) {
        Variables variables = problem.variables();
        int world = variables.count();
        DisjointSets rigid = new DisjointSets(world + 1);
        for (int v = 0; v < world; v++) {
            if (variables.size(v) == 0) {
                rigid.join(v, world);
            }
        }
        for (int f = 0; f < problem.factorCount(); f++) {
            Factor factor = problem.factor(f);
            int i = problem.variable(f, 0), j = problem.variable(f, problem.arity(f) - 1);
            int measured = problem.rigid(f) != 0 && alwaysConstrains(factor.noise(), problem.loss(f))
                    ? problem.rigid(f)
                    : measuredComponents(factor, problem.loss(f));
            if (measured != 0 && Masks.covers(measured, variables.free(i) | variables.free(j))) {
                rigid.join(i, problem.arity(f) == 1 ? world : j);
            }
        }
        boolean[] observable = new boolean[world];
        int worldSet = rigid.find(world);
        for (int v = 0; v < world; v++) {
            observable[v] = rigid.find(v) == worldSet;
        }
        return observable;
    }

    /** The mask of the components that a factor fixes, of one variable in the world or of one against another; or 0. */
    public static int measuredComponents(Factor factor, Loss loss) {
        if (!alwaysConstrains(factor.noise(), loss)) {
            return 0;
        }
        return factor.keys().size() == 1
                        && factor.residual() instanceof AbsoluteMeasurement prior
                        && prior.dimension() == prior.measured().count()
                ? prior.measured().mask()
                : Problem.rigidComponents(factor);
    }

    /** Whether it weighs every direction at any error. */
    private static boolean alwaysConstrains(Noise noise, Loss loss) {
        return noise.isDefinite() && (!loss.isRobust() || loss.weight(1e100) > 0);
    }
}
