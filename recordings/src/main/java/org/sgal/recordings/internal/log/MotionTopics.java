package org.sgal.recordings.internal.log;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.InputException;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;
import org.sgal.recordings.internal.scan.TfLink;

/** Picks the logs of a recording that show a body's motion. */
public final class MotionTopics {
    /** The start of the message about a skipped topic, before {@code FILE:TOPIC: reason}. */
    public static final String SKIPPED = "skipped ";

    /** PX4's attitude, with its namespace in ROS 2, the suffix of a simulation's truth, and a message version. */
    private static final Pattern ATTITUDE = Pattern.compile("(.*/)?vehicle_attitude(_groundtruth)?(?:_v\\d+)?");

    /** The usual topics of navigation and control, whose poses are targets, not measurements. */
    private static final Pattern GOAL =
            Pattern.compile("(.*[/_])?(goal|plan|setpoint|initialpose|clicked_point)(_[^/]*)?|.*/setpoint_.*");

    private final TopicResolver resolver;
    private final Consumer<Finding> skipped;
    private final Map<String, SensorLog> selected = new TreeMap<>();

    private MotionTopics(TopicResolver resolver, Consumer<Finding> skipped) {
        this.resolver = resolver;
        this.skipped = skipped;
    }

    public static Map<String, SensorLog> read(TopicResolver resolver, Consumer<Finding> skipped) throws IOException {
        var motion = new MotionTopics(resolver, skipped);
        motion.selectTopics();
        motion.selectLinks();
        return Collections.unmodifiableMap(motion.selected);
    }

    private void selectTopics() throws IOException {
        Map<String, Series> topics = new TreeMap<>();
        for (Channel channel : resolver.channels()) {
            if (channel.isWanted()
                    && channel.count() > 0
                    && channel.description().sampleType() != SampleType.LINKS) {
                topics.putIfAbsent(channel.topic(), channel.series());
            }
        }
        topics.entrySet().removeIf(topic -> {
            String reason = whyNoMeasurement(topic.getKey(), topic.getValue());
            if (reason != null) skip(topic.getKey(), reason);
            return reason != null;
        });
        joinImus(topics);
        for (String topic : topics.keySet()) select(topic);
        for (String topic : topics.keySet()) joinPx4Pose(topic);
    }

    /**
     * Joins each topic of angular rates alone to one of accelerations alone, if the two names share a longer prefix with
     * each other than with any other candidate. Removes them from the map.
     */
    private void joinImus(Map<String, Series> topics) throws IOException {
        List<String> gyroscopes = new ArrayList<>();
        List<String> accelerometers = new ArrayList<>();
        topics.forEach((topic, series) -> {
            if (series.sampleType() != SampleType.IMU) return;
            boolean rates = SeriesReader.hasRates(series);
            if (rates != SeriesReader.hasAccelerations(series)) (rates ? gyroscopes : accelerometers).add(topic);
        });
        for (String gyroscope : gyroscopes) {
            String accelerometer = nearest(gyroscope, accelerometers);
            if (accelerometer == null || !gyroscope.equals(nearest(accelerometer, gyroscopes))) continue;
            if (select(gyroscope + "+" + accelerometer))
                List.of(gyroscope, accelerometer).forEach(topics::remove);
        }
    }

    /** The candidate with the longest common prefix, or null if there is none or a tie. */
    private static @Nullable String nearest(String name, List<String> candidates) {
        TreeMap<Integer, List<String>> byPrefix = candidates.stream()
                .collect(Collectors.groupingBy(
                        other -> Arrays.mismatch(name.toCharArray(), other.toCharArray()),
                        TreeMap::new,
                        Collectors.toList()));
        return byPrefix.isEmpty() || byPrefix.lastEntry().getValue().size() > 1
                ? null
                : byPrefix.lastEntry().getValue().getFirst();
    }

    /** PX4 publishes the orientation and the position of one pose separately. */
    private void joinPx4Pose(String attitude) throws IOException {
        Matcher name = ATTITUDE.matcher(attitude);
        if (!name.matches() || !selected.containsKey(attitude)) return;
        String stem = name.replaceFirst("$1vehicle_local_position$2");
        String position = selected.keySet().stream()
                .filter(topic -> topic.replaceFirst("_v\\d+$", "").equals(stem))
                .findFirst()
                .orElse(null);
        if (position != null && select(attitude + "+" + position))
            List.of(attitude, position).forEach(selected::remove);
    }

    private void skip(String topic, String reason) {
        report(topic, List.of(resolver.file(), ":", topic, ": ", reason));
    }

    private void report(String topic, Object message) {
        skipped.accept(Finding.of(RecordingCode.TOPIC_SKIPPED, SKIPPED, message).about(topic));
    }

    private static @Nullable String whyNoMeasurement(String topic, Series series) {
        if (GOAL.matcher(topic).matches()) return "by its name it is a goal, not a measurement";
        String mixed = MixedSources.ofFrames(series);
        return mixed == null ? null : mixed + "; " + MixedSources.choices(series, topic);
    }

    private void selectLinks() throws IOException {
        List<TfLink> bodies = resolver.tree().bodyLinks();
        for (TfLink link : bodies) select(link.name());
        Set<TfLink> tried = Set.copyOf(bodies);
        for (TfLink link : resolver.tree().links()) {
            if (!link.isStatic() && !tried.contains(link)) {
                skip(link.name(), "is not the pose of a body in a world");
            }
        }
    }

    private boolean select(String name) throws IOException {
        SensorLog log;
        try {
            log = resolver.read(name);
        } catch (InputException unusable) {
            report(name, unusable.finding());
            return false;
        }
        String reason = whyUninformative(log);
        if (reason == null) selected.put(name, log);
        else skip(name, reason);
        return reason == null;
    }

    private @Nullable String whyUninformative(SensorLog log) {
        if (IntStream.range(0, log.size()).allMatch(i -> value(log, i).equals(value(log, 0)))) {
            return "its values never change";
        }
        if (log instanceof ImuLog imu
                && IntStream.range(0, imu.size())
                        .allMatch(i -> imu.angularRate(i).norm() == 0)) {
            return "all its angular rates are zero";
        }
        for (var other : selected.entrySet()) {
            if (isSame(log, other.getValue())) return "repeats " + other.getKey();
        }
        return null;
    }

    private static boolean isSame(SensorLog a, SensorLog b) {
        return a.size() == b.size()
                && IntStream.range(0, a.size())
                        .allMatch(i -> a.stampNanos(i) == b.stampNanos(i)
                                && value(a, i).equals(value(b, i)));
    }

    private static Object value(SensorLog log, int i) {
        return switch (log) {
            case Trajectory poses -> poses.pose(i);
            case PositionLog positions -> positions.position(i);
            case OrientationLog orientations -> orientations.orientation(i);
            case ImuLog imu -> List.of(imu.angularRate(i), imu.acceleration(i));
            case GyroscopeLog gyroscope -> gyroscope.angularRate(i);
        };
    }
}
