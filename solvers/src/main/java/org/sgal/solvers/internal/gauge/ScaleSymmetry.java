package org.sgal.solvers.internal.gauge;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.graph.internal.marginal.VariableChart;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.observability.GaugeConstraintChooser;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * Tests whether a connected component can be scaled about its anchor, as a scene can that only cameras or bearings
 * measure. If so, one coordinate of the pose farthest from the anchor is held.
 */
final class ScaleSymmetry {
    private final Problem problem;
    private final Variables variables;
    private final int anchor;
    private final FactorJacobian jacobian;
    private final Sample perturbed;
    private final Sample given;

    private boolean constrained;
    private int farthest = -1;
    private int unknown;
    private double largestRate;

    /** A test point, with each variable's motion under scaling, which is computed on first use. */
    static final class Sample {
        private final TestPoint point;
        private final double[] @Nullable [] motions;

        Sample(Variables variables, TestPoint point) {
            this.point = point;
            motions = new double[variables.count()][];
        }
    }

    ScaleSymmetry(Problem problem, int anchor, Sample perturbed, Sample given) {
        this.problem = problem;
        this.anchor = anchor;
        this.perturbed = perturbed;
        this.given = given;
        variables = problem.variables();
        jacobian = new FactorJacobian(problem);
    }

    /** Tests a factor: at the perturbed values, or at the given ones if it is undefined there. */
    void add(int f) {
        if (!constrained) {
            double[] columns = perturbed.point.columns(jacobian, f);
            constrained = columns != null
                    ? constrains(f, perturbed, columns)
                    : constrains(f, given, given.point.columns(jacobian, f));
        }
    }

    /** Offers a variable to hold. A pose is preferred to a point, whose depth may be barely known. */
    void offer(int v) {
        if (constrained || !variables.isFrame(v) || (variables.free(v) & Masks.ROTATION) == 0) {
            return;
        }
        double[] motion = motion(v, given);
        for (int k = 0; k < motion.length; k++) {
            if (variables.component(v, k) < SGal3.NU && Math.abs(motion[k]) > largestRate) {
                largestRate = Math.abs(motion[k]);
                farthest = v;
                unknown = k;
            }
        }
    }

    /**
     * Adds the component that fixes the scale to the masks, and returns its direction; or null if the scale is not
     * free.
     */
    @Nullable
    Unobservable hold(int[] masks) {
        if (farthest < 0) {
            return null;
        }
        masks[farthest] |= 1 << variables.component(farthest, unknown);
        return GaugeConstraintChooser.within(variables, given.point.numbers, farthest)
                .constrain(farthest, 0, motion(farthest, given))
                .direction;
    }

    /** An undefined factor is assumed to constrain the scale. */
    private boolean constrains(int f, Sample at, double @Nullable [] columns) {
        if (columns == null) {
            return true;
        }
        int rows = problem.factor(f).noise().dimension();
        for (int row = 0; row < rows; row++) {
            double change = 0, terms = 0;
            for (int slot = 0, entry = rows + row; slot < problem.arity(f); slot++) {
                for (double rate : motion(problem.variable(f, slot), at)) {
                    change += columns[entry] * rate;
                    terms += Math.abs(columns[entry] * rate);
                    entry += rows;
                }
            }
            if (!(Math.abs(change) <= Tolerances.JACOBIAN * terms)) {
                return true;
            }
        }
        return false;
    }

    /** The rate of each of a variable's unknowns under scaling, which changes positions and velocities. */
    private double[] motion(int v, Sample at) {
        double[] motion = at.motions[v];
        if (motion == null) {
            motion = new double[variables.size(v)];
            if (Gauge.moves(variables.kind(v), variables.kind(anchor))) {
                SGal3 frame = VariableChart.asElement(variables.kind(v).manifold(), at.point.value(v)),
                        centre = (SGal3) at.point.value(anchor);
                SO3 toBody = frame.rotation().inverse();
                SGal3Tangent rate = SGal3Tangent.of(
                        toBody.act(frame.position().minus(centre.position())),
                        toBody.act(frame.velocity()),
                        Vector3.ZERO,
                        0);
                for (int k = 0; k < motion.length; k++) {
                    motion[k] = rate.get(variables.component(v, k));
                }
            }
            at.motions[v] = motion;
        }
        return motion;
    }
}
