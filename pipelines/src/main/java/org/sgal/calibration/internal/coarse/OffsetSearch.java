package org.sgal.calibration.internal.coarse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.coarse.Correlation.Peak;
import org.sgal.calibration.internal.signal.Speeds;
import org.sgal.calibration.internal.statistics.Replicates;

/** The coarse offset: the peaks of the correlation of speeds over all offsets, each tested by the closed form. */
public final class OffsetSearch {
    private static final double LEAST_WINDOW = 0.2;
    private static final int STEPS_PER_WINDOW = 10;
    private static final int MOST_STEPS = 1 << 20;
    private static final int PEAKS = 8;

    private static final double LEAST_OVERLAP_SHARE = 0.05;
    /** Another offset is a rival if its misfit is within this factor, over at least this share of the overlap. */
    private static final double RIVAL_MISFIT = 1.5, RIVAL_OVERLAP = 0.4;

    /** A peak that lies this far below one that fits well is no rival. */
    private static final double HOPELESS = 0.2;

    public final Speeds bodySpeeds;
    public final Speeds sensorSpeeds;
    public final @Nullable Correlation correlation;
    public final List<Peak> peaks = new ArrayList<>();
    private final List<Match> matches = new ArrayList<>();

    /** Searches the offsets within {@code reach} of {@code centre}. A reach of zero holds the offset. */
    public OffsetSearch(Pair pair, double centre, double reach) {
        double shortest = shortestWindow(pair), window = pair.stills() ? pair.seconds() : shortest, step = step(pair);
        bodySpeeds = pair.speeds(pair.body(), window, step);
        sensorSpeeds = pair.speeds(pair.sensor(), window, step);
        double shorter = Math.min(bodySpeeds.seconds(), sensorSpeeds.seconds());
        double leastOverlap = Math.max(Replicates.MIN_BLOCK_SECONDS, LEAST_OVERLAP_SHARE * shorter);
        correlation = shorter < leastOverlap ? null : Correlation.of(bodySpeeds, sensorSpeeds, leastOverlap);
        if (reach == 0) {
            // Nothing is searched, so chance has no say however short the logs are.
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
                && matches.stream().noneMatch(m -> m.isRelated() && m.misfit().ofRotation() < Match.POOR_SHARE)) {
            Speeds body = Speeds.linear(pair.body(), window, step, pair.stills());
            Speeds sensor = Speeds.linear(pair.sensor(), window, step, pair.stills());
            test(
                    pair,
                    Correlation.of(body, sensor, leastOverlap)
                            .peaks(centre - reach, centre + reach, 2 * shortest, PEAKS));
        }
    }

    /** The peaks of the sensor's log between two of its times, against all of the body's. */
    static List<Peak> peaksOfPart(Pair pair, double from, double to) {
        double window = shortestWindow(pair), step = step(pair);
        Speeds body = pair.speeds(pair.body(), window, step);
        Speeds part = pair.speeds(pair.sensor(), window, step).part(from, to);
        double leastOverlap = Math.max(Replicates.MIN_BLOCK_SECONDS, part.seconds() / 2);
        return Math.min(body.seconds(), part.seconds()) < leastOverlap
                ? List.of()
                : Correlation.of(body, part, leastOverlap)
                        .peaks(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 2 * window, PEAKS);
    }

    private static double shortestWindow(Pair pair) {
        double spacing =
                Math.max(pair.body().times().spacing(), pair.sensor().times().spacing());
        return Math.max(LEAST_WINDOW * pair.slowness(), spacing);
    }

    private static double step(Pair pair) {
        double seconds =
                pair.body().times().mainSeconds() + pair.sensor().times().mainSeconds();
        return Math.max(shortestWindow(pair) / STEPS_PER_WINDOW, seconds / MOST_STEPS);
    }

    private void test(Pair pair, List<Peak> candidates) {
        peaks.addAll(candidates);
        double least = Double.NEGATIVE_INFINITY;
        for (Peak peak : candidates) {
            for (Match match : peak.correlation() < least ? List.<Match>of() : Match.at(pair, List.of(peak))) {
                matches.add(match);
                if (match.score() < Match.POOR_SHARE) {
                    least = Math.max(least, peak.correlation() - HOPELESS);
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
                    .allMatch(m -> Math.abs(m.peak().offset() - match.peak().offset()) > LEAST_WINDOW)) {
                distinct.add(match);
            }
        }
        return distinct;
    }
}
