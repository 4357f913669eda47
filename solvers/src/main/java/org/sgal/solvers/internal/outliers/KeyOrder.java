package org.sgal.solvers.internal.outliers;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.sgal.graph.AbsoluteMeasurement;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** The order in which the variables were recorded, taken from their keys, and the factors between successive ones. */
final class KeyOrder {
    /** Keys with different letters are this far apart, so that no neighbourhood spans two trajectories. */
    private static final long TRAJECTORY_GAP = 1 << 20;

    private static final int LETTER_SHIFT = 56;

    private final Problem problem;
    private final long[] step;

    KeyOrder(Problem problem) {
        this.problem = problem;
        Variables variables = problem.variables();
        step = new long[variables.count()];
        int[] order = IntStream.range(0, step.length)
                .boxed()
                .sorted((a, b) -> variables.components(a) != variables.components(b)
                        ? Integer.compare(variables.components(a), variables.components(b))
                        : Long.compareUnsigned(
                                variables.key(a).id(), variables.key(b).id()))
                .mapToInt(Integer::intValue)
                .toArray();
        for (int k = 1; k < order.length; k++) {
            int last = order[k - 1], v = order[k];
            boolean sameTrajectory = variables.components(last) == variables.components(v)
                    && (variables.key(last).id() ^ variables.key(v).id()) >>> LETTER_SHIFT == 0;
            step[v] = step[last] + (sameTrajectory ? 1 : TRAJECTORY_GAP);
        }
    }

    /** The position of a variable in the order. Successive variables of a trajectory differ by 1. */
    long step(int v) {
        return step[v];
    }

    /** The first factor of each class between successive variables, full priors, and all factors on a single vector. */
    boolean[] trustedByDefault() {
        record Step(long step, Class<?> kind) {}
        Set<Step> seen = new HashSet<>();
        boolean[] trusted = new boolean[problem.factorCount()];
        for (int f = 0; f < trusted.length; f++) {
            int i = problem.variable(f, 0);
            if (problem.arity(f) == 1) {
                trusted[f] = !problem.variables().isFrame(i)
                        || (problem.factor(f).residual() instanceof AbsoluteMeasurement prior
                                && Masks.covers(
                                        prior.measured().mask(),
                                        problem.variables().components(i)));
            } else {
                long from = step[i], to = step[problem.variable(f, 1)];
                trusted[f] = Math.abs(from - to) == 1
                        && seen.add(new Step(
                                Math.min(from, to), problem.factor(f).residual().getClass()));
            }
        }
        return trusted;
    }
}
