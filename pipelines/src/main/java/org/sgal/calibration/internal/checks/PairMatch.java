package org.sgal.calibration.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.Calibration.Status;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.pairwise.Alignment;
import org.sgal.calibration.internal.pairwise.ClockFit;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.pairwise.GrossScaleErrors;
import org.sgal.calibration.internal.pairwise.Match;
import org.sgal.calibration.internal.pairwise.Misfit;
import org.sgal.calibration.internal.pairwise.OffsetSearch;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.Stations;
import org.sgal.calibration.internal.signal.Clock;
import org.sgal.calibration.internal.signal.Robust;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.signal.Speeds;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.graph.Finding;

/**
 * What the coarse search amounts to for two logs, and the likely cause if that is not one good match.
 *
 * @param findings why the logs do not fit at one offset; several are alternatives, and none means that they fit
 * @param alignment the match to refine, if any
 * @param rivals the offsets between the stamps that fit as well
 */
public record PairMatch(
        List<Finding> findings,
        Pair pair,
        OffsetSearch search,
        @Nullable Alignment alignment,
        List<Double> rivals) {
    /** From this fraction of unexplained motion on, the usual faults get a try. */
    private static final double SUSPECT_FRACTION = 0.08;

    private static final int PEAKS_TO_RETRY = 3;
    /** Motions grow by this factor, up to so many seconds. */
    private static final double SLOWER = 4, LONGEST_WINDOW = 40;

    /** Below this spread of its speed, in rad/s or m/s, a log cannot be told from one at rest. */
    private static final double MIN_SPREAD = 0.02;

    /** Speeds that agree this well come from one body, even if no extrinsics fits. */
    private static final double SURE_CORRELATION = 0.9;

    private static final String CHECKLIST =
            "no other reading of the quaternions, no flipped sign and no mirrored axis fits"
                    + " either; check that the sensors are rigidly joined and that the logs are of one recording";

    private static final Finding UNHELD_STATIONS = Finding.of(
            CalibrationCode.STILL_POSES,
            "the poses are too far apart to show a clock offset, but they fit as pairs with equal stamps: add ",
            FindingText.ZERO_OFFSET);

    /**
     * Matches a log to one that is known.
     *
     * @param centre the middle of the offsets to search, in {@code t_known = t_log + offset} between their stamps
     * @param reach how far from it to search; zero holds the offset
     */
    public static PairMatch of(Signal known, Signal log, boolean scaled, double centre, double reach) {
        Pair pair = Pair.of(known, log, scaled);
        double middle = pair.synchronous() + (pair.isBody(log) ? -centre : centre);
        Optional<Pair> stations = Stations.of(pair, log, middle, reach == 0);
        if (stations.isPresent()) {
            boolean swapped = stations.get().isBody(log) != pair.isBody(log);
            PairMatch paired = new Attempt(stations.get(), log, swapped ? -middle : middle, 0).judge();
            return reach == 0 || paired.alignment == null
                    ? paired
                    : paired.with(paired.hasCause() ? paired.findings : List.of(UNHELD_STATIONS));
        }
        Optional<Pair> bursts = pair.asBursts();
        PairMatch moving = new Attempt(pair, log, middle, reach).judge();
        // The noise of a receiver's positions may exceed half a second of motion.
        for (double length = SLOWER * pair.seconds();
                !pair.turns()
                        && moving.isUnexplained()
                        && SLOWER * length < pair.sensor().times().mainSeconds()
                        && length < LONGEST_WINDOW;
                length *= SLOWER) {
            PairMatch slow = new Attempt(pair.over(length), log, middle, reach).judge();
            moving = slow.isUnexplained() ? moving : slow;
        }
        if (moving.fits() || bursts.isEmpty()) {
            return moving;
        }
        PairMatch resting = new Attempt(bursts.get(), log, middle, reach).judge();
        return resting.fits() || (moving.alignment == null && resting.alignment != null) ? resting : moving;
    }

    public boolean fits() {
        return findings.isEmpty();
    }

    public Status status() {
        return Statuses.of(findings, alignment != null);
    }

    /** Whether a fault of a log was tested and found. */
    public boolean hasCause() {
        return !Statuses.causes(findings).isEmpty();
    }

    private boolean isUnexplained() {
        return !fits() && status() != Status.AMBIGUOUS_OFFSET && !hasCause();
    }

    /** A match with these findings and no estimate. */
    private PairMatch with(List<Finding> others) {
        return new PairMatch(others, pair, search, null, List.of());
    }

    /** One search and its judgement. */
    private static final class Attempt {
        private final Signal log;
        private final double centre;
        private final double reach;
        private Pair pair;
        private OffsetSearch search;

        Attempt(Pair pair, Signal log, double centre, double reach) {
            this.pair = pair;
            this.log = log;
            this.centre = centre;
            this.reach = reach;
            search = new OffsetSearch(pair, centre, reach);
        }

        PairMatch judge() {
            // The second round corrects what is left after a change of unit.
            for (int round = 0; round < 2; round++) {
                Peak top = search.peaks.isEmpty() ? new Peak(centre, 0, 0) : search.peaks.get(0);
                Optional<Pair> corrected = GrossScaleErrors.ofWheels(pair, top)
                        .or(() -> pair.inertial() ? GrossScaleErrors.ofGyroscope(pair, imu(), top) : Optional.empty())
                        .or(() -> pair.sensorLog().kind().inertial
                                ? GrossScaleErrors.ofGyroscope(
                                        pair, pair.isBody(log) ? pair.sensorLog() : pair.bodyLog(), top)
                                : Optional.empty());
                if (corrected.isEmpty()) break;
                pair = corrected.get();
                search = new OffsetSearch(pair, centre, reach);
            }
            List<Match> contenders = search.contenders(centre);

            if (contenders.isEmpty()) {
                return unmatched();
            }
            Alignment alignment = Alignment.of(pair, contenders.get(0), search.peaks, reach == 0);
            Optional<Pair> corrected = pair.inertial()
                    ? GrossScaleErrors.ofAccelerometer(alignment.pair(), imu(), alignment.match())
                    : Optional.empty();
            if (corrected.isPresent()) {
                pair = pair.with(
                        pair.isBody(imu())
                                ? corrected.get().bodyLog()
                                : corrected.get().sensorLog());
                alignment = Alignment.of(
                        pair, alignment.match().again(pair, alignment.estimate().offset()), search.peaks, reach == 0);
            }
            List<Finding> faults = faults(alignment);
            if (!faults.isEmpty()) {
                return new PairMatch(faults, pair, search, alignment, List.of());
            }
            Clock clock = alignment.clock().clock();
            List<Double> rivals = contenders.stream()
                    .skip(1)
                    .map(m -> m.peak().offset())
                    .filter(offset -> !isAcrossStep(clock, offset))
                    .map(offset -> pair.stampOffset(log, offset))
                    .toList();
            if (rivals.isEmpty()) {
                return new PairMatch(List.of(), pair, search, alignment, rivals);
            }
            String offsets =
                    rivals.stream().sorted().map(r -> FindingText.fixed(r, 3)).collect(Collectors.joining(", "));
            String own = FindingText.fixed(pair.stampOffset(log, clock.offset()), 3);
            Finding finding = contenders.size() == 2 && areApart(contenders.get(0), contenders.get(1))
                    ? Finding.of(
                            CalibrationCode.AMBIGUOUS_CLOCK_STEP,
                            "one part of the logs fits at the offset " + own + " s and another at " + offsets
                                    + " s, as when a clock jumps at a gap; cut the log there, or choose with ",
                            FindingText.MAX_OFFSET)
                    : Finding.of(
                            CalibrationCode.AMBIGUOUS_OFFSET,
                            "the motion repeats, and the offsets " + offsets + " s fit as well as " + own
                                    + " s; bound the offset with ",
                            FindingText.MAX_OFFSET,
                            ", or record a motion that does not repeat");
            return new PairMatch(List.of(finding), pair, search, alignment, rivals);
        }

        /** Whether the two matches have no time of either log in common. */
        private boolean areApart(Match first, Match second) {
            double offset = second.peak().offset(), shift = first.peak().offset() - offset;
            SampleTimes times = pair.sensor().times();
            return Arrays.stream(pair.starts(first.peak().offset(), pair.seconds()))
                    .noneMatch(k -> pair.hasMotion(k, offset, pair.seconds())
                            || times.covers(times.at(k) + shift, times.at(k) + shift + pair.seconds()));
        }

        /** The IMU that is in doubt: the new log if it is one. */
        private Signal imu() {
            return !pair.isBody(log) && log.kind().inertial ? pair.sensorLog() : pair.bodyLog();
        }

        private static boolean isAcrossStep(Clock clock, double offset) {
            return clock.steps().stream().anyMatch(step -> {
                double early = clock.offsetAt(step.at());
                return Math.min(Math.abs(offset - early), Math.abs(offset - early - step.size()))
                        < Pair.MOTION_SECONDS / 2;
            });
        }

        private List<Finding> faults(Alignment alignment) {
            Pair even = alignment.pair();
            Match best = alignment.match();
            Misfit misfit = best.misfit();
            boolean poor = best.isPoor(even);
            Optional<Finding> weightless = Faults.missingGravity(even, best.estimate());
            if (weightless.isPresent() && even.measuresGravity()) {
                return List.of(weightless.get());
            }
            if (!poor && Math.max(misfit.ofRotation(), misfit.ofTranslation()) <= SUSPECT_FRACTION) {
                return List.of();
            }
            Match scaled = even.scaled() || !even.moves()
                    ? best
                    : best.again(even.withScale(), best.peak().offset());
            boolean needsScale = Significance.isLarger(
                    misfit.ofTranslation(), scaled.misfit().ofTranslation(), best.count(even), 1);
            if (needsScale && poor && !scaled.isPoor(even) && scaled.score() < Match.POOR_FRACTION) {
                double scale = even.isBody(log) && !even.inertial()
                        ? 1 / scaled.estimate().scale()
                        : scaled.estimate().scale();
                return List.of(Finding.of(
                                CalibrationCode.WRONG_UNIT,
                                unexplained(best) + "the positions fit far better at a scale of "
                                        + FindingText.fixed(scale, 3) + "; if they are not in metres, add ",
                                FindingText.SCALE,
                                even.inertial()
                                        ? ""
                                        : "; the translation is then in the reference's unit, which a header such as x[mm] turns into metres")
                        .with("scale", scale));
            }
            // A misread log may fit best at a wrong peak.
            List<Peak> peaks = Stream.concat(
                            Stream.of(best.peak()), search.peaks.stream().limit(poor ? PEAKS_TO_RETRY : 0))
                    .toList();
            List<Faults.Fault> faults = Faults.of(pair, peaks, scaled);
            if (faults.isEmpty() && weightless.isPresent()) {
                return List.of(weightless.get());
            }
            return poor || !faults.isEmpty() ? poorFit(best, faults) : List.of();
        }

        private PairMatch unmatched() {
            List<Peak> peaks = search.peaks.subList(0, Math.min(PEAKS_TO_RETRY, search.peaks.size()));
            Match attempt = Match.bestOf(pair, peaks).orElse(null);
            if (attempt != null) {
                List<Faults.Fault> faults = Faults.of(pair, peaks, attempt);
                Peak top = peaks.get(0);
                if (!faults.isEmpty()
                        || (top.correlation() > SURE_CORRELATION && top.overlap() > 2 * Match.SUFFICIENT_OVERLAP)) {
                    Alignment alignment = new Alignment(
                            pair, attempt, ClockFit.of(attempt.peak().offset()), reach == 0);
                    return new PairMatch(poorFit(attempt, faults), pair, search, alignment, List.of());
                }
            }
            return new PairMatch(List.of(whyUnmatched()), pair, search, null, List.of());
        }

        private Finding whyUnmatched() {
            if (pair.holdsStations()) {
                return Finding.of(
                        CalibrationCode.NO_MATCH,
                        "the poses are far apart, as of stations, and do not fit as pairs at the offset "
                                + FindingText.fixed(pair.stampOffset(log, centre), 3)
                                + " s; give the two poses of each station one stamp, or log the motion between them");
            }
            if (search.correlation == null) {
                return Finding.of(
                        CalibrationCode.TOO_SHORT,
                        "a log has less than 2 s of samples without a gap; record for longer, or check the unit of its stamps (",
                        FindingText.TIME_UNIT,
                        ")");
            }
            boolean bodyRests = rests(search.bodySpeeds, pair.bodyLog()),
                    sensorRests = rests(search.sensorSpeeds, pair.sensorLog());
            if (bodyRests || sensorRests) {
                String who = bodyRests && sensorRests
                        ? "both logs"
                        : FindingText.log(bodyRests ? pair.bodyLog() : pair.sensorLog());
                return Finding.of(
                        CalibrationCode.NO_MOTION,
                        "no motion to match: the " + (pair.turns() ? "angular speed" : "speed") + " hardly changes in "
                                + who + "; record the body while it "
                                + (pair.turns() ? "turns back and forth about all axes" : "starts, stops and turns"));
            }
            if (reach == 0) {
                return Finding.of(
                        CalibrationCode.NO_MATCH,
                        "the motions do not match at the offset " + FindingText.fixed(pair.stampOffset(log, centre), 3)
                                + " s; give the right one with ",
                        FindingText.OFFSET,
                        ", or leave that out to search for it");
            }
            if (Double.isFinite(reach)) {
                return Finding.of(
                        CalibrationCode.NO_MATCH,
                        "the motions match at no offset within " + reach + " s; raise or drop ",
                        FindingText.MAX_OFFSET);
            }
            return Finding.of(
                    CalibrationCode.NO_MATCH,
                    "the motions match at no offset; check that both logs are of the same recording, that they overlap by 10 s or more, and the unit of their stamps (",
                    FindingText.TIME_UNIT,
                    ")",
                    pair.bodyLog().kind().turns
                            ? ""
                            : ". Two logs of positions match only if the points hardly turn about each other; else add a log of poses");
        }

        private boolean rests(Speeds speeds, Signal of) {
            double[] known = speeds.known();
            double jitter = pair.turns() ? of.jitter().rotation() : of.jitter().translation();
            double spread = Robust.quantile(known, 0.98) - Robust.quantile(known, 0.02);
            return spread < MIN_SPREAD + Match.JITTER_MARGIN * jitter / speeds.window();
        }
    }

    static List<Finding> poorFit(Match match, List<Faults.Fault> faults) {
        if (faults.isEmpty()) {
            return List.of(Finding.of(CalibrationCode.POOR_FIT, unexplained(match) + CHECKLIST));
        }
        String choice = faults.size() == 1
                ? ""
                : faults.size()
                        + " remedies fit, with different extrinsics, so take the one that is true of your logs: ";
        List<Finding> findings = new ArrayList<>();
        for (Faults.Fault fault : faults) {
            findings.add(fault.finding().between(findings.isEmpty() ? unexplained(match) + choice : "or else ", ""));
        }
        return findings;
    }

    private static String unexplained(Match match) {
        Misfit misfit = match.misfit();
        String turning = misfit.turns() ? FindingText.percent(misfit.ofRotation()) + " of the rotation" : "";
        String moving = misfit.moves() ? FindingText.percent(misfit.ofTranslation()) + " of the translation" : "";
        String both = turning + (misfit.turns() && misfit.moves() ? " and " : "") + moving;
        return "poor fit: the best extrinsics leave " + both + " unexplained; ";
    }

    /** Says that it is about this log and not the reference, against which it gives no estimate. */
    public PairMatch against(Signal partner) {
        return with(findings.stream()
                .map(finding -> finding.between("compared with sensor " + partner.index() + ": ", ""))
                .toList());
    }
}
