package org.sgal.solvers.internal.incremental.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** The step in which each variable and each factor of a stored graph arrives. */
public final class ArrivalOrder {
    private static final int NEVER = Integer.MAX_VALUE;

    private final Variables all;
    private final boolean[] state;
    private final List<List<Key<?>>> variables = new ArrayList<>();
    private final List<List<Factor>> factors = new ArrayList<>();

    public ArrivalOrder(Problem problem) {
        all = problem.variables();
        state = new boolean[all.count()];
        boolean anyState = IntStream.range(0, state.length).anyMatch(v -> all.role(v) == Role.STATE);
        for (int v = 0; v < state.length; v++) {
            state[v] = !anyState || all.role(v) == Role.STATE;
        }
        int[] arrival = new int[state.length];
        Arrays.fill(arrival, NEVER);
        for (int v : IntStream.range(0, state.length)
                .filter(v -> state[v])
                .boxed()
                .sorted(Comparator.comparingDouble(this::time)
                        .thenComparing(v -> all.key(v).id(), Long::compareUnsigned))
                .toList()) {
            arrival[v] = variables.size();
            variables.add(new ArrayList<>(List.of(all.key(v))));
            factors.add(new ArrayList<>());
        }
        int[] step = new int[problem.factorCount()];
        for (int f = 0; f < step.length; f++) {
            step[f] = -1;
            for (int slot = 0; slot < problem.arity(f); slot++) {
                step[f] = state[problem.variable(f, slot)]
                        ? Math.max(step[f], arrival[problem.variable(f, slot)])
                        : step[f];
            }
            for (int slot = 0; step[f] >= 0 && slot < problem.arity(f); slot++) {
                arrival[problem.variable(f, slot)] = Math.min(step[f], arrival[problem.variable(f, slot)]);
            }
        }
        spread(problem, arrival);
        for (int v = 0; v < state.length; v++) {
            if (!state[v]) {
                variables.get(arrival[v]).add(all.key(v));
            }
        }
        for (int f = 0; f < step.length; f++) {
            for (int slot = 0; slot < problem.arity(f); slot++) {
                step[f] = Math.max(step[f], arrival[problem.variable(f, slot)]);
            }
            factors.get(step[f]).add(problem.factor(f));
        }
    }

    public int steps() {
        return variables.size();
    }

    /** A step's state, and then its other variables. */
    public List<Key<?>> variables(int step) {
        return variables.get(step);
    }

    public List<Factor> factors(int step) {
        return factors.get(step);
    }

    public boolean isState(Key<?> key) {
        return state[all.indexOf(key)];
    }

    /** A variable that shares no factor with a state comes with the last of its neighbours, or else first. */
    private static void spread(Problem problem, int[] arrival) {
        int[] known = arrival.clone();
        Arrays.setAll(arrival, v -> known[v] == NEVER ? 0 : known[v]);
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 0; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                for (int other = 0; known[v] == NEVER && other < problem.arity(f); other++) {
                    arrival[v] = Math.max(arrival[v], arrival[problem.variable(f, other)]);
                }
            }
        }
    }

    private double time(int v) {
        return all.isFrame(v) ? all.frame(v, all.givenState()).time() : 0;
    }
}
