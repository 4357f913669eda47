package org.sgal.recordings.internal.log;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.GyroscopeLog;
import org.sgal.io.ImuLog;
import org.sgal.io.InputException;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;
import org.sgal.recordings.internal.scan.TfLink;

/** Picks the logs of a recording that show a body's motion. */
public final class MotionTopics {
    private static final String ATTITUDE = "vehicle_attitude";
    private static final String POSITION = "vehicle_local_position";

    /** The usual topics of navigation and control, whose poses are where a body should go. */
    private static final Pattern GOAL =
            Pattern.compile("(.*[/_])?(goal|plan|setpoint|initialpose|clicked_point)(_[^/]*)?|.*/setpoint_.*");

    private final Logs logs;
    private final Consumer<String> passedOver;
    private final Map<String, SensorLog> taken = new TreeMap<>();

    private MotionTopics(Logs logs, Consumer<String> passedOver) {
        this.logs = logs;
        this.passedOver = passedOver;
    }

    public static Map<String, SensorLog> read(Logs logs, Consumer<String> passedOver) throws IOException {
        var motion = new MotionTopics(logs, passedOver);
        motion.takeTopics();
        motion.takeLinks();
        return Collections.unmodifiableMap(motion.taken);
    }

    private void takeTopics() throws IOException {
        Map<String, Series> topics = new TreeMap<>();
        for (Channel channel : logs.channels()) {
            if (channel.isWanted()
                    && channel.count() > 0
                    && channel.description().sampleType() != SampleType.LINKS) {
                topics.putIfAbsent(channel.topic(), channel.series());
            }
        }
        for (var topic : topics.entrySet()) {
            String reason = whyDoubtful(topic.getKey(), topic.getValue());
            if (reason == null) take(topic.getKey());
            else passedOver.accept(topic.getKey() + ": " + reason);
        }
        // PX4 logs the halves of one pose apart.
        for (String suffix : List.of("", "_groundtruth")) {
            List<String> halves = List.of(ATTITUDE + suffix, POSITION + suffix);
            if (taken.keySet().containsAll(halves) && take(String.join("+", halves))) halves.forEach(taken::remove);
        }
    }

    private static @Nullable String whyDoubtful(String topic, Series series) {
        if (GOAL.matcher(topic).matches()) return "by its name it is a goal, not a measurement";
        String mixture = Mixtures.ofFrames(series);
        return mixture == null ? null : mixture + "; " + Mixtures.choices(series, topic);
    }

    private void takeLinks() throws IOException {
        List<TfLink> bodies = logs.tree().bodyLinks();
        for (TfLink link : bodies) take(link.name());
        Set<TfLink> tried = Set.copyOf(bodies);
        for (TfLink link : logs.tree().links()) {
            if (!link.isStatic() && !tried.contains(link)) {
                passedOver.accept(link.name() + ": is not the pose of a body in a world");
            }
        }
    }

    private boolean take(String name) throws IOException {
        SensorLog log;
        try {
            log = logs.read(name);
        } catch (InputException unusable) {
            passedOver.accept(name + ": " + unusable.problem() + "; " + unusable.remedy());
            return false;
        }
        String reason = whyUseless(log);
        if (reason == null) taken.put(name, log);
        else passedOver.accept(name + ": " + reason);
        return reason == null;
    }

    private @Nullable String whyUseless(SensorLog log) {
        if (IntStream.range(0, log.size()).allMatch(i -> value(log, i).equals(value(log, 0)))) {
            return "its values never change";
        }
        if (log instanceof ImuLog imu
                && IntStream.range(0, imu.size())
                        .allMatch(i -> imu.angularRate(i).norm() == 0)) {
            return "all its angular rates are zero";
        }
        for (var other : taken.entrySet()) {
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
        if (log instanceof Trajectory poses) return poses.pose(i);
        if (log instanceof PositionLog positions) return positions.position(i);
        if (log instanceof OrientationLog orientations) return orientations.orientation(i);
        if (log instanceof ImuLog imu) return List.of(imu.angularRate(i), imu.acceleration(i));
        return ((GyroscopeLog) log).angularRate(i);
    }
}
