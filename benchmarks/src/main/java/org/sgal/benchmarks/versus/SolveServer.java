package org.sgal.benchmarks.versus;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.solvers.Initialization;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Marginals;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Solution;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.Summary;
import org.sgal.solvers.internal.covariance.Covariances;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/** The program inside a {@link WarmJvm}: it answers each line of JSON with one. It keeps only the files it has read. */
final class SolveServer {
    enum Job {
        SOLVE_FROM_FILE,
        SOLVE_WITH_DEFAULTS,
        /** From the file's values, with every factor behind a user's own residual. */
        SOLVE_OWN_FACTORS,
        /** The Cholesky factorization of one iteration. */
        FACTORIZATION,
        /** From the Cholesky factor to the covariances of all variables. */
        SELECTED_INVERSE,
        /** From the graph and its values to the covariances of all variables. */
        ALL_MARGINALS
    }

    record Request(Job job, String graph, int threads, double seconds) {}

    /** {@code fingerprint} is a hash of the bits of the result. */
    record Reply(double seconds, double chi2, int iterations, long fingerprint, String phases) {}

    private SolveServer() {}

    public static void main(String[] arguments) throws IOException {
        Gson gson = new Gson();
        Map<String, GraphFile> files = new HashMap<>();
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            Request request = gson.fromJson(line, Request.class);
            GraphFile file = files.get(request.graph);
            if (file == null) {
                file = GraphFile.read(Path.of(request.graph));
                files.put(request.graph, file);
            }
            List<Reply> runs = new ArrayList<>();
            long start = System.nanoTime();
            do {
                runs.add(run(request, file));
            } while (secondsSince(start) < request.seconds);
            runs.sort(Comparator.comparingDouble(Reply::seconds));
            System.out.println(gson.toJson(runs.get(runs.size() / 2)));
        }
    }

    private static Reply run(Request request, GraphFile file) {
        SolverOptions defaults = SolverOptions.defaults().withThreads(request.threads);
        SolverOptions fromFile = defaults.withInitialization(Initialization.GIVEN);
        return switch (request.job) {
            case SOLVE_FROM_FILE -> solve(file.graph(), file, fromFile);
            case SOLVE_OWN_FACTORS -> solve(OwnFactors.of(file.graph()), file, fromFile);
            case SOLVE_WITH_DEFAULTS -> solve(file.graph(), file, defaults);
            case FACTORIZATION -> factorization(file, fromFile);
            case SELECTED_INVERSE -> selectedInverse(file);
            case ALL_MARGINALS -> marginals(file, request.threads);
        };
    }

    private static Reply solve(FactorGraph graph, GraphFile file, SolverOptions options) {
        long start = System.nanoTime();
        Solution solution = LevenbergMarquardt.with(options).solve(graph, file.values());
        double seconds = secondsSince(start);
        Summary summary = solution.summary();
        List<String> phases = new ArrayList<>();
        for (Phase phase : Phase.values()) {
            phases.add(Long.toString(Math.round(100 * summary.seconds(phase) / seconds)));
        }
        return new Reply(
                seconds,
                summary.finalChi2(),
                summary.iterations(),
                fingerprint(solution.values()),
                String.join(" | ", phases));
    }

    private static Reply factorization(GraphFile file, SolverOptions options) {
        Summary summary = LevenbergMarquardt.with(options.withMaxIterations(1))
                .solve(file.graph(), file.values())
                .summary();
        return new Reply(summary.seconds(Phase.FACTORIZATION), summary.finalChi2(), 1, 0, "");
    }

    private static Reply selectedInverse(GraphFile file) {
        Problem problem = Problem.of(file.graph().factors(), new Variables(file.values()));
        Objective objective = new Objective(new Anchors(problem).anchored(), new Workers(1));
        NormalEquations equations = new NormalEquations(objective, new Stopwatch());
        double[] state = problem.variables().givenState();
        equations.examine(state);
        long start = System.nanoTime();
        Covariances covariances = new Covariances(equations, state);
        return new Reply(
                secondsSince(start),
                0,
                0,
                Double.doubleToLongBits(
                        covariances.of(problem.variables().key(0)).get(0)),
                "");
    }

    private static Reply marginals(GraphFile file, int threads) {
        long start = System.nanoTime();
        Marginals marginals = Marginals.of(file.graph(), file.values(), threads);
        long fingerprint = 0;
        for (Key<?> key : file.values().keys()) {
            fingerprint += Double.doubleToLongBits(marginals.covariance(key).get(0));
        }
        return new Reply(secondsSince(start), 0, 0, fingerprint, "");
    }

    private static long fingerprint(Values values) {
        long hash = 0;
        for (Key<?> key : values.keys()) {
            hash = 1_000_003 * hash + values.get(key).hashCode();
        }
        return hash;
    }

    private static double secondsSince(long start) {
        return (System.nanoTime() - start) * 1e-9;
    }
}
