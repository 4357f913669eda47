package org.sgal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.log.Samples;
import org.sgal.io.internal.log.export.Exports;
import org.sgal.io.internal.log.table.TableReader;
import org.sgal.io.internal.text.Source;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Hands a log to the reader of its format, and makes the public log of what that found. */
final class SensorLogs {
    private SensorLogs() {}

    /** If the stream's file is given, missing stamps are looked for beside that. */
    static SensorLog read(InputStream in, String name, @Nullable Path file, LogOptions options) throws InputException {
        try (Source source = new Source(in, name)) {
            if (source.looksBinary()) throw InputException.inFile(name, "is not text", "give a TUM, KITTI or CSV log");
            Samples exported = options.columns().isPresent() ? null : Exports.read(source, options.hints());
            return of(exported == null ? TableReader.read(source, file, options.hints()) : exported, options);
        } catch (IOException e) {
            throw Source.explain(name, e);
        } catch (OutOfMemoryError e) {
            throw Limits.outOfMemory(name);
        }
    }

    private static SensorLog of(Samples samples, LogOptions options) {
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
