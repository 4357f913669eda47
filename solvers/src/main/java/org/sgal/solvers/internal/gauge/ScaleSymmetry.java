package org.sgal.solvers.internal.gauge;

import org.jspecify.annotations.Nullable;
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
 * Tests whether a connected part may grow about its anchor, as a scene does that only cameras or bearings measure. If so,
 * one coordinate of the pose farthest from the anchor keeps its size.
 */
final class ScaleSymmetry {
    private final Problem problem;
    private final Variables variables;
    private final int anchor;
    private final FactorJacobian caller;
    private final Sample shaken;
    private final Sample given;

    private boolean resisted;
    private int farthest = -1;
    private int unknown;
    private double reach;

    /** A state with each variable's motion under growth, which is found on first use. */
    static final class Sample {
        private final Probe probe;
        private final double[] @Nullable [] motions;

        Sample(Variables variables, Probe probe) {
            this.probe = probe;
            motions = new double[variables.count()][];
        }
    }

    ScaleSymmetry(Problem problem, int anchor, Sample shaken, Sample given) {
        this.problem = problem;
        this.anchor = anchor;
        this.shaken = shaken;
        this.given = given;
        variables = problem.variables();
        caller = new FactorJacobian(problem);
    }

    /** Counts a factor. One that the perturbation has taken out of its domain is counted at the given values. */
    void add(int f) {
        if (!resisted) {
            double[] columns = shaken.probe.columns(caller, f);
            resisted =
                    columns != null ? resists(f, shaken, columns) : resists(f, given, given.probe.columns(caller, f));
        }
    }

    /** Offers a variable to hold. A pose is preferred to a point, whose depth may be barely known. */
    void offer(int v) {
        if (resisted || !variables.isFrame(v) || (variables.free(v) & Masks.ROTATION) == 0) {
            return;
        }
        double[] motion = motion(v, given);
        for (int k = 0; k < motion.length; k++) {
            if (variables.component(v, k) < SGal3.NU && Math.abs(motion[k]) > reach) {
                reach = Math.abs(motion[k]);
                farthest = v;
                unknown = k;
            }
        }
    }

    /** Adds the component that keeps the scale to the masks, and returns it by name; or null if the scale is not free. */
    @Nullable
    Unobservable hold(int[] masks) {
        if (farthest < 0) {
            return null;
        }
        masks[farthest] |= 1 << variables.component(farthest, unknown);
        return GaugeConstraintChooser.within(variables, given.probe.numbers, farthest)
                .hold(farthest, 0, motion(farthest, given))
                .finding;
    }

    /** A factor that is not defined is taken to resist. */
    private boolean resists(int f, Sample at, double @Nullable [] columns) {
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
            if (!(Math.abs(change) <= WorldMotions.CANCELLATION * terms)) {
                return true;
            }
        }
        return false;
    }

    /** The rate of each of a variable's unknowns. Positions and velocities grow. */
    private double[] motion(int v, Sample at) {
        double[] motion = at.motions[v];
        if (motion == null) {
            motion = new double[variables.size(v)];
            if (WorldMotions.movesWithWorld(variables.kind(v), variables.kind(anchor))) {
                SGal3 frame = (SGal3) at.probe.value(v), centre = (SGal3) at.probe.value(anchor);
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
