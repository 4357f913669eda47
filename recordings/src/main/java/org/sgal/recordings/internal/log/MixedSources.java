package org.sgal.recordings.internal.log;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.scan.FrameIds;
import org.sgal.recordings.internal.scan.Series;

/** Detects topics whose samples come from several sensors or bodies. */
final class MixedSources {
    private static final int MAX_LISTED = 8;

    private MixedSources() {}

    static boolean hasSeveralChildren(Series series) {
        return series.frames().stream().map(FrameIds::child).distinct().count() > 1;
    }

    /** Null if all samples name the same frames. */
    static @Nullable String ofFrames(Series series) {
        return series.frames().size() < 2
                ? null
                : "its messages name " + series.frames().size() + " different frames";
    }

    static String choices(Series series, String topic) {
        return "name one of "
                + list(series.frames().stream()
                        .map(frames -> topic + ":" + frames.name())
                        .toList());
    }

    /** Null unless publishers alternate. A node that is restarted under a new name only follows the old one. */
    static @Nullable String ofPublishers(Series series) {
        List<String> publishers = series.publishers().stream().distinct().toList();
        long changes = IntStream.range(1, series.size())
                .filter(i ->
                        !series.publishers().get(i).equals(series.publishers().get(i - 1)))
                .count();
        if (changes <= publishers.size()) return null;
        return "the samples of several publishers alternate (" + list(publishers) + "), so they may be of different"
                + " sensors; record each on a topic of its own";
    }

    static String list(List<String> names) {
        return names.stream()
                .limit(MAX_LISTED)
                .map(name -> Messages.printable(name, RecordingLimits.NAME_BYTES))
                .collect(Collectors.joining(", ", "", names.size() > MAX_LISTED ? " and more" : ""));
    }
}
