package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.Correlation.Peak;

/** The coarse offset: the peaks of the correlation of speeds over all offsets, each tested by the closed form. */
final class OffsetSearch {
    private static final double LEAST_WINDOW = 0.2;
    private static final int STEPS_PER_WINDOW = 10;
    private static final int MOST_STEPS = 1 << 20;
    private static final int PEAKS = 8;
    private static final double LEAST_OVERLAP_SECONDS = 2;
    private static final double LEAST_OVERLAP_SHARE = 0.05;
    /** Another offset is a rival if its misfit is within this factor, over at least this share of the overlap. */
    private static final double RIVAL_MISFIT = 1.5, RIVAL_OVERLAP = 0.4;
    /** With less of the turning explained, the speed of travel gets a say. */
    private static final double CLEAR_ROTATION = 0.3;

    final Speeds bodySpeeds;
    final Speeds sensorSpeeds;
    final @Nullable Correlation correlation;
    final List<Peak> peaks = new ArrayList<>();
    private final List<Match> matches = new ArrayList<>();

    /** Searches the offsets within {@code reach} of {@code centre}. */
    OffsetSearch(Pair pair, double centre, double reach) {
        double spacing =
                Math.max(pair.body().times().spacing(), pair.sensor().times().spacing());
        double window = Math.max(LEAST_WINDOW, spacing);
        double seconds =
                pair.body().times().mainSeconds() + pair.sensor().times().mainSeconds();
        double step = Math.max(window / STEPS_PER_WINDOW, seconds / MOST_STEPS);
        bodySpeeds = Speeds.angular(pair.body(), window, step);
        sensorSpeeds = Speeds.angular(pair.sensor(), window, step);
        double shorter = Math.min(bodySpeeds.seconds(), sensorSpeeds.seconds());
        double leastOverlap = Math.max(LEAST_OVERLAP_SECONDS, LEAST_OVERLAP_SHARE * shorter);
        if (shorter < leastOverlap) {
            correlation = null;
            return;
        }
        correlation = Correlation.of(bodySpeeds, sensorSpeeds, leastOverlap);
        peaks.addAll(correlation.peaks(centre - reach, centre + reach, 2 * window, PEAKS));
        matches.addAll(Match.at(pair, peaks));
        if (!pair.inertial()
                && matches.stream().noneMatch(m -> m.isRelated() && m.misfit().ofRotation() < CLEAR_ROTATION)) {
            Speeds body = Speeds.linear(pair.body(), window, step), sensor = Speeds.linear(pair.sensor(), window, step);
            List<Peak> more =
                    Correlation.of(body, sensor, leastOverlap).peaks(centre - reach, centre + reach, 2 * window, PEAKS);
            peaks.addAll(more);
            matches.addAll(Match.at(pair, more));
        }
    }

    /**
     * The best match and then its rivals, or nothing if the logs are unrelated. Among equals the one nearest to the
     * offset {@code synchronous} leads, which is the one with the most overlap if the clocks are far apart.
     */
    List<Match> contenders(double synchronous) {
        List<Match> related = matches.stream().filter(Match::isRelated).toList();
        if (related.isEmpty()) {
            return related;
        }
        Match best =
                related.stream().min(Comparator.comparingDouble(Match::score)).orElseThrow();
        List<Match> equals = new ArrayList<>(related);
        equals.removeIf(m -> m.misfit().overall() > RIVAL_MISFIT * best.score());
        double most = equals.stream().mapToDouble(m -> m.peak().overlap()).max().orElseThrow();
        equals.removeIf(m -> m.peak().overlap() < RIVAL_OVERLAP * most);
        boolean near = equals.stream().anyMatch(m -> Math.abs(m.peak().offset() - synchronous) < most);
        equals.sort(Comparator.comparingDouble(m ->
                near ? Math.abs(m.peak().offset() - synchronous) : -m.peak().overlap()));
        List<Match> distinct = new ArrayList<>();
        for (Match match : equals) {
            if (distinct.stream()
                    .allMatch(m -> Math.abs(m.peak().offset() - match.peak().offset()) > LEAST_WINDOW)) {
                distinct.add(match);
            }
        }
        return distinct;
    }
}
