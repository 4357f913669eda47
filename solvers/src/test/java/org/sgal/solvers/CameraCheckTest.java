package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.SummaryAssertions.codes;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.sgal.factors.CameraModel;
import org.sgal.factors.Projection;
import org.sgal.factors.StampedProjection;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Physically impossible results are named, for every camera model and every form of the projection factor. */
class CameraCheckTest {
    private static final Symbol<SGal3> CAMERA = Symbol.of('c', SGal3.GROUP);
    private static final Symbol<SGal3> BODY = Symbol.of('b', SGal3.GROUP);
    private static final Symbol<SGal3> POINT = Symbol.of('p', SGal3.GROUP);
    private static final Key<RealVector> LENS = Symbol.of('k', RealVector.SPACE).at(0);
    private static final Key<RealVector> DELAY =
            Symbol.of('d', RealVector.SPACE).at(0);

    private final FactorGraph graph = new FactorGraph();
    private final Values values = new Values();

    enum Form {
        PLAIN,
        MOUNTED,
        STAMPED,
        ROLLING_SHUTTER
    }

    static Stream<Arguments> cameras() {
        return Stream.of(CameraModel.values())
                .flatMap(model -> Stream.of(Form.values()).map(form -> Arguments.of(model, form)));
    }

    @ParameterizedTest
    @MethodSource("cameras")
    void aFocalLengthThatTurnsNegativeFailsTheSolve(CameraModel model, Form form) {
        addCamera(0, SGal3.ofPlanarPose(0, 0, Math.PI));
        values.insert(LENS, intrinsics(model));
        Random random = new Random(1);
        for (int p = 0; p < 20; p++) {
            Vector3 point =
                    Vector3.of(random.nextGaussian(), random.nextGaussian(), forward(model) * random.nextDouble(4, 7));
            values.insert(POINT.at(p), SGal3.ofPosition(point), Components.POINT)
                    .fix(POINT.at(p));
            observe(model, form, 0, p, model.pixel(intrinsics(model), point));
        }
        Solution solution = solve();
        assertEquals(
                Status.NO_PROGRESS,
                solution.summary().status(),
                solution.summary().brief());
        assertEquals(List.of(SolverCode.NEGATIVE_FOCAL_LENGTH), codes(solution.summary()));
        Finding finding = solution.summary().findings().getFirst();
        assertEquals(-500, finding.numbers().get("focal_length").doubleValue(), 1e-3);

        Summary stated = LevenbergMarquardt.withDefaults()
                .solve(graph, solution.values().fix(LENS))
                .summary();
        assertEquals(Status.CONVERGED, stated.status());
        assertEquals(List.of(SolverCode.NEGATIVE_FOCAL_LENGTH), codes(stated));
    }

    /** The second camera is behind the first and sees its centre, so only that position fits both pixels. */
    @ParameterizedTest
    @MethodSource("cameras")
    void aPointThatConvergesIntoACameraFailsTheSolve(CameraModel model, Form form) {
        Vector3 behind = Vector3.of(0.5, 0, -2 * forward(model));
        addCamera(0, SGal3.IDENTITY);
        addCamera(1, SGal3.ofPosition(behind));
        // A stereo pair measures the depth, unless its baseline is zero.
        RealVector lens = model == CameraModel.STEREO ? RealVector.of(500, 500, 320, 240, 0) : intrinsics(model);
        values.insert(LENS, lens).fix(LENS);
        for (int p = 0; p < 4; p++) {
            Vector3 point = Vector3.of(0.2 * p, 0.3, forward(model));
            values.insert(POINT.at(p), SGal3.ofPosition(point), Components.POINT);
            observe(model, form, 0, p, model.pixel(lens, point));
            observe(model, form, 1, p, model.pixel(lens, (p == 2 ? Vector3.ZERO : point).minus(behind)));
        }
        Summary summary = solve().summary();
        assertEquals(Status.NO_PROGRESS, summary.status(), summary.brief());
        assertEquals(List.of(SolverCode.POINT_IN_CAMERA), codes(summary));
        assertEquals("p2", summary.findings().getFirst().subject());
    }

