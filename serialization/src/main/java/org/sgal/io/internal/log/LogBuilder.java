package org.sgal.io.internal.log;

import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.FixQuality;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.OrientationLog;
import org.sgal.io.PoseReading;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Rotations;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * Makes a log of the samples that a reader finds in a text file or a recording. It sorts them, checks that they are
 * plausible, and attaches the reader's findings. Each sample starts with {@link #add}, and the calls that follow give
 * its parts. The parts decide the kind of log, so all samples need the same ones, except for sigmas, velocities and
 * qualities.
 */
public final class LogBuilder {
    /** In m/s². */
    public static final double STANDARD_GRAVITY = 9.80665;

    /** In rad/s: 2000 °/s, where common gyroscopes saturate. */
    private static final double MAX_ANGULAR_RATE = 35;

    /** The range of an accelerometer's norm, in m/s², in which most of a log on Earth stays. */
    private static final double MIN_ACCELERATION = 4, MAX_ACCELERATION = 25;

    private final Warnings warnings;
    private final String placeNoun;
    private final Object stampRemedy;
    private final Object unitRemedy;
    private final TLongArrayList stamps = new TLongArrayList();
    private final TLongArrayList places = new TLongArrayList();
    private final TLongArrayList accelerationStamps = new TLongArrayList();
    private final List<SGal3> poses = new ArrayList<>();
    private final List<SO3> orientations = new ArrayList<>();
    private final List<Vector3> positions = new ArrayList<>();
    private final List<Vector3> angles = new ArrayList<>();
    private final List<GeodeticPoint> fixes = new ArrayList<>();
    private final List<Vector3> angularRates = new ArrayList<>();
    private final List<Vector3> accelerations = new ArrayList<>();
    private final List<Vector3> sigmas = new ArrayList<>();
    private final List<Optional<PositionLog.Velocity>> velocities = new ArrayList<>();
    private final List<FixQuality> qualities = new ArrayList<>();
    private PoseReading reading = PoseReading.XYZW;
    private AngleConvention convention = AngleConvention.ROLL_PITCH_YAW;
    private String lastFault = "";
    private int republished;
    private boolean planar;
    private boolean inG;

    /**
     * Starts an empty log. The remedies are pieces of a message, as {@link Finding#of} takes them.
     *
     * @param placeNoun what the places of samples count, such as "line"
     * @param stampRemedy what to do if the stamps hardly change
     * @param unitRemedy how to state that the accelerations are in g
     */
    public LogBuilder(Warnings warnings, String placeNoun, Object stampRemedy, Object unitRemedy) {
        this.warnings = warnings;
        this.placeNoun = placeNoun;
        this.stampRemedy = stampRemedy;
        this.unitRemedy = unitRemedy;
    }

    /** Whether an accelerometer on Earth may read this norm, in m/s², for most of a log. */
    public static boolean isNearGravity(double norm) {
        return norm >= MIN_ACCELERATION && norm <= MAX_ACCELERATION;
    }

    /** The three sigmas at {@code values[at]}, with zero for each that is negative or not finite. */
    public static Vector3 knownSigmas(double[] values, int at) {
        double[] sigmas = new double[3];
        Arrays.setAll(sigmas, k -> values[at + k] > 0 && values[at + k] <= Limits.MAGNITUDE ? values[at + k] : 0);
        return Vector3.fromArray(sigmas, 0);
    }

    /** The number of samples so far. */
    public int size() {
        return stamps.size();
    }

    /** Starts a sample. */
    public LogBuilder add(long stampNanos, long place) {
        stamps.add(stampNanos);
        places.add(place);
        return this;
    }

    /** Counts a sample that is left out, for a fault such as "has no fix". */
    public void skip(long place, String fault) {
        lastFault = fault;
        warnings.tally(LogCode.INVALID_SAMPLES, name(place), "a sample " + fault + " and was left out");
    }

    public LogBuilder pose(SGal3 pose) {
        poses.add(pose);
        return this;
    }

    /** A pose that keeps its angles, so that they can be read again under another convention. */
    public LogBuilder pose(Vector3 position, Vector3 threeAngles, AngleConvention itsConvention) {
        positions.add(position);
        angles.add(threeAngles);
        convention = itsConvention;
        return this;
    }

    public LogBuilder orientation(SO3 orientation) {
        orientations.add(orientation);
        return this;
    }

    public LogBuilder position(Vector3 position) {
        positions.add(position);
        return this;
    }

    public LogBuilder fix(GeodeticPoint fix) {
        fixes.add(fix);
        return this;
    }

    public LogBuilder angularRate(Vector3 rate) {
        if (rate.norm() > MAX_ANGULAR_RATE) {
            warnings.tally(
                    LogCode.IMPLAUSIBLE_ANGULAR_RATE,
                    name(places.get(size() - 1)),
                    "an angular rate is above 35 rad/s; if it is in degrees, convert it, or in a table write wx[deg/s]");
        }
        angularRates.add(rate);
        return this;
    }

