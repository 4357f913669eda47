package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.Spiral.X;
import static org.sgal.solvers.SummaryAssertions.codes;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sgal.factors.Between;
import org.sgal.factors.Position;
import org.sgal.factors.Prior;
import org.sgal.factors.RelativePose;
import org.sgal.factors.TimeOffset;
import org.sgal.factors.TimeOffsetTransform;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Noise;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class DiagnosisTest {
    private static final String SOLVERS = "org.sgal.solvers.SolverTest#solvers";
    private static final Noise PLANAR = Noise.ofSigma(3, 0.1);
    private static final Noise NO_HEADING = Noise.of(Noise.Form.INFORMATION, 5, 0, 0, 5, 0, 0);
    private static final RelativePose AHEAD = RelativePose.planar(1, 0, 0);

    @ParameterizedTest
    @MethodSource(SOLVERS)
    void aTriangleWithNoAnchorGetsOne(Solver solver) {
        FactorGraph graph = new FactorGraph();
        for (int k = 0; k < 3; k++) {
            graph.add(k < 2 ? AHEAD : RelativePose.planar(-2.01, 0, 0), PLANAR, X.at(k), X.at((k + 1) % 3));
        }
        Solution solution = solver.solve(graph, planar(3));
        assertTrue(solution.summary().converged() && solution.summary().finalChi2() < 0.1);
        assertEquals(
                List.of(new ConnectedPart(3, X.at(0), Components.PLANAR)),
                solution.summary().diagnosis().parts());
        assertEquals(3, solution.summary().diagnosis().degreesOfFreedom());
        assertEquals(planar(3).get(X.at(0)), solution.values().get(X.at(0)));
        assertEquals(List.of(), solution.summary().warnings());
    }

    @ParameterizedTest
    @MethodSource(SOLVERS)
    void eachPartIsSolvedOnItsOwnAnchor(Solver solver) {
        FactorGraph graph =
                new FactorGraph().add(AHEAD, PLANAR, X.at(0), X.at(1)).add(AHEAD, PLANAR, X.at(2), X.at(3));
        Summary summary = solver.solve(graph, planar(5)).summary();
        assertTrue(summary.converged() && summary.finalChi2() < 1e-20);
        assertEquals(
                SolverCode.DISCONNECTED_GRAPH, summary.findings().getFirst().code());
        assertEquals(
                List.of(X.at(0), X.at(2), X.at(4)),
                summary.diagnosis().parts().stream().map(ConnectedPart::anchor).toList());
    }

    @ParameterizedTest
    @MethodSource(SOLVERS)
    void aVelocityThatNothingConstrainsIsNamedAndKept(Solver solver) {
        SGal3 step = SGal3.of(SO3.ofRollPitchYaw(0.1, 0, 0.3), Vector3.of(1, 0, 0), Vector3.of(0.5, 0, 0), 1);
        Values start = new Values();
        for (int k = 0; k < 4; k++) {
            start.insert(X.at(k), SGal3.ofBoost(Vector3.of(k, 2, 0.5)));
        }
        double open = Double.POSITIVE_INFINITY;
        FactorGraph chain = new FactorGraph()
                .add(Between.of(step), Noise.ofSigma(10, 0.1), X.at(0), X.at(1))
                .add(Between.of(step), Noise.ofSigma(10, 0.1), X.at(1), X.at(2));
        FactorGraph byPose = copy(chain)
                .add(RelativePose.of(step), Noise.ofSigma(6, 0.1), X.at(2), X.at(3))
                .add(TimeOffset.of(1), Noise.ofSigma(1, 0.1), X.at(2), X.at(3));
        FactorGraph byNoise = copy(chain)
                .add(Between.of(step), Noise.ofSigmas(1, 1, 1, open, open, open, 1, 1, 1, 1), X.at(2), X.at(3));
        for (FactorGraph graph : List.of(byPose, byNoise)) {
            Solution solution = solver.solve(graph, start.fix(X.at(0)));
            assertTrue(solution.summary().converged() && solution.summary().finalChi2() < 1e-15);
            assertEquals(List.of("x3: velocity", "x3: velocity", "x3: velocity"), names(solution));
            assertArrayEquals(
                    new double[] {3, 2, 0.5},
                    solution.values().get(X.at(3)).velocity().toArray(),
                    1e-12);
        }
    }

    @ParameterizedTest
    @MethodSource(SOLVERS)
    void aHeadingWithNoInformationIsNamedAndKept(Solver solver) {
        for (Values start : List.of(planar(2), planar(2).fix(X.at(0)))) {
            Solution solution = solver.solve(new FactorGraph().add(AHEAD, NO_HEADING, X.at(0), X.at(1)), start);
            assertTrue(solution.summary().converged() && solution.summary().finalChi2() < 1e-15);
            assertEquals(
                    List.of(new Unobservable(X.at(1), Unobservable.Part.ROTATION, List.of(0.0, 0.0, 1.0))),
                    solution.summary().diagnosis().unobservable());
            assertEquals(0, turn(start, solution, 1), 1e-12);
        }
    }

    @ParameterizedTest
    @MethodSource(SOLVERS)
    void aHingeInTheMiddleIsNamedWhereItIs(Solver solver) {
        FactorGraph graph = new FactorGraph();
        for (int k = 0; k < 199; k++) {
            graph.add(RelativePose.planar(1, 0, 0.01), k == 79 ? NO_HEADING : PLANAR, X.at(k), X.at(k + 1));
        }
        Solution solution = solver.solve(graph, planar(200));
        assertTrue(solution.summary().converged() && solution.summary().finalChi2() < 1e-12);
        assertEquals(List.of("x80: rotation"), names(solution));
        assertEquals(0, turn(planar(200), solution, 80), 1e-9);
    }

    @ParameterizedTest
    @MethodSource(SOLVERS)
    void aSlantedDirectionKeepsItsStartToo(Solver solver) {
        Noise sumOnly = Noise.of(Noise.Form.INFORMATION, 1, 1, 1);
        Values start = new Values().insert(X.at(0), SGal3.ofPosition(Vector3.of(3, 0, 0)), Components.PLANAR_POINT);
        Solution solution = solver.solve(new FactorGraph().add(Position.planar(0, 1), sumOnly, X.at(0)), start);
        assertEquals(List.of("x0: position"), names(solution));
        assertArrayEquals(
                new double[] {2, -1, 0},
                solution.values().get(X.at(0)).position().toArray(),
                1e-12);
    }

    @ParameterizedTest
    @MethodSource(SOLVERS)
    void onePositionFixLeavesTheHeadingOpenButThreeDoNot(Solver solver) {
        Spiral spiral = new Spiral(Components.PLANAR, 30, 10, 0.01, 1);
        SGal3 world = SGal3.ofPlanarPose(50, -20, 2.9);
        for (int k : new int[] {12, 3, 27}) {
            Vector3 fix = world.compose(spiral.truth.get(X.at(k))).position();
            spiral.graph.add(Position.planar(fix.x(), fix.y()), Noise.ofSigma(2, 0.01), X.at(k));
            Solution solution = solver.solve(spiral.graph, spiral.guess);
            assertTrue(solution.summary().converged(), solution.summary().brief());
            assertEquals(k == 12 ? List.of("x0: rotation") : List.of(), names(solution));
            if (k == 27) {
                Samples.assertClose(world, solution.values().get(X.at(0)), 0.1);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(SOLVERS)
    void aClockIsNoAnchorAndALongCalledChainRaisesNoAlarm(Solver solver) {
        Spiral chain = new Spiral(Components.ALL, 600, 600, 0.001, 1);
        FactorGraph called = new FactorGraph();
        for (Factor factor : chain.graph.factors()) {
            SGal3 step = ((RelativeMeasurement) factor.residual()).measurement();
            called.add(
                    TimeOffsetTransform.of(step),
                    factor.noise(),
                    X.at(called.size()),
                    X.at(called.size() + 1),
                    MixedGraph.CLOCK);
        }
        called.add(TimeOffset.of(59.9), Noise.ofSigma(1, 0.001), X.at(0), X.at(599));
        Values start = chain.truth.insert(MixedGraph.CLOCK, SGal3.IDENTITY, Components.TIME);
        Summary summary = solver.solve(called, start).summary();
        assertTrue(summary.converged() && summary.finalChi2() < 1e-9, summary.brief());
        assertEquals(
                List.of(new ConnectedPart(601, X.at(0), Components.ALL)),
                summary.diagnosis().parts());
        assertEquals(List.of(), summary.warnings());
    }

    @Test
    void aWeakPriorIsAnAnchor() {
        Spiral spiral = new Spiral(Components.ALL, 20, 5, 1e-3, 1);
        spiral.graph.add(Prior.of(SGal3.IDENTITY), Noise.ofSigma(10, 1e3), X.at(4));
        assertEquals(
                List.of(new ConnectedPart(20, X.at(4), Components.NONE)),
                Diagnosis.of(spiral.graph, spiral.truth).parts());
    }

    @Test
    void aFalseFactorIsTheWorstAndThePoorFitIsAWarning() {
        Spiral spiral = new Spiral(Components.POSE, 30, 6, 0.01, 1);
        spiral.add(2, 25, spiral.randomFrame());
        Diagnosis diagnosis = Diagnosis.of(spiral.graph, spiral.truth);
        assertEquals(spiral.graph.size() - 1, diagnosis.worstFactors().get(0).index());
        assertEquals(10, diagnosis.worstFactors().size());
        assertEquals(6L * (spiral.graph.size() - 29), diagnosis.degreesOfFreedom());
        assertEquals(
                List.of(SolverCode.POOR_FIT),
                codes(LevenbergMarquardt.withDefaults()
                        .solve(spiral.graph, spiral.truth)
                        .summary()));
    }

    private static Values planar(int count) {
        Values values = new Values();
        for (int k = 0; k < count; k++) {
            values.insert(X.at(k), SGal3.ofPlanarPose(0.9 * k, 0.2 * (k % 3), 0.1 + 0.2 * (k % 2)), Components.PLANAR);
        }
        return values;
    }

    private static double turn(Values start, Solution solution, int k) {
        return start.get(X.at(k))
                .between(solution.values().get(X.at(k)))
                .rotation()
                .angle();
    }

    private static List<String> names(Solution solution) {
        return solution.summary().diagnosis().unobservable().stream()
                .map(Unobservable::toString)
                .toList();
    }

    private static FactorGraph copy(FactorGraph graph) {
        FactorGraph copy = new FactorGraph();
        graph.factors().forEach(copy::add);
        return copy;
    }
}
