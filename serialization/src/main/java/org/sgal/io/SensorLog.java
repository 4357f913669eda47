package org.sgal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.io.internal.text.Source;

/**
 * A sensor's samples with exact stamps: a {@link Trajectory}, a {@link PositionLog}, an {@link OrientationLog}, an
 * {@link ImuLog} or a {@link GyroscopeLog}. Immutable. Later versions may add kinds.
 *
 * <p>The readers take TUM, EuRoC, KITTI, the ETH hand-eye CSV, RTKLIB solutions, NMEA, any table whose header names its
 * columns, and the exports of Motive, Vicon, ROS 2, PlotJuggler and PX4. They sort the rows, and keep the first of those
 * that share a stamp, with a finding.
 */
public sealed interface SensorLog permits Trajectory, PositionLog, OrientationLog, ImuLog, GyroscopeLog {
    /** Reads a log and detects its format and kind from the content. */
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

    /** Reads a stream to its end and leaves it open. The name is used in messages. */
    static SensorLog read(InputStream in, String name, LogOptions options) throws InputException {
        return SensorLogs.read(in, name, null, options);
    }

    /** The number of samples. */
    int size();

    /** A sample's stamp. Stamps rise strictly. */
    long stampNanos(int index);

    /** What was corrected, left out or assumed in making this log. */
    default List<Finding> findings() {
        return base().findings();
    }

    /** The messages of the {@link #findings}. */
    List<String> warnings();

    /** A copy with these findings in place of its own. */
    default SensorLog withFindings(List<Finding> others) {
        return base().withFindings(others);
    }

    /**
     * The samples whose stamps lie between these two, both included. There may be none. Like {@link #shift} and {@link
     * #interpolate}, it returns a log of the same class that keeps the findings, sigmas, origin and other properties.
     *
     * @throws IllegalArgumentException if the end is before the start
     */
    default SensorLog slice(long fromNanos, long toNanos) {
        return base().slice(fromNanos, toNanos);
    }

    /**
     * A copy with this offset added to every stamp.
     *
     * @throws IllegalArgumentException if a stamp would overflow
     */
    default SensorLog shift(long offsetNanos) {
        return base().shift(offsetNanos);
    }

    /**
     * The log resampled at these strictly rising stamps. A stamp of the log gives that sample exactly. Between two
     * samples, however far apart, poses follow the geodesic of SE(3), orientations that of SO(3), and vectors and
     * sigmas a straight line. A position gets the lower of the two qualities. There is no low-pass filter.
     *
     * @throws IllegalArgumentException if a stamp is before the log's first or after its last
     */
    default SensorLog interpolate(long... stampsNanos) {
        return base().interpolate(stampsNanos);
    }

    /**
     * A log of the same kind with the signs of some columns changed, which undoes a mirrored axis or another sign
     * convention. It has no geodetic origin.
     *
     * @param columns names with commas between them, from {@code x,y,z,qx,qy,qz,yaw,wx,wy,wz,ax,ay,az}. They refer to
     *     the samples as this log returns them.
     * @throws IllegalArgumentException if this kind of log has no such column
     */
    default SensorLog negate(String columns) {
        return Negation.apply(this, columns);
    }

    /**
     * Writes the format that the file's extension names, through {@link AtomicFile}. Every kind can be written to
     * {@code .csv}, with a header that names each column and its unit. A trajectory is written as EuRoC there, or as x,
     * y and yaw if it is planar; as TUM for {@code .tum} and {@code .txt}; and as KITTI for {@code .kitti}, with its
     * stamps in a second file whose name has {@code .times} added.
     *
     * @return what the format could not hold, and what was added to it
     */
    default List<Finding> save(Path file) throws IOException {
        return base().save(file);
    }

    /** Calls {@link #save} and returns the messages. */
    List<String> write(Path file) throws IOException;

    /** A released interface gains only default methods. Every kind of log has them from this base class. */
    private AbstractLog<?> base() {
        return (AbstractLog<?>) this;
    }
}
