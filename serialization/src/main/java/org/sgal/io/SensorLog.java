package org.sgal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.sgal.io.internal.text.Source;

/**
 * A sensor's samples with exact stamps: a {@link Trajectory}, a {@link PositionLog}, an {@link OrientationLog}, an
 * {@link ImuLog} or a {@link GyroscopeLog}. Immutable. Later versions may add kinds.
 *
 * <p>The readers take TUM, EuRoC, KITTI, the ETH hand-eye CSV, any table whose header names its columns, and the
 * exports of Motive, Vicon, ROS 2, PlotJuggler and PX4. They sort
 * the rows, and keep the first of those that share a stamp, with a warning.
 */
public sealed interface SensorLog permits Trajectory, PositionLog, OrientationLog, ImuLog, GyroscopeLog {
    /** Reads a log and tells its kind from the content. */
    static SensorLog read(Path file) throws InputException {
        return read(file, LogOptions.defaults());
    }

    /** Reads a log, with options for what the file leaves open. */
    static SensorLog read(Path file, LogOptions options) throws InputException {
        try (InputStream in = Source.open(file)) {
            return SensorLogs.read(in, file.toString(), file, options);
        } catch (IOException e) {
            throw Source.explain(file.toString(), e);
        }
    }

    /** Reads a stream to its end and leaves it open. The name stands in messages. */
    static SensorLog read(InputStream in, String name, LogOptions options) throws InputException {
        return SensorLogs.read(in, name, null, options);
    }

    /** The number of samples. */
    int size();

    /** A sample's stamp. Stamps rise strictly. */
    long stampNanos(int index);

    /** What was mended, left out or assumed in making this log. */
    List<String> warnings();

    /**
     * Writes the format that the file's name asks for, through {@link AtomicFile}.
     *
     * @return what the user should know of the output
     */
    List<String> write(Path file) throws IOException;
}
