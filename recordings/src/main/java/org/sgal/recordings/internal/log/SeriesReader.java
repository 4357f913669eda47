package org.sgal.recordings.internal.log;

import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Setting;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogBuilder;
import org.sgal.io.internal.log.Px4;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;

/** Passes the usable samples of series to {@link LogBuilder}, and collects the findings of one named log. */
final class SeriesReader {
    static final Setting RECEIVE_TIMES = Setting.of("RecordingOptions.withReceiveTimes");

    final Warnings warnings;
    private final boolean receiveTimes;
    private final boolean accelerationsInG;

    SeriesReader(String name, boolean receiveTimes, boolean accelerationsInG) {
        warnings = new Warnings(name);
        this.receiveTimes = receiveTimes;
        this.accelerationsInG = accelerationsInG;
        if (receiveTimes) {
            warnings.add(
                    LogCode.RECEIVE_TIMES,
                    "the stamps are receive times, which include the delay and jitter of the transport");
        }
    }

    InputException error(Object problem, Object remedy) {
        return InputException.of(warnings.file(), 0, problem, remedy);
    }

    long stamp(Series series, int sample) {
        return receiveTimes ? series.receiveTime(sample) : series.stamp(sample);
    }

    /** The log of those parts of a sample that the messages set. */
    SensorLog log(Series series) throws InputException {
        series.findings().forEach(warnings::add);
        int resets = series.resets().size();
        warnings.addCount(
                LogCode.ESTIMATOR_RESET,
                "the estimator reset its state ",
                resets,
                "time",
                ", and the samples jump there");
        if (series.size() == 0) throw error("holds no samples", "name another topic");
        return switch (series.sampleType()) {
            case POSE, LINKS -> posesOrTheirParts(series);
            case ORIENTATION -> orientations(series, 0);
            case POSITION -> positions(series);
            case FIX -> fixes(series);
            case IMU -> imu(series);
        };
    }

    private SensorLog posesOrTheirParts(Series series) throws InputException {
        if (!any(series, i -> series.rotation(i, 3) != null)) {
            warnings.add(LogCode.PARTIAL_SAMPLES, "no message has an orientation, so only the positions were read");
            return positions(series);
        }
        if (!any(series, i -> series.vector(i, 0) != null)) {
            warnings.add(LogCode.PARTIAL_SAMPLES, "no message has a position, so only the orientations were read");
            return orientations(series, 3);
        }
        return poses(series);
    }

    Trajectory poses(Series series) throws InputException {
        LogBuilder builder = builder();
        return poses(series, builder, i -> {
            SO3 rotation = builder.rotation(series.values(i, 3, 4), 0, i + 1);
            Vector3 position = series.vector(i, 0);
            return rotation == null || position == null ? null : SGal3.ofPose(rotation, position);
        });
    }

    /** @param pose a sample's pose, or null if its numbers are unusable */
    Trajectory poses(Series series, LogBuilder builder, IntFunction<@Nullable SGal3> pose) throws InputException {
        forUsable(series, builder, pose, (value, i) -> add(builder, series, i).pose(value));
        return (Trajectory) builder.build();
    }

    private SensorLog positions(Series series) throws InputException {
        LogBuilder builder = builder();
        forUsable(
                series,
                builder,
                i -> series.vector(i, 0),
                (value, i) -> add(builder, series, i).position(value));
        return builder.build();
    }

    private SensorLog orientations(Series series, int first) throws InputException {
        LogBuilder builder = builder();
        forUsable(
                series,
                builder,
                i -> builder.rotation(series.values(i, first, 4), 0, i + 1),
                (value, i) -> add(builder, series, i).orientation(value));
        return builder.build();
    }

