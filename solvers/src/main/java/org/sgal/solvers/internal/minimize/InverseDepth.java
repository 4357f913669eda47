package org.sgal.solvers.internal.minimize;

import gnu.trove.list.array.TIntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Steps in inverse depth (Civera et al., 2008) for landmarks whose direction from a pose is measured far better than
 * their distance, as by a camera. Such an error is nearly linear in the direction and the inverse depth, so the landmark
 * moves along the curve that is straight in those coordinates. To first order the step is unchanged.
 */
final class InverseDepth {
    /** The fraction of a factor's information that may lie along the line of sight. For isotropic noise it is a third. */
    private static final double MAX_RADIAL_FRACTION = 0.1;

    /** A step that would take a point through infinity multiplies its depth by this. */
    private static final double MAX_GROWTH = 4;

    /** A point whose depth a step changes by more than this fraction has left the range of its linear model. */
    private static final double MAX_LINEAR_CHANGE = 0.1;

    private final Variables variables;
    private final Layout layout;
    private final TIntArrayList points = new TIntArrayList();
    private final TIntArrayList observers = new TIntArrayList();
    private final @Nullable PointRefinement refinement;

    /** Decides for each landmark by the first factor that joins it to a state. */
    InverseDepth(Objective objective, double[] state) {
        Problem problem = objective.problem();
        variables = problem.variables();
        layout = objective.layout();
        BitSet decided = new BitSet();
        FactorJacobian caller = new FactorJacobian(problem);
        for (int f = 0; objective.generalFactorCount() > 0 && f < problem.factorCount(); f++) {
            int observer = problem.variable(f, 0);
            for (int slot = 1, column = variables.size(observer); slot < problem.arity(f); slot++) {
                int v = problem.variable(f, slot);
                if (!decided.get(v)
                        && isPoint(v)
                        && variables.isFrame(observer)
                        && variables.role(observer) == Role.STATE) {
                    decided.set(v);
                    double[] columns = caller.columns(f, w -> variables.value(w, state));
                    Vector3 sight = variables
                            .frame(v, state)
                            .pose()
                            .between(variables.frame(observer, state).pose())
                            .position();
                    if (isWeakAlong(sight, problem.factor(f).noise(), columns, column)) {
                        points.add(v);
                        observers.add(observer);
                    }
                }
                column += variables.size(v);
            }
        }
        refinement = points.isEmpty() ? null : new PointRefinement(problem, decided);
    }

    boolean isUsed() {
        return !points.isEmpty();
    }

    /**
     * Replaces the points in a state that the step has moved along straight lines, and refines those that went far.
     *
     * @param negligible a decrease that does not matter for the whole graph
     */
    void retract(double[] from, double[] step, double[] moved, double negligible) {
        if (refinement == null) {
            return;
        }
        TIntArrayList far = new TIntArrayList();
        double[] tangent = new double[SGal3.DIMENSION];
        for (int k = 0; k < points.size(); k++) {
            int point = variables.at(points.get(k)) + Frames.POSITION, observer = observers.get(k);
            SGal3 before = variables.frame(observer, from), after = variables.frame(observer, moved);
            Arrays.fill(tangent, 0);
            for (int c = 0; c < variables.size(observer); c++) {
                tangent[variables.component(observer, c)] = step[layout.offset(observer) + c];
            }
            SO3 toObserver = before.rotation().inverse();
            Vector3 position = Vector3.fromArray(from, point), seen = toObserver.act(position.minus(before.position()));
            Vector3 change = toObserver
                    .act(Vector3.fromArray(moved, point)
                            .minus(position)
                            .minus(before.velocity().times(tangent[SGal3.IOTA])))
                    .minus(Vector3.fromArray(tangent, SGal3.RHO))
                    .minus(Vector3.fromArray(tangent, SGal3.PHI).cross(seen));
            Vector3 curved = after.position().plus(after.rotation().act(inInverseDepth(seen, change)));
            if (Double.isFinite(curved.norm())) {
                System.arraycopy(curved.toArray(), 0, moved, point, 3);
                if (Math.abs(change.dot(seen)) > MAX_LINEAR_CHANGE * seen.dot(seen)) {
                    far.add(k);
                }
            }
        }

        for (int k : far.toArray()) {
            refinement.refine(
                    points.get(k), variables.frame(observers.get(k), moved).position(), moved, negligible / far.size());
        }
    }

    /** A line of sight after a step that is straight in direction and inverse depth, and begins as this change. */
    static Vector3 inInverseDepth(Vector3 sight, Vector3 change) {
        double outwards = change.dot(sight) / sight.dot(sight);
        return sight.plus(change.minus(sight.times(outwards))).times(1 / Math.max(1 - outwards, 1 / MAX_GROWTH));
    }

    private boolean isPoint(int v) {
        return variables.isFrame(v) && variables.role(v) == Role.LANDMARK && variables.free(v) == Masks.POSITION;
    }

    private static boolean isWeakAlong(Vector3 sight, Noise noise, double[] columns, int firstColumn) {
        int rows = noise.dimension();
        double[] along = new double[rows];
        double whole = 0;
        for (int axis = 0; axis < 3; axis++) {
            double[] column =
                    Arrays.copyOfRange(columns, (1 + firstColumn + axis) * rows, (2 + firstColumn + axis) * rows);
            whole += noise.chi2(column);
            for (int row = 0; row < rows; row++) {
                along[row] += column[row] * sight.get(axis);
            }
        }
        return noise.chi2(along) < MAX_RADIAL_FRACTION * whole * sight.dot(sight);
    }
}
