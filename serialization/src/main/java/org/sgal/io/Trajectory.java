package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.io.internal.log.AngleConvention;
import org.sgal.io.internal.log.BodyPoses;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A body's poses in the world, in metres, each with its stamp. */
public final class Trajectory extends AbstractLog<Trajectory> implements SensorLog {
    /** The numbers of three angle columns. Their rotations alone would not give them back. */
    private record Angles(List<Vector3> values, AngleConvention convention) {}

    private final List<SGal3> asWritten;
    private final @Nullable Angles angles;
    private final PoseReading reading;
    private final List<SGal3> poses;
    private final boolean planar;

    private Trajectory(
            long[] stamps,
            List<SGal3> asWritten,
            @Nullable Angles angles,
            PoseReading reading,
            boolean planar,
            List<Finding> findings) {
        super(stamps, findings);
        this.planar = planar;
        this.asWritten = asWritten;
        this.angles = angles;
        this.reading = reading;
        poses = asWritten.stream().map(effectiveReading()::apply).toList();
    }

    /** One pose for each of these strictly rising stamps. Velocities and times of the poses are ignored. */
    public static Trajectory of(long[] stampsNanos, List<SGal3> poses) {
        List<SGal3> plain = poses.stream().map(SGal3::pose).toList();
        return new Trajectory(
                checkedStamps(stampsNanos, plain.size()), plain, null, PoseReading.XYZW, false, List.of());
    }

    /**
     * Poses whose rotations are three angles, as a robot arm gives them, for these strictly rising stamps.
     *
     * @param angles in radians about x, y and z; in the sequence of the order if it repeats an axis, as {@code ZYZ} does
     * @param convention as for {@link LogOptions#withAngles}
     */
    public static Trajectory ofAngles(
            long[] stampsNanos, List<Vector3> positions, List<Vector3> angles, String convention) {
        long[] stamps = checkedStamps(stampsNanos, positions.size(), angles.size());
        var given = new Angles(checkedVectors(angles), AngleConvention.parse(convention));
        List<SGal3> poses = IntStream.range(0, stamps.length)
                .mapToObj(i -> SGal3.ofPose(given.convention.rotation(given.values.get(i)), positions.get(i)))
                .toList();
        return new Trajectory(stamps, poses, given, PoseReading.XYZW, false, List.of());
    }

    /**
     * Poses in the plane, as wheel odometry and 2D SLAM give them, for these strictly rising stamps.
     *
     * @param yaw the angle from the world's x to the body's, about z, in radians
     */
    public static Trajectory ofPlanar(long[] stampsNanos, double[] x, double[] y, double[] yaw) {
        long[] stamps = checkedStamps(stampsNanos, x.length, y.length, yaw.length);
        List<SGal3> poses = new ArrayList<>(x.length);
        for (int i = 0; i < x.length; i++) {
            poses.add(SGal3.ofPose(SO3.ofRollPitchYaw(0, 0, yaw[i]), Vector3.of(x[i], y[i], 0)));
        }

        return new Trajectory(stamps, poses, null, PoseReading.XYZW, true, List.of());
    }

    /**
     * The path of a graph's body: its variables with {@link Role#STATE}, of the key letter that has the most. A stamp
     * is the epoch plus the state's time or, in a pose graph, the key's number in seconds. The findings list what was
     * left out.
     *
     * @throws IllegalArgumentException if the graph has no poses
     */
    public static Trajectory of(FactorGraph graph, Values values) {
        return BodyPoses.extract(graph, values, null);
    }

    /** As {@link #of(FactorGraph, Values)}, for the body whose keys have this letter. */
    public static Trajectory of(FactorGraph graph, Values values, char body) {
        return BodyPoses.extract(graph, values, body);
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

    /** How the file's numbers were interpreted. */
    public PoseReading reading() {
        return reading;
    }

    /** What {@link LogOptions#withReading} would have made of the same file. */
    public Trajectory readAs(PoseReading other) {
        return new Trajectory(stamps, asWritten, angles, other, planar, findings());
    }

    /** The conventions under which its angles give other rotations. Empty unless it was made {@link #ofAngles}. */
    public List<String> otherAngleConventions() {
        return angles == null ? List.of() : angles.convention.others();
    }

    /**
     * What {@link LogOptions#withAngles} would have made of the same file.
     *
     * @throws IllegalStateException if it has no {@link #otherAngleConventions}
     */
    public Trajectory readAnglesAs(String convention) {
        if (angles == null) throw new IllegalStateException("this trajectory was not made of an angle for each axis");
        return ofAngles(stamps, asWritten.stream().map(SGal3::position).toList(), angles.values, convention)
                .readAs(reading)
                .withFindings(findings());
    }

    /** A copy with these warnings in place of its findings. {@link #withFindings} keeps the codes. */
    public Trajectory withWarnings(List<String> others) {
        return withFindings(asFindings(others));
    }

    @Override
    Trajectory resample(long[] newStamps, Resampling resampling, List<Finding> newFindings) {
        Angles kept = angles == null || resampling.interpolates()
                ? null
                : new Angles(resampling.of(angles.values, Resampling::linear), angles.convention);
        return new Trajectory(
                newStamps,
                resampling.of(asWritten, effectiveReading()::interpolate),
                kept,
                reading,
                planar,
                newFindings);
    }

    @Override
    public List<Finding> save(Path file) throws IOException {
        return planar ? CsvLogWriter.writePlanar(this, file) : TrajectoryWriter.write(this, file);
    }

    private PoseReading effectiveReading() {
        return planar ? reading.withoutOrder() : reading;
    }

    @Override
    public String toString() {
        return "Trajectory[" + size() + (planar ? " planar" : "") + " poses]";
    }
}
