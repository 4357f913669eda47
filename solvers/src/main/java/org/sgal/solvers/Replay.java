package org.sgal.solvers;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.incremental.replay.ArrivalOrder;
import org.sgal.solvers.internal.incremental.replay.InitialGuesses;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Cuts a stored graph into the updates in which a front end would have sent it. States come in order of time, or of
 * key where they have none. A step holds one state and every factor that it completes; other variables come with their
 * first factor. No step sees a later one.
 */
public final class Replay {
    private final FactorGraph graph;
    private final Values stored;
    private final ArrivalOrder order;

    /** One update. */
    public static final class Step {
        private final Key<?> frame;
        private final FactorGraph factors;
        private final Values values;
        private final int leftOut;

        private Step(Key<?> frame, FactorGraph factors, Values values, int leftOut) {
            this.frame = frame;
            this.factors = factors;
            this.values = values;
            this.leftOut = leftOut;
        }

        /** The new state. */
        public Key<?> frame() {
            return frame;
        }

        /** The new factors. */
        public FactorGraph factors() {
            return factors;
        }

        /** The initial guesses of the new variables. */
        public Values values() {
            return values;
        }

        /** How many more factors it completes, which are left out because a state of theirs has left the window. */
        public int leftOut() {
            return leftOut;
        }
    }

    private Replay(FactorGraph graph, Values stored) {
        this.graph = graph;
        this.stored = stored;
        order = new ArrivalOrder(Problem.of(graph.factors(), new Variables(stored)));
    }

    /** Of a graph and its stored values, neither of which may change while it is in use. */
    public static Replay of(FactorGraph graph, Values stored) {
        return new Replay(graph, stored);
    }

    /** The number of steps. */
    public int steps() {
        return order.steps();
    }

    /**
     * A step for a smoother that has taken the earlier ones. A new variable starts from the smoother's estimate of an
     * earlier one and a relative factor between them, or else where the stored values put it beside that one. A landmark
     * that has left the window and is seen again starts anew.
     */
    public Step step(int index, Smoother smoother) {
        Set<Key<?>> arriving = new LinkedHashSet<>(order.variables(Objects.checkIndex(index, steps())));
        Key<?> frame = arriving.iterator().next();
        FactorGraph factors = new FactorGraph(graph.epochNanos());
        int leftOut = 0;
        for (Factor factor : order.factors(index)) {
            List<Key<?>> gone = factor.keys().stream()
                    .filter(key -> !arriving.contains(key) && !smoother.contains(key))
                    .toList();
            if (gone.stream().anyMatch(order::isState)) {
                leftOut++;
            } else {
                arriving.addAll(gone);
                factors.add(factor);
            }
        }
        Values values = InitialGuesses.of(
                arriving, factors.factors(), stored, key -> smoother.contains(key) ? smoother.estimate(key) : null);
        return new Step(frame, factors, values, leftOut);
    }
}
