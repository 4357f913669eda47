package org.sgal.recordings.internal.log;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;
import org.sgal.recordings.internal.scan.TfLink;

/** The frames of a recording's tf topics, and the chains between them. */
public final class TfTree {
    /** A link, followed from parent to child or back. */
    record Step(TfLink link, boolean inverted) {
        String start() {
            return inverted ? link.child() : link.parent();
        }

        String end() {
            return inverted ? link.parent() : link.child();
        }
    }

    /** Two frames of a topic, and the links that may join them at some time. */
    record Lookup(String topic, String from, String to, List<TfLink> links) {
        Map<String, List<TfLink>> linksByChild() {
            return links.stream().collect(Collectors.groupingBy(TfLink::child));
        }

        /** The other links to the same child. */
        List<TfLink> rivals(TfLink link) {
            return links.stream()
                    .filter(other -> other.child().equals(link.child()) && !other.equals(link))
                    .toList();
        }

        /** The shortest chain of these links between the two frames, or none. */
        List<Step> chain(List<TfLink> usable) {
            Map<String, List<Step>> steps = usable.stream()
                    .flatMap(link -> Stream.of(new Step(link, false), new Step(link, true)))
                    .collect(Collectors.groupingBy(Step::start));
            Map<String, Step> reachedBy = new HashMap<>();
            Deque<String> open = new ArrayDeque<>(List.of(from));
            while (!open.isEmpty()) {
                for (Step step : steps.getOrDefault(open.remove(), List.of())) {
                    if (!step.end().equals(from) && reachedBy.putIfAbsent(step.end(), step) == null)
                        open.add(step.end());
                }
            }
            List<Step> chain = new ArrayList<>();
            for (Step step = reachedBy.get(to); step != null; step = reachedBy.get(step.start())) chain.add(step);
            return chain.reversed();
        }

        /** Keeps only the links that lead to a frame of the shortest chain or to one of their ancestors. */
        Lookup pruned() {
            Map<String, List<TfLink>> byChild = linksByChild();
            Deque<String> open = new ArrayDeque<>(List.of(from));
            chain(links).forEach(step -> open.add(step.end()));
            Set<String> frames = new HashSet<>();
            while (!open.isEmpty()) {
                String frame = open.remove();
                if (frames.add(frame)) byChild.getOrDefault(frame, List.of()).forEach(link -> open.add(link.parent()));
            }
            return new Lookup(
                    topic,
                    from,
                    to,
                    links.stream().filter(link -> frames.contains(link.child())).toList());
        }
    }

    private static final String STATIC = "_static";

    /** The frames that REP 105 fixes in the world, with any prefix of a robot. */
    private static final Pattern WORLD = Pattern.compile("(.*[/_])?(earth|world|map|odom)(_combined)?");

    private final List<TfLink> links = new ArrayList<>();
    private final Set<TfLink> replacing = new HashSet<>();
    private final Map<TfLink, Series> series = new HashMap<>();
    private final Set<String> topics = new TreeSet<>();

    TfTree(Collection<Channel> channels) {
        for (Channel channel : channels) {
            if (channel.description().sampleType() == SampleType.LINKS) topics.add(channel.topic());
            for (TfLink link : channel.linkCounts().keySet()) {
                if (!link.isValid()) continue;
                // As in tf2, a static transform replaces the child's earlier one, whatever its parent.
                TfLink latest = link.isStatic() ? channel.latestLinks().getOrDefault(link.child(), link) : link;
                if (latest.equals(link)) links.add(link);
                else replacing.add(latest);
            }
            series.putAll(channel.links());
        }
    }

    List<TfLink> links() {
        return links;
    }

    /** Whether a static link replaced one with another parent. */
    boolean replacesAnother(TfLink link) {
        return replacing.contains(link);
    }

    Series series(TfLink link) {
        return Objects.requireNonNull(series.get(link));
    }

    /** The moving links that are a body's pose in a world frame, unlike joints and links between world frames. */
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

    /** The links that the logs of these names may need. */
    public Set<TfLink> linksOf(List<String> names) {
        Set<TfLink> needed = new HashSet<>();
        for (String name : names) {
            Lookup lookup = lookup(name);
            if (lookup != null) needed.addAll(lookup.links());
        }
        return needed;
    }

    private static boolean isWorld(String frame) {
        return WORLD.matcher(frame).matches();
    }

    /** The tf topic before the colon of a name, or null. */
    @Nullable
    String topicOf(String name) {
        String topic = name.substring(0, Math.max(0, name.indexOf(':')));
        if (topics.contains(topic)) return topic;
        return topics.stream()
                .filter(known -> TopicResolver.isSameTopic(topic, known))
                .findFirst()
                .orElse(null);
    }

    /** Parses {@code TOPIC:parent.child}. Frames may contain dots, so each dot is tried. Null if no chain exists. */
    @Nullable
    Lookup lookup(String name) {
        String topic = topicOf(name);
        if (topic == null) return null;
        List<TfLink> usable = linksFor(topic);
        String frames = name.substring(name.indexOf(':') + 1);
        Lookup best = null;
        int shortest = Integer.MAX_VALUE;
        for (int dot = frames.indexOf('.'); dot >= 0; dot = frames.indexOf('.', dot + 1)) {
            var lookup = new Lookup(topic, frame(frames.substring(0, dot)), frame(frames.substring(dot + 1)), usable);
            int length = lookup.chain(usable).size();
            if (length == 0 || length >= shortest) continue;
            best = lookup;
            shortest = length;
        }
        return best == null ? null : best.pruned();
    }

    private static String frame(String name) {
        return name.startsWith("/") ? name.substring(1) : name;
    }

    /** Robots in different namespaces may use the same frames, so only a topic's own links and the static ones count. */
    private List<TfLink> linksFor(String topic) {
        String twin = TfLink.isStatic(topic) ? topic.substring(0, topic.length() - STATIC.length()) : topic + STATIC;
        return Stream.of(topic, twin, "/tf" + STATIC)
                .flatMap(source -> links.stream().filter(link -> TopicResolver.isSameTopic(source, link.topic())))
                .distinct()
                .toList();
    }
}
