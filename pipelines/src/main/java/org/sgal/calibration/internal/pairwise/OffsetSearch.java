package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.signal.Speeds;
import org.sgal.calibration.internal.statistics.Replicates;

/** The coarse offset: the peaks of the correlation of speeds over all offsets, each tested by the closed form. */
public final class OffsetSearch {
    private static final double MIN_WINDOW = 0.2;
    private static final int STEPS_PER_WINDOW = 10;
    private static final int MAX_STEPS = 1 << 20;
    private static final int PEAKS = 8;

    private static final double MIN_OVERLAP_FRACTION = 0.05;
    /** Another offset is a rival if its misfit is within this factor, over at least this fraction of the overlap. */
    private static final double RIVAL_MISFIT = 1.5, RIVAL_OVERLAP = 0.4;

    /** A peak that lies this far below one that fits well is no rival. */
    private static final double RIVAL_CORRELATION = 0.2;

    public final Speeds bodySpeeds;
    public final Speeds sensorSpeeds;
    public final @Nullable Correlation correlation;
    public final List<Peak> peaks = new ArrayList<>();
    private final List<Match> matches = new ArrayList<>();

    /** Searches the offsets within {@code reach} of {@code centre}. A reach of zero holds the offset. */
    public OffsetSearch(Pair pair, double centre, double reach) {
        double shortest = shortestWindow(pair), window = pair.stations() ? pair.seconds() : shortest, step = step(pair);
        bodySpeeds = pair.speeds(pair.body(), window, step);
        sensorSpeeds = pair.speeds(pair.sensor(), window, step);
        double shorter = Math.min(bodySpeeds.seconds(), sensorSpeeds.seconds());
        double minOverlap = Math.max(Replicates.MIN_BLOCK_SECONDS, MIN_OVERLAP_FRACTION * shorter);
        correlation = shorter < minOverlap ? null : Correlation.of(bodySpeeds, sensorSpeeds, minOverlap);
        if (reach == 0) {
            // Nothing is searched, so a match by chance is unlikely however short the logs are.
            test(pair, List.of(new Peak(centre, 0, Double.MAX_VALUE)));
            return;
        }
        if (correlation == null) {
            return;
        }
        test(pair, correlation.peaks(centre - reach, centre + reach, 2 * shortest, PEAKS));
        if (!pair.inertial()
                && pair.turns()
                && pair.moves()
                && matches.stream().noneMatch(m -> m.isRelated() && m.misfit().ofRotation() < Match.POOR_FRACTION)) {
            Speeds body = Speeds.linear(pair.body(), window, step, pair.stations());
            Speeds sensor = Speeds.linear(pair.sensor(), window, step, pair.stations());
            test(
                    pair,
                    Correlation.of(body, sensor, minOverlap)
                            .peaks(centre - reach, centre + reach, 2 * shortest, PEAKS));
        }
    }

    /** The peaks of the sensor's log between two of its times, against all of the body's. */
    static List<Peak> peaksOfPart(Pair pair, double from, double to) {
        double window = shortestWindow(pair), step = step(pair);
        Speeds body = pair.speeds(pair.body(), window, step);
        Speeds part = pair.speeds(pair.sensor(), window, step).part(from, to);
        double minOverlap = Math.max(Replicates.MIN_BLOCK_SECONDS, part.seconds() / 2);
        return Math.min(body.seconds(), part.seconds()) < minOverlap
                ? List.of()
                : Correlation.of(body, part, minOverlap)
                        .peaks(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 2 * window, PEAKS);
    }

    private static double shortestWindow(Pair pair) {
        double spacing =
                Math.max(pair.body().times().spacing(), pair.sensor().times().spacing());
        return Math.max(MIN_WINDOW * pair.timeScale(), spacing);
    }

    private static double step(Pair pair) {
        double seconds =
                pair.body().times().mainSeconds() + pair.sensor().times().mainSeconds();
        return Math.max(shortestWindow(pair) / STEPS_PER_WINDOW, seconds / MAX_STEPS);
    }

    private void test(Pair pair, List<Peak> candidates) {
        peaks.addAll(candidates);
        double least = Double.NEGATIVE_INFINITY;
        for (Peak peak : candidates) {
            for (Match match : peak.correlation() < least ? List.<Match>of() : Match.at(pair, List.of(peak))) {
                matches.add(match);
                if (match.score() < Match.POOR_FRACTION) {
                    least = Math.max(least, peak.correlation() - RIVAL_CORRELATION);
                }
            }
        }
    }

    /**
     * The best match and then its rivals, or nothing if the logs are unrelated. Among equals the one nearest to the
     * offset {@code synchronous} leads, which is the one with the most overlap if the clocks are far apart.
     */
    public List<Match> contenders(double synchronous) {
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
                    .allMatch(m -> Math.abs(m.peak().offset() - match.peak().offset()) > MIN_WINDOW)) {
                distinct.add(match);
            }
        }
        return distinct;
    }
}
