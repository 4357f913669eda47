package org.sgal.benchmarks.studies;

import static org.sgal.benchmarks.versus.SideBySide.header;
import static org.sgal.benchmarks.versus.SideBySide.row;

import java.util.Locale;
import org.sgal.benchmarks.shutter.RollingShutterTrial;
import org.sgal.benchmarks.shutter.RollingShutterTrial.Errors;

/** Prints the errors of the clock offset and the line delay: {@code RollingShutterStudy [SEEDS [SECONDS]]}. */
public final class RollingShutterStudy {
    private RollingShutterStudy() {}

    public static void main(String[] arguments) {
        int seeds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10;
        double seconds = arguments.length > 1 ? Double.parseDouble(arguments[1]) : 30;
        header(
                "Seed",
                "Offset, ms",
                "Line delay, us",
                "Window: offset error, ms",
                "Delay error, %",
                "Batch: offset error, ms",
                "Delay error, %",
                "Unsettled updates",
                "Batch chi2 / freedom");
        for (int seed = 1; seed <= seeds; seed++) {
            RollingShutterTrial trial = RollingShutterTrial.run(seconds, seed);
            row(
                    "" + seed,
                    String.format(Locale.ROOT, "%.1f", 1e3 * trial.clockOffset()),
                    String.format(Locale.ROOT, "%.1f", 1e6 * trial.lineDelay()),
                    cells(trial.window(), trial.lineDelay()),
                    cells(trial.batch(), trial.lineDelay()),
                    "" + trial.unsettled(),
                    String.format(
                            Locale.ROOT,
                            "%.3f, %s",
                            trial.summary().finalChi2()
                                    / trial.summary().diagnosis().degreesOfFreedom(),
                            trial.summary().status()));
        }
    }

    private static String cells(Errors errors, double delay) {
        return String.format(
                Locale.ROOT,
                "%.3f +- %.3f | %.2f +- %.2f",
                1e3 * errors.clockOffset(),
                1e3 * errors.clockOffsetSigma(),
                100 * errors.lineDelay() / delay,
                100 * errors.lineDelaySigma() / delay);
    }
}