    private SensorLog fixes(Series series) throws InputException {
        // A driver that knows no height gives NaN or zero.
        boolean heights = any(series, i -> series.whyInvalid(i) == null && series.isSet(i, 2, 1));
        LogBuilder builder = builder();
        forUsable(series, builder, i -> fix(series, i, heights), (fix, i) -> {
            add(builder, series, i).fix(fix).sigmas(LogBuilder.knownSigmas(series.values(i, 3, 3), 0));
            builder.quality(Px4.quality(series.values(i, SampleType.FIX_TYPE, 1)[0]));
            Vector3 velocity = series.vector(i, SampleType.VELOCITY);
            if (velocity == null || !series.isSet(i, SampleType.HAS_VELOCITY, 1)) return;
            double sigma = series.values(i, SampleType.VELOCITY_SIGMA, 1)[0];
            Vector3 sigmas = LogBuilder.knownSigmas(new double[] {sigma, sigma, sigma}, 0);
            builder.velocity(new PositionLog.Velocity(velocity, sigmas, false));
        });
        return builder.build();
    }

    private static @Nullable GeodeticPoint fix(Series series, int sample, boolean withHeight) {
        double[] fix = series.values(sample, 0, 3);
        double height = withHeight ? fix[2] : 0;
        boolean onEarth = Math.abs(fix[0]) <= 90 && fix[1] >= -180 && fix[1] <= 360 && Series.isNumber(height);
        return onEarth ? new GeodeticPoint(fix[0], fix[1], height) : null;
    }

    /** Drivers that publish the gyroscope and the accelerometer separately may leave the other part zero and unmarked. */
    static boolean hasRates(Series imu) {
        return any(imu, i -> imu.isSet(i, 0, 3));
    }

    static boolean hasAccelerations(Series imu) {
        return any(imu, i -> imu.isSet(i, 3, 3));
    }

    private SensorLog imu(Series series) throws InputException {
        if (!any(series, i -> series.vector(i, 0) != null)) {
            if (!any(series, i -> series.rotation(i, 6) != null)) {
                throw error(
                        "no message has an angular rate or an orientation",
                        "name the gyroscope's topic, or join two topics as GYROSCOPE+ACCELEROMETER");
            }
            warnings.add(LogCode.PARTIAL_SAMPLES, "no message has an angular rate, so only the orientations were read");
            return orientations(series, 6);
        }
        boolean hasRates = hasRates(series);
        if (!hasRates)
            warnings.add(LogCode.IMPLAUSIBLE_ANGULAR_RATE, "all angular rates are zero, as if they were unset");
        warnings.addCount(
                RecordingCode.CLIPPED_SAMPLES, "the sensor exceeded its range in ", series.clipped(), "sample", "");
        LogBuilder builder = builder();
        if (hasRates ? !hasAccelerations(series) : !any(series, i -> series.vector(i, 3) != null)) {
            warnings.add(
                    LogCode.PARTIAL_SAMPLES, "no message has an acceleration, so only the angular rates were read");
            addRates(series, builder);
            return builder.build();
        }
        boolean ownStamps = any(series, i -> series.isSet(i, SampleType.ACCELERATION_DELAY, 1));
        forUsable(series, builder, i -> series.vector(i, 0) == null ? null : series.vector(i, 3), (acceleration, i) -> {
            add(builder, series, i).angularRate(Objects.requireNonNull(series.vector(i, 0)));
            long delay = (long) series.values(i, SampleType.ACCELERATION_DELAY, 1)[0];
            if (ownStamps) builder.accelerationAt(stamp(series, i) + delay, acceleration);
            else builder.acceleration(acceleration);
        });
        return builder.build();
    }

    /** One IMU from the angular rates of one topic and the accelerations of another. */
    SensorLog joinedImu(Series gyroscope, Series accelerometer) throws InputException {
        if (!hasRates(gyroscope) || !hasAccelerations(accelerometer)) {
            throw error(
                    "the first topic must hold angular rates, and the second accelerations",
                    "name them as GYROSCOPE+ACCELEROMETER");
        }
        warnings.add(
                RecordingCode.IMU_JOINED,
                "two topics were read as one IMU with common axes, at the stamps of the angular rates");
        LogBuilder builder = builder();
        addRates(gyroscope, builder);
        forUsable(
                accelerometer,
                builder,
                i -> accelerometer.vector(i, 3),
                (acceleration, i) -> builder.accelerationAt(stamp(accelerometer, i), acceleration));
        return builder.build();
    }