    public LogBuilder acceleration(Vector3 acceleration) {
        accelerations.add(acceleration);
        return this;
    }

    /**
     * Adds an acceleration that has a stamp of its own, in place of {@link #acceleration} and apart from any sample.
     * Such accelerations are interpolated at the stamps of the angular rates.
     */
    public void accelerationAt(long stampNanos, Vector3 acceleration) {
        accelerationStamps.add(stampNanos);
        accelerations.add(acceleration);
    }

    /** The sigmas of a position or a fix, each zero if it is not known. */
    public LogBuilder sigmas(Vector3 values) {
        if (values.norm() > 0) padded(sigmas, size() - 1, Vector3.ZERO).add(values);
        return this;
    }

    /** The velocity along the axes of a position, or along the east, north and up at a fix. */
    public LogBuilder velocity(PositionLog.Velocity velocity) {
        padded(velocities, size() - 1, Optional.empty()).add(Optional.of(velocity));
        return this;
    }

    public LogBuilder quality(FixQuality quality) {
        if (quality != FixQuality.UNKNOWN)
            padded(qualities, size() - 1, FixQuality.UNKNOWN).add(quality);
        return this;
    }

    /** Marks the sample as a copy of an earlier message, so that its repeated stamp is no sign of a stopped clock. */
    public LogBuilder republished() {
        republished++;
        return this;
    }

    /** States that only x, y and perhaps yaw were measured. */
    public void planar() {
        planar = true;
    }

    /** States that the accelerations are in g, unless their median is nearer to 9.8 than to 1. */
    public void accelerationsInG() {
        inG = true;
    }

    /** States how the numbers of poses and orientations are interpreted. */
    public void readAs(PoseReading poseReading) {
        reading = poseReading;
    }

    /** The rotation of the quaternion at {@code values[at]}, with w last. Null if it is zero or not finite. */
    public @Nullable SO3 rotation(double[] values, int at, long place) {
        double[] q = Arrays.copyOfRange(values, at, at + 4);
        for (double value : q) {
            if (!(Math.abs(value) <= Limits.MAGNITUDE)) return null;
        }
        if (!Rotations.isUsable(q, 0)) return null;
        if (!Rotations.isNearUnit(q, 0))
            warnings.tally(LogCode.NORMALIZED_QUATERNION, name(place), Rotations.NORMALIZED);
        Rotations.normalize(q, 0);
        return SO3.ofQuaternion(q[0], q[1], q[2], q[3]);
    }

    /** The log, with all findings so far. Call it once. */
    public SensorLog build() throws InputException {
        SampleOrder order = order();
        SensorLog log;
        if (!accelerationStamps.isEmpty()) {
            log = joinedImu(order);
        } else if (!accelerations.isEmpty()) {
            log = ImuLog.of(order.stamps(), order.arrange(angularRates), order.arrange(accelerationsInSi()));
        } else if (!angularRates.isEmpty()) {
            log = GyroscopeLog.of(order.stamps(), order.arrange(angularRates));
        } else if (!angles.isEmpty()) {
            log = Trajectory.ofAngles(
                            order.stamps(), order.arrange(positions), order.arrange(angles), convention.name())
                    .readAs(reading);
        } else if (!poses.isEmpty()) {
            log = trajectory(order.stamps(), order.arrange(poses));
        } else if (orientations.isEmpty()) {
            log = positionLog(order);
        } else if (fixes.isEmpty()) {
            log = OrientationLog.of(order.stamps(), order.arrange(orientations)).readAs(reading);
        } else {
            log = trajectory(order.stamps(), localPoses(order.arrange(fixes), order.arrange(orientations)));
        }
        return log.withFindings(warnings.findings());
    }

    private SampleOrder order() throws InputException {
        if (stamps.isEmpty()) {
            String cause = lastFault.isEmpty() ? "holds no samples" : "holds no usable sample, as each " + lastFault;
            throw InputException.inFile(warnings.file(), cause, "give a log from a time when the sensor was measuring");
        }
        SampleOrder order = new SampleOrder(stamps.toArray(), i -> name(places.get(i)), warnings);
        int measurements = size() - republished;
        if (measurements <= 1 || (order.size() > 1 && order.size() >= measurements / 4.0)) return order;
        String cause = order.size() == 1 && stamps.get(0) == 0
                ? "all its " + size() + " stamps are zero"
                : "its " + size() + " samples have only " + Messages.count(order.size(), "different stamp");
        throw InputException.of(warnings.file(), 0, cause, stampRemedy);
    }

