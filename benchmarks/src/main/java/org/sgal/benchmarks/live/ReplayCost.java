package org.sgal.benchmarks.live;

import static org.sgal.benchmarks.versus.SideBySide.header;
import static org.sgal.benchmarks.versus.SideBySide.row;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.sgal.benchmarks.versus.Rivals;
import org.sgal.benchmarks.versus.Sample;
import org.sgal.benchmarks.versus.Workbench;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Replay;
import org.sgal.solvers.Smoother;
import org.sgal.solvers.UpdateResult;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Replays graphs with default options: how near the optimum the smoother stays, and what that costs in Ceres solves. */
@Command(name = "benchmarks/run live.ReplayCost", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class ReplayCost implements Callable<Integer> {
    /** Ceres solves for a replay with the defaults of iSAM2 in GTSAM 4.3a0, measured apart; see docs/smoother.md. */
    private static final Map<String, Integer> ISAM2 = Map.of(
            "intel", 79, "manhattan", 103, "city10000", 186, "kitti_00", 140, "parking-garage", 38, "sphere2500", 90);

    private static final int QUARTERS = 4;

    @Mixin
    private Workbench bench;

    @Parameters(paramLabel = "GRAPH", description = "The graphs to replay. With --rounds 0, nothing is timed.")
    private List<String> names = List.of(
            "intel",
            "manhattan",
            "city10000",
            "kitti_00",
            "parking-garage",
            "sphere2500",
            "sgal-sphere2500",
            "sgal-corridor10000");

    /** Runs with the flags that {@code --help} lists, from the project's root. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new ReplayCost()).execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        // This pass also lets the JIT compile the smoother for every kind of graph.
        header(
                "Graph",
                "chi2 over the optimum at a quarter, %",
                "A half",
                "Three quarters",
                "The end",
                "Steps not converged");
        Map<String, Double> optima = new HashMap<>();
        for (String name : names) {
            optima.put(name, checkAccuracy(name));
        }
        if (bench.rounds < 1) {
            return 0;
        }
        header(
                "Graph",
                "Ceres, ms",
                "Replay, ms",
                "Its CPU time, ms",
                "Median step, µs",
                "Ceres solves",
                "iSAM2's",
                "Worst step, in Ceres solves");
        List<Sample> costs = new ArrayList<>();
        double logsOfIsam2 = 0;
        for (var optimum : names.stream()
                .map(name -> Map.entry(name, optima.getOrDefault(name, 0.0)))
                .toList()) {
            Sample cost = time(optimum.getKey(), optimum.getValue());
            Integer theirs = ISAM2.get(optimum.getKey());
            if (theirs != null) {
                costs.add(cost);
                logsOfIsam2 += Math.log(theirs);
            }
        }
        if (!costs.isEmpty()) {
            row(
                    "Geometric mean of those with iSAM2",
                    "",
                    "",
                    "",
                    "",
                    Sample.geometricMean(costs).spread(),
                    "" + Math.round(Math.exp(logsOfIsam2 / costs.size())),
                    "");
        }
        return 0;
    }

    /** Prints a row, and returns the whole graph's optimum. */
    private double checkAccuracy(String name) throws IOException, InterruptedException {
        GraphFile file = GraphFile.read(bench.graph(name));
        Replay replay = Replay.of(file.graph(), file.values());
        Smoother smoother = Smoother.withDefaults();
        List<String> cells = new ArrayList<>(List.of(name));
        double optimum = 0;
        int unconverged = 0;
        for (int quarter = 1, index = 0; quarter <= QUARTERS; quarter++) {
            for (; index < replay.steps() * quarter / QUARTERS; index++) {
                unconverged += step(replay, index, smoother).converged() ? 0 : 1;
            }
            FactorGraph prefix = smoother.graph();
            Values estimates = smoother.values();
            // The lower of two batch solves, of which one knows nothing of the smoother's estimates.
            optimum = Math.min(
                    solve(prefix, estimates), solve(prefix, file.values().select(estimates.keys())));
            // A prefix with no loop fits exactly, and its chi2 is rounding.
            cells.add(String.format(
                    Locale.ROOT, "%.3f", 100 * (prefix.chi2(estimates) - optimum) / Math.max(optimum, 1e-9)));
        }
        cells.add("" + unconverged);
        row(cells.toArray(String[]::new));
        return optimum;
    }

    private static double solve(FactorGraph graph, Values start) {
        return LevenbergMarquardt.withDefaults().solve(graph, start).summary().finalChi2();
    }

    /** Prints a row, and returns the cost in Ceres solves. */
    private Sample time(String name, double optimum) throws IOException, InterruptedException {
        GraphFile file = GraphFile.read(bench.graph(name));
        Rivals ceres = Rivals.warm(bench, name);
        Sample whole = new Sample(), cpu = new Sample(), median = new Sample(), worst = new Sample();
        for (int round = 0; round < bench.rounds; round++) {
            Replay replay = Replay.of(file.graph(), file.values());
            Smoother smoother = Smoother.withDefaults();
            double[] steps = new double[replay.steps()];
            System.gc();
            long cpuStart = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime(), start = System.nanoTime();
            for (int index = 0; index < steps.length; index++) {
                long before = System.nanoTime();
                step(replay, index, smoother);
                steps[index] = (System.nanoTime() - before) * 1e-9;
            }
            smoother.values();
            whole.add((System.nanoTime() - start) * 1e-9);
            cpu.add((ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpuStart) * 1e-9);
            Arrays.sort(steps);
            median.add(steps[steps.length / 2]);
            worst.add(steps[steps.length - 1]);
            ceres.round(optimum);
        }
        Sample cost = whole.over(ceres.seconds());
        row(
                name,
                ceres.seconds().scaled(1e3, 1),
                whole.scaled(1e3, 0),
                cpu.scaled(1e3, 0),
                median.scaled(1e6, 0),
                cost.spread(),
                Objects.toString(ISAM2.get(name), ""),
                worst.over(ceres.seconds()).spread());
        return cost;
    }

    private static UpdateResult step(Replay replay, int index, Smoother smoother) {
        Replay.Step step = replay.step(index, smoother);
        UpdateResult result = smoother.update(step.factors(), step.values());
        smoother.estimate(step.frame());
        return result;
    }
}
