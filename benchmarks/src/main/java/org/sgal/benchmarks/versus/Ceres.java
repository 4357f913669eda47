package org.sgal.benchmarks.versus;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** One way to run a Ceres peer on one graph. The command line depends on the number of repeats. */
record Ceres(Path graph, String library, int blasThreads, IntFunction<List<String>> command) {
    /** Settings that are this much slower than the best in a first trial are not measured further. */
    private static final double HOPELESS = 1.4;

    /** The sparse libraries and BLAS thread counts that may be the fastest for this graph. */
    static List<Ceres> contenders(Workbench bench, String name, int threads) throws IOException, InterruptedException {
        Path peer = bench.peer("ceres_peer");
        Path graph = bench.graph(name);
        List<Ceres> all = new ArrayList<>(List.of(ofPoses(peer, graph, "suitesparse", threads, 1)));
        if (threads > 1) {
            all.add(ofPoses(peer, graph, "suitesparse", threads, threads));
        }
        all.add(ofPoses(peer, graph, "eigen", threads, 1));
        return promising(all);
    }

    /** The Schur solvers that may be the fastest for this BAL file. They use one thread and solve once. */
    static List<Ceres> schurContenders(Workbench bench, Path scene) throws IOException, InterruptedException {
        String peer = bench.peer("bal_peer").toString();
        return promising(Stream.of("sparse", "dense")
                .map(mode -> new Ceres(scene, mode, 1, once -> List.of(peer, scene.toString(), mode)))
                .toList());
    }

    private static Ceres ofPoses(Path peer, Path graph, String library, int threads, int blasThreads) {
        List<String> command =
                List.of(peer.toString(), graph.toString(), "--sparse", library, "--threads", "" + threads);
        return new Ceres(graph, library, blasThreads, repeats -> Workbench.joined(command, "--repeat", "" + repeats));
    }

    private static List<Ceres> promising(List<Ceres> all) throws IOException, InterruptedException {
        double best = Double.POSITIVE_INFINITY;
        List<Double> seconds = new ArrayList<>();
        for (Ceres ceres : all) {
            Optional<Finished> trial = Finished.within(HOPELESS * best, ceres.command.apply(1), ceres.environment());
            seconds.add(trial.map(Finished::seconds).orElse(Double.POSITIVE_INFINITY));
            best = Math.min(best, seconds.get(seconds.size() - 1));
        }
        double limit = HOPELESS * best;
        return all.stream()
                .filter(ceres -> seconds.get(all.indexOf(ceres)) <= limit)
                .toList();
    }

    Finished solve(int repeats) throws IOException, InterruptedException {
        return Finished.run(command.apply(repeats), environment());
    }

    /** Throws unless sgal's optimum is as good as the one that Ceres found: a time counts only then. */
    void requireSameOptimum(Finished run, double chi2) throws IOException {
        double theirs = run.number("final_chi2");
        if (!(chi2 <= theirs * (1 + 1e-4))) {
            throw new IOException("on " + graph + " sgal ended at chi2 " + chi2 + ", but Ceres at " + theirs);
        }
    }

    private Map<String, String> environment() {
        return Map.of("OPENBLAS_NUM_THREADS", "" + blasThreads);
    }
}
