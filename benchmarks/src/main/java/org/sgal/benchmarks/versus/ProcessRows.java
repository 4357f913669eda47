package org.sgal.benchmarks.versus;

import static org.sgal.benchmarks.versus.SideBySide.row;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The measurements of whole processes, from their start to their exit, through the checkout's launcher. */
final class ProcessRows {
    private static final int CORES = 2;
    private static final int MOST_LONG_ROUNDS = 3;

    private static final int FIRST_SECONDS = 3;
    private static final int BATCH_SIZE = 200;

    private final Workbench bench;

    ProcessRows(Workbench bench) {
        this.bench = bench;
    }

    void againstCeres(String name) throws IOException, InterruptedException {
        build();
        List<String> solve = bench.sgal("solve", bench.graph(name).toString(), "--json", "--threads", "" + CORES);
        Rivals ceres = new Rivals(Ceres.contenders(bench, name, CORES), 1, Finished::seconds);
        Sample seconds = new Sample();
        Sample memory = new Sample();
        for (int round = 0; round < Math.min(bench.rounds, MOST_LONG_ROUNDS); round++) {
            Finished run = Finished.run(solve, Map.of());
            seconds.add(run.seconds());
            memory.add(run.peakBytes());
            ceres.round(run.number("final_chi2"));
        }
        row(
                name + ", whole process, Ceres over sgal",
                ceres.seconds().scaled(1, 2) + " s (" + ceres.library() + ") / " + seconds.scaled(1, 2) + " s",
                ceres.seconds().over(seconds).spread());
        memoryRow(name, memory, ceres.leastPeakBytes());
    }

    static void memoryRow(String name, Sample ours, double theirs) {
        row(
                name + ", peak resident memory, sgal over Ceres",
                ours.scaled(1e-6, 0) + " MB / " + Math.round(theirs * 1e-6) + " MB",
                ours.scaled(1 / theirs, 2));
    }

    void coldStart() throws IOException, InterruptedException {
        build();
        List<String> solve = bench.sgal("solve", bench.graph("smallGrid3D").toString());
        Sample ours = new Sample();
        Sample bare = new Sample();
        for (int round = 0; round < 3 * bench.rounds; round++) {
            ours.add(Finished.run(solve, Map.of()).seconds());
            bare.add(Finished.run(List.of(Workbench.JAVA, "-version"), Map.of()).seconds());
        }
        WarmRows.ratio("smallGrid3D, whole process, over `java -version`", ours, bare);
    }

    /** The solves that a batch of copies of one graph finishes while the JIT is still at work. */
    void firstSeconds() throws IOException, InterruptedException {
        build();
        for (String name : List.of("parking-garage", "sphere2500", "sgal-sphere2500")) {
            List<String> solve = bench.sgal(
                    "solve", bench.copies(name, BATCH_SIZE).toString(), "--json", "--jobs", "1", "--threads", "1");
            Rivals ceres = Rivals.warm(bench, name);
            Sample ours = new Sample();
            for (int round = 0; round < bench.rounds; round++) {
                List<JsonObject> solves = linesWithin(FIRST_SECONDS, solve);
                ours.add(solves.stream()
                        .mapToDouble(line -> line.get("solve_seconds").getAsDouble())
                        .average()
                        .orElseThrow());
                ceres.round(solves.get(0).get("final_chi2").getAsDouble());
            }
            WarmRows.ratio(name + ", first " + FIRST_SECONDS + " s of a batch, Ceres over sgal", ceres.seconds(), ours);
        }
    }

    /** The lines of JSON that a command prints in its first seconds, and at least one. */
    private static List<JsonObject> linesWithin(int seconds, List<String> command) throws IOException {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            List<JsonObject> lines = new ArrayList<>();
            while (lines.isEmpty() || System.nanoTime() < end) {
                String line = output.readLine();
                if (line == null || !line.contains("solve_seconds")) {
                    break;
                }
                lines.add(JsonParser.parseString(line).getAsJsonObject());
            }
            return lines;
        } finally {
            process.destroyForcibly().onExit().join();
        }
    }

    void million() throws IOException, InterruptedException {
        Path graph =
                bench.made("corridor1000000.pb", bench.sgal("simulate", "corridor", "--variables", "1000000", "-o"));
        build();
        Finished run = Finished.run(bench.sgal("solve", graph.toString(), "--json"), Map.of("JAVA_OPTS", "-Xmx8g"));
        row(
                "Corridor of 1,000,000 from `.pb`, 8 GB heap",
                String.format(
                        Locale.ROOT,
                        "%.1f s, %.0f iterations, %.1f GB resident",
                        run.seconds(),
                        run.number("iterations"),
                        run.peakBytes() * 1e-9),
                run.json().get("status").getAsString());
    }

    /** The launcher builds the program on its first use, which must not be timed. */
    private void build() throws IOException, InterruptedException {
        Finished.run(bench.sgal("solve", bench.graph("smallGrid3D").toString()), Map.of());
    }
}
