package org.sgal.calibration.internal.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.pairwise.Alignment;
import org.sgal.calibration.internal.pairwise.Match;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.RelativeMotion;
import org.sgal.calibration.internal.signal.PoseError;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.graph.Finding;

/** The times at which two logs disagree wholly. A robust fit passes over them, but what it writes does not. */
public final class Disagreements {
    /** A lapse leaves so many times the usual error, and more than the usual motion's poor fraction. */
    private static final double MIN_ERROR_RATIO = 20;

    private static final int MAX_NAMED = 3;

    private Disagreements() {}

    /** The warning, with times that count from the start of this log. */
    public static Optional<Finding> of(Alignment alignment, Signal log) {
        Pair pair = alignment.pair();
        PoseError bound = alignment
                .match()
                .misfit()
                .error()
                .times(MIN_ERROR_RATIO, MIN_ERROR_RATIO)
                .max(alignment.match().misfit().motion().times(Match.POOR_FRACTION, Match.POOR_FRACTION));
        double offset = alignment.estimate().offset(), last = Double.NEGATIVE_INFINITY;

        List<Double> starts = new ArrayList<>();
        double end = Double.NEGATIVE_INFINITY, seconds = 0;
        for (int sample : pair.starts(offset, pair.seconds())) {
            double time = pair.sensor().times().at(sample);
            if (time < last + pair.seconds() / 2) continue;
            last = time;
            RelativeMotion window = pair.motion(sample, offset, pair.seconds());
            if (!window.error(pair, alignment.estimate()).exceeds(1, bound)) continue;
            if (time > end + pair.seconds()) starts.add(alignment.secondsInto(log, time + window.seconds() / 2));
            seconds += time + window.seconds() - Math.max(time, end);
            end = time + window.seconds();
        }
        if (starts.isEmpty()) {
            return Optional.empty();
        }
        String times = starts.stream()
                .limit(MAX_NAMED)
                .map(time -> FindingText.fixed(time, 1))
                .collect(Collectors.joining(", "));
        return Optional.of(Finding.of(
                        CalibrationCode.LOGS_DISAGREE,
                        "the logs disagree for " + FindingText.fixed(seconds, 1) + " s, starting " + times
                                + " s into the sensor's log"
                                + (starts.size() > MAX_NAMED
                                        ? " and " + FindingText.count(starts.size() - MAX_NAMED, "more time")
                                        : "")
                                + ", as when tracking is lost, a world is reset or a clock jumps; the extrinsics discount that, but the"
                                + " world and the aligned and fused poses may be wrong from there on, so cut the logs if you need those")
                .with("seconds", seconds)
                .with("time", starts.getFirst()));
    }
}
