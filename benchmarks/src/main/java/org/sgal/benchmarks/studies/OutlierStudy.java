package org.sgal.benchmarks.studies;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.Locale;
import org.sgal.graph.FactorGraph;
import org.sgal.io.GraphFile;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solver;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.Summary;

/** Adds false loop closures to graphs, and prints how many of them, and of the correct ones, are rejected. */
public final class OutlierStudy {
    private static final String USAGE = "usage: OutlierStudy [FIRST-]LAST_SEED FRACTION[:RUN[:SCATTER]],... GRAPH...";

    /** A trial misses if it rejects a smaller fraction of the false closures, or a larger fraction of the correct ones. */
    private static final double LEAST_REJECTED = 0.95, MOST_LOST = 0.02;

    private OutlierStudy() {}

    /** For example {@code 3 0.3,0.3:5 intel.g2o}: three trials with lone false closures, three with runs of five. */
    public static void main(String[] arguments) throws IOException {
        if (arguments.length < 3) {
            throw new IllegalArgumentException(USAGE);
        }
        String[] range = arguments[0].split("-", -1);
        int firstSeed = range.length > 1 ? Integer.parseInt(range[0]) : 1;
        int lastSeed = Integer.parseInt(range[range.length - 1]);
        System.out.println("| Graph | False fraction | Run | Scatter | False rejected | True rejected | Ambiguous"
                + " | Missed with no warning | Processor seconds |");
        System.out.println("|---".repeat(9) + "|");
        for (int k = 2; k < arguments.length; k++) {
            Path path = Path.of(arguments[k]);
            GraphFile file = GraphFile.read(path);
            FalseClosures generator = new FalseClosures(
                    file.graph(),
                    LevenbergMarquardt.withDefaults()
                            .solve(file.graph(), file.values())
                            .values());
            for (String trial : arguments[1].split(",", -1)) {
                String[] fields = trial.split(":", -1);
                double fraction = Double.parseDouble(fields[0]);
                int run = fields.length > 1 ? Integer.parseInt(fields[1]) : 1;
                double scatter = fields.length > 2 ? Double.parseDouble(fields[2]) : 0;
                System.out.println("| " + path.getFileName() + " | " + fraction + " | " + run + " | " + scatter + " | "
                        + measure(file, generator, fraction, run, scatter, firstSeed, lastSeed) + " |");
            }
        }
    }

    private static String measure(
            GraphFile file,
            FalseClosures generator,
            double fraction,
            int run,
            double scatter,
            int firstSeed,
            int lastSeed) {
        int seeds = lastSeed - firstSeed + 1;
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        Solver solver = LevenbergMarquardt.with(
                SolverOptions.defaults().withOutlierRejection(true).withThreads(1));
        long added = 0, caught = 0, lost = 0, ambiguous = 0, unwarned = 0;
        double seconds = 0;
        for (int seed = firstSeed; seed <= lastSeed; seed++) {
            FactorGraph corrupted = generator.withFalseClosures(fraction, run, scatter, seed);
            long begun = clock.getCurrentThreadCpuTime();
            Summary summary = solver.solve(corrupted, file.values()).summary();
            long mistakes = summary.outliers().stream()
                    .filter(outlier -> outlier.index() < file.graph().size())
                    .count();
            long planted = (long) corrupted.size() - file.graph().size(),
                    found = summary.outliers().size() - mistakes;
            boolean met = found >= LEAST_REJECTED * planted && mistakes <= MOST_LOST * generator.trueClosures();
            added += planted;
            caught += found;
            lost += mistakes;
            ambiguous += summary.ambiguous() ? 1 : 0;
            unwarned += !met && summary.converged() && !summary.ambiguous() ? 1 : 0;
            seconds += (clock.getCurrentThreadCpuTime() - begun) / 1e9 / seeds;
        }
        return String.format(
                Locale.ROOT,
                "%d of %d | %d of %d | %d of %d | %d | %.1f",
                caught,
                added,
                lost,
                seeds * generator.trueClosures(),
                ambiguous,
                seeds,
                unwarned,
                seconds);
    }
}
