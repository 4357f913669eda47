package org.sgal.benchmarks.live;

import static org.sgal.benchmarks.versus.SideBySide.header;
import static org.sgal.benchmarks.versus.SideBySide.row;

import java.util.Locale;
import java.util.concurrent.Callable;
import org.sgal.graph.Components;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Drives many {@link Rover}s, to show whether a window's covariances match its errors. */
@Command(name = "benchmarks/run live.Consistency", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class Consistency implements Callable<Integer> {
    private static final double SIGMAS_OF_95_PERCENT = 1.96;
    private static final int CHECKS = 5;

    @Option(names = "--runs", paramLabel = "N", description = "How many drives to simulate.")
    private int runs = 200;

    @Option(names = "--seconds", paramLabel = "N", description = "How long each lasts.")
    private int seconds = 10;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the first.")
    private long seed = 1;

    @Option(names = "--lag", paramLabel = "SECONDS", description = "The smoother's lag.")
    private double lag = 1;

    /** Runs with the flags that {@code --help} lists, from the project's root. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new Consistency()).execute(args));
    }

    @Override
    public Integer call() {
        double[] normalized = new double[CHECKS],
                covered = new double[CHECKS],
                errors = new double[CHECKS],
                variances = new double[CHECKS];
        int stepsBetween = seconds * Rover.RATE / CHECKS;
        long warnings = 0;
        for (int run = 0; run < runs; run++) {
            var rover = new Rover(lag, seed + run);
            for (int check = 0; check < CHECKS; check++) {
                for (int k = 0; k < stepsBetween; k++) {
                    rover.step();
                }
                double error = rover.smoother.estimate(Rover.CLOCK).time() - rover.offset,
                        variance = rover.smoother.covariance(Rover.CLOCK).get(0);
                normalized[check] += rover.normalizedError() / Components.POSE.count();
                covered[check] += Math.abs(error) <= SIGMAS_OF_95_PERCENT * Math.sqrt(variance) ? 1 : 0;
                errors[check] += error * error;
                variances[check] += variance;
            }
            warnings += rover.warnings();
        }
        header(
                "After, s",
                "Newest frame's NEES over its dimension",
                "Offset within its 95 % interval, %",
                "Its RMS error, ms",
                "Its sigma, ms");
        for (int check = 0; check < CHECKS; check++) {
            row(String.format(
                    Locale.ROOT,
                    "%.1f | %.3f | %.1f | %.2f | %.2f",
                    (check + 1.0) * stepsBetween / Rover.RATE,
                    normalized[check] / runs,
                    100 * covered[check] / runs,
                    1e3 * Math.sqrt(errors[check] / runs),
                    1e3 * Math.sqrt(variances[check] / runs)));
        }
        System.out.println("\n" + runs + " runs, " + warnings + " warnings");
        return 0;
    }
}
