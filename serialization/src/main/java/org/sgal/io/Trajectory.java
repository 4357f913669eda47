package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.internal.log.BodyPoses;
import org.sgal.io.internal.log.SampleOrder;
import org.sgal.io.internal.log.Samples;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A body's poses in the world, in metres, each with its stamp. */
public final class Trajectory implements SensorLog {
    private final long[] stamps;
    private final List<SGal3> asWritten;
    private final PoseReading reading;
    private final List<SGal3> poses;
    private final boolean planar;
    private final List<String> warnings;

    private Trajectory(
            long[] stamps, List<SGal3> asWritten, PoseReading reading, boolean planar, List<String> warnings) {
        this.planar = planar;
        this.stamps = stamps;
        this.asWritten = asWritten;
        this.reading = reading;
        this.warnings = warnings;
        poses = new ArrayList<>(asWritten.size());
        for (SGal3 pose : asWritten) poses.add((planar ? reading.withoutOrder() : reading).apply(pose));
    }

    /** One pose for each of these strictly rising stamps. Velocities and times in the frames are ignored. */
    public static Trajectory of(long[] stampsNanos, List<SGal3> poses) {
        SampleOrder.requireRising(stampsNanos, poses.size());
        List<SGal3> plain = new ArrayList<>(poses.size());
        for (SGal3 frame : poses) plain.add(frame.pose());
        return new Trajectory(stampsNanos.clone(), plain, PoseReading.XYZW, false, List.of());
    }

    /**
     * Poses in the plane, as wheel odometry and 2D SLAM give them, for these strictly rising stamps.
     *
     * @param yaw the angle from the world's x to the body's, about z, in radians
     */
    public static Trajectory ofPlanar(long[] stampsNanos, double[] x, double[] y, double[] yaw) {
        for (double[] values : List.of(x, y, yaw)) SampleOrder.requireRising(stampsNanos, values.length);
        List<SGal3> poses = new ArrayList<>(x.length);
        for (int i = 0; i < x.length; i++) {
            poses.add(SGal3.ofPose(SO3.ofRollPitchYaw(0, 0, yaw[i]), Vector3.of(x[i], y[i], 0)));
        }
        return ofPlanar(stampsNanos.clone(), poses);
    }

    static Trajectory ofPlanar(long[] stamps, List<SGal3> poses) {
        return new Trajectory(stamps, poses, PoseReading.XYZW, true, List.of());
    }

    /**
     * The path of a graph's body, which is the one with the most poses if its keys have several letters. A stamp is the epoch plus
     * the frame's time or, in a pose graph, the key's number in seconds. The warnings tell what was left out.
     *
     * @throws IllegalArgumentException if the graph has no poses
     */
    public static Trajectory of(FactorGraph graph, Values values) {
        return of(BodyPoses.extract(graph, values, null));
    }

    /** As {@link #of(FactorGraph, Values)}, for the body whose keys have this letter. */
    public static Trajectory of(FactorGraph graph, Values values, char body) {
        return of(BodyPoses.extract(graph, values, body));
    }

    static Trajectory of(Samples.Poses found) {
        return of(found.stamps(), found.poses()).withWarnings(found.warnings());
    }

    /** Whether {@link #write} knows the extension of this name. */
    public static boolean isWritableName(String fileName) {
        return TrajectoryWriter.isTrajectoryName(fileName);
    }

    /** The body's pose at a stamp. Its velocity and time are zero. */
    public SGal3 pose(int index) {
        return poses.get(index);
    }

    /** Whether only x, y and yaw were measured. The height, roll and pitch of its poses are then zero. */
    public boolean isPlanar() {
        return planar;
    }

    /** How the file's numbers were taken. */
    public PoseReading reading() {
        return reading;
    }

    /** What {@link LogOptions#withReading} would have made of the same file. */
    public Trajectory readAs(PoseReading other) {
        return new Trajectory(stamps, asWritten, other, planar, warnings);
    }

    /** The same with these warnings in place of its own. */
    public Trajectory withWarnings(List<String> others) {
        return new Trajectory(stamps, asWritten, reading, planar, List.copyOf(others));
    }

    @Override
    public int size() {
        return stamps.length;
    }

    @Override
    public long stampNanos(int index) {
        return stamps[index];
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    /**
     * Writes TUM for {@code .tum} and {@code .txt}, EuRoC for {@code .csv}, and KITTI for {@code .kitti}. KITTI's stamps
     * go to a second file, whose name has {@code .times} added. Planar poses go into a {@code .csv} as x, y and yaw.
     */
    @Override
    public List<String> write(Path file) throws IOException {
        return planar ? CsvLogWriter.writePlanar(this, file) : TrajectoryWriter.write(this, file);
    }

    @Override
    public String toString() {
        return "Trajectory[" + size() + (planar ? " planar" : "") + " poses]";
    }
}
