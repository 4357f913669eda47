package org.sgal.benchmarks.versus;

import static org.sgal.benchmarks.versus.SideBySide.row;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.sgal.benchmarks.versus.SolveServer.Job;
import org.sgal.benchmarks.versus.SolveServer.Reply;

/** Bundle adjustment beside Ceres's better Schur solver, on one thread and with default options. */
final class BundleRows {
    /** Ten times those of ladybug-49. */
    private static final int CAMERAS = 490;

    private static final double ROUND_SECONDS = 1;

    private final Workbench bench;

    BundleRows(Workbench bench) {
        this.bench = bench;
    }

    void againstCeres() throws IOException, InterruptedException {
        warm("ladybug-49", bench.data("cameras/ladybug-49.txt"), 20);
        String name = "street-" + CAMERAS;
        Path street =
                bench.made(name + ".bal", file -> StreetScene.of(CAMERAS, 1).write(file));
        double theirs = warm(name, street, 3).leastPeakBytes();
        // The launcher builds the program on its first use.
        Finished.run(bench.sgal("--version"), Map.of());
        Sample memory = new Sample();
        for (int round = 0; round < bench.rounds; round++) {
            memory.add(Finished.run(bench.sgal("solve", street.toString(), "--threads", "1"), Map.of())
                    .peakBytes());
        }
        ProcessRows.memoryRow(name, memory, theirs);
    }

    /** The warm-up is counted in solves, since in a given time a busy machine compiles less. */
    private Rivals warm(String name, Path scene, int warmUps) throws IOException, InterruptedException {
        Rivals ceres = new Rivals(Ceres.schurContenders(bench, scene), 1, run -> run.number("solve_seconds"));
        Sample ours = new Sample();
        try (WarmJvm jvm = new WarmJvm(true)) {
            Reply reply = jvm.run(Job.SOLVE_WITH_DEFAULTS, scene, 1, 0);
            for (int k = 1; k < warmUps; k++) {
                jvm.run(Job.SOLVE_WITH_DEFAULTS, scene, 1, 0);
            }
            for (int round = 0; round < bench.rounds; round++) {
                reply = jvm.run(Job.SOLVE_WITH_DEFAULTS, scene, 1, ROUND_SECONDS);
                ours.add(reply.seconds());
                ceres.round(reply.chi2());
            }
            WarmRows.ratio(name + ", warm, Ceres (" + ceres.library() + ") over sgal", ceres.seconds(), ours);
            row(
                    name + ", chi2, Ceres and sgal",
                    String.format(Locale.ROOT, "%.2f / %.2f", ceres.leastChi2(), reply.chi2()),
                    reply.iterations() + " iterations");
        }
        return ceres;
    }
}
