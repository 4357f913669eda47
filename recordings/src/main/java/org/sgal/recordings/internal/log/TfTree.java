package org.sgal.recordings.internal.log;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;
import org.sgal.recordings.internal.scan.TfLink;

/** The frames of a recording's tf topics, and the ways between them. */
public final class TfTree {
    /** A link, walked from parent to child or back. */
    record Step(TfLink link, boolean inverted) {
        String start() {
            return inverted ? link.child() : link.parent();
        }

        String end() {
            return inverted ? link.parent() : link.child();
        }
    }

    private static final String STATIC = "_static";

    /** The frames that REP 105 fixes in the world, with any prefix of a robot. */
    private static final Pattern WORLD = Pattern.compile("(.*[/_])?(earth|world|map|odom)(_combined)?");

    private final List<TfLink> links = new ArrayList<>();
    private final Map<TfLink, Series> series = new HashMap<>();
    private final Set<String> topics = new TreeSet<>();

    TfTree(Collection<Channel> channels) {
        for (Channel channel : channels) {
            if (channel.description().sampleType() == SampleType.LINKS) topics.add(channel.topic());
            links.addAll(channel.linkCounts().keySet());
            series.putAll(channel.links());
        }
    }

    List<TfLink> links() {
        return links;
    }

    /** The other links that lead to a link's child, as when a frame changes its parent or two nodes place it. */
    List<TfLink> rivals(TfLink link) {
        Set<String> twins = Set.of(link.topic(), twin(link.topic()));
        return links.stream()
                .filter(other ->
                        other.child().equals(link.child()) && twins.contains(other.topic()) && !other.equals(link))
                .toList();
    }

    private static String twin(String topic) {
        return TfLink.isStatic(topic) ? topic.substring(0, topic.length() - STATIC.length()) : topic + STATIC;
    }

    Series series(TfLink link) {
        return Objects.requireNonNull(series.get(link));
    }

    /** The moving links that place a body in a world, unlike joints and corrections of one world against another. */
    public List<TfLink> bodyLinks() {
        List<TfLink> moving = links.stream().filter(link -> !link.isStatic()).toList();
        Set<String> children = links.stream().map(TfLink::child).collect(Collectors.toSet());
        List<TfLink> inWorld = moving.stream()
                .filter(link -> isWorld(link.parent()) && !isWorld(link.child()))
                .toList();
        return inWorld.isEmpty()
                ? moving.stream()
                        .filter(link -> !children.contains(link.parent()))
                        .toList()
                : inWorld;
    }

    private static boolean isWorld(String frame) {
        return WORLD.matcher(frame).matches();
    }

    boolean namesTfTopic(String name) {
        return topicOf(name) != null;
    }

    private @Nullable String topicOf(String name) {
        String topic = name.substring(0, Math.max(0, name.indexOf(':')));
        if (topics.contains(topic)) return topic;
        return topics.stream()
                .filter(known -> Logs.isSameTopic(topic, known))
                .findFirst()
                .orElse(null);
    }

    /** The shortest way for {@code TOPIC:parent.child}, or none. FrameIds may have dots, so each dot is tried. */
    List<Step> chain(String name) {
        String topic = topicOf(name);
        if (topic == null) return List.of();
        Map<String, List<Step>> steps = stepsByStart(topic);
        String frames = name.substring(name.indexOf(':') + 1);
        List<Step> shortest = List.of();
        for (int dot = frames.indexOf('.'); dot >= 0; dot = frames.indexOf('.', dot + 1)) {
            List<Step> way = way(steps, frame(frames.substring(0, dot)), frame(frames.substring(dot + 1)));
            if (!way.isEmpty() && (shortest.isEmpty() || way.size() < shortest.size())) shortest = way;
        }
        return shortest;
    }

    private static String frame(String name) {
        return name.startsWith("/") ? name.substring(1) : name;
    }

    /** Robots in different namespaces may use the same frames, so only a topic's own links and the static ones count. */
    private Map<String, List<Step>> stepsByStart(String topic) {

        Map<String, List<Step>> steps = new HashMap<>();
        for (String source : new LinkedHashSet<>(List.of(topic, twin(topic), "/tf" + STATIC))) {
            for (boolean inverted : new boolean[] {false, true}) {
                for (TfLink link : links) {
                    if (!Logs.isSameTopic(source, link.topic())) continue;
                    var step = new Step(link, inverted);
                    steps.computeIfAbsent(step.start(), frame -> new ArrayList<>())
                            .add(step);
                }
            }
        }
        return steps;
    }

    private static List<Step> way(Map<String, List<Step>> steps, String from, String to) {
        Map<String, Step> reachedBy = new HashMap<>();
        Deque<String> open = new ArrayDeque<>(List.of(from));
        while (!open.isEmpty()) {
            for (Step step : steps.getOrDefault(open.remove(), List.of())) {
                if (!step.end().equals(from) && reachedBy.putIfAbsent(step.end(), step) == null) open.add(step.end());
            }
        }
        List<Step> way = new ArrayList<>();
        for (Step step = reachedBy.get(to); step != null; step = reachedBy.get(step.start())) way.add(step);
        Collections.reverse(way);
        return way;
    }
}
