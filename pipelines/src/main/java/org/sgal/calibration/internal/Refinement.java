package org.sgal.calibration.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import org.sgal.calibration.internal.coarse.Joint;
import org.sgal.calibration.internal.model.Rig;
import org.sgal.calibration.internal.model.RigGraph;
import org.sgal.calibration.internal.model.SensorModel;
import org.sgal.calibration.internal.uncertainty.Jackknife;
import org.sgal.calibration.internal.uncertainty.Spread;
import org.sgal.graph.FactorGraph;
import org.sgal.io.GraphFile;
import org.sgal.solvers.Initialization;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solution;
import org.sgal.solvers.SolverOptions;

/**
 * From the closed forms to the optimum. Each pass attaches the stamps to the body on the present clocks, solves, and
 * tests the suspects, until the clocks and the gains stay put.
 *
 * @param isSettled whether another pass would change little
 */
record Refinement(Rig rig, RigGraph graph, GraphFile solved, Spread spread, boolean isSettled) {
    private static final SolverOptions SOLVING =
            SolverOptions.defaults().withInitialization(Initialization.GIVEN).withTolerance(1e-5);
    private static final int MOST_PASSES = 8, MOST_ITERATIONS = 60;
    /** A pass leaves a few percent of its shift undone, so a shift of some sigmas is settled, within these bounds. */
    private static final double SETTLED_SIGMAS = 3, LEAST_SHIFT = 2e-5, LARGEST_SHIFT = 1e-3;

    /** A chi2 below this for each factor is far inside the noise. */
    private static final double EXACT = 1e-6;

    /**
     * A solve moved a clock by much of the time between two frames. That far out, the frames can zigzag to fit a log's
     * noise, which rewards any shift: the offset is too weak for the graph to tell.
     */
    static final class LooseClock extends Exception {
        private static final long serialVersionUID = 1L;
        final int log;

        LooseClock(int log) {
            this.log = log;
        }
    }

    /** Logs that fit poorly get one pass, since more would only cost time. */
    static Refinement of(Rig rig, long epochNanos, boolean once, Consumer<String> begin)
            throws Rig.NoOverlap, LooseClock {
        Suspects suspects = new Suspects(rig);
        for (int pass = 1; ; pass++) {
            begin.accept("solving");
            RigGraph graph = rig.graph();
            FactorGraph factors = graph.factors(epochNanos);
            Solution solution = LevenbergMarquardt.with(SOLVING.withMaxIterations(MOST_ITERATIONS))
                    .solve(factors, graph.start());
            begin.accept("estimating sigmas");
            Jackknife jackknife = new Jackknife(graph, rig.body(), solution.values());
            Suspects.Estimates estimates = suspects.test(jackknife);
            boolean settled = estimates.isSettled(), withinSigma = true;
            for (SensorModel sensor : rig.sensors()) {
                double shift =
                        Math.abs(sensor.placementAt(jackknife.optimum()).clock().offset()
                                - sensor.clock().offset());
                double sigma = estimates
                        .chosen()
                        .sigma(values -> sensor.placementAt(values).clock().offset());
                if (sensor.hasFreeClock()
                        && shift > rig.body().spacing() / 2
                        && loosest(rig.joints(), sensor.log().index()).isPresent()) {
                    throw new LooseClock(sensor.log().index());
                }
                settled &= shift <= Math.max(LEAST_SHIFT, Math.min(LARGEST_SHIFT, SETTLED_SIGMAS * sigma));
                withinSigma &= shift <= Math.max(LARGEST_SHIFT, sigma);
            }
            // Exact logs leave only rounding errors, among which no step can be judged.
            boolean converged = solution.summary().converged()
                    || solution.summary().finalChi2() < EXACT * graph.terms().size();
            if ((settled && converged) || once || pass == MOST_PASSES || (!converged && pass > 1)) {
                Spread spread = Spread.of(rig, estimates.chosen(), estimates.full(), jackknife.optimum());
                rig.update(solution.values(), jackknife.optimum());
                return new Refinement(
                        rig, graph, GraphFile.of(factors, solution.values()), spread, converged && withinSigma);
            }
            rig.update(solution.values(), estimates.chosen().whole());
        }
    }

    /** The joint of this log whose offset is least sure, among those that can still be held at one value. */
    static Optional<Joint> loosest(Collection<Joint> joints, int log) {
        return joints.stream()
                .filter(joint -> joint.joins(log)
                        && !joint.holdsClock()
                        && joint.clock().steps().isEmpty())
                .max(Comparator.comparingDouble(joint -> joint.link().clock().sigma()));
    }
}
