package org.sgal.calibration.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.sensors.Rig;
import org.sgal.calibration.internal.sensors.RigGraph;
import org.sgal.calibration.internal.sensors.SensorModel;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.calibration.internal.uncertainty.Jackknife;
import org.sgal.calibration.internal.uncertainty.SolvedPlacements;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.solvers.Initialization;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solution;
import org.sgal.solvers.SolverOptions;

/**
 * From the closed forms to the optimum. Each pass attaches the stamps to the body on the present clocks, solves, and
 * tests the clock drifts, until the clocks no longer change.
 *
 * @param isSettled whether another pass would change little
 */
record Refinement(Rig rig, RigGraph graph, GraphFile solved, SolvedPlacements spread, boolean isSettled) {
    private static final SolverOptions SOLVING =
            SolverOptions.defaults().withInitialization(Initialization.GIVEN).withTolerance(1e-5);
    private static final int MAX_PASSES = 8, MAX_ITERATIONS = 60;
    /** A pass leaves a few percent of its shift of the offset undone, so a shift of so many sigmas is settled. */
    private static final double SETTLED_SIGMAS = 3;

    /**
     * A solve moved a clock by much of the time between two frames. The states can then fit a log's noise
     * better at any shift, so the graph cannot estimate this offset.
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
        Set<SensorModel> drifting = new HashSet<>();
        Map<SensorModel, Shift> shifts = new HashMap<>();
        for (int pass = 1; ; pass++) {
            begin.accept("solving");
            RigGraph graph = rig.graph();
            FactorGraph factors = graph.factors(epochNanos);
            Solution solution = LevenbergMarquardt.with(SOLVING.withMaxIterations(MAX_ITERATIONS))
                    .solve(factors, graph.start());
            begin.accept("estimating sigmas");
            Jackknife jackknife = new Jackknife(graph, rig.body(), solution.values());
            Replicates<Values> full = jackknife.estimate(Map.of()),
                    chosen = jackknife.estimate(heldDrifts(rig, full, drifting));
            boolean settled = true, withinSigma = true;
            for (SensorModel sensor : rig.sensors()) {
                Clock before = sensor.clock(),
                        after = sensor.placementAt(jackknife.optimum()).clock();
                double shift = Math.abs(after.offset() - before.offset());
                double sigma = chosen.sigma(
                        values -> sensor.placementAt(values).clock().offset());
                if (sensor.hasFreeClock()
                        && shift > rig.body().spacing() / 2
                        && loosest(rig.edges(), sensor.log().index()).isPresent()) {
                    throw new LooseClock(sensor.log().index());
                }

                // A shift that is too small to matter is settled whatever the sigma, and a larger one only within the
                // sigma.
                settled &= shift
                        <= Math.clamp(
                                SETTLED_SIGMAS * sigma,
                                MinimumEffect.DELAY / 100,
                                Math.max(MinimumEffect.DELAY / 2, sigma));
                for (int k = 0; sensor.hasFreeClock() && k <= before.steps().size(); k++) {
                    int entry = k;
                    // A change of the drift or of a step is not in the graph, so it takes another pass.
                    settled &=
                            chosen.test(values -> values.get(sensor.clockKey()).get(entry))
                                            .statistic(MinimumEffect.CLOCK_DRIFT)
                                    < 0.5;
                }
                withinSigma &= !new Significance(shift, sigma, Integer.MAX_VALUE).exceeds(MinimumEffect.DELAY / 2, 1);
            }
            boolean converged = solution.summary().converged();

            if ((settled && converged) || once || pass == MAX_PASSES || (!converged && pass > 1)) {
                SolvedPlacements spread = SolvedPlacements.of(rig, chosen, full, jackknife.optimum());
                rig.update(solution.values(), jackknife.optimum());
                return new Refinement(
                        rig, graph, GraphFile.of(factors, solution.values()), spread, converged && withinSigma);
            }
            rig.update(solution.values(), damped(rig, chosen.whole(), shifts));
        }
    }

    /** The change that a solve made to an offset. */
    private record Shift(double from, double size) {}

    /** Noisy states make a solve overshoot an offset. Where its shift reverses, the secant method finds the offset between. */
    private static Values damped(Rig rig, Values constants, Map<SensorModel, Shift> shifts) {
        Values damped = constants.copy();
        for (SensorModel sensor : rig.sensors()) {
            double from = sensor.clock().offset();
            Shift now = new Shift(from, sensor.placementAt(constants).clock().offset() - from),
                    last = shifts.put(sensor, now);
            if (sensor.hasFreeClock() && last != null && last.size * now.size < 0) {
                sensor.setOffset(damped, from + now.size * (from - last.from) / (last.size - now.size));
            }
        }
        return damped;
    }

    /** Holds each clock's drift at zero, unless it is significant. A clock that is found to drift is added to the set, and stays free. */
    private static Map<Jackknife.Unknown, Double> heldDrifts(
            Rig rig, Replicates<Values> full, Set<SensorModel> drifting) {
        Map<Jackknife.Unknown, Double> held = new LinkedHashMap<>();
        for (SensorModel sensor : rig.sensors()) {
            if (!sensor.hasFreeClock()) continue;
            if (full.test(values -> sensor.placementAt(values).clock().rate()).exceeds(MinimumEffect.CLOCK_DRIFT, 1))
                drifting.add(sensor);
            if (!drifting.contains(sensor))
                held.put(
                        new Jackknife.Unknown(sensor.clockKey(), 0),
                        -sensor.clock().rate());
        }
        return held;
    }

    /** The edge of this log whose offset is least sure, among those that can still be held at one value. */
    static Optional<RigEdge> loosest(Collection<RigEdge> edges, int log) {
        return edges.stream()
                .filter(edge -> edge.joins(log)
                        && !edge.holdsClock()
                        && edge.clock().steps().isEmpty())
                .max(Comparator.comparingDouble(edge -> edge.alignment().clock().sigma()));
    }
}
