package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.Spiral.X;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.CameraModel;
import org.sgal.factors.Landmark;
import org.sgal.factors.Position;
import org.sgal.factors.Projection;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;
import org.sgal.testing.SharedData;

class OutlierTest {
    private static final String SUBGROUPS = "org.sgal.solvers.Spiral#SUBGROUPS";
    private static final SolverOptions REJECTING = SolverOptions.defaults().withOutlierRejection(true);

    @ParameterizedTest
    @FieldSource(SUBGROUPS)
    void rejectsLoneFalseClosuresAndRunsThatAgree(Components subgroup) {
        Spiral spiral = new Spiral(subgroup, 200, 12, 0.02, 1);
        Summary clean = LevenbergMarquardt.withDefaults()
                .solve(spiral.graph, spiral.guess)
                .summary();
        int first = spiral.graph.size();
        for (int k = 0; k < 50; k++) {
            spiral.add(110 + spiral.random.nextInt(90), spiral.random.nextInt(100), spiral.randomFrame());
        }
        for (int start = 0; start < 80; start += 20) {
            SGal3 mistake = spiral.randomFrame();
            for (int k = start; k < start + 5; k++) {
                spiral.add(
                        k,
                        k + 103,
                        spiral.truth.get(X.at(k)).between(mistake.compose(spiral.truth.get(X.at(k + 103)))));
            }
        }
        Solution solution = assertRejectsFrom(first, spiral.graph, spiral.guess);
        assertEquals(first, solution.graph().size());
        assertEquals(clean.finalChi2(), solution.summary().finalChi2(), 1e-5 * clean.finalChi2());
    }

    @Test
    void rejectsOutliersOfCurvesWithDifferentNumbersOfParameters() {
        Symbol<RealVector> curve = Symbol.of('c', RealVector.SPACE);
        FactorGraph graph = new FactorGraph();
        Values guess =
                new Values().insert(curve.at(1), RealVector.of(0, 0)).insert(curve.at(2), RealVector.of(0, 0, 0));
        for (int k = 0; k < 220; k++) {
            int degree = 1 + k % 2;
            double x = 0.05 * (k % 200),
                    y = 1 + 2 * Math.pow(x, degree) + 0.1 * Math.sin(k * k) + (k < 200 ? 0 : k - 190);
            graph.add(
                    UnaryResidual.<RealVector>of(1, p -> new double[] {
                        IntStream.rangeClosed(0, degree)
                                        .mapToDouble(n -> p.get(n) * Math.pow(x, n))
                                        .sum()
                                - y
                    }),
                    Noise.ofSigma(1, 0.1),
                    curve.at(degree));
        }
        Summary summary = LevenbergMarquardt.with(REJECTING.withOutlierRejection(_ -> false))
                .solve(graph, guess)
                .summary();
        assertEquals(
                IntStream.range(200, 220).boxed().toList(),
                summary.outliers().stream().map(FactorFit::index).toList());
    }

    @Test
    void aCustomLossGivesTheResultOfItsBuiltInEquivalent() {
        Spiral spiral = new Spiral(Components.POSE, 60, 12, 0.02, 1);
        spiral.add(3, 50, spiral.randomFrame());
        Loss cauchy = Loss.cauchy(2);
        for (SolverOptions options : List.of(SolverOptions.defaults(), REJECTING)) {
            List<Values> results = new ArrayList<>();
            for (Loss loss : List.of(cauchy, Loss.of("custom", cauchy::cost, cauchy::weight))) {
                FactorGraph graph = new FactorGraph();
                spiral.graph.factors().forEach(factor -> graph.add(factor.withLoss(loss)));
                results.add(LevenbergMarquardt.with(options)
                        .solve(graph, spiral.guess)
                        .values());
            }
            assertEquals(results.get(0), results.get(1));
        }
    }

