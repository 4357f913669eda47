package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.calibration.Logs.CALIBRATOR;
import static org.sgal.calibration.Logs.assertFinds;
import static org.sgal.calibration.Logs.real;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.io.PoseReading;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/** Public recordings against their published calibrations, and against each other. */
class RealLogsTest {
    @Test
    void eurocsImuAndMocap() throws IOException {
        SGal3 published = SGal3.ofPose(
                SO3.ofQuaternion(-0.80666, -0.01126, -0.59090, -0.00222), Vector3.of(0.0788, -0.0223, -0.1175));
        assertFinds(0.2, published, CALIBRATOR.calibrate(real("euroc-v203/imu.csv"), real("euroc-v203/mocap.txt")));
    }

    @Test
    void eurocsImuAndCamera() throws IOException {
        Trajectory camera = (Trajectory) real("euroc-v102/camera-conjugated.txt");
        Calibration result =
                CALIBRATOR.calibrate(real("euroc-v102/imu.csv"), camera.readAs(PoseReading.WXYZ_CONJUGATED));
        SGal3 published = SGal3.ofPose(
                SO3.ofQuaternion(-0.00771, 0.01050, 0.70175, 0.71230), Vector3.of(-0.02164, -0.06468, 0.00981));
        assertFinds(0, published, result);
        Vector3 bias = result.imu().orElseThrow().gyroBias();
        assertEquals(0, bias.minus(Vector3.of(-0.00216, 0.02078, 0.07581)).norm(), 5e-4);
    }

    @Test
    void threeTangosCloseTheirLoop() throws IOException {
        SensorLog mars = real("tango-triplet/mars.csv"), nero = real("tango-triplet/nero.csv");
        List<Calibration> direct = CALIBRATOR.calibrate(real("tango-triplet/caligula.csv"), List.of(mars, nero));
        Calibration first = direct.get(0), second = CALIBRATOR.calibrate(mars, nero);
        assertFinds(
                first.timeOffset() + second.timeOffset(), first.mounting().compose(second.mounting()), direct.get(1));
    }

    @Test
    void theHalvesOfARecordingAgreeWithinTheirSigmas() throws IOException {
        SensorLog mocap = real("tum-fr2-desk/mocap.txt"), slam = real("tum-fr2-desk/orbslam.txt");
        double middle = (slam.stampNanos(slam.size() - 1) - slam.stampNanos(0)) / 2e9;
        Calibration a = CALIBRATOR.calibrate(mocap, Logs.part(slam, t -> t < middle, 0));
        Calibration b = CALIBRATOR.calibrate(mocap, Logs.part(slam, t -> t >= middle, 0));
        assertEquals(a.timeOffset(), b.timeOffset(), 3 * Math.hypot(a.timeOffsetSigma(), b.timeOffsetSigma()));
        Vector3 moved = a.mounting().position().minus(b.mounting().position());
        Vector3 turned = a.mounting().compose(b.mounting().inverse()).rotation().log();
        for (int k = 0; k < 3; k++) {
            assertEquals(
                    0,
                    moved.get(k),
                    3
                            * Math.hypot(
                                    a.translationSigma().get(k),
                                    b.translationSigma().get(k)));
            assertEquals(
                    0,
                    turned.get(k),
                    3 * Math.hypot(a.rotationSigma().get(k), b.rotationSigma().get(k)));
        }
    }

    @Test
    void aCarHardlyRevealsTheHeightOfItsCamera() throws IOException {
        Calibration result = CALIBRATOR.calibrate(real("kitti-00/groundtruth.txt"), real("kitti-00/orbslam.txt"));
        assertEquals(Calibration.Status.CONVERGED, result.status());
        assertEquals(1, result.unobservable().size());
        assertTrue(result.unobservable().get(0).direction().get(1) > 0.99);
    }

    @Test
    void driftingOdometryKeepsItsScaleAgainstAnImu() throws IOException {
        Calibration result = CALIBRATOR
                .withScale()
                .calibrate(real("../rigs/euroc-v202/imu.csv"), real("../rigs/euroc-v202/vio.txt"));
        assertEquals(0.987, result.scale(), 0.05);
    }

    @Test
    void metricGroundTruthGetsNoScaleAndNoCause() throws IOException {
        Calibration result =
                CALIBRATOR.calibrate(real("../rigs/euroc-mh03/imu.csv"), real("../rigs/euroc-mh03/camera.txt"));
        assertFalse(result.hasScale(), result.toString());
        assertEquals(List.of(), result.causes());
        assertEquals(
                0,
                result.mounting()
                        .position()
                        .minus(Vector3.of(-0.02164, -0.06468, 0.00981))
                        .norm(),
                0.002);
    }

    @Test
    void jerkyOdometryKeepsItsScaleWhichIsNamedAsWeak() throws IOException {
        Calibration result = CALIBRATOR
                .withScale()
                .calibrate(real("../rigs/euroc-v201/imu.csv"), real("../rigs/euroc-v201/vio.txt"));
        assertEquals(0.994, result.scale(), 0.03);
        assertTrue(result.unobservable().stream().anyMatch(weak -> weak.part() == Part.VALUE), result.toString());
    }

    @Test
    void aGoodHeadsetHasSmallSigmas() throws IOException {
        Calibration result = CALIBRATOR.calibrate(real("../rigs/xr/v101-imu.txt"), real("../rigs/xr/v101-mocap.txt"));
        assertFinds(
                0.00251,
                SGal3.ofPose(
                        SO3.ofQuaternion(-0.164316, 0.087154, -0.708217, -0.681053),
                        Vector3.of(0.00269, -0.00277, 0.00755)),
                result);
        assertEquals(0, result.translationSigma().norm() / Math.sqrt(3), 1.2e-3);
        assertEquals(0, Math.toDegrees(result.rotationSigma().norm()) / Math.sqrt(3), 0.1);
    }

    @Test
    void aScaleErrorIsNoLeverArm() throws IOException {
        Calibration result = CALIBRATOR.calibrate(
                real("../rigs/euroc-mh03/groundtruth.txt"), real("../rigs/euroc-mh03/keyframes.txt"));
        assertEquals(0.985, result.scale(), 0.005);
        assertEquals(
                0,
                result.mounting().position().z(),
                Math.min(0.04, 3 * result.translationSigma().z()));
    }
}
