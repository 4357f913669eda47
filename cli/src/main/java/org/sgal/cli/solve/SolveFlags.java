package org.sgal.cli.solve;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.UsageException;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.solvers.GaussNewton;
import org.sgal.solvers.Initialization;
import org.sgal.solvers.IterationListener;
import org.sgal.solvers.LevenbergMarquardt;
import org.sgal.solvers.Solver;
import org.sgal.solvers.SolverOptions;
import picocli.CommandLine.Option;

/** The flags that decide the result of a solve. */
public final class SolveFlags {
    enum Method {
        LM,
        GN
    }

    enum Start {
        AUTO,
        FILE
    }

    @Option(names = "--method", paramLabel = "lm|gn", description = "Levenberg-Marquardt (default) or Gauss-Newton.")
    private Method method = Method.LM;

    @Option(
            names = "--init",
            paramLabel = "auto|file",
            description = "Find a start from the measurements (default), or start from the stored values.")
    private Start start = Start.AUTO;

    @Option(
            names = "--max-iterations",
            paramLabel = "N",
            description = "The most steps to try (default: ${DEFAULT-VALUE}). 0 only evaluates the stored values.")
    private int maxIterations = SolverOptions.defaults().maxIterations();

    @Option(
            names = "--loss",
            paramLabel = "NAME[:SCALE]",
            converter = LossChoice.Parser.class,
            description = "Put every factor under a robust loss: huber, cauchy, tukey, geman-mcclure, dcs or none."
                    + " SCALE is in standard deviations; for dcs it is a chi2.")
    private @Nullable LossChoice loss;

    @Option(
            names = "--reject-outliers",
            description = "Find false loop closures, list them and solve without them. Odometry is trusted.")
    private boolean rejectOutliers;

    @Option(
            names = "--marginals",
            paramLabel = "all|KEY",
            split = ",",
            description = "Give the covariances of all variables, or of some, such as x0,x12.")
    private List<String> marginals = new ArrayList<>();

    /** Refuses values that no graph could use. */
    public void validate() {
        UsageException.requireWithin(0, Integer.MAX_VALUE, maxIterations, "--max-iterations");
        for (String name : marginals) {
            if (!isAll(name)) {
                id(name);
            }
        }
    }

    Solver solver(int threads, IterationListener listener) {
        SolverOptions options = SolverOptions.defaults()
                .withMaxIterations(maxIterations)
                .withInitialization(start == Start.AUTO ? Initialization.AUTO : Initialization.GIVEN)
                .withOutlierRejection(rejectOutliers)
                .withThreads(threads)
                .withListener(listener);
        return method == Method.LM ? LevenbergMarquardt.with(options) : GaussNewton.with(options);
    }

    FactorGraph withLoss(FactorGraph graph) {
        return loss == null ? graph : loss.applyTo(graph);
    }

    boolean rejectsOutliers() {
        return rejectOutliers;
    }

    boolean wantsMarginals() {
        return !marginals.isEmpty();
    }

    /** The variables whose covariances were asked for. */
    List<Key<?>> marginalKeys(Values values) {
        List<Key<?>> keys = new ArrayList<>();
        for (String name : marginals) {
            if (isAll(name)) {
                return values.keys();
            }
            Key<?> key = values.find(id(name));
            if (key == null) {
                String example = values.size() == 0
                        ? ""
                        : "; its keys look like " + values.keys().get(0);
                throw new UsageException(
                        "--marginals names " + name + ", but the graph has no such variable" + example);
            }
            keys.add(key);
        }
        return keys;
    }

    private static boolean isAll(String name) {
        return name.strip().equalsIgnoreCase("all");
    }

    private static long id(String name) {
        try {
            return Key.parseId(name.strip());
        } catch (IllegalArgumentException e) {
            throw new UsageException("--marginals takes 'all' or keys such as 7 or x12, not '" + name + "'");
        }
    }

    @Override
    public String toString() {
        return method + " " + start + " " + maxIterations + " " + loss + " " + rejectOutliers + " " + marginals;
    }
}
