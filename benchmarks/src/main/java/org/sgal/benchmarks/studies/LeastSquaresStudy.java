package org.sgal.benchmarks.studies;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solution;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.Summary;

/** Solves standard test problems as a user would: one lambda for each residual, with numerical Jacobians. */
public final class LeastSquaresStudy {
    static final SolverOptions DEFAULTS = SolverOptions.defaults().withThreads(1);
    static final SolverOptions TIGHT = DEFAULTS.withTolerance(1e-15).withMaxIterations(10_000);
    private static final Key<RealVector> KEY = Symbol.of('b', RealVector.SPACE).at(0);

    /** One solve, and whether it found the known solution. */
    record Run(String name, boolean solved, Solution solution) {
        boolean isConvergedMiss() {
            return !solved && solution.summary().converged();
        }
    }

    private LeastSquaresStudy() {}

    /** Runs the classic problems, and NIST's if their folder is given. */
    public static void main(String[] args) throws IOException {
        for (SolverOptions options : List.of(DEFAULTS, TIGHT)) {
            if (args.length > 0) {
                print("NIST", options, nist(Path.of(args[0]), options));
            }
            print("Moré, Garbow and Hillstrom", options, classic(options, 1, 10, 100));
        }
    }

    /** Both initial guesses of each file. A run is solved if every parameter has four certified digits. */
    static List<Run> nist(Path folder, SolverOptions options) throws IOException {
        List<Run> runs = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".dat"))
                    .sorted()
                    .toList()) {
                NistProblem problem = NistProblem.read(file);
                double[] certified = problem.column(2);
                for (int guess = 0; guess < 2; guess++) {
                    Solution solution =
                            solve(problem::error, problem.observations().size(), problem.column(guess), options);
                    RealVector found = solution.values().get(KEY);
                    boolean solved = IntStream.range(0, certified.length)
                            .allMatch(k -> Math.abs(found.get(k) / certified[k] - 1) <= 1e-4);
                    runs.add(new Run(problem.name() + " from guess " + (guess + 1), solved, solution));
                }
            }
        }
        return runs;
    }

    /** Multiples of each standard guess, or a constant where that is zero. A run is solved if it has the lowest chi2. */
    static List<Run> classic(SolverOptions options, int... multiples) {
        List<Run> runs = new ArrayList<>();
        for (ClassicProblems.Problem problem : ClassicProblems.ALL) {
            boolean zero = Arrays.stream(problem.guess()).allMatch(entry -> entry == 0);
            for (int multiple : multiples) {
                double[] guess = Arrays.stream(problem.guess())
                        .map(entry -> zero && multiple > 1 ? multiple : multiple * entry)
                        .toArray();
                Solution solution = solve(problem.row(), problem.rows(), guess, options);
                boolean solved = solution.summary().finalChi2() <= problem.minimum() * (1 + 1e-3) + 1e-10;
                runs.add(new Run(problem.name() + " from " + multiple + " x0", solved, solution));
            }
        }
        return runs;
    }

    private static Solution solve(ClassicProblems.Row row, int rows, double[] guess, SolverOptions options) {
        FactorGraph graph = new FactorGraph();
        IntStream.rangeClosed(1, rows)
                .forEach(i -> graph.add(
                        UnaryResidual.<RealVector>of(1, x -> new double[] {row.at(x.toArray(), i)}),
                        Noise.ofSigmas(1),
                        KEY));
        return LevenbergMarquardt.with(options).solve(graph, new Values().insert(KEY, RealVector.of(guess)));
    }

    private static void print(String title, SolverOptions options, List<Run> runs) {
        System.out.printf(
                Locale.ROOT,
                "%s, tolerance %.0e: %d of %d solved, of which %d are not called converged; %d misses are called converged%n",
                title,
                options.tolerance(),
                runs.stream().filter(Run::solved).count(),
                runs.size(),
                runs.stream()
                        .filter(run -> run.solved() && !run.solution().summary().converged())
                        .count(),
                runs.stream().filter(Run::isConvergedMiss).count());
        for (Run run : runs) {
            Summary summary = run.solution().summary();
            if (!run.solved() || !summary.converged()) {
                System.out.printf(
                        Locale.ROOT,
                        "  %-34s %-6s %-14s %5d iterations, chi2 %.6g at %s%n",
                        run.name(),
                        run.solved() ? "solved" : "missed",
                        summary.status(),
                        summary.iterations(),
                        summary.finalChi2(),
                        Arrays.stream(run.solution().values().get(KEY).toArray())
                                .mapToObj(entry -> String.format(Locale.ROOT, "%.4g", entry))
                                .toList());
            }
        }
    }
}