    /** A rate is kept if an acceleration lies within the accelerometer's mean step of it. */
    private ImuLog joinedImu(SampleOrder order) throws InputException {
        // A slower accelerometer repeats its last sample beside each rate, which needs no finding.
        SampleOrder own = new SampleOrder(accelerationStamps.toArray(), _ -> "", new Warnings(""));
        long[] times = own.stamps();
        List<Vector3> values = own.arrange(accelerationsInSi());
        double step = ((double) times[times.length - 1] - (double) times[0]) / Math.max(1, times.length - 1);
        TLongArrayList kept = new TLongArrayList();
        List<Vector3> rates = new ArrayList<>(), interpolated = new ArrayList<>();
        for (int i : order.indices()) {
            long stamp = stamps.get(i);
            int found = Arrays.binarySearch(times, stamp);
            int before = found >= 0 ? found : Math.max(-found - 2, 0);
            int after = found >= 0 ? found : Math.min(-found - 1, times.length - 1);
            double since = (double) (stamp - times[before]), until = (double) (times[after] - stamp);
            if (Math.min(Math.abs(since), Math.abs(until)) > step) {
                skip(places.get(i), "has no acceleration near its time");
                continue;
            }
            Vector3 change = values.get(after).minus(values.get(before));
            kept.add(stamp);
            rates.add(angularRates.get(i));
            interpolated.add(
                    before == after
                            ? values.get(before)
                            : values.get(before).plus(change.times(since / (since + until))));
        }
        if (kept.isEmpty()) {
            throw InputException.of(
                    warnings.file(), 0, "the angular rates and the accelerations have no time in common", stampRemedy);
        }
        return ImuLog.of(kept.toArray(), rates, interpolated);
    }

    private List<Vector3> accelerationsInSi() {
        double median =
                accelerations.stream().mapToDouble(Vector3::norm).sorted().toArray()[accelerations.size() / 2];
        boolean likeG = isNearGravity(median * STANDARD_GRAVITY);
        if (inG && median < Math.sqrt(STANDARD_GRAVITY)) {
            return accelerations.stream()
                    .map(value -> value.times(STANDARD_GRAVITY))
                    .toList();
        }
        if (!isNearGravity(median)) {
            Object cause = likeG
                    ? List.of("near 1, not 9.8 m/s²; if they are in g, ", unitRemedy)
                    : median < MIN_ACCELERATION
                            ? "far below 9.8 m/s², as if they were unset or gravity was removed"
                            : "far above 9.8 m/s²; check their unit";
            warnings.add(Finding.of(LogCode.IMPLAUSIBLE_ACCELERATION, "the accelerations are ", cause)
                    .with("median", median));
        }
        return accelerations;
    }

    private Trajectory trajectory(long[] rising, List<SGal3> sorted) {
        if (!planar) return Trajectory.of(rising, sorted).readAs(reading);
        return Trajectory.ofPlanar(
                        rising,
                        sorted.stream().mapToDouble(pose -> pose.position().x()).toArray(),
                        sorted.stream().mapToDouble(pose -> pose.position().y()).toArray(),
                        sorted.stream()
                                .mapToDouble(pose -> pose.rotation().log().z())
                                .toArray())
                .readAs(reading);
    }

    private List<SGal3> localPoses(List<GeodeticPoint> points, List<SO3> rotations) {
        warnings.add(
                LogCode.ORIGIN_DROPPED,
                "the fixes became metres east, north and up of the first, whose latitude and longitude are left out;"
                        + " the rotations were assumed to be in those axes");
        return IntStream.range(0, points.size())
                .mapToObj(i -> SGal3.ofPose(rotations.get(i), points.get(i).eastNorthUp(points.getFirst())))
                .toList();
    }

    private PositionLog positionLog(SampleOrder order) {
        PositionLog log = fixes.isEmpty()
                ? PositionLog.of(order.stamps(), order.arrange(positions))
                : PositionLog.ofGeodetic(order.stamps(), order.arrange(fixes));
        if (!planar && !fixes.isEmpty() && fixes.stream().allMatch(fix -> fix.height() == 0)) {
            warnings.add(LogCode.NO_HEIGHT, "no fix has a height, so the positions were read as planar");
            planar = true;
        }
        if (!velocities.isEmpty()) {
            log.origin().ifPresent(this::rotateVelocitiesInto);
            log = log.withVelocities(order.arrange(padded(velocities, size(), Optional.empty())));
        }
        if (!sigmas.isEmpty()) log = log.withSigmas(order.arrange(padded(sigmas, size(), Vector3.ZERO)));
        if (!qualities.isEmpty()) log = log.withQualities(order.arrange(padded(qualities, size(), FixQuality.UNKNOWN)));
        return planar ? log.asPlanar() : log;
    }

    /** The local east, north and up turn by a degree every 111 km. */
    private void rotateVelocitiesInto(GeodeticPoint origin) {
        for (int i = 0; i < velocities.size(); i++) {
            SO3 rotation = origin.axesInEcef().between(fixes.get(i).axesInEcef());
            velocities.set(
                    i,
                    velocities
                            .get(i)
                            .map(local -> new PositionLog.Velocity(
                                    rotation.act(local.value()), local.sigmas(), local.isHorizontal())));
        }
    }

    private String name(long place) {
        return placeNoun + " " + place;
    }

    private static <T> List<T> padded(List<T> values, int size, T absent) {
        while (values.size() < size) values.add(absent);
        return values;
    }
}
