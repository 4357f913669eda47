package org.sgal.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class CamerasTest {
    private static final Map<CameraModel, RealVector> LENSES = Map.of(
            CameraModel.PINHOLE, RealVector.of(400, 500, 320, 240),
            CameraModel.RADIAL_TANGENTIAL, RealVector.of(400, 500, 320, 240, -0.25, 0.125, 0.01, -0.02),
            CameraModel.FISHEYE, RealVector.of(200, 250, 320, 240, 0.01, -0.002, 0, 0),
            CameraModel.STEREO, RealVector.of(400, 500, 320, 240, 0.5),
            CameraModel.BAL, RealVector.of(400, -0.25, 0.125));

    @Test
    void pixelsWorkedByHand() {
        Vector3 point = Vector3.of(0.6, 0.8, 2);
        assertPixel(CameraModel.PINHOLE, point, 440, 440);
        assertPixel(CameraModel.STEREO, point, 440, 340, 440);
        // r² = 0.25, so the radial factor is 0.9453125.
        assertPixel(
                CameraModel.RADIAL_TANGENTIAL,
                point,
                320 + 400 * (0.28359375 + 0.0024 - 0.0086),
                240 + 500 * (0.378125 + 0.0057 - 0.0048));
        assertPixel(CameraModel.BAL, point, -400 * 0.28359375, -400 * 0.378125);
        double angle = Math.PI / 2, radius = angle + 0.01 * Math.pow(angle, 3) - 0.002 * Math.pow(angle, 5);
        assertPixel(CameraModel.FISHEYE, Vector3.of(3, 4, 0), 320 + 120 * radius, 240 + 200 * radius);
    }

    @ParameterizedTest
    @EnumSource(names = "BAL", mode = EnumSource.Mode.EXCLUDE)
    void aPointBehindTheCameraHasNoPixel(CameraModel model) {
        assertThrows(UndefinedResidualException.class, () -> model.pixel(LENSES.get(model), Vector3.of(0.5, 0, -2)));
        assertThrows(UndefinedResidualException.class, () -> model.pixel(LENSES.get(model), Vector3.ZERO));
    }

    @ParameterizedTest
    @EnumSource
    void twoViewsGiveThePointBack(CameraModel model) {
        Random random = new Random(1);
        RealVector lens = LENSES.get(model);
        for (int trial = 0; trial < 20; trial++) {
            SGal3 first = Samples.frame(random).pose(),
                    second = first.compose(SGal3.ofPose(SO3.ofRollPitchYaw(0.1, 0, 1), Vector3.of(1, 0, 0)));
            SGal3 point = first.compose(SGal3.ofPosition(
                    Vector3.of(random.nextDouble(-3, 3), random.nextDouble(-3, 3), model == CameraModel.BAL ? -6 : 6)));
            var rays = new Triangulation();
            rays.add(first, model, lens, model.pixel(lens, first.between(point).position()));
            assertEquals(model == CameraModel.STEREO, rays.point(0.01).isPresent());
            rays.add(
                    second, model, lens, model.pixel(lens, second.between(point).position()));
            assertEquals(
                    0, rays.point(0.01).orElseThrow().minus(point.position()).norm(), 1e-9);
        }
    }

    /** With this distortion no pixel lies over 364 from the centre, but for those of rays that fold over to the other side. */
    @Test
    void aPixelBeyondTheFoldOfALensHasNoRay() {
        RealVector lens = RealVector.of(500, 500, 0, 0, -0.28, 0, 0, 0);
        for (int u = 300; u < 900; u++) {
            assertEquals(
                    u < 364,
                    CameraModel.RADIAL_TANGENTIAL
                            .ray(lens, RealVector.of(0.8 * u, 0.6 * u))
                            .isPresent(),
                    "at " + u);
        }
    }

    @Test
    void aFisheyeLooksPastARightAngle() {
        RealVector lens = LENSES.get(CameraModel.FISHEYE);
        Vector3 ray = Vector3.of(0.48, 0.8, -0.36);
        assertEquals(
                0,
                CameraModel.FISHEYE
                        .ray(lens, CameraModel.FISHEYE.pixel(lens, ray))
                        .orElseThrow()
                        .minus(ray)
                        .norm(),
                1e-12);
        assertEquals(Optional.empty(), CameraModel.FISHEYE.ray(lens, RealVector.of(5000, 0)));
    }

    @Test
    void raysThatPartOrRunSideBySideGiveNoPoint() {
        SGal3 aside = SGal3.ofPosition(Vector3.of(1, 0, 0));
        for (double slope : new double[] {0.3, 0, -0.001}) {
            var rays =
                    new Triangulation().add(SGal3.IDENTITY, Vector3.of(0, 0, 1)).add(aside, Vector3.of(slope, 0, 1));
            assertEquals(Optional.empty(), rays.point(0.01));
        }
        assertEquals(Optional.empty(), new Triangulation().point(0.01));
    }

    @Test
    void aBearingWrapsAndCountsLeftAndUp() {
        double[] error = new double[2];
        Bearing.planar(3)
                .evaluate(
                        SGal3.IDENTITY, SGal3.ofPosition(Vector3.of(Math.cos(-3), Math.sin(-3), 0)), error, null, null);
        assertEquals(2 * Math.PI - 6, error[0], 1e-14);
        Bearing.of(Vector3.of(0, 2, 0))
                .evaluate(SGal3.IDENTITY, SGal3.ofPosition(Vector3.of(0, 1, 1)), error, null, null);
        assertArrayEquals(new double[] {0, Math.PI / 4}, error, 1e-15);
    }

    private static void assertPixel(CameraModel model, Vector3 point, double... expected) {
        assertArrayEquals(expected, model.pixel(LENSES.get(model), point).toArray(), 1e-10);
    }
}
