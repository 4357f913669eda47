package org.sgal.benchmarks.versus;

import static org.sgal.benchmarks.versus.SideBySide.row;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sgal.benchmarks.versus.SolveServer.Job;
import org.sgal.benchmarks.versus.SolveServer.Reply;

/** Threads, scaling and marginals, in a JVM that has compiled the solver. */
final class WarmRows {
    private final Workbench bench;

    WarmRows(Workbench bench) {
        this.bench = bench;
    }

    void threads() throws IOException, InterruptedException {
        Path graph = bench.graph("sgal-sphere10000");
        Sample one = new Sample();
        Sample two = new Sample();
        Sample sideBySide = new Sample();
        boolean sameBits = true;
        try (WarmJvm jvm = new WarmJvm(true);
                WarmJvm other = new WarmJvm(true)) {
            other.run(Job.SOLVE_FROM_FILE, graph, 1, 8);
            jvm.run(Job.SOLVE_FROM_FILE, graph, 2, 8);
            for (int round = 0; round < bench.rounds; round++) {
                Reply alone = jvm.run(Job.SOLVE_FROM_FILE, graph, 1, 0);
                Reply paired = jvm.run(Job.SOLVE_FROM_FILE, graph, 2, 0);
                other.start(Job.SOLVE_FROM_FILE, graph, 1, 0);
                double beside = jvm.run(Job.SOLVE_FROM_FILE, graph, 1, 0).seconds();
                sideBySide.add((beside + other.await().seconds()) / 2);
                one.add(alone.seconds());
                two.add(paired.seconds());
                sameBits &= alone.fingerprint() == paired.fingerprint();
            }
        }
        row(
                "sgal-sphere10000, one thread over two",
                one.scaled(1, 2) + " s / " + two.scaled(1, 2) + " s, " + (sameBits ? "same bits" : "DIFFERENT BITS"),
                one.over(two).spread());
        row(
                "What two cores give here: two separate solves at once, over one",
                one.scaled(1, 2) + " s alone, " + sideBySide.scaled(1, 2) + " s each",
                one.over(sideBySide).times(2).spread());
    }

    void scaling() throws IOException, InterruptedException {
        List<Path> graphs = List.of(bench.graph("sgal-corridor10000"), bench.graph("sgal-corridor100000"));
        List<Sample> perIteration = List.of(new Sample(), new Sample());
        try (WarmJvm jvm = new WarmJvm(true)) {
            for (Path graph : graphs) {
                jvm.run(Job.SOLVE_FROM_FILE, graph, 1, 3);
            }
            for (int turn = 0; turn < 2 * bench.rounds; turn++) {
                Reply reply = jvm.run(Job.SOLVE_FROM_FILE, graphs.get(turn % 2), 1, 1);
                perIteration.get(turn % 2).add(reply.seconds() / reply.iterations());
            }
        }
        ratio("Time per iteration, corridor of 100,000 over 10,000", perIteration.get(1), perIteration.get(0));
    }

    void marginals() throws IOException, InterruptedException {
        Path graph = bench.graph("sphere2500");
        Sample marginals = new Sample();
        Sample inverse = new Sample();
        Sample factorization = new Sample();
        try (WarmJvm jvm = new WarmJvm(true)) {
            jvm.run(Job.FACTORIZATION, graph, 1, 2);
            jvm.run(Job.ALL_MARGINALS, graph, 1, 5);
            for (int round = 0; round < bench.rounds; round++) {
                marginals.add(jvm.run(Job.ALL_MARGINALS, graph, 1, 0.5).seconds());
                inverse.add(jvm.run(Job.SELECTED_INVERSE, graph, 1, 0.5).seconds());
                factorization.add(jvm.run(Job.FACTORIZATION, graph, 1, 0.5).seconds());
            }
        }
        ratio("sphere2500, all marginals from the factor over one factorization", inverse, factorization);
        ratio("sphere2500, all marginals from the graph over one factorization", marginals, factorization);
    }

    static void ratio(String measure, Sample top, Sample bottom) {
        row(
                measure,
                top.scaled(1e3, 1) + " ms / " + bottom.scaled(1e3, 1) + " ms",
                top.over(bottom).spread());
    }
}
