package org.sgal.calibration.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.coarse.Alignment;
import org.sgal.calibration.internal.coarse.Match;
import org.sgal.calibration.internal.coarse.Pair;
import org.sgal.calibration.internal.coarse.RelativeMotion;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.graph.Finding;

/** The times at which two logs disagree wholly. A robust fit passes over them, but what it writes does not. */
public final class Lapses {
    /** A lapse leaves so many times the usual error, and more than the usual motion's poor share. */
    private static final double WILD = 20;

    private static final int MOST_NAMED = 3;

    private Lapses() {}

    /** The warning, with times that count from the start of this log. */
    public static Optional<Finding> of(Alignment link, Signal log) {
        Pair pair = link.pair();
        PoseError bound = link.match()
                .misfit()
                .error()
                .times(WILD, WILD)
                .max(link.match().misfit().motion().times(Match.POOR_SHARE, Match.POOR_SHARE));
        double offset = link.estimate().offset(), last = Double.NEGATIVE_INFINITY;

        List<Double> starts = new ArrayList<>();
        double end = Double.NEGATIVE_INFINITY, seconds = 0;
        for (int sample : pair.starts(offset, pair.seconds())) {
            double time = pair.sensor().times().at(sample);
            if (time < last + pair.seconds() / 2) continue;
            last = time;
            RelativeMotion window = pair.window(sample, offset, pair.seconds());
            if (!window.error(pair, link.estimate()).exceeds(1, bound)) continue;
            if (time > end + pair.seconds()) starts.add(link.secondsInto(log, time + window.seconds() / 2));
            seconds += time + window.seconds() - Math.max(time, end);
            end = time + window.seconds();
        }
        if (starts.isEmpty()) {
            return Optional.empty();
        }
        String times = starts.stream()
                .limit(MOST_NAMED)
                .map(time -> Phrases.fixed(time, 1))
                .collect(Collectors.joining(", "));
        return Optional.of(Finding.of(
                        CalibrationCode.LOGS_DISAGREE,
                        "the logs disagree for " + Phrases.fixed(seconds, 1) + " s, starting " + times
                                + " s into the sensor's log"
                                + (starts.size() > MOST_NAMED
                                        ? " and " + Phrases.count(starts.size() - MOST_NAMED, "more time")
                                        : "")
                                + ", as when tracking is lost, a world is reset or a clock jumps; the extrinsics discount that, but the"
                                + " world and the aligned and fused poses may be wrong from there on, so cut the logs if you need those")
                .with("seconds", seconds)
                .with("time", starts.getFirst()));
    }
}
