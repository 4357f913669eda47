package org.sgal.benchmarks.versus;

import static org.sgal.benchmarks.versus.SideBySide.header;
import static org.sgal.benchmarks.versus.SideBySide.row;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sgal.benchmarks.versus.SolveServer.Job;
import org.sgal.benchmarks.versus.SolveServer.Reply;
import org.sgal.solvers.Phase;

/** Warm solves on one thread beside Ceres and g2o, and where their time goes. */
final class WarmTable {
    /** @param g2o its speed over Ceres's, measured once as docs/performance.md says; 0 where it cannot read the graph */
    private record Graph(String name, double g2o) {}

    private static final List<Graph> PUBLIC = List.of(
            new Graph("intel", 1.43),
            new Graph("manhattan", 1.58),
            new Graph("city10000", 0.93),
            new Graph("kitti_00", 1.23),
            new Graph("parking-garage", 1.11),
            new Graph("sphere2500", 0.64));
    private static final List<Graph> GENERATED =
            List.of(new Graph("thin15000", 2.9), new Graph("sgal-sphere2500", 0), new Graph("sgal-corridor10000", 0));
    private static final double WARM_UP_SECONDS = 0.5;
    private static final double ROUND_SECONDS = 0.25;

    /** A column of the table: one way to solve. */
    private record Variant(String name, WarmJvm jvm, Job job) {}

    /** @param ours the seconds of each variant */
    private record Measured(Graph graph, Rivals ceres, List<Sample> ours, Reply profile) {
        Sample overCeres(int variant) {
            return ceres.seconds().over(ours.get(variant));
        }

        Sample overFasterPeer(int variant) {
            return overCeres(variant).times(1 / Math.max(1, graph.g2o));
        }
    }

    private final Workbench bench;

    WarmTable(Workbench bench) {
        this.bench = bench;
    }

    void print() throws IOException, InterruptedException {
        try (WarmJvm vector = new WarmJvm(true);
                WarmJvm plain = new WarmJvm(false)) {
            List<Variant> variants = List.of(
                    new Variant("From the file", vector, Job.SOLVE_FROM_FILE),
                    new Variant("Default start", vector, Job.SOLVE_WITH_DEFAULTS),
                    new Variant("Own factors", vector, Job.SOLVE_OWN_FACTORS),
                    new Variant("No Vector API", plain, Job.SOLVE_FROM_FILE));
            List<Graph> graphs =
                    Stream.concat(PUBLIC.stream(), GENERATED.stream()).toList();
            // The first pass shows the JIT all kinds of graph, and the second lets it compile for them.
            for (int pass = 0; pass < 2; pass++) {
                for (Graph graph : graphs) {
                    for (Variant variant : variants) {
                        variant.jvm.run(variant.job, bench.graph(graph.name), 1, WARM_UP_SECONDS);
                    }
                }
            }
            List<Measured> all = new ArrayList<>();
            for (Graph graph : graphs) {
                all.add(measure(graph, variants));
            }
            printRatios(
                    "Over the faster peer",
                    variants.subList(0, 2),
                    all.stream().filter(m -> m.graph.g2o > 0).toList(),
                    Measured::overFasterPeer);
            printRatios("Over Ceres", variants, all, Measured::overCeres);
            printProfiles(all);
        }
    }

    private Measured measure(Graph graph, List<Variant> variants) throws IOException, InterruptedException {
        Path file = bench.graph(graph.name);
        Rivals ceres = Rivals.warm(bench, graph.name);
        List<Sample> ours = variants.stream().map(variant -> new Sample()).toList();
        List<Reply> replies = new ArrayList<>();
        for (int round = 0; round < bench.rounds; round++) {
            replies.clear();
            for (int i = 0; i < variants.size(); i++) {
                replies.add(variants.get(i).jvm.run(variants.get(i).job, file, 1, ROUND_SECONDS));
                ours.get(i).add(replies.get(i).seconds());
            }
            ceres.round(replies.stream().mapToDouble(Reply::chi2).max().orElseThrow());
        }
        return new Measured(graph, ceres, ours, replies.get(0));
    }

    private static void printRatios(
            String title, List<Variant> variants, List<Measured> rows, BiFunction<Measured, Integer, Sample> ratio) {
        List<Integer> columns = variants.stream().map(variants::indexOf).toList();
        header(title, cells(variants.stream().map(Variant::name)));
        for (int i = 0; i < rows.size(); i++) {
            Measured measured = rows.get(i);
            row(
                    measured.graph.name,
                    cells(columns.stream()
                            .map(column -> ratio.apply(measured, column).spread())));
            if (i + 1 == PUBLIC.size()) {
                List<Measured> above = rows.subList(0, i + 1);
                row(
                        "**Their geometric mean**",
                        cells(columns.stream()
                                .map(column -> Sample.geometricMean(above.stream()
                                                .map(each -> ratio.apply(each, column))
                                                .toList())
                                        .spread())));
            }
        }
    }

    private static void printProfiles(List<Measured> all) {
        header(
                "Graph",
                "Ceres, ms",
                "sgal, ms",
                "steps",
                cells(Stream.of(Phase.values()).map(phase -> phase.name().toLowerCase(Locale.ROOT))));
        for (Measured measured : all) {
            row(
                    measured.graph.name,
                    measured.ceres.seconds().scaled(1e3, 1) + " (" + measured.ceres.library() + ")",
                    measured.ours.get(0).scaled(1e3, 1),
                    "" + measured.profile.iterations(),
                    measured.profile.phases());
        }
    }

    private static String cells(Stream<String> cells) {
        return cells.collect(Collectors.joining(" | "));
    }
}
