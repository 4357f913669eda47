package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Calibration.Status;
import org.sgal.calibration.internal.Correlation.Peak;
import org.sgal.io.PoseReading;
import org.sgal.io.Trajectory;

/**
 * What the coarse search amounts to, and the likely cause if that is not one good match.
 *
 * @param message the reason and the remedy; for a good match, a remark or nothing
 * @param match the one to refine, if any
 * @param rivals the user's offsets that fit as well
 */
record Verdict(Status status, String message, @Nullable Match match, List<Double> rivals) {
    /** A fit is poor if it leaves this share of the motion unexplained, beyond what the noise accounts for. */
    private static final double POOR_SHARE = 0.3;
    /** From this share on, other readings of the files get a try. */
    private static final double SUSPECT_SHARE = 0.08;
    /** Another reading or a free scale has to cut the misfit by this factor. */
    private static final double CLEARLY_BETTER = 2;

    private static final double JITTER_MARGIN = 3;
    private static final PoseError NEGLIGIBLE = new PoseError(0.002, 0.005);
    private static final int PEAKS_TO_RETRY = 3;
    /** Below this spread of its angular speed, in rad/s, a log cannot be told from one at rest. */
    private static final double LEAST_SPREAD = 0.02;
    /** Speeds that agree this well come from one body, even if no mounting fits. */
    private static final double SURE_CORRELATION = 0.9, SURE_SECONDS = 20;

    private record Rereading(boolean ofReference, PoseReading reading, boolean scaled, Match match) {}

    static Verdict of(Roles roles, Pair pair, OffsetSearch search, double maxOffset) {
        List<Match> contenders = search.contenders(roles.synchronous());
        if (contenders.isEmpty()) {
            return unmatched(roles, pair, search, maxOffset);
        }
        Match best = contenders.get(0).polished(pair);
        Misfit misfit = best.misfit();
        boolean poor = isPoor(roles, pair, best);
        Match scaled = pair.scaled()
                ? best
                : bestOf(pair.withScale(), List.of(best.peak())).orElse(best);
        boolean needsScale = CLEARLY_BETTER * scaled.misfit().ofTranslation() < misfit.ofTranslation();
        String scaleHint = "the positions fit far better at a scale of "
                + Words.fixed(roles.scale(scaled.estimate()), 3) + "; if they are not in metres, add --scale";
        if (needsScale && poor && !isPoor(roles, pair, scaled) && scaled.score() < POOR_SHARE) {
            return poorFit(best, scaleHint);
        }
        if (poor || Math.max(misfit.ofRotation(), misfit.ofTranslation()) > SUSPECT_SHARE) {
            Optional<String> remedy = rereading(roles, pair, List.of(best.peak()), scaled.score());
            if (poor || remedy.isPresent()) {
                return poorFit(best, remedy.orElse(noRemedy()));
            }
        }
        List<Double> rivals = contenders.stream()
                .skip(1)
                .map(m -> roles.offset(m.peak().offset()))
                .toList();
        if (rivals.isEmpty()) {
            return new Verdict(Status.CONVERGED, needsScale ? scaleHint : "", best, rivals);
        }
        String offsets = rivals.stream().sorted().map(r -> Words.fixed(r, 3)).collect(Collectors.joining(", "));
        return new Verdict(
                Status.AMBIGUOUS_OFFSET,
                "the motion repeats, and the offsets " + offsets + " s fit as well as "
                        + Words.fixed(roles.offset(best.peak().offset()), 3)
                        + " s; bound the offset with --max-offset, or record a motion that does not repeat",
                best,
                rivals);
    }

    static Verdict withoutEstimate(Status status, String message) {
        return new Verdict(status, message, null, List.of());
    }

    private static Verdict unmatched(Roles roles, Pair pair, OffsetSearch search, double maxOffset) {
        if (search.correlation == null) {
            return withoutEstimate(
                    Status.NO_MOTION,
                    "a log has less than 2 s of samples without a gap; record for longer, or check the unit of its"
                            + " stamps (--time-unit)");
        }
        List<Peak> peaks = search.peaks.subList(0, Math.min(PEAKS_TO_RETRY, search.peaks.size()));
        Match attempt = bestOf(pair, peaks).orElse(null);
        if (attempt != null) {
            Optional<String> remedy = rereading(roles, pair, peaks, attempt.score());
            Peak top = peaks.get(0);
            if (remedy.isPresent() || (top.correlation() > SURE_CORRELATION && top.overlap() > SURE_SECONDS)) {
                return poorFit(attempt, remedy.orElse(noRemedy()));
            }
        }
        boolean bodyRests = rests(search.bodySpeeds, pair.bodyJitter().rotation());
        boolean sensorRests = rests(search.sensorSpeeds, pair.sensorJitter().rotation());
        if (bodyRests || sensorRests) {
            String who = bodyRests && sensorRests ? "both logs" : Words.log(bodyRests != roles.swapped());
            return withoutEstimate(
                    Status.NO_MOTION,
                    "no motion to match: the angular speed hardly changes in " + who
                            + "; record the body while it turns back and forth about all axes");
        }
        return withoutEstimate(
                Status.NO_MATCH,
                Double.isFinite(maxOffset)
                        ? "the motions match at no offset within " + maxOffset + " s; raise or drop --max-offset"
                        : "the motions match at no offset; check that both logs are of the same recording, that they"
                                + " overlap by 10 s or more, and the unit of their stamps (--time-unit)");
    }

