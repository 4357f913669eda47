package org.sgal.benchmarks.versus;

import static org.sgal.benchmarks.versus.SideBySide.header;
import static org.sgal.benchmarks.versus.SideBySide.row;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sgal.benchmarks.versus.SolveServer.Job;
import org.sgal.benchmarks.versus.SolveServer.Reply;
import org.sgal.solvers.Phase;

/** The measurements in a JVM that has compiled the solver. */
final class WarmRows {
    private static final List<String> GRAPHS = List.of(
            "intel",
            "manhattan",
            "city10000",
            "kitti_00",
            "parking-garage",
            "sphere2500",
            "sgal-sphere2500",
            "sgal-corridor10000");
    private static final double WARM_UP_SECONDS = 0.5;
    private static final double ROUND_SECONDS = 0.25;

    /** A column of the table: one way to solve. */
    private record Variant(String name, WarmJvm jvm, Job job, List<Sample> ratios) {
        Variant(String name, WarmJvm jvm, Job job) {
            this(name, jvm, job, new ArrayList<>());
        }
    }

    private final Workbench bench;

    WarmRows(Workbench bench) {
        this.bench = bench;
    }

    void againstCeres() throws IOException, InterruptedException {
        try (WarmJvm vector = new WarmJvm(true);
                WarmJvm plain = new WarmJvm(false)) {
            List<Variant> variants = List.of(
                    new Variant("Ratio", vector, Job.SOLVE_FROM_FILE),
                    new Variant("Default start", vector, Job.SOLVE_WITH_DEFAULTS),
                    new Variant("Own factors", vector, Job.SOLVE_OWN_FACTORS),
                    new Variant("No Vector API", plain, Job.SOLVE_FROM_FILE));
            // The first pass shows the JIT all kinds of graph, and the second lets it compile for them.
            for (int pass = 0; pass < 2; pass++) {
                for (String name : GRAPHS) {
                    for (Variant variant : variants) {
                        variant.jvm.run(variant.job, bench.graph(name), 1, WARM_UP_SECONDS);
                    }
                }
            }
            header("Graph", "Ceres, ms", "sgal, ms", cells(variants.stream().map(Variant::name)));
            List<Reply> profiles = new ArrayList<>();
            for (String name : GRAPHS) {
                profiles.add(compare(name, variants));
            }
            row("Geometric mean", "", "", cells(variants.stream().map(v -> Sample.geometricMean(v.ratios)
                    .spread())));
            header(
                    "Share of the time, %",
                    "iterations",
                    cells(Stream.of(Phase.values()).map(phase -> phase.name().toLowerCase(Locale.ROOT))));
            for (int i = 0; i < GRAPHS.size(); i++) {
                row(
                        GRAPHS.get(i),
                        "" + profiles.get(i).iterations(),
                        profiles.get(i).phases());
            }
        }
    }

    private Reply compare(String name, List<Variant> variants) throws IOException, InterruptedException {
        Path graph = bench.graph(name);
        Rivals ceres = Rivals.warm(bench, name);
        List<Sample> ours = variants.stream().map(variant -> new Sample()).toList();
        List<Reply> replies = new ArrayList<>();
        for (int round = 0; round < bench.rounds; round++) {
            replies.clear();
            for (int i = 0; i < variants.size(); i++) {
                replies.add(variants.get(i).jvm.run(variants.get(i).job, graph, 1, ROUND_SECONDS));
                ours.get(i).add(replies.get(i).seconds());
            }
            ceres.round(replies.stream().mapToDouble(Reply::chi2).max().orElseThrow());
        }
        for (int i = 0; i < variants.size(); i++) {
            variants.get(i).ratios.add(ceres.seconds().over(ours.get(i)));
        }
        row(
                name,
                ceres.seconds().scaled(1e3, 1) + " (" + ceres.library() + ")",
                ours.get(0).scaled(1e3, 1),
                cells(ours.stream().map(sample -> ceres.seconds().over(sample).spread())));
        return replies.get(0);
    }

    void threads() throws IOException, InterruptedException {
        Path graph = bench.graph("sgal-sphere10000");
        Sample one = new Sample();
        Sample two = new Sample();
        boolean sameBits = true;
        try (WarmJvm jvm = new WarmJvm(true)) {
            jvm.run(Job.SOLVE_FROM_FILE, graph, 2, 8);
            for (int round = 0; round < bench.rounds; round++) {
                Reply alone = jvm.run(Job.SOLVE_FROM_FILE, graph, 1, 0);
                Reply paired = jvm.run(Job.SOLVE_FROM_FILE, graph, 2, 0);
                one.add(alone.seconds());
                two.add(paired.seconds());
                sameBits &= alone.fingerprint() == paired.fingerprint();
            }
        }
        row(
                "sgal-sphere10000, one thread over two",
                one.scaled(1, 2) + " s / " + two.scaled(1, 2) + " s, " + (sameBits ? "same bits" : "DIFFERENT BITS"),
                one.over(two).spread());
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

    private static String cells(Stream<String> cells) {
        return cells.collect(Collectors.joining(" | "));
    }
}