    @Test
    void keepsLoneTrueClosuresOfAnotherKindByTheirResidual() {
        Spiral chain = new Spiral(Components.ALL, 200, 200, 0.001, 1);
        for (int k = 0; k < 150; k += 15) {
            SGal3 seen = chain.truth
                    .get(X.at(k))
                    .pose()
                    .between(chain.truth.get(X.at(k + 40)).pose());
            chain.graph.add(RelativePose.of(seen), Noise.ofSigma(6, 0.001), X.at(k), X.at(k + 40));
        }
        int first = chain.graph.size();
        chain.graph.add(RelativePose.of(chain.randomFrame()), Noise.ofSigma(6, 0.001), X.at(7), X.at(160));
        assertRejectsFrom(first, chain.graph, chain.guess);
    }

    @Test
    void rejectsFalseLandmarkObservationsAndPositions() {
        Spiral spiral = new Spiral(Components.POSE, 60, 12, 0.02, 1);
        Noise noise = Noise.ofSigma(3, 0.05);
        for (int k = 0; k < 60; k += 3) {
            SGal3 frame = spiral.truth.get(X.at(k));
            spiral.graph.add(Position.of(frame.position()), noise, X.at(k));
            spiral.graph.add(Landmark.of(frame.inverse().position()), noise, X.at(k), MixedGraph.POINT);
        }
        int first = spiral.graph.size();
        spiral.graph.add(Position.of(Vector3.of(30, 0, 0)), noise, X.at(10));
        spiral.graph.add(Landmark.of(Vector3.of(9, 9, 9)), noise, X.at(20), MixedGraph.POINT);
        assertRejectsFrom(first, spiral.graph, spiral.guess.insert(MixedGraph.POINT, SGal3.IDENTITY, Components.POINT));
    }

    @Test
    void keepsTrueClosuresWhoseNoiseIsUnderstated() {
        Spiral spiral = new Spiral(Components.POSE, 150, 12, 0.02, 1);
        FactorGraph overconfident = new FactorGraph();
        for (Factor factor : spiral.graph.factors()) {
            overconfident.add(new Factor(factor.residual(), Noise.ofSigma(6, 0.004), factor.loss(), factor.keys()));
        }
        Summary summary = LevenbergMarquardt.with(REJECTING)
                .solve(overconfident, spiral.guess)
                .summary();
        assertTrue(summary.outliers().size() <= 1, summary.brief());
    }

    @Test
    void neverRejectsWhatTheUserTrusts() {
        Spiral spiral = new Spiral(Components.PLANAR, 40, 8, 0.02, 1);
        spiral.add(3, 30, spiral.randomFrame());
        assertEquals(
                List.of(),
                LevenbergMarquardt.with(REJECTING.withOutlierRejection(factor -> true))
                        .solve(spiral.graph, spiral.guess)
                        .summary()
                        .outliers());
    }

    @Test
    void warnsWhenMostClosuresAreRejected() {
        Spiral chain = new Spiral(Components.PLANAR, 100, 100, 0.001, 1);
        for (int k = 0; k < 20; k++) {
            chain.add(k, 99 - k, chain.randomFrame());
        }
        Summary summary = assertRejectsFrom(99, chain.graph, chain.guess).summary();
        Finding finding = summary.findings().getFirst();
        assertEquals(OutlierCode.MAJORITY_REJECTED, finding.code());
        assertEquals(Map.of("count", 20L, "tested", 20L), finding.numbers());
        assertFalse(summary.ambiguous());
    }

    @Test
    void keepsAClosureThatFitsOnceThePathCurlsButNotOneThatIsOutOfReach() {
        FactorGraph graph = new FactorGraph();
        Values start = new Values().insert(X.at(0), SGal3.IDENTITY, Components.PLANAR);
        for (int k = 1; k <= 20; k++) {
            start.insert(X.at(k), SGal3.ofPlanarPose(k, 0, 0), Components.PLANAR);
            graph.add(RelativePose.planar(1, 0, 0), Noise.ofSigma(3, Math.sqrt(0.4)), X.at(k - 1), X.at(k));
        }
        graph.add(RelativePose.planar(-3, 1, 0.1), Noise.ofSigma(3, 0.01), X.at(20), X.at(0));
        assertEquals(9.217, assertRejectsFrom(21, graph, start).summary().finalChi2(), 1e-3);
        graph.add(RelativePose.planar(45, 0, 0), Noise.ofSigma(3, 0.01), X.at(2), X.at(18));
        assertEquals(9.217, assertRejectsFrom(21, graph, start).summary().finalChi2(), 1e-3);
    }

