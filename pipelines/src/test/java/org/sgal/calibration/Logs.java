package org.sgal.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.calibration.Calibration.Status;
import org.sgal.graph.Finding;
import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.simulation.Motion;
import org.sgal.simulation.SimulatedRig;
import org.sgal.testing.SharedData;

/** Logs to calibrate, changes to them, and checks of the results. */
final class Logs {
    static final Calibrator CALIBRATOR = Calibrator.withDefaults();

    private Logs() {}

    static SimulatedRig rig(Motion motion) {
        return SimulatedRig.of(motion, 20, 7);
    }

    static Trajectory mocap(SimulatedRig rig) {
        return rig.mocap(SimulatedRig.MOCAP_ERRORS);
    }

    static Trajectory camera(SimulatedRig rig) {
        return rig.camera(SimulatedRig.CAMERA_ERRORS);
    }

    static ImuLog imu(SimulatedRig rig) {
        return rig.imu(SimulatedRig.IMU_NOISE);
    }

    static SensorLog real(String name) throws IOException {
        return SensorLog.read(SharedData.path("data/trajectories/" + name));
    }

    /** The samples whose seconds after the first pass the test, with so many nanoseconds added to their stamps. */
    static SensorLog part(SensorLog log, DoublePredicate keep, long shiftNanos) {
        int[] kept = IntStream.range(0, log.size())
                .filter(k -> keep.test((log.stampNanos(k) - log.stampNanos(0)) / 1e9))
                .toArray();
        long[] stamps = Arrays.stream(kept)
                .mapToLong(k -> log.stampNanos(k) + shiftNanos)
                .toArray();
        if (log instanceof ImuLog imu) {
            return ImuLog.of(
                    stamps,
                    Arrays.stream(kept).mapToObj(imu::angularRate).toList(),
                    Arrays.stream(kept).mapToObj(imu::acceleration).toList());
        }
        return Trajectory.of(
                stamps, Arrays.stream(kept).mapToObj(((Trajectory) log)::pose).toList());
    }

    static Trajectory withPoses(Trajectory log, IntFunction<SGal3> pose) {
        return Trajectory.of(
                IntStream.range(0, log.size()).mapToLong(log::stampNanos).toArray(),
                IntStream.range(0, log.size()).mapToObj(pose).toList());
    }

    /** Converged, and within 1 ms, 10 mm and 0.3°. */
    static void assertFinds(double offset, SGal3 mounting, Calibration result) {
        assertEquals(Status.CONVERGED, result.status(), result.toString());
        assertClose(offset, mounting, result.timeOffset(), result.mounting());
    }

    static void assertClose(double offset, SGal3 mounting, double foundOffset, SGal3 foundMounting) {
        SGal3 error = mounting.between(foundMounting);
        assertEquals(offset, foundOffset, 1e-3);
        assertEquals(0, error.position().norm(), 0.01);
        assertEquals(0, Math.toDegrees(error.rotation().angle()), 0.3);
    }

    /** The first finding with this code, which must exist. */
    static Finding finding(CalibrationCode code, Calibration result) {
        return result.findings().stream()
                .filter(finding -> finding.code() == code)
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + code + " in " + result));
    }

    static double number(CalibrationCode code, String name, Calibration result) {
        return Objects.requireNonNull(finding(code, result).numbers().get(name)).doubleValue();
    }
}
