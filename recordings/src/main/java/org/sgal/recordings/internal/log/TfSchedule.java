package org.sgal.recordings.internal.log;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.scan.Series;
import org.sgal.recordings.internal.scan.TfLink;

/**
 * When each tf link holds. In tf2 a frame has, at any time, the parent of its latest transform. Links that are published
 * at the same time all hold here, so that a lookup does not alternate between them.
 */
final class TfSchedule {
    /** A link holds until before {@code end}. It keeps its value from {@code last} to {@code held}. */
    private record Interval(long last, long held, long end) {}

    private final Map<TfLink, long[]> stamps = new HashMap<>();
    private final Map<TfLink, NavigableMap<Long, Interval>> intervals = new HashMap<>();
    private final NavigableSet<Long> changes = new TreeSet<>(Set.of(Long.MIN_VALUE, Long.MAX_VALUE));

    TfSchedule(TfTree.Lookup lookup, TfTree tree, SeriesReader reader) {
        for (List<TfLink> parents : lookup.linksByChild().values()) {
            if (parents.size() == 1) continue;
            List<TfLink> moving =
                    parents.stream().filter(link -> !link.isStatic()).toList();
            for (TfLink link : moving) {
                Series series = tree.series(link);
                stamps.put(
                        link,
                        IntStream.range(0, series.size())
                                .filter(i -> series.pose(i) != null)
                                .mapToLong(i -> reader.stamp(series, i))
                                .sorted()
                                .distinct()
                                .toArray());
            }
            for (TfLink link : moving) {
                long[] others = moving.stream()
                        .filter(other -> !other.equals(link))
                        .flatMapToLong(other -> Arrays.stream(stamps(other)))
                        .sorted()
                        .distinct()
                        .toArray();
                intervals.put(link, intervalsOf(stamps(link), others));
            }
        }
    }

    /** An interval ends where another parent is published during a gap of this link, or after its last transform. */
    private NavigableMap<Long, Interval> intervalsOf(long[] own, long[] others) {
        NavigableMap<Long, Interval> found = new TreeMap<>();
        double maxStep = PoseInterpolator.maxStep(own);
        int first = 0;
        for (int i = 0; i < own.length; i++) {
            int next = indexAtOrAfter(others, own[i] + 1);
            long end = next < others.length ? others[next] : Long.MAX_VALUE;
            if (i + 1 < own.length && (own[i + 1] - own[i] <= maxStep || own[i + 1] <= end)) continue;
            long held = end == Long.MAX_VALUE ? own[i] : own[i] + (long) maxStep;
            found.put(own[first], new Interval(own[i], held, end));
            changes.addAll(List.of(own[first], end));
            first = i + 1;
        }
        return found;
    }

    static int indexAtOrAfter(long[] rising, long stamp) {
        int found = Arrays.binarySearch(rising, stamp);
        return found >= 0 ? found : -found - 1;
    }

    /** The times between which the same links hold, from the smallest long to the largest. */
    NavigableSet<Long> changes() {
        return changes;
    }

    /** The stamps of a moving link whose child has several parents. Empty for other links. */
    long[] stamps(TfLink link) {
        return stamps.getOrDefault(link, new long[0]);
    }

    boolean holds(TfLink link, long stamp) {
        return !intervals.containsKey(link) || intervalAt(link, stamp) != null;
    }

    /** The time at which to evaluate a link. tf2 does not interpolate towards a transform with another parent. */
    long lookupTime(TfLink link, long stamp) {
        Interval interval = intervalAt(link, stamp);
        return interval != null && stamp > interval.last && stamp <= interval.held ? interval.last : stamp;
    }

    private @Nullable Interval intervalAt(TfLink link, long stamp) {
        NavigableMap<Long, Interval> all = intervals.get(link);
        Map.Entry<Long, Interval> latest = all == null ? null : all.floorEntry(stamp);
        return latest != null && stamp < latest.getValue().end ? latest.getValue() : null;
    }
}
