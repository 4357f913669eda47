package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.calibration.Logs.CALIBRATOR;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor;

/** The covariance, the prior and the world's sigmas. */
class CovarianceTest {
    private static final SimulatedRig RIG = SimulatedRig.of(Motion.planar(1), 12, 1);
    private static final PoseSigmas PRIOR = new PoseSigmas(Vector3.of(0.01, 0.01, 0.01), Vector3.of(0.1, 0.1, 0.1));

    @Test
    void aPriorFillsTheUnobservableHeightAndLeavesTheRest() {
        SGal3 drawing = SGal3.ofPose(
                RIG.mounting().rotation(), RIG.mounting().position().plus(Vector3.of(0.01, 0, 0.005)));
        Calibration result =
                CALIBRATOR.withExtrinsicsPrior(0, drawing, PRIOR).calibrate(Logs.mocap(RIG), Logs.camera(RIG));
        assertEquals(drawing.position().z(), result.mounting().position().z(), 1e-3);
        assertEquals(RIG.mounting().position().x(), result.mounting().position().x(), 2e-3);
        assertEquals(0.01, result.translationSigma().z(), 1e-4);
        assertEquals(1e-4, result.covariance().get(2, 2), 2e-6);
        assertTrue(result.findings().stream().noneMatch(finding -> finding.code() == CalibrationCode.PRIOR_CONFLICT));
    }

    @Test
    void aContradictedPriorIsNamedAndAnImpossibleOneRefused() {
        SGal3 wrong = SGal3.ofPosition(Vector3.of(0.2, 0, 0)).compose(RIG.mounting());
        Logs.finding(
                CalibrationCode.PRIOR_CONFLICT,
                CALIBRATOR.withExtrinsicsPrior(0, wrong, PRIOR).calibrate(Logs.mocap(RIG), Logs.camera(RIG)));
        assertThrows(
                IllegalArgumentException.class,
                () -> CALIBRATOR.withExtrinsicsPrior(0, wrong, new PoseSigmas(Vector3.ZERO, Vector3.ZERO)));
    }

    @Test
    void theSigmasOfTheExtrinsicsAndTheWorldAreNearTheirScatter() {
        Motion motion = Motion.tumbling(1);
        SGal3 extrinsics = RIG.mounting();
        double ofExtrinsics = 0, ofWorld = 0;
        int runs = 6;
        for (int seed = 0; seed < runs; seed++) {
            // Both logs are in one world, so the true transform between their worlds is the identity.
            Calibration result = CALIBRATOR.calibrate(
                    poses(SGal3.IDENTITY, motion, 50, 2L * seed), poses(extrinsics, motion, 20, 2L * seed + 1));
            ofExtrinsics +=
                    squares(result.mounting().position().minus(extrinsics.position()), result.translationSigma());
            ofWorld += squares(
                    result.world().orElseThrow().position(),
                    result.worldSigmas().orElseThrow().translation());
        }
        // The two cluster-robust variances overlap, so on ideal data the mean is about 0.4 and not 1.
        assertEquals(0.7, ofExtrinsics / (3 * runs), 0.6);
        assertEquals(0.7, ofWorld / (3 * runs), 0.6);
    }

    private static Trajectory poses(SGal3 extrinsics, Motion motion, double rate, long seed) {
        Trajectory exact = new SimulatedSensor(extrinsics, rate, 0, 12, 0)
                .trajectory(motion, SimulatedSensor.PoseErrors.of(0, 0), seed);
        Random random = new Random(seed);
        return Logs.withPoses(
                exact,
                k -> motion.pose(k / rate)
                        .pose()
                        .compose(extrinsics)
                        .compose(SGal3.ofPose(SO3.exp(noise(random)), noise(random))));
    }

    private static Vector3 noise(Random random) {
        return Vector3.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .times(0.002);
    }

    private static double squares(Vector3 error, Vector3 sigmas) {
        return IntStream.range(0, 3)
                .mapToDouble(k -> Math.pow(error.get(k) / sigmas.get(k), 2))
                .sum();
    }
}