    @Test
    void aCancelledSearchRejectsNothing() {
        Spiral spiral = new Spiral(Components.PLANAR, 100, 12, 0.02, 1);
        spiral.add(3, 70, spiral.randomFrame());
        int cancelled = 0;
        for (int allowed = 0; allowed < 20; allowed++) {
            AtomicInteger left = new AtomicInteger(allowed);
            Solution solution = LevenbergMarquardt.with(REJECTING.withListener(iteration -> left.getAndDecrement() > 0))
                    .solve(spiral.graph, spiral.guess);
            List<FactorFit> outliers = solution.summary().outliers();
            assertTrue(outliers.stream().allMatch(outlier -> outlier.index() == spiral.graph.size() - 1));
            assertEquals(spiral.graph.size() - outliers.size(), solution.graph().size());
            cancelled += solution.summary().status() == Status.CANCELLED && outliers.isEmpty() ? 1 : 0;
        }
        assertTrue(cancelled > 1);
    }

    @Test
    void cancellingOnCleanIntelKeepsEveryFactor() throws IOException {
        GraphFile intel = GraphFile.read(SharedData.path("data/graphs/intel.g2o"));
        Solution solution = LevenbergMarquardt.with(REJECTING.withListener(iteration -> false))
                .solve(intel.graph(), intel.values());
        assertEquals(Status.CANCELLED, solution.summary().status());
        assertEquals(List.of(), solution.summary().outliers());
        assertEquals(intel.graph().size(), solution.graph().size());
    }

    private static Solution assertRejectsFrom(int first, FactorGraph graph, Values start) {
        Solution solution = LevenbergMarquardt.with(REJECTING).solve(graph, start);
        assertTrue(solution.summary().converged());
        assertEquals(
                IntStream.range(first, graph.size()).boxed().toList(),
                solution.summary().outliers().stream().map(FactorFit::index).toList());
        return solution;
    }

    @ParameterizedTest
    @CsvSource({"intel.g2o, 11", "intel.g2o, 12", "manhattan.g2o, 11"})
    void rejectsRunsOfTenThatAreThirtyPercentOfTheClosures(String name, long seed) throws IOException {
        GraphFile file = GraphFile.read(SharedData.path("data/graphs/" + name));
        Values map = LevenbergMarquardt.withDefaults()
                .solve(file.graph(), file.values())
                .values();
        int clean = file.graph().size(), closures = clean - (map.size() - 1);
        FactorGraph graph = new FactorGraph();
        file.graph().factors().forEach(graph::add);
        Random random = new Random(seed);
        while (graph.size() - clean < closures * 3 / 7) {
            addFalseRun(
                    graph,
                    map,
                    file.graph()
                            .factors()
                            .get(clean - 1 - random.nextInt(closures))
                            .noise(),
                    random);
        }
        Summary summary =
                LevenbergMarquardt.with(REJECTING).solve(graph, file.values()).summary();
        long lost = summary.outliers().stream()
                .filter(outlier -> outlier.index() < clean)
                .count();
        assertTrue(lost <= 0.02 * closures, summary.brief());
        assertTrue(summary.outliers().size() - lost >= 0.95 * (graph.size() - clean), summary.brief());
        assertTrue(summary.converged() && !summary.ambiguous(), summary.brief());
    }

    @Test
    void keepsAClusterThatRunsOverManyNoisyLaps() throws IOException {
        GraphFile file = GraphFile.read(SharedData.path("data/graphs/torus3D.g2o"));
        Summary summary = LevenbergMarquardt.with(REJECTING)
                .solve(file.graph(), file.values())
                .summary();
        assertEquals(List.of(), summary.outliers());
        assertFalse(summary.ambiguous(), summary.brief());
    }

