package org.sgal.recordings.internal.log;

import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.scan.Series;
import org.sgal.recordings.internal.scan.TfLink;

/** The pose of one tf frame in another, at the stamps of the densest moving link of the chain between them. */
final class TfChain {
    private final TfTree.Lookup lookup;
    private final TfTree tree;
    private final SeriesReader reader;
    private final TfSchedule schedule;
    private final Map<TfLink, PoseInterpolator> moving = new HashMap<>();
    private final Map<TfLink, SGal3> fixed = new HashMap<>();
    private final Map<List<TfTree.Step>, long[]> stampsByChain = new HashMap<>();
    private final Set<String> reported = new HashSet<>();

    private TfChain(TfTree.Lookup lookup, TfTree tree, SeriesReader reader) {
        this.lookup = lookup;
        this.tree = tree;
        this.reader = reader;
        schedule = new TfSchedule(lookup, tree, reader);
    }

    static Trajectory poses(TfTree.Lookup lookup, TfTree tree, SeriesReader reader) throws InputException {
        return new TfChain(lookup, tree, reader).poses();
    }

    private Trajectory poses() throws InputException {
        TreeMap<Long, List<TfTree.Step>> chains = new TreeMap<>();
        for (long start : schedule.changes().headSet(Long.MAX_VALUE)) {
            List<TfTree.Step> chain = chainAt(start);
            chains.put(start, chain);
            if (!chain.isEmpty() && !stampsByChain.containsKey(chain)) stampsByChain.put(chain, load(chain));
        }
        // While no chain joins the frames, count the poses that any of the chains or of the other parents would give.
        List<long[]> candidates = new ArrayList<>(stampsByChain.values());
        for (TfLink link : moving.keySet())
            lookup.rivals(link).forEach(rival -> candidates.add(schedule.stamps(rival)));
        var stamps = new TLongArrayList();
        long unconnected = 0;
        for (long start : chains.keySet()) {
            long end = Objects.requireNonNull(schedule.changes().higher(start));
            long[] own = stampsByChain.get(chains.get(start));
            if (own != null) stamps.add(between(own, start, end));
            else
                unconnected += candidates.stream()
                        .mapToInt(all -> between(all, start, end).length)
                        .max()
                        .orElse(0);
        }
        return reader.sample(
                stamps.toArray(), stamp -> compose(chains.floorEntry(stamp).getValue(), stamp), unconnected, "a link");
    }

    private static long[] between(long[] rising, long start, long end) {
        return Arrays.copyOfRange(
                rising, TfSchedule.indexAtOrAfter(rising, start), TfSchedule.indexAtOrAfter(rising, end));
    }

    /** As in tf2, a moving link replaces its child's static one. That is still used if no other chain exists. */
    private List<TfTree.Step> chainAt(long stamp) {
        List<TfLink> holding = lookup.links().stream()
                .filter(link -> schedule.holds(link, stamp))
                .toList();
        Set<String> moved = holding.stream()
                .filter(link -> !link.isStatic())
                .map(TfLink::child)
                .collect(Collectors.toSet());
        List<TfTree.Step> chain = lookup.chain(holding.stream()
                .filter(link ->
                        !link.isStatic() || link.topic().equals(lookup.topic()) || !moved.contains(link.child()))
                .toList());
        return chain.isEmpty() ? lookup.chain(holding) : chain;
    }

    /** Reads the links of a chain, and returns the stamps of its poses. */
    private long[] load(List<TfTree.Step> chain) throws InputException {
        List<PoseInterpolator> interpolators = new ArrayList<>();
        for (TfTree.Step step : chain) {
            TfLink link = step.link();
            if (!moving.containsKey(link) && !fixed.containsKey(link)) {
                warnOfOtherParents(link);
                if (link.isStatic()) fixed.put(link, staticPose(link));
                else moving.put(link, new PoseInterpolator(reader.poses(tree.series(link))));
            }
            if (!link.isStatic()) interpolators.add(Objects.requireNonNull(moving.get(link)));
        }
        // ROS 1 repeats fixed links on /tf, often faster than the moving ones.
        return interpolators.stream()
                .max(Comparator.comparing(PoseInterpolator::changes).thenComparingInt(link -> link.stamps().length))
                .map(PoseInterpolator::stamps)
                .orElseGet(() ->
                        new long[] {reader.stamp(tree.series(chain.getFirst().link()), 0)});
    }

    private void warnOfOtherParents(TfLink link) {
        List<TfLink> links = lookup.links().stream()
                .filter(other -> other.child().equals(link.child()))
                .toList();
        if (links.size() == 1 || !reported.add(link.child())) return;
        reader.warnings.add(
                RecordingCode.TF_PARENT_CHANGED,
                "the frame ",
                link.child(),
                " has several parent links (",
                MixedSources.list(links.stream().map(TfLink::name).toList()),
                "), and each pose takes the shortest chain of those that held at its time");
    }

    private @Nullable SGal3 compose(List<TfTree.Step> chain, long stamp) {
        SGal3 product = null;
        for (TfTree.Step step : chain) {
            PoseInterpolator poses = moving.get(step.link());
            SGal3 pose = poses == null ? fixed.get(step.link()) : poses.at(schedule.lookupTime(step.link(), stamp));
            if (pose == null) return null;
            pose = step.inverted() ? pose.inverse() : pose;
            product = product == null ? pose : product.compose(pose);
        }
        return product;
    }

    /** tf2 ignores invalid transforms, and keeps the last of the others. */
    private SGal3 staticPose(TfLink link) throws InputException {
        Series series = tree.series(link);
        List<SGal3> values = IntStream.range(0, series.size())
                .mapToObj(series::pose)
                .filter(Objects::nonNull)
                .toList();
        if (values.isEmpty()) {
            throw reader.error(
                    link.name() + " has a zero quaternion or a number that is not finite",
                    "name frames on one side of it");
        }
        if (tree.replacesAnother(link) || !values.stream().allMatch(values.getLast()::equals)) {
            reader.warnings.add(
                    RecordingCode.TF_STATIC_REPLACED,
                    "the static transform of ",
                    link.child(),
                    " was replaced, and the last one, ",
                    link.name(),
                    ", was taken for all times");
        }
        return values.getLast();
    }
}