    private void addRates(Series series, LogBuilder builder) throws InputException {
        forUsable(
                series,
                builder,
                i -> series.vector(i, 0),
                (rate, i) -> add(builder, series, i).angularRate(rate));
    }

    LogBuilder builder() {
        var builder = new LogBuilder(
                warnings,
                "sample",
                otherStamps(),
                List.of("add ", Setting.of("RecordingOptions.withAccelerationsInG")));
        if (accelerationsInG) builder.accelerationsInG();
        return builder;
    }

    private Object otherStamps() {
        return receiveTimes
                ? "take the header stamps, or name another topic"
                : List.of("take the times at which the recorder got the messages, with ", RECEIVE_TIMES);
    }

    private LogBuilder add(LogBuilder builder, Series series, int sample) {
        builder.add(stamp(series, sample), sample + 1);
        return series.isRepublished(sample) && !receiveTimes ? builder.republished() : builder;
    }

    /** @param decode a sample's value, or null if its numbers are unusable */
    private <T> void forUsable(
            Series series, LogBuilder builder, IntFunction<@Nullable T> decode, ObjIntConsumer<T> accept)
            throws InputException {
        String publishers = MixedSources.ofPublishers(series);
        if (publishers != null) warnings.add(RecordingCode.MIXED_PUBLISHERS, publishers);
        boolean zeroIsUnset = isZeroUnset(series);
        for (int i = 0; i < series.size(); i++) {
            T value = decode.apply(i);
            String invalid = series.whyInvalid(i);
            if (invalid != null) builder.skip(i + 1, invalid);
            else if (zeroIsUnset && stamp(series, i) == 0) builder.skip(i + 1, "has a stamp of zero");
            else if (value == null) builder.skip(i + 1, "has a zero quaternion or a number that is not finite");
            else accept.accept(value, i);
        }
    }

    /** Simulated time starts at zero. Then the other stamps are no farther from zero than from each other. */
    private boolean isZeroUnset(Series series) throws InputException {
        var others = IntStream.range(0, series.size())
                .mapToLong(i -> stamp(series, i))
                .filter(stamp -> stamp != 0)
                .summaryStatistics();
        if (others.getCount() > 0) return others.getMin() > others.getMax() - others.getMin();
        throw error(
                receiveTimes
                        ? "all its receive times are zero"
                        : "all its header stamps are zero, so the driver set none",
                otherStamps());
    }

    /**
     * The poses at those of the stamps that have one. The others are counted in a finding.
     *
     * @param missing more poses to count, whose stamps are not given
     */
    Trajectory sample(long[] stamps, LongFunction<@Nullable SGal3> poseAt, long missing, String source)
            throws InputException {
        var kept = new TLongArrayList();
        List<SGal3> poses = new ArrayList<>();
        for (long stamp : stamps) {
            SGal3 pose = poseAt.apply(stamp);
            if (pose == null) continue;
            kept.add(stamp);
            poses.add(pose);
        }
        if (poses.isEmpty()) {
            throw error(
                    "its parts cover no time in common",
                    List.of("if their stamps come from different clocks, add ", RECEIVE_TIMES));
        }
        long dropped = missing + stamps.length - poses.size();
        warnings.addCount(
                RecordingCode.NOT_COVERED, "left out ", dropped, "pose", " in gaps or beyond the ends of " + source);
        return Trajectory.of(kept.toArray(), poses);
    }

    private static boolean any(Series series, IntPredicate test) {
        return IntStream.range(0, series.size()).anyMatch(test);
    }
}