    /** Cubicle mixes sensors, so that many of its factors lie near the gate. Release 24ac352 took 66 iterations. */
    @Test
    void factorsNearTheGateCostFewSolvesAndCauseNoAmbiguity() throws IOException {
        GraphFile file = GraphFile.read(SharedData.path("data/graphs/cubicle.g2o"));
        AtomicInteger iterations = new AtomicInteger();
        Summary summary = LevenbergMarquardt.with(REJECTING.withListener(_ -> iterations.incrementAndGet() <= 66))
                .solve(file.graph(), file.values())
                .summary();
        assertTrue(summary.converged() && !summary.ambiguous(), summary.brief());
        int closures = file.graph().size() - (file.values().size() - 1);
        assertTrue(summary.outliers().size() <= 0.02 * closures, summary.brief());
    }

    @Test
    void twoCompetingRunsAreAmbiguousUntilOthersAgreeWithOne() {
        FactorGraph graph = new FactorGraph();
        Values start = corridor(graph);
        // The odometry allows an offset of 1.5 m to either side, but not both.
        addRunAlongTheCorridor(graph, 0, 90, -1.5);
        addRunAlongTheCorridor(graph, 3, 93, 1.5);
        Summary undecided =
                LevenbergMarquardt.with(REJECTING).solve(graph, start).summary();
        assertTrue(undecided.ambiguous(), undecided.brief());
        assertEquals(3, undecided.outliers().size());
        Finding finding = undecided.findings().getFirst();
        assertEquals(OutlierCode.COMPETING_LOOP_CLOSURES, finding.code());
        assertEquals(
                undecided.outliers().getFirst().index() == 99 ? 102 : 99,
                finding.numbers().get("factor"));
        assertEquals(3, finding.numbers().get("kept"));
        assertEquals(3, finding.numbers().get("rejected"));

        addRunAlongTheCorridor(graph, 16, 78, 1.2);
        addRunAlongTheCorridor(graph, 2, 78, 1.3);
        addRunAlongTheCorridor(graph, 16, 95, 1.4);
        Summary settled = LevenbergMarquardt.with(REJECTING).solve(graph, start).summary();
        assertFalse(settled.ambiguous(), settled.brief());
        assertEquals(
                List.of(99, 100, 101),
                settled.outliers().stream().map(FactorFit::index).toList());
    }

