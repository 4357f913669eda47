package org.sgal.io.internal.log;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Setting;
import org.sgal.graph.Values;
import org.sgal.io.LogCode;
import org.sgal.io.Trajectory;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Stamps;
import org.sgal.lie.SGal3;

/** Picks one body's poses out of a graph. */
public final class BodyPoses {
    private static final char NO_LETTER = '#';

    private BodyPoses() {}

    /** Takes the body whose keys have this letter or, for null, the one with the most poses. */
    public static Trajectory extract(FactorGraph graph, Values values, @Nullable Character body) {
        Map<Character, List<Key<SGal3>>> bodies = bodies(values);
        List<Key<SGal3>> keys = List.of();
        for (Map.Entry<Character, List<Key<SGal3>>> entry : bodies.entrySet()) {
            if (body == null ? entry.getValue().size() > keys.size() : body.equals(entry.getKey()))
                keys = entry.getValue();
        }
        if (keys.isEmpty()) {
            throw new IllegalArgumentException(
                    "the graph has no poses" + (body == null ? "" : " with the letter " + body));
        }
        Warnings warnings = new Warnings("the trajectory");
        warnings.add(
                LogCode.GRAPH_CONTENT_DROPPED,
                "holds only poses, so it leaves out " + Messages.count(graph.size(), "factor") + " and "
                        + Messages.count(values.size() - keys.size(), "other variable"));
        if (body == null && bodies.size() > 1) {
            warnings.add(
                    LogCode.ASSUMED_BODY,
                    "is of the body that has " + keys.get(0) + "; choose another letter with ",
                    Setting.of("Trajectory.of"));
        }
        List<SGal3> states = keys.stream().map(values::get).toList();
        boolean timed = states.stream().mapToDouble(SGal3::time).distinct().count() > states.size() / 2;
        if (!timed) {
            warnings.add(
                    LogCode.KEYS_AS_STAMPS, "has the keys' numbers as stamps, because the graph's poses have no times");
        }
        long[] stamps = timed ? times(graph.epochNanos(), states) : numbers(keys);
        List<Key<SGal3>> named = keys;
        SampleOrder order = new SampleOrder(stamps, i -> named.get(i).toString(), warnings);
        return Trajectory.of(order.stamps(), order.arrange(states)).withFindings(warnings.findings());
    }

    private static Map<Character, List<Key<SGal3>>> bodies(Values values) {
        Map<Character, List<Key<SGal3>>> bodies = new LinkedHashMap<>();
        for (Key<?> key : values.keys()) {
            if (values.role(key) != Role.STATE || !key.type().equals(SGal3.GROUP)) continue;
            char first = key.toString().charAt(0);
            bodies.computeIfAbsent(Character.isLetter(first) ? first : NO_LETTER, letter -> new ArrayList<>())
                    .add(Key.of(key.id(), SGal3.GROUP));
        }
        return bodies;
    }

    private static long[] times(long epochNanos, List<SGal3> states) {
        long[] stamps = new long[states.size()];
        for (int i = 0; i < stamps.length; i++) {
            BigDecimal seconds = Stamps.seconds(epochNanos)
                    .add(BigDecimal.valueOf(states.get(i).time()));
            if (Math.abs(seconds.doubleValue()) > Stamps.LATEST_SECONDS) {
                throw new IllegalArgumentException("a state's time is more than 146 years from zero");
            }
            stamps[i] =
                    seconds.setScale(9, RoundingMode.HALF_EVEN).unscaledValue().longValueExact();
        }
        return stamps;
    }

    /** If a key's number is too large for seconds, the keys' places in the graph are used. */
    private static long[] numbers(List<Key<SGal3>> keys) {
        long[] numbers = keys.stream()
                .mapToLong(key -> Character.isLetter(key.toString().charAt(0)) ? key.id() << 8 >>> 8 : key.id())
                .toArray();
        boolean small = true;
        for (long number : numbers) small &= number >= 0 && number <= Stamps.LATEST_SECONDS;
        for (int i = 0; i < numbers.length; i++) numbers[i] = (small ? numbers[i] : i) * Stamps.NANOS_PER_SECOND;
        return numbers;
    }
}
