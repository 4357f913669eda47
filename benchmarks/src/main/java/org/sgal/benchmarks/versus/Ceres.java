package org.sgal.benchmarks.versus;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One way to run the Ceres peer on one graph. */
record Ceres(Path peer, Path graph, String library, int threads, int blasThreads) {
    /** Settings that are this much slower than the best in a first trial are not measured further. */
    private static final double HOPELESS = 1.4;

    /** The sparse libraries and BLAS thread counts that may be the fastest for this graph. */
    static List<Ceres> contenders(Workbench bench, String name, int threads) throws IOException, InterruptedException {
        Path peer = bench.peer();
        Path graph = bench.graph(name);
        List<Ceres> all = new ArrayList<>(List.of(new Ceres(peer, graph, "suitesparse", threads, 1)));
        if (threads > 1) {
            all.add(new Ceres(peer, graph, "suitesparse", threads, threads));
        }
        all.add(new Ceres(peer, graph, "eigen", threads, 1));
        double best = Double.POSITIVE_INFINITY;
        List<Double> seconds = new ArrayList<>();
        for (Ceres ceres : all) {
            Optional<Finished> trial = Finished.within(HOPELESS * best, ceres.command(1), ceres.environment());
            seconds.add(trial.map(Finished::seconds).orElse(Double.POSITIVE_INFINITY));
            best = Math.min(best, seconds.get(seconds.size() - 1));
        }
        double limit = HOPELESS * best;
        return all.stream()
                .filter(ceres -> seconds.get(all.indexOf(ceres)) <= limit)
                .toList();
    }

    Finished solve(int repeats) throws IOException, InterruptedException {
        return Finished.run(command(repeats), environment());
    }

    /** Throws unless sgal's optimum is as good as the one that Ceres found: a time counts only then. */
    void requireSameOptimum(Finished run, double chi2) throws IOException {
        double theirs = run.number("final_chi2");
        if (!(chi2 <= theirs * (1 + 1e-4))) {
            throw new IOException("on " + graph + " sgal ended at chi2 " + chi2 + ", but Ceres at " + theirs);
        }
    }

    private List<String> command(int repeats) {
        return List.of(
                peer.toString(),
                graph.toString(),
                "--sparse",
                library,
                "--threads",
                "" + threads,
                "--repeat",
                "" + repeats);
    }

    private Map<String, String> environment() {
        return Map.of("OPENBLAS_NUM_THREADS", "" + blasThreads);
    }
}
