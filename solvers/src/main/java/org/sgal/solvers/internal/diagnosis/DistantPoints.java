package org.sgal.solvers.internal.diagnosis;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Tells points at infinity from unobservable ones. Noise makes the rays of a far point part as often as meet, and it then
 * fits best infinitely far away. No measurement is missing there, and the point still tells how its cameras are turned.
 */
public final class DistantPoints {
    /** Rays that are parallel to rounding put a point some 10⁶ baselines away. A point on the baseline itself is near. */
    private static final double LEAST_BASELINES = 1e3;

    private DistantPoints() {}

    /** The findings that are the depth of a point far beyond the distinct places from which it was seen. */
    public static List<Unobservable> among(List<Unobservable> findings, Problem problem, double[] state) {
        Variables variables = problem.variables();
        BitSet points = new BitSet();
        for (Unobservable finding : findings) {
            int v = variables.indexOf(finding.variable());
            points.set(v, variables.isFrame(v) && Masks.covers(Masks.POSITION, variables.components(v)));
        }
        Map<Integer, Vector3> firstPlace = new HashMap<>();
        Map<Integer, Double> baseline = new HashMap<>();
        for (int f = 0; !points.isEmpty() && f < problem.factorCount(); f++) {
            for (int slot = 1; slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                if (points.get(v) && variables.isFrame(problem.variable(f, 0))) {
                    Vector3 place =
                            variables.frame(problem.variable(f, 0), state).position();
                    baseline.merge(
                            v,
                            place.minus(firstPlace.computeIfAbsent(v, any -> place))
                                    .norm(),
                            Math::max);
                }
            }
        }
        return findings.stream()
                .filter(finding -> {
                    int v = variables.indexOf(finding.variable());
                    double spread = baseline.getOrDefault(v, 0.0);
                    return spread > 0
                            && variables
                                            .frame(v, state)
                                            .position()
                                            .minus(firstPlace.getOrDefault(v, Vector3.ZERO))
                                            .norm()
                                    > LEAST_BASELINES * spread;
                })
                .toList();
    }
}