    @Test
    void aGrowingContradictionIsKeptThenDoubtfulThenRejected() {
        List<String> outcomes = new ArrayList<>();
        for (int step = 1; step < 16; step++) {
            Spiral chain = new Spiral(Components.PLANAR, 100, 120, 0.001, 1);
            FactorGraph graph = chain.graph;
            // Short closures with heavy tails, from which the search learns that large errors occur.
            for (int k = 0; k < 98; k++) {
                SGal3 measured = chain.truth
                        .get(X.at(k))
                        .between(chain.truth.get(X.at(k + 2)))
                        .plus(Samples.tangent(chain.random, k % 4 == 0 ? 0.015 : 0.005, Components.PLANAR));
                graph.add(new RelativePose(measured, Components.PLANAR), Noise.ofSigma(3, 0.005), X.at(k), X.at(k + 2));
            }
            SGal3 closure = chain.truth.get(X.at(0)).between(chain.truth.get(X.at(99)));
            chain.add(0, 99, closure.compose(SGal3.ofPlanarPose(0, 0, 0.01 * step)));
            Summary summary =
                    LevenbergMarquardt.with(REJECTING).solve(graph, chain.guess).summary();
            int last = graph.size() - 1;
            boolean doubtful = summary.findings().stream()
                    .anyMatch(finding -> finding.code() == OutlierCode.DOUBTFUL_INLIERS
                            && Objects.equals(finding.numbers().get("factor"), last));
            assertEquals(doubtful, summary.ambiguous());
            boolean rejected = summary.outliers().stream().anyMatch(outlier -> outlier.index() == last);
            String outcome = rejected ? "rejected" : doubtful ? "doubtful" : "kept";
            if (outcomes.isEmpty() || !outcomes.getLast().equals(outcome)) {
                outcomes.add(outcome);
            }
        }
        assertEquals(List.of("kept", "doubtful", "rejected"), outcomes);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aFalsePixelDoesNotCostItsLandmarkTheCorrectOnes(int seed) {
        Random random = new Random(seed);
        Key<RealVector> lens = Symbol.of('k', RealVector.SPACE).at(0);
        RealVector intrinsics = RealVector.of(500, 500, 320, 240);
        Values start = new Values().insert(lens, intrinsics).fix(lens);
        for (int c = 0; c < 5; c++) {
            SGal3 camera = SGal3.ofPosition(Vector3.of(c - 2, 0, 0));
            start.insert(X.at(c), camera.plus(Samples.tangent(random, 0.02, Components.POSE)), Components.POSE);
        }
        FactorGraph graph = new FactorGraph();
        for (int p = 0; p < 40; p++) {
            Key<SGal3> key = Symbol.of('l', SGal3.GROUP).at(p);
            SGal3 point = SGal3.ofPosition(Vector3.of(0, 0, 8)).plus(Samples.tangent(random, 1.5, Components.POINT));
            start.insert(key, point.plus(Samples.tangent(random, 0.02, Components.POINT)), Components.POINT);
            for (int c = 0; c < 5; c++) {
                Vector3 inCamera = point.position().minus(Vector3.of(c - 2, 0, 0));
                double[] pixel = CameraModel.PINHOLE.pixel(intrinsics, inCamera).toArray();
                if (graph.size() % 21 == 0) {
                    // Anywhere in the image, but at least 50 pixels from the correct position.
                    pixel = new double[] {(pixel[0] + random.nextDouble(50, 590)) % 640, random.nextDouble(480)};
                }
                graph.add(new Factor(
                        Projection.of(CameraModel.PINHOLE, pixel),
                        Noise.ofSigma(2, 1),
                        Loss.NONE,
                        List.of(X.at(c), key, lens)));
            }
        }
        Summary summary = LevenbergMarquardt.with(REJECTING).solve(graph, start).summary();
        assertEquals(
                IntStream.range(0, 10).mapToObj(k -> 21 * k).toList(),
                summary.outliers().stream().map(FactorFit::index).toList());
    }

    /** Odometry along a straight line of 100 frames, which drifts by 1 m in length. */
    private static Values corridor(FactorGraph graph) {
        Values start = new Values().insert(X.at(0), SGal3.IDENTITY, Components.PLANAR);
        for (int k = 1; k < 100; k++) {
            start.insert(X.at(k), SGal3.ofPlanarPose(k, 0, 0), Components.PLANAR);
            graph.add(RelativePose.planar(1, 0, 0), Noise.ofSigmas(0.1, 0.1, 0.01), X.at(k - 1), X.at(k));
        }
        return start;
    }

    private static void addRunAlongTheCorridor(FactorGraph graph, int from, int to, double offset) {
        for (int k = 0; k < 3; k++) {
            graph.add(
                    RelativePose.planar(to - from + offset, 0, 0),
                    Noise.ofSigmas(0.1, 0.1, 0.01),
                    X.at(from + k),
                    X.at(to + k));
        }
    }

    /** Ten successive closures that all take one random place for another. */
    private static void addFalseRun(FactorGraph graph, Values map, Noise noise, Random random) {
        List<Key<?>> keys = map.keys();
        int i = random.nextInt(keys.size() - 10), j = random.nextInt(keys.size() - 10);
        SGal3 mistake = ((SGal3) map.get(keys.get(i)))
                .compose(SGal3.exp(Samples.tangent(random, 1, Components.PLANAR)))
                .compose(((SGal3) map.get(keys.get(j))).inverse());
        for (int k = 0; k < 10 && Math.abs(i - j) > 10; k++) {
            Key<?> from = keys.get(i + k), to = keys.get(j + k);
            SGal3 seen = ((SGal3) map.get(from)).between(mistake.compose((SGal3) map.get(to)));
            graph.add(new Factor(new RelativePose(seen, Components.PLANAR), noise, Loss.NONE, List.of(from, to)));
        }
    }

    @Test
    void rejectsANearMissAmongManyTrueClosures() {
        Spiral spiral = new Spiral(Components.PLANAR, 300, 12, 0.02, 1);
        int first = spiral.graph.size();
        SGal3 seen = spiral.truth.get(X.at(100)).between(spiral.truth.get(X.at(113)));
        spiral.add(100, 113, seen.compose(SGal3.ofPlanarPose(0.25, 0, 0)));
        assertRejectsFrom(first, spiral.graph, spiral.guess);
    }
}
