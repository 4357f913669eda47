package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.SummaryAssertions.codes;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.sgal.factors.CameraModel;
import org.sgal.factors.Projection;
import org.sgal.factors.Range;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;
import org.sgal.testing.SharedData;

class BundleAdjustmentTest {
    private static final Symbol<SGal3> CAMERA = Symbol.of('c', SGal3.GROUP);
    private static final Symbol<SGal3> POINT = Symbol.of('p', SGal3.GROUP);
    private static final Key<RealVector> LENS = Symbol.of('k', RealVector.SPACE).at(0);
    private static final RealVector PINHOLE = RealVector.of(500, 500, 320, 240);
    private static final int CAMERAS = 5;
    private static final int POINTS = 40;

    private final FactorGraph graph = new FactorGraph();
    private final Values truth = new Values();
    private final Values guess = new Values();

    @Test
    void ladybugEndsNoHigherThanCeres() throws IOException {
        GraphFile file = GraphFile.read(SharedData.path("data/cameras/ladybug-49.txt"));
        Summary summary = solve(file.graph(), file.values()).summary();
        assertTrue(summary.finalChi2() <= 26688.64, summary.brief());
        assertEquals(List.of(), summary.diagnosis().unobservable());
        assertTrue(
                List.of(SolverCode.POINT_AT_INFINITY, SolverCode.POINT_BEHIND_CAMERA)
                        .containsAll(codes(summary)),
                summary.brief());
    }

    @Test
    void kittiStereoReachesSciPysChi2() throws IOException {
        readKitti();
        Summary summary = solve(graph, guess).summary();
        assertEquals(3154.05098, summary.finalChi2(), 1e-3);
        assertEquals(List.of(), summary.diagnosis().warnings());
    }

    @Test
    void kittiStereoReachesItPictureByPictureToo() throws IOException {
        readKitti();
        Smoother smoother = Smoother.with(SmootherOptions.defaults());
        smoother.update(
                new FactorGraph(), new Values().insert(LENS, guess.get(LENS)).fix(LENS));
        Set<Key<?>> known = new HashSet<>(Set.of(LENS));
        for (double[] row : rows("poses.txt")) {
            FactorGraph picture = new FactorGraph();
            Values added = new Values();
            for (Factor sighting : graph.factors()) {
                if (sighting.keys().get(0).equals(CAMERA.at((long) row[0]))) {
                    picture.add(sighting);
                    sighting.keys().stream()
                            .filter(known::add)
                            .map(key -> Key.of(key.id(), SGal3.GROUP))
                            .forEach(key -> added.insert(key, guess.get(key), guess.components(key)));
                }
            }
            assertTrue(smoother.update(picture, added).converged());
        }
        Values live = smoother.values();
        assertEquals(
                3154.05098,
                graph.factors().stream()
                        .mapToDouble(factor -> factor.chi2(live))
                        .sum(),
                3);
    }

    @Test
    void aFloatingSceneIsHeldInSevenDirectionsWithoutAWarning() {
        simulate();
        Solution solution = solve(graph, guess);
        Diagnosis diagnosis = solution.summary().diagnosis();
        assertEquals(List.of(), diagnosis.warnings());
        assertEquals(2 * CAMERAS * POINTS - 6 * CAMERAS - 3 * POINTS + 7, diagnosis.degreesOfFreedom());
        assertEquals(0, diagnosis.chi2(), 1e-12);
        assertEquals(span(guess), span(solution.values()), 0.02);
        Marginals marginals = Marginals.of(graph, solution.values());
        for (Key<?> key : guess.keys()) {
            assertTrue(Arrays.stream(marginals.covariance(key).data).allMatch(Double::isFinite), key.toString());
        }
    }

    @Test
    void oneFixedCameraLeavesTheScaleAsOneFinding() {
        simulate();
        Diagnosis diagnosis = solve(graph, guess.fix(CAMERA.at(0))).summary().diagnosis();
        assertEquals("[c4: position]", diagnosis.unobservable().toString());
        assertEquals(0, diagnosis.chi2(), 1e-12);
    }

