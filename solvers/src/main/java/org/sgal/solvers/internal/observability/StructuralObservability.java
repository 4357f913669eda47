package org.sgal.solvers.internal.observability;

import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.graph.Factor;
import org.sgal.graph.Loss;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Proves variables observable from the graph's shape alone: a chain of full relative measurements ties them to a fixed
 * frame or a full prior. No threshold is involved, so bad scaling cannot raise a false alarm about them.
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
            if (!factor.noise().isDefinite() || problem.loss(f).kind() == Loss.Kind.TUKEY) {
                continue;
            }
            int i = problem.variable(f, 0);
            if (problem.rigid(f) != 0) {
                int j = problem.variable(f, 1);
                if (Masks.covers(problem.rigid(f), variables.free(i) | variables.free(j))) {
                    rigid.join(i, j);
                }
            } else if (problem.arity(f) == 1
                    && factor.residual() instanceof AbsoluteMeasurement prior
                    && prior.dimension() == prior.measured().count()
                    && Masks.covers(prior.measured().mask(), variables.free(i))) {
                rigid.join(i, world);
            }
        }
        boolean[] tied = new boolean[world];
        int ground = rigid.find(world);
        for (int v = 0; v < world; v++) {
            tied[v] = rigid.find(v) == ground;
        }
        return tied;
    }
}
