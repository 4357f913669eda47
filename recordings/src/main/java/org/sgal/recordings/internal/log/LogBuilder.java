package org.sgal.recordings.internal.log;

import gnu.trove.list.array.TIntArrayList;
import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.InputException;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.SampleOrder;
import org.sgal.io.internal.text.Rotations;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.internal.scan.Series;

/** Makes one log of stored samples: picks their stamps, leaves out what is unusable, sorts them, and says so. */
final class LogBuilder {
    /** The usable samples of a series, in the order of their rising stamps. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Picked<T>(long[] stamps, List<T> values) {}

    private static final double STANDARD_GRAVITY = 9.80665;

    /** Between 1 and 9.8 by the same factor. */
    private static final double BETWEEN_G_AND_SI = Math.sqrt(STANDARD_GRAVITY);

    private static final String OFFER = "take the times at which the recorder got the messages, with --receive-times";

    private final String name;
    private final boolean receiveTimes;
    private final List<String> fileWarnings;
    private final Warnings warnings;

    LogBuilder(String name, boolean receiveTimes, List<String> fileWarnings) {
        this.name = name;
        this.receiveTimes = receiveTimes;
        this.fileWarnings = fileWarnings;
        warnings = new Warnings(name);
        if (receiveTimes) warn("the stamps are receive times, which include the delay and jitter of the transport");
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    InputException error(String problem, String remedy) {
        return InputException.inFile(name, problem, remedy);
    }

    /** The log of all that most samples hold. */
    SensorLog log(Series series, boolean accelerationsInG) throws InputException {
        series.findings().forEach(warnings::add);
        if (!series.resets().isEmpty()) {
            warn("the estimator reset its state "
                    + Messages.count(series.resets().size(), "time") + ", and the samples jump there");
        }
        return switch (series.sampleType()) {
            case POSE, LINKS -> poses(series);
            case ORIENTATION -> orientations(series, 0);
            case POSITION -> positions(series);
            case FIX -> fixes(series);
            case IMU -> imu(series, accelerationsInG);
        };
    }

    Trajectory trajectory(long[] stamps, List<SGal3> poses) {
        return Trajectory.of(stamps, poses).withWarnings(allWarnings());
    }

    private SensorLog poses(Series series) throws InputException {
        boolean oriented = any(series, i -> rotation(series, i, 3) != null);
        if (!oriented && series.size() > 0) {
            warn("no message has an orientation, so only the positions were read");
            return positions(series);
        }
        if (series.size() > 0 && !any(series, i -> vector(series, i, 0) != null)) {
            warn("no message has a position, so only the orientations were read");
            return orientations(series, 3);
        }
        Picked<SGal3> poses = pickPoses(series);
        return trajectory(poses.stamps, poses.values);
    }

    Picked<SGal3> pickPoses(Series series) throws InputException {
        return pick(series, i -> pose(series, i));
    }

    @Nullable
    SGal3 pose(Series series, int sample) {
        SO3 rotation = checkedRotation(series, sample, 3);
        Vector3 position = vector(series, sample, 0);
        return rotation == null || position == null ? null : SGal3.ofPose(rotation, position);
    }

    private SensorLog positions(Series series) throws InputException {
        Picked<Vector3> positions = pick(series, i -> vector(series, i, 0));
        return PositionLog.of(positions.stamps, positions.values).withWarnings(allWarnings());
    }

    private SensorLog orientations(Series series, int first) throws InputException {
        Picked<SO3> orientations = pick(series, i -> checkedRotation(series, i, first));
        return OrientationLog.of(orientations.stamps, orientations.values).withWarnings(allWarnings());
    }

    private SensorLog fixes(Series series) throws InputException {
        // A driver that knows no height gives NaN or zero.
        boolean heights = any(series, i -> series.whyInvalid(i) == null && isSet(series.values(i, 2, 1)));
        if (!heights) warn("no fix has a height, so the positions were read as planar");
        Picked<Integer> usable = pick(series, i -> fix(series, i, heights) == null ? null : i);
        PositionLog log = PositionLog.ofGeodetic(
                usable.stamps,
                usable.values.stream()
                        .map(i -> Objects.requireNonNull(fix(series, i, heights)))
                        .toList());
        List<Vector3> sigmas =
                usable.values.stream().map(i -> sigmas(series, i)).toList();
        if (sigmas.stream().anyMatch(sigma -> sigma.norm() > 0)) log = log.withSigmas(sigmas);
        return (heights ? log : log.asPlanar()).withWarnings(allWarnings());
    }

    private static @Nullable GeodeticPoint fix(Series series, int sample, boolean withHeight) {
        double[] fix = series.values(sample, 0, 3);
        double height = withHeight ? fix[2] : 0;
        boolean onEarth = Math.abs(fix[0]) <= 90 && fix[1] >= -180 && fix[1] <= 360 && isNumber(height);
        return onEarth ? new GeodeticPoint(fix[0], fix[1], height) : null;
    }

    /** Zero where one is not known. */
    private static Vector3 sigmas(Series series, int sample) {
        double[] sigmas = series.values(sample, 3, 3);
        Arrays.setAll(sigmas, k -> sigmas[k] > 0 && isNumber(sigmas[k]) ? sigmas[k] : 0);
        return Vector3.fromArray(sigmas, 0);
    }

    /** Drivers that publish the gyroscope and the accelerometer apart may leave the other part zero and unmarked. */
    private SensorLog imu(Series series, boolean inG) throws InputException {
        if (!any(series, i -> vector(series, i, 0) != null)) {
            if (!any(series, i -> rotation(series, i, 6) != null)) {
                throw error("no message has an angular rate or an orientation", "name the gyroscope's topic");
            }
            warn("no message has an angular rate, so only the orientations were read");
            return orientations(series, 6);
        }
        boolean turns = any(series, i -> isSet(series.values(i, 0, 3)));
        if (!turns) warn("all angular rates are zero, as if they were unset");
        if (!any(series, i -> turns ? isSet(series.values(i, 3, 3)) : vector(series, i, 3) != null)) {
            Picked<Vector3> rates = pick(series, i -> vector(series, i, 0));
            warn("no message has an acceleration, so only the angular rates were read");
            return GyroscopeLog.of(rates.stamps, rates.values).withWarnings(allWarnings());
        }
        Picked<Integer> samples =
                pick(series, i -> vector(series, i, 0) == null || vector(series, i, 3) == null ? null : i);
        List<Vector3> rates = samples.values.stream()
                .map(i -> Vector3.fromArray(series.values(i, 0, 3), 0))
                .toList();
        List<Vector3> forces = samples.values.stream()
                .map(i -> Vector3.fromArray(series.values(i, 3, 3), 0))
                .toList();
        return ImuLog.of(samples.stamps, rates, inSi(forces, inG)).withWarnings(allWarnings());
    }

    private List<Vector3> inSi(List<Vector3> forces, boolean inG) {
        double median = forces.stream().mapToDouble(Vector3::norm).sorted().toArray()[forces.size() / 2];
        if (median > BETWEEN_G_AND_SI) return forces;
        if (inG)
            return forces.stream().map(force -> force.times(STANDARD_GRAVITY)).toList();
        warn(
                median > 1 / BETWEEN_G_AND_SI
                        ? "the accelerations are near 1, not 9.8 m/s²; if they are in g, add --accelerations-in-g"
                        : "the accelerations are far below 9.8 m/s², as if they were unset or gravity was taken out");
        return forces;
    }

    long stamp(Series series, int sample) {
        return receiveTimes ? series.receiveTime(sample) : series.stamp(sample);
    }

    /** @param value a sample's value, or null if its numbers are unusable */
    <T> Picked<T> pick(Series series, IntFunction<@Nullable T> value) throws InputException {
        if (series.size() == 0) throw error("holds no samples", "name another topic");
        String mixture = Mixtures.ofPublishers(series);
        if (mixture != null) warn(mixture);
        boolean zeroIsUnset = isZeroUnset(series);
        var stamps = new TLongArrayList();
        var numbers = new TIntArrayList();
        List<T> values = new ArrayList<>();
        String fault = null;
        for (int i = 0; i < series.size(); i++) {
            T found = value.apply(i);
            fault = series.whyInvalid(i);
            if (fault == null && zeroIsUnset && stamp(series, i) == 0) fault = "has a stamp of zero";
            if (fault == null && found != null) {
                stamps.add(stamp(series, i));
                numbers.add(i);
                values.add(found);
                continue;
            }
            fault = Objects.requireNonNullElse(fault, "has a zero quaternion or a number that is not finite");
            warnings.tally("a sample " + fault + " and was left out", place(i));
        }
        if (values.isEmpty()) throw error("holds no usable sample, as each " + fault, "name another topic");
        var order = new SampleOrder(stamps.toArray(), i -> place(numbers.get(i)), warnings);
        // Localizers publish each result many times, which is no sign of a clock that stands still.
        long results = Arrays.stream(numbers.toArray())
                .filter(i -> !series.isRepublished(i))
                .count();
        if (values.size() > 1 && (order.size() == 1 || order.size() < results / 4.0)) {
            throw error(
                    "its " + values.size() + " samples have only " + Messages.count(order.size(), "different stamp"),
                    receiveTimes ? "name another topic" : OFFER);
        }
        return new Picked<>(order.stamps(), order.arrange(values));
    }

    /** Simulated time starts at zero. There the other stamps are no farther from zero than from each other. */
    private boolean isZeroUnset(Series series) throws InputException {
        var others = IntStream.range(0, series.size())
                .mapToLong(i -> stamp(series, i))
                .filter(stamp -> stamp != 0)
                .summaryStatistics();
        if (others.getCount() > 0) return others.getMin() > others.getMax() - others.getMin();
        throw receiveTimes
                ? error("all its receive times are zero", "take the header stamps")
                : error("all its header stamps are zero, so the driver set none", OFFER);
    }

    private List<String> allWarnings() {
        return Stream.concat(fileWarnings.stream(), warnings.toList().stream()).toList();
    }

    private static String place(int sample) {
        return "sample " + (sample + 1);
    }

    private static boolean any(Series series, IntPredicate test) {
        return IntStream.range(0, series.size()).anyMatch(test);
    }

    private static boolean isSet(double[] values) {
        return Arrays.stream(values).anyMatch(value -> value != 0 && isNumber(value));
    }

    private static boolean isNumber(double value) {
        return Math.abs(value) <= Limits.MAGNITUDE;
    }

    static @Nullable Vector3 vector(Series series, int sample, int first) {
        double[] v = series.values(sample, first, 3);
        return isNumber(v[0]) && isNumber(v[1]) && isNumber(v[2]) ? Vector3.fromArray(v, 0) : null;
    }

    static @Nullable SO3 rotation(Series series, int sample, int first) {
        double[] q = series.values(sample, first, 4);
        if (!Arrays.stream(q).allMatch(LogBuilder::isNumber) || !Rotations.isUsable(q, 0)) return null;
        Rotations.normalize(q, 0);
        return SO3.ofQuaternion(q[0], q[1], q[2], q[3]);
    }

    private @Nullable SO3 checkedRotation(Series series, int sample, int first) {
        SO3 rotation = rotation(series, sample, first);
        if (rotation != null && !Rotations.isNearUnit(series.values(sample, first, 4), 0)) {
            warnings.tally(Rotations.NORMALIZED, place(sample));
        }
        return rotation;
    }
}
