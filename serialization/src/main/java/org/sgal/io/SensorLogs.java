package org.sgal.io;

import java.util.List;
import org.sgal.io.internal.log.Samples;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Makes the public log of what a reader found. */
final class SensorLogs {
    private SensorLogs() {}

    static SensorLog of(Samples samples, LogOptions options) {
        List<String> warnings = samples.warnings();
        if (samples instanceof Samples.Inertial imu) {
            return ImuLog.of(imu.stamps(), imu.angularRates(), imu.accelerations())
                    .withWarnings(warnings);
        }
        if (samples instanceof Samples.Rates rates) {
            return GyroscopeLog.of(rates.stamps(), rates.angularRates()).withWarnings(warnings);
        }
        if (samples instanceof Samples.Positions found) return positions(found).withWarnings(warnings);
        if (samples instanceof Samples.Orientations found) {
            return OrientationLog.of(found.stamps(), found.rotations())
                    .withWarnings(warnings)
                    .readAs(reading(options, found.scalarFirst()));
        }
        if (samples instanceof Samples.PlanarPoses found) {
            return Trajectory.ofPlanar(found.stamps(), found.poses())
                    .withWarnings(warnings)
                    .readAs(reading(options, false));
        }
        Samples.Poses found = (Samples.Poses) samples;
        return Trajectory.of(found.stamps(), found.geodetic() ? local(found) : found.poses())
                .withWarnings(warnings)
                .readAs(reading(options, found.scalarFirst()));
    }

    private static PoseReading reading(LogOptions options, boolean scalarFirst) {
        return options.reading().orElse(scalarFirst ? PoseReading.WXYZ : PoseReading.XYZW);
    }

    private static PositionLog positions(Samples.Positions found) {
        PositionLog log = found.geodetic()
                ? PositionLog.ofGeodetic(
                        found.stamps(),
                        found.positions().stream().map(SensorLogs::fix).toList())
                : PositionLog.of(found.stamps(), found.positions());
        log = found.sigmas().isEmpty() ? log : log.withSigmas(found.sigmas());
        return found.planar() ? log.asPlanar() : log;
    }

    private static List<SGal3> local(Samples.Poses found) {
        GeodeticPoint origin = fix(found.poses().get(0).position());
        return found.poses().stream()
                .map(pose -> SGal3.ofPose(pose.rotation(), fix(pose.position()).eastNorthUp(origin)))
                .toList();
    }

    private static GeodeticPoint fix(Vector3 numbers) {
        return new GeodeticPoint(numbers.x(), numbers.y(), numbers.z());
    }
}
