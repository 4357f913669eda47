package org.sgal.solvers.internal.diagnosis;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sgal.graph.Role;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Separates points at infinity from unobservable ones. With noise, the rays of a far point diverge as often as they meet,
 * and it then fits best at infinity. No measurement is missing, and the point still constrains the cameras' rotations.
 */
public final class DistantPoints {
    /** Rays that are parallel to rounding put a point some 10⁶ baselines away. A point on the baseline itself is near. */
    private static final double LEAST_BASELINES = 1e3;

    private DistantPoints() {}

    /** The directions that are the depth of a point whose distance is many times the baseline of its observers. */
    public static List<Unobservable> among(List<Unobservable> directions, Problem problem, double[] state) {
        Variables variables = problem.variables();
        BitSet points = new BitSet();
        for (Unobservable direction : directions) {
            int v = variables.indexOf(direction.variable());
            points.set(v, variables.isFrame(v) && variables.role(v) == Role.LANDMARK);
        }
        Map<Integer, Vector3> firstObserver = new HashMap<>();
        Map<Integer, Double> baseline = new HashMap<>();
        for (int f = 0; !points.isEmpty() && f < problem.factorCount(); f++) {
            for (int slot = 1; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                if (points.get(v) && variables.isFrame(problem.variable(f, 0))) {
                    Vector3 observer =
                            variables.frame(problem.variable(f, 0), state).position();
                    baseline.merge(
                            v,
                            observer.minus(firstObserver.computeIfAbsent(v, any -> observer))
                                    .norm(),
                            Math::max);
                }
            }
        }
        return directions.stream()
                .filter(direction -> {
                    int v = variables.indexOf(direction.variable());
                    double spread = baseline.getOrDefault(v, 0.0);
                    return spread > 0
                            && variables
                                            .frame(v, state)
                                            .position()
                                            .minus(firstObserver.getOrDefault(v, Vector3.ZERO))
                                            .norm()
                                    > LEAST_BASELINES * spread;
                })
                .toList();
    }
}
