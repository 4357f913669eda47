package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.sgal.calibration.internal.Correlation.Peak;

/** A peak of the correlation, put to the test: the closed-form estimate there, and how well it fits. */
record Match(Peak peak, Estimate estimate, Misfit misfit) {
    private static final int WINDOWS = 400;
    private static final double REACH = 0.3;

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

    /**
     * The same at the offset nearby that fits best. A gyroscope's bias bends its angular speed, and in a slow motion
     * that moves the peak by more than the factor graph can make good.
     */
    Match polished(Pair pair) {
        double centre = peak.offset(), seconds = Pair.WINDOW_SECONDS;
        int[] samples = pair.windows(centre, seconds, WINDOWS).stream()
                .mapToInt(Window::sample)
                .filter(k -> pair.hasWindow(k, centre - REACH, seconds) && pair.hasWindow(k, centre + REACH, seconds))
                .toArray();
        if (!pair.inertial() || samples.length < Pair.LEAST_SAMPLES) {
            return this;
        }
        UnivariateFunction cost = shift -> {
            List<Window> windows = Arrays.stream(samples)
                    .mapToObj(k -> pair.window(k, centre + shift, seconds))
                    .toList();
            Estimate x = ClosedForm.withRotation(pair, windows, centre + shift, estimate.rotation());
            PoseError typical = misfit.error();
            return windows.stream()
                    .mapToDouble(w -> -Math.log(Robust.trust(w.error(pair, x), typical)))
                    .sum();
        };
        double shift = new BrentOptimizer(1e-3, 5e-4)
                .optimize(
                        new UnivariateObjectiveFunction(cost),
                        new SearchInterval(-REACH, REACH, 0),
                        GoalType.MINIMIZE,
                        MaxEval.unlimited())
                .getPoint();
        List<Match> moved = at(pair, List.of(new Peak(centre + shift, peak.correlation(), peak.overlap())));
        return moved.isEmpty() ? this : moved.get(0);
    }

    /** The misfit, raised where a short overlap makes fitting easy. */
    double score() {
        return misfit.overall() / conviction();
    }

    /** Whether the logs turn alike or move alike, more than chance would have it. */
    boolean isRelated() {
        // More unknowns work on the moving, so chance explains more of it.
        return misfit.ofRotation() < Misfit.UNRELATED * conviction()
                || misfit.ofTranslation() < Misfit.UNRELATED / 2 * conviction();
    }

    private double conviction() {
        return Math.min(1, peak.overlap() / CONVINCING_SECONDS);
    }
}