    @Test
    void oneRangeSetsTheScale() {
        simulate();
        graph.add(Range.of(2 * span(truth)), Noise.ofSigma(1, 0.01), CAMERA.at(0), CAMERA.at(CAMERAS - 1));
        Solution solution = solve(graph, guess);
        assertEquals(2 * span(truth), span(solution.values()), 1e-6);
        assertEquals(List.of(), solution.summary().diagnosis().warnings());
    }

    @Test
    void twoFixedCamerasSetTheScale() {
        simulate();
        for (Key<SGal3> camera : List.of(CAMERA.at(0), CAMERA.at(1))) {
            guess.update(camera, truth.get(camera)).fix(camera);
        }
        Solution solution = solve(graph, guess);
        assertEquals(span(truth), span(solution.values()), 1e-6);
        assertEquals(List.of(), solution.summary().diagnosis().warnings());
    }

    @Test
    void aPointThatOneCameraSeesIsNamedAlone() {
        simulate();
        guess.insert(POINT.at(99), SGal3.ofPosition(Vector3.of(0, 0, 5)), Components.POINT);
        see(Projection.of(CameraModel.PINHOLE, 300, 200), CAMERA.at(1), POINT.at(99));
        Diagnosis diagnosis = solve(graph, guess).summary().diagnosis();
        assertEquals("[p99: position]", diagnosis.unobservable().toString());
        assertEquals(0, diagnosis.chi2(), 1e-12);
    }

    @Test
    void raysThatDivergeGiveADistantPointAndNoFault() {
        for (int c = 0; c < 2; c++) {
            guess.insert(CAMERA.at(c), SGal3.ofPosition(Vector3.of(c, 0, 0)), Components.POSE)
                    .fix(CAMERA.at(c));
            see(Projection.of(CameraModel.PINHOLE, 400 + c, 300), CAMERA.at(c), POINT.at(0));
        }
        guess.insert(LENS, PINHOLE)
                .fix(LENS)
                .insert(POINT.at(0), SGal3.ofPosition(Vector3.of(5, 4, 30)), Components.POINT);
        Diagnosis diagnosis = solve(graph, guess).summary().diagnosis();
        assertEquals(0.5, diagnosis.chi2(), 1e-4);
        assertEquals(List.of(), diagnosis.unobservable());
        assertEquals(
                SolverCode.POINT_AT_INFINITY, diagnosis.findings().getFirst().code());
        assertEquals("p0", diagnosis.findings().getFirst().subject());
    }

    @Test
    void aSceneThatIsInsideOutFitsButIsNamed() {
        guess.insert(LENS, RealVector.of(500, 0, 0))
                .fix(LENS)
                .insert(POINT.at(0), SGal3.ofPosition(Vector3.of(0, 0, 4)), Components.POINT);
        for (int c = 0; c < 2; c++) {
            guess.insert(CAMERA.at(c), SGal3.ofPosition(Vector3.of(c, 0, 0)), Components.POSE)
                    .fix(CAMERA.at(c));
            see(Projection.of(CameraModel.BAL, 100 * c, 0), CAMERA.at(c), POINT.at(0));
        }
        Summary summary = solve(graph, guess).summary();
        assertEquals(0, summary.finalChi2(), 1e-12);
        assertEquals(List.of(SolverCode.POINT_BEHIND_CAMERA), codes(summary));
    }

    @Test
    void falsePixelsLeaveNoTraceOnceRejected() {
        simulate();
        FactorGraph spoiled = new FactorGraph();
        Random random = new Random(1);
        for (int f = 0; f < graph.size(); f++) {
            Factor factor = graph.factors().get(f);
            Projection elsewhere = Projection.of(CameraModel.PINHOLE, random.nextDouble(640), random.nextDouble(480));
            spoiled.add(f % 21 == 0 ? new Factor(elsewhere, factor.noise(), Loss.NONE, factor.keys()) : factor);
        }
        Summary summary = LevenbergMarquardt.with(SolverOptions.defaults().withOutlierRejection(true))
                .solve(spoiled, guess)
                .summary();
        assertEquals(
                IntStream.rangeClosed(0, 9).mapToObj(k -> 21 * k).toList(),
                summary.outliers().stream().map(FactorFit::index).toList());
        assertEquals(0, summary.finalChi2(), 1e-9);
    }

