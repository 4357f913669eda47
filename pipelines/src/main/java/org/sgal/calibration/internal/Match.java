package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import org.sgal.calibration.internal.Correlation.Peak;

/** A peak of the correlation, put to the test: the closed-form estimate there, and how well it fits. */
record Match(Peak peak, Estimate estimate, Misfit misfit) {
    private static final int WINDOWS = 400;
    /** Unrelated motions leave about all of their variation unexplained. */
    private static final double MOST_UNEXPLAINED = 0.5;
    /** Over less time than this, a smooth motion may resemble another by chance. */
    private static final double CONVINCING_SECONDS = 10;

    /** One for each peak at which the logs share enough windows. */
    static List<Match> at(Pair pair, List<Peak> peaks) {
        List<Match> matches = new ArrayList<>();
        for (Peak peak : peaks) {
            List<Window> windows = pair.windows(peak.offset(), Pair.WINDOW_SECONDS, WINDOWS);
            if (windows.size() >= Pair.LEAST_SAMPLES) {
                Estimate estimate = ClosedForm.estimate(pair, windows, peak.offset());
                matches.add(new Match(peak, estimate, Misfit.of(pair, windows, estimate)));
            }
        }
        return matches;
    }

    /** The misfit, raised where a short overlap makes fitting easy. */
    double score() {
        return misfit.overall() / conviction();
    }

    /** Whether the logs turn alike or move alike, more than chance would have it. */
    boolean isRelated() {
        return Math.min(misfit.ofRotation(), misfit.ofTranslation()) < MOST_UNEXPLAINED * conviction();
    }

    private double conviction() {
        return Math.min(1, peak.overlap() / CONVINCING_SECONDS);
    }
}
