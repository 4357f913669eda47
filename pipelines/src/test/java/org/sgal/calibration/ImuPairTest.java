package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.sgal.calibration.Logs.CALIBRATOR;
import static org.sgal.calibration.Logs.assertFinds;
import static org.sgal.calibration.Logs.part;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.sgal.io.ImuLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.simulation.SimulatedSensor.PoseErrors;
import org.yaml.snakeyaml.Yaml;

class ImuPairTest {
    private static final SimulatedRig RIG = Logs.rig(Motion.tumbling(2));
    private static final ImuLog IMU = Logs.imu(RIG);
    private static final Trajectory CAMERA = Logs.camera(RIG);
    private static final Calibration PLAIN = CALIBRATOR.calibrate(IMU, CAMERA);

    @Test
    void findsTheMountingTheBiasesAndGravity() {
        assertFinds(RIG.timeOffset(), RIG.mounting(), PLAIN);
        ImuEstimate imu = PLAIN.imu().orElseThrow();
        assertEquals(0, imu.gyroBias().minus(SimulatedRig.GYRO_BIAS).norm(), 5e-4);
        assertEquals(0, imu.accelBias().minus(SimulatedRig.ACCEL_BIAS).norm(), 0.03);
        assertEquals(9.81, imu.gravity().norm(), 0.02);
    }

    @Test
    void laterCameraStampsLowerKalibrsTimeshift() {
        Calibration late = CALIBRATOR.calibrate(IMU, part(CAMERA, t -> true, 50_000_000));
        assertEquals(RIG.timeOffset(), timeshift(PLAIN), 1e-3);
        assertEquals(timeshift(PLAIN) - 0.05, timeshift(late), 2e-5);
    }

    @Test
    void theImuMayBeTheSensorOfAMonocularReference() {
        Calibration result = CALIBRATOR
                .withScale()
                .withImuNoise(SimulatedRig.IMU_NOISE)
                .calibrate(RIG.camera(new PoseErrors(0.002, 0.003, 0, 3)), IMU);
        assertFinds(-RIG.timeOffset(), RIG.mounting().inverse(), result);
        assertEquals(3, result.scale(), 0.02);
        assertFalse(result.imu().orElseThrow().isReference());
        assertEquals(SimulatedRig.IMU_NOISE, result.imu().orElseThrow().noise());
        assertEquals(RIG.timeOffset(), timeshift(result), 1e-3);
    }

    @Test
    void gapsTwinSamplesAndLostTrackingDoNoHarm() {
        long[] stamps = IntStream.range(0, IMU.size())
                .mapToObj(k -> k == 500
                        ? LongStream.of(IMU.stampNanos(k), IMU.stampNanos(k) + 2000)
                        : LongStream.of(IMU.stampNanos(k)))
                .flatMapToLong(stream -> stream)
                .toArray();
        List<Vector3> rates = new ArrayList<>(), forces = new ArrayList<>();
        for (int k = 0; k < stamps.length; k++) {
            rates.add(IMU.angularRate(k > 501 ? k - 1 : k));
            forces.add(IMU.acceleration(k > 501 ? k - 1 : k));
        }
        SGal3 jump = SGal3.ofPosition(Vector3.of(0.5, 0, 0.2));
        Trajectory camera =
                Logs.withPoses(CAMERA, k -> k < 300 ? CAMERA.pose(Math.min(k, 260)) : jump.compose(CAMERA.pose(k)));
        assertFinds(
                RIG.timeOffset(),
                RIG.mounting(),
                CALIBRATOR.calibrate(part(ImuLog.of(stamps, rates, forces), t -> t < 6 || t > 9, 0), camera));
    }

    @Test
    void oneImuGivenTwiceSitsOnItself() {
        assertFinds(0, SGal3.IDENTITY, CALIBRATOR.calibrate(IMU, IMU));
    }

    private static double timeshift(Calibration result) {
        Map<String, Map<String, Object>> chain =
                new Yaml().load(KalibrYaml.camchain(List.of("a", "b"), List.of(result)));
        return (Double) chain.get("cam0").get("timeshift_cam_imu");
    }
}
