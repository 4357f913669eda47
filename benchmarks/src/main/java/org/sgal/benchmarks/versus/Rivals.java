package org.sgal.benchmarks.versus;

import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The runs of all of Ceres's contending settings on one graph. The setting with the best median counts. */
public final class Rivals {
    private final Map<Ceres, Sample> times = new LinkedHashMap<>();
    private final ToDoubleFunction<Finished> clock;
    private final int repeats;
    private double leastPeakBytes = Double.POSITIVE_INFINITY;
    private double leastChi2 = Double.POSITIVE_INFINITY;

    Rivals(List<Ceres> contenders, int repeats, ToDoubleFunction<Finished> clock) {
        contenders.forEach(ceres -> times.put(ceres, new Sample()));
        this.repeats = repeats;
        this.clock = clock;
    }

    /** Solves on one thread, timed from the graph in memory to the optimum. */
    public static Rivals warm(Workbench bench, String graph) throws IOException, InterruptedException {
        return new Rivals(Ceres.contenders(bench, graph, 1), 3, run -> run.number("solve_seconds"));
    }

    /** Runs each setting once, and checks sgal's chi2 against it. */
    public void round(double chi2) throws IOException, InterruptedException {
        for (var entry : times.entrySet()) {
            Finished run = entry.getKey().solve(repeats);
            entry.getKey().requireSameOptimum(run, chi2);
            entry.getValue().add(clock.applyAsDouble(run));
            leastPeakBytes = Math.min(leastPeakBytes, run.peakBytes());
            leastChi2 = Math.min(leastChi2, run.number("final_chi2"));
        }
    }

    public Sample seconds() {
        return best().getValue();
    }

    String library() {
        return best().getKey().library();
    }

    double leastChi2() {
        return leastChi2;
    }

    double leastPeakBytes() {
        return leastPeakBytes;
    }

    private Map.Entry<Ceres, Sample> best() {
        return times.entrySet().stream()
                .min(Comparator.comparingDouble(entry -> entry.getValue().median()))
                .orElseThrow();
    }
}
