package org.sgal.benchmarks.studies;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.sgal.graph.FactorGraph;
import org.sgal.io.GraphFile;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solver;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.Summary;

/** Spoils graphs with false closures and prints what rejection makes of them. */
public final class OutlierStudy {
    private static final String USAGE = "usage: OutlierStudy SEEDS SHARE[:RUN],... GRAPH...";

    private OutlierStudy() {}

    /** For example {@code 3 0.3,0.3:5 intel.g2o}: three trials with lone false closures, three with runs of five. */
    public static void main(String[] arguments) throws IOException {
        if (arguments.length < 3) {
            throw new IllegalArgumentException(USAGE);
        }
        System.out.println("| Graph | False share | Run | False rejected | True rejected | Seconds |");
        System.out.println("|---|---|---|---|---|---|");
        for (int k = 2; k < arguments.length; k++) {
            Path path = Path.of(arguments[k]);
            GraphFile file = GraphFile.read(path);
            FalseClosures spoiler = new FalseClosures(
                    file.graph(),
                    LevenbergMarquardt.withDefaults()
                            .solve(file.graph(), file.values())
                            .values());
            for (String trial : arguments[1].split(",", -1)) {
                String[] fields = trial.split(":", -1);
                double share = Double.parseDouble(fields[0]);
                int run = fields.length > 1 ? Integer.parseInt(fields[1]) : 1;
                System.out.println("| " + path.getFileName() + " | " + share + " | " + run + " | "
                        + measure(file, spoiler, share, run, Integer.parseInt(arguments[0])) + " |");
            }
        }
    }

    private static String measure(GraphFile file, FalseClosures spoiler, double share, int run, int seeds) {
        Solver solver = LevenbergMarquardt.with(SolverOptions.defaults().withOutlierRejection(true));
        long added = 0, caught = 0, lost = 0;
        double seconds = 0;
        for (int seed = 1; seed <= seeds; seed++) {
            FactorGraph spoiled = spoiler.spoil(share, run, seed);
            Summary summary = solver.solve(spoiled, file.values()).summary();
            long mistakes = summary.outliers().stream()
                    .filter(outlier -> outlier.index() < file.graph().size())
                    .count();
            added += spoiled.size() - file.graph().size();
            caught += summary.outliers().size() - mistakes;
            lost += mistakes;
            seconds += summary.seconds() / seeds;
        }
        return String.format(
                Locale.ROOT,
                "%d of %d | %d of %d | %.1f",
                caught,
                added,
                lost,
                seeds * spoiler.trueClosures(),
                seconds);
    }
}