    @ParameterizedTest
    @MethodSource("cameras")
    void aPointBehindItsCameraIsNamed(CameraModel model, Form form) {
        addCamera(0, SGal3.IDENTITY);
        values.insert(LENS, intrinsics(model)).fix(LENS);
        values.insert(POINT.at(0), SGal3.ofPosition(Vector3.of(0, 0, -3 * forward(model))), Components.POINT);
        observe(model, form, 0, 0, model.pixel(intrinsics(model), Vector3.of(0.1, 0, forward(model))));
        Summary summary = solve().summary();
        assertTrue(codes(summary).contains(SolverCode.POINT_BEHIND_CAMERA), summary.brief());
        assertEquals(model == CameraModel.BAL, summary.converged());
        assertTrue(graph.factors()
                .getFirst()
                .residual()
                .caveat(graph.factors().getFirst().keys(), values)
                .isPresent());
    }

    @Test
    void aTypedFactorThatLacksAKeyIsRefused() {
        Noise noise = Noise.ofSigma(2, 1);
        assertThrows(
                IllegalArgumentException.class,
                () -> Projection.of(CameraModel.PINHOLE, 1, 2)
                        .withMounting()
                        .factor(noise, CAMERA.at(0), POINT.at(0), LENS));
        assertThrows(
                IllegalArgumentException.class,
                () -> StampedProjection.of(0, CameraModel.PINHOLE, 1, 2)
                        .withRollingShutter()
                        .factor(noise, BODY.at(0), BODY.at(1), CAMERA.at(0), POINT.at(0), LENS));
    }

    private Solution solve() {
        return LevenbergMarquardt.withDefaults().solve(graph, values);
    }

    private void addCamera(int index, SGal3 pose) {
        values.insert(CAMERA.at(index), pose, Components.POSE).fix(CAMERA.at(index));
    }

    /** The body rests at the origin, so a camera's pose is also its extrinsics. */
    private void observe(CameraModel model, Form form, int c, int p, RealVector pixel) {
        if (form == Form.ROLLING_SHUTTER && !values.contains(DELAY)) {
            values.insert(DELAY, RealVector.of(3e-5)).fix(DELAY);
        }
        int states = switch (form) {
            case PLAIN -> 0;
            case MOUNTED -> 1;
            case STAMPED, ROLLING_SHUTTER -> 2;
        };
        for (int k = 0; k < states && !values.contains(BODY.at(k)); k++) {
            values.insert(BODY.at(k), SGal3.ofTime(k)).fix(BODY.at(k));
        }
        Noise noise = Noise.ofSigma(model.dimension(), 1);
        Projection plain = Projection.of(model, pixel.toArray());
        StampedProjection stamped = StampedProjection.of(0.5, model, pixel.toArray());
        Key<SGal3> camera = CAMERA.at(c), point = POINT.at(p), i = BODY.at(0), j = BODY.at(1);
        graph.add(
                switch (form) {
                    case PLAIN -> plain.factor(noise, camera, point, LENS);
                    case MOUNTED -> plain.factor(noise, i, camera, point, LENS);
                    case STAMPED -> stamped.factor(noise, i, j, camera, point, LENS);
                    case ROLLING_SHUTTER -> stamped.factor(noise, i, j, camera, point, LENS, DELAY);
                });
    }

    private static double forward(CameraModel model) {
        return model == CameraModel.BAL ? -1 : 1;
    }

    private static RealVector intrinsics(CameraModel model) {
        return switch (model) {
            case PINHOLE -> RealVector.of(500, 500, 320, 240);
            case RADIAL_TANGENTIAL, FISHEYE -> RealVector.of(500, 500, 320, 240, -0.05, 0.01, 0, 0);
            case STEREO -> RealVector.of(500, 500, 320, 240, 0.2);
            case BAL -> RealVector.of(500, -0.05, 0.01);
        };
    }
}