    private void readKitti() throws IOException {
        double[] k = rows("calibration.txt").get(0);
        guess.insert(LENS, RealVector.of(k[0], k[1], k[3], k[4], k[5])).fix(LENS);
        for (double[] row : rows("poses.txt")) {
            var rotation = new DMatrixRMaj(
                    3, 3, true, row[1], row[2], row[3], row[5], row[6], row[7], row[9], row[10], row[11]);
            guess.insert(
                    CAMERA.at((long) row[0]),
                    SGal3.ofPose(SO3.ofMatrix(rotation), Vector3.of(row[4], row[8], row[12])),
                    Components.POSE);
        }
        for (double[] row : rows("sightings.txt")) {
            Key<SGal3> camera = CAMERA.at((long) row[0]), point = POINT.at((long) row[1]);
            if (!guess.contains(point)) {
                Vector3 place = guess.get(camera)
                        .compose(SGal3.ofPosition(Vector3.fromArray(row, 5)))
                        .position();
                guess.insert(point, SGal3.ofPosition(place), Components.POINT);
            }
            see(Projection.of(CameraModel.STEREO, row[2], row[3], row[4]), camera, point);
        }
    }

    /** Cameras in a row that all see all points exactly, and a guess that is a little off. */
    private void simulate() {
        Random random = new Random(1);
        guess.insert(LENS, PINHOLE).fix(LENS);
        for (int c = 0; c < CAMERAS; c++) {
            place(
                    CAMERA.at(c),
                    SGal3.ofPosition(Vector3.of(c - 2, 0, 0)).plus(Samples.tangent(random, 0.05, Components.POSE)),
                    Components.POSE,
                    random);
        }
        for (int p = 0; p < POINTS; p++) {
            place(
                    POINT.at(p),
                    SGal3.ofPosition(Vector3.of(0, 0, 8)).plus(Samples.tangent(random, 1.5, Components.POINT)),
                    Components.POINT,
                    random);
            for (int c = 0; c < CAMERAS; c++) {
                Vector3 seen =
                        truth.get(CAMERA.at(c)).between(truth.get(POINT.at(p))).position();
                see(
                        Projection.of(
                                CameraModel.PINHOLE,
                                CameraModel.PINHOLE.pixel(PINHOLE, seen).toArray()),
                        CAMERA.at(c),
                        POINT.at(p));
            }
        }
    }

    private void place(Key<SGal3> key, SGal3 value, Components free, Random random) {
        truth.insert(key, value, free);
        guess.insert(key, value.plus(Samples.tangent(random, 0.02, free)), free);
    }

    private void see(Projection pixel, Key<SGal3> camera, Key<SGal3> point) {
        graph.add(pixel.factor(Noise.ofSigma(pixel.dimension(), 1), camera, point, LENS));
    }

    private static double span(Values values) {
        return values.get(CAMERA.at(0))
                .between(values.get(CAMERA.at(CAMERAS - 1)))
                .position()
                .norm();
    }

    private static Solution solve(FactorGraph graph, Values start) {
        Solution solution = LevenbergMarquardt.withDefaults().solve(graph, start);
        assertEquals(
                Status.CONVERGED,
                solution.summary().status(),
                solution.summary().message());
        return solution;
    }

    private static List<double[]> rows(String name) throws IOException {
        return Files.readAllLines(SharedData.path("data/cameras/kitti-stereo/" + name)).stream()
                .map(line -> Arrays.stream(line.trim().split("\\s+", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }
}