    private static boolean rests(Speeds speeds, double jitter) {
        double[] known = speeds.known();
        double spread = Robust.quantile(known, 0.98) - Robust.quantile(known, 0.02);
        return spread < LEAST_SPREAD + JITTER_MARGIN * jitter / speeds.window();
    }

    private static boolean isPoor(Roles roles, Pair pair, Match match) {
        PoseError error = match.misfit().error(), motion = match.misfit().motion();
        PoseError jitter = pair.jitter(match.estimate());
        double negligible = NEGLIGIBLE.translation() / roles.bodyUnit(match.estimate());
        // An error of the attitude tilts gravity, which an IMU takes for a move.
        double tilt = (JITTER_MARGIN * jitter.rotation() + error.rotation())
                * match.estimate().gravity().norm()
                * Pair.WINDOW_SECONDS
                * Pair.WINDOW_SECONDS;
        return error.rotation()
                        > POOR_SHARE * motion.rotation() + JITTER_MARGIN * jitter.rotation() + NEGLIGIBLE.rotation()
                || error.translation()
                        > POOR_SHARE * motion.translation() + JITTER_MARGIN * jitter.translation() + tilt + negligible;
    }

    private static Verdict poorFit(Match match, String remedy) {
        return new Verdict(
                Status.POOR_FIT,
                "poor fit: the best mounting leaves "
                        + Words.percent(match.misfit().ofRotation())
                        + " of the turning and " + Words.percent(match.misfit().ofTranslation())
                        + " of the moving unexplained; " + remedy,
                match,
                List.of());
    }

    private static String noRemedy() {
        return "no other reading of the quaternions fits either; check that the sensors are rigidly joined, that their"
                + " axes are right-handed and that their units are SI";
    }

    /** The advice for the reading that fits clearly better than the given score, if there is one. */
    private static Optional<String> rereading(Roles roles, Pair pair, List<Peak> peaks, double score) {
        List<Rereading> fitting = new ArrayList<>();
        for (boolean ofReference : new boolean[] {false, true}) {
            if ((ofReference ? roles.reference() : roles.sensor()) instanceof Trajectory log) {
                Arrays.stream(PoseReading.values())
                        .filter(reading -> reading != log.reading())
                        .forEach(reading -> attempt(roles, pair, peaks, ofReference, reading, log)
                                .filter(r -> CLEARLY_BETTER * r.match.score() < score)
                                .ifPresent(fitting::add));
            }
        }
        double least = fitting.stream().mapToDouble(r -> r.match.score()).min().orElse(0);
        // Two logs fit as well if both are inverted, so a fault of one has a twin in the other.
        fitting.removeIf(r -> r.match.score() > CLEARLY_BETTER * least);
        fitting.sort(Comparator.comparingDouble(r -> r.match.score()));
        return fitting.stream().map(Verdict::advice).reduce((first, second) -> first + "; or else " + second);
    }

    private static Optional<Rereading> attempt(
            Roles roles, Pair pair, List<Peak> peaks, boolean ofReference, PoseReading reading, Trajectory log) {
        Pair other = roles.replace(pair, ofReference, log.readAs(reading));
        return bestOf(other, peaks).filter(Match::isRelated).flatMap(match -> {
            if (!isPoor(roles, other, match)) {
                return Optional.of(new Rereading(ofReference, reading, false, match));
            }
            return bestOf(other.withScale(), List.of(match.peak()))
                    .filter(scaled -> scaled.misfit().ofTranslation() < POOR_SHARE && !isPoor(roles, other, scaled))
                    .map(scaled -> new Rereading(ofReference, reading, true, scaled));
        });
    }

    private static String advice(Rereading r) {
        String name = r.reading.name().toLowerCase(Locale.ROOT).replace('_', '-');
        String meaning = (name.startsWith("w") ? "w first" : "w last")
                + (name.contains("conjugated") ? ", conjugated" : "")
                + (name.contains("inverse") ? ", as inverse poses" : "");
        return Words.log(r.ofReference) + " fits when read " + meaning + ": add "
                + (r.ofReference ? "--reference-quaternion " : "--quaternion ") + name + (r.scaled ? " --scale" : "");
    }

    private static Optional<Match> bestOf(Pair pair, List<Peak> peaks) {
        return Match.at(pair, peaks).stream().min(Comparator.comparingDouble(Match::score));
    }
}
