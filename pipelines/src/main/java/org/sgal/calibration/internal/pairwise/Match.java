package org.sgal.calibration.internal.pairwise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sgal.calibration.internal.pairwise.Correlation.Peak;
import org.sgal.calibration.internal.signal.PoseError;

/** A peak of the correlation, put to the test: the closed-form estimate there, and how well it fits. */
public record Match(Peak peak, PairEstimate estimate, Misfit misfit) {

    /** A fit of about fifteen unknowns needs no more motions. */
    private static final int MOTIONS = 200;
    /** Over less time than this, a smooth motion may resemble another by chance. */
    public static final double SUFFICIENT_OVERLAP = 10;

    /** A fit is poor if it leaves this fraction of the motion unexplained, beyond what the noise accounts for. */
    public static final double POOR_FRACTION = 0.3;

    /** Errors up to so many times the jitter are noise. */
    public static final double JITTER_MARGIN = 3;

    private static final PoseError NEGLIGIBLE = new PoseError(0.002, 0.005);

    /** One for each peak at which the logs share enough motions. */
    public static List<Match> at(Pair pair, List<Peak> peaks) {
        List<Match> matches = new ArrayList<>();
        for (Peak peak : peaks) {
            List<RelativeMotion> motions = pair.motions(peak.offset(), pair.seconds(), MOTIONS);
            if (motions.size() >= pair.minMotions()) {
                PairEstimate estimate = ClosedForm.estimate(pair, motions, peak.offset());
                matches.add(new Match(peak, estimate, Misfit.of(pair, motions, estimate)));
            }
        }
        return matches;
    }

    /** The one that fits best. */
    public static Optional<Match> bestOf(Pair pair, List<Peak> peaks) {
        return at(pair, peaks).stream().min(Comparator.comparingDouble(Match::score));
    }

    /** This peak's match for a changed pair or at another offset, or this match if there is none. */
    public Match again(Pair pair, double offset) {
        return bestOf(pair, List.of(new Peak(offset, peak.correlation(), peak.overlap())))
                .orElse(this);
    }

    /** Whether it leaves more unexplained than noise can account for. */
    public boolean isPoor(Pair pair) {
        PoseError error = misfit.error(), motion = misfit.motion(), jitter = pair.jitter(estimate);
        boolean bodyIsMetric =
                pair.inertial() || pair.bodyLog().index() < pair.sensorLog().index();
        double negligible = NEGLIGIBLE.translation() * (bodyIsMetric ? 1 : estimate.scale());
        // An error of the attitude tilts gravity, which an IMU takes for a move.
        double tilt = (JITTER_MARGIN * jitter.rotation() + error.rotation())
                * estimate.gravity().norm()
                * pair.seconds()
                * pair.seconds();
        return error.rotation()
                        > POOR_FRACTION * motion.rotation() + JITTER_MARGIN * jitter.rotation() + NEGLIGIBLE.rotation()
                || error.translation()
                        > POOR_FRACTION * motion.translation()
                                + JITTER_MARGIN * jitter.translation()
                                + tilt
                                + negligible;
    }

    /** About how many independent numbers its errors are. */
    public double count(Pair pair) {
        return 3 * pair.overlap(peak.offset()) / pair.seconds();
    }

    /** The misfit, raised where a short overlap makes fitting easy. */
    public double score() {
        return misfit.overall() / overlapFactor();
    }

    /** Whether the logs turn alike or move alike, more than chance would have it. */
    public boolean isRelated() {
        // More unknowns work on the moving, so chance explains more of it.
        return (misfit.turns() && misfit.ofRotation() < Misfit.UNRELATED * overlapFactor())
                || misfit.ofTranslation() < Misfit.UNRELATED / 2 * overlapFactor();
    }

    private double overlapFactor() {
        return Math.min(1, peak.overlap() / SUFFICIENT_OVERLAP);
    }
}
