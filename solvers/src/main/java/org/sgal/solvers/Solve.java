package org.sgal.solvers;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.diagnosis.CameraCheck;
import org.sgal.solvers.internal.diagnosis.Findings;
import org.sgal.solvers.internal.diagnosis.JacobianAudit;
import org.sgal.solvers.internal.diagnosis.StiffnessCheck;
import org.sgal.solvers.internal.diagnosis.StopCause;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.initialize.MultiStart;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.Minimizer;
import org.sgal.solvers.internal.minimize.MinimizerOptions;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.outliers.Classification;
import org.sgal.solvers.internal.outliers.OutlierSearch;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/** One solve, stage by stage: fix the gauge, reject outliers, initialize, minimize, diagnose. */
final class Solve {
    private final FactorGraph graph;
    private final Values start;
    private final SolverOptions options;
    private final MinimizerOptions settings;
    private final Workers workers;
    private final Stopwatch stopwatch = new Stopwatch();
    private final List<FactorFit> outliers = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();
    private boolean ambiguous;
    private @Nullable NormalEquations equations;

    private Solve(FactorGraph graph, Values start, SolverOptions options, boolean damps, Workers workers) {
        this.graph = graph;
        this.start = start;
        this.options = options;
        this.workers = workers;
        settings = new MinimizerOptions(damps, options.maxIterations(), options.tolerance(), options.listener());
    }

    static Solution run(FactorGraph graph, Values start, SolverOptions options, boolean damps) {
        try (Workers workers = new Workers(options.threads())) {
            return new Solve(graph, start, options, damps, workers).run();
        }
    }

    private Solution run() {
        Problem whole = Problem.of(graph.factors(), new Variables(start));
        double[] given = whole.variables().givenState();
        Anchors anchors = new Anchors(whole);
        Objective objective = new Objective(anchors.anchored(), workers);
        stopwatch.enter(Phase.LINEARIZATION);
        double initialChi2 = objective.cost(given);
        if (options.maxIterations() == 0) {
            Status status = Double.isFinite(initialChi2) ? Status.EVALUATED : Status.NOT_FINITE;
            return finish(anchors, objective, new MinimizerResult(given, initialChi2, status, List.of()), initialChi2);
        }
        return options.rejectsOutliers() && Double.isFinite(initialChi2)
                ? runWithoutOutliers(whole, initialChi2)
                : finish(anchors, objective, minimize(objective, given, initialChi2), initialChi2);
    }

    private Solution runWithoutOutliers(Problem whole, double initialChi2) {
        Classification found = OutlierSearch.classify(whole, options.trusted(), settings, workers, stopwatch);
        stopwatch.enter(Phase.SETUP);
        Anchors anchors = new Anchors(whole.subset(found.inliers()));
        Objective objective = new Objective(anchors.anchored(), workers);
        double cost = objective.cost(found.state());
        MinimizerResult outcome = found.completed()
                ? Minimizer.minimize(equations(objective), found.state(), settings, stopwatch)
                : new MinimizerResult(found.state(), cost, found.status(), List.of());
        for (int f = 0; f < whole.factorCount(); f++) {
            if (!found.inliers()[f]) {
                Factor factor = whole.factor(f);
                outliers.add(
                        new FactorFit(f, factor, factor.noise().chi2(FactorJacobian.error(whole, f, outcome.state()))));
            }
        }
        ambiguous = found.ambiguous();
        findings.addAll(found.findings());
        return finish(anchors, objective, outcome, initialChi2);
    }

    private MinimizerResult minimize(Objective objective, double[] state, double cost) {
        return options.initialization() == Initialization.AUTO
                ? MultiStart.solve(equations(objective), state, cost, settings, stopwatch)
                : Minimizer.minimize(equations(objective), state, settings, stopwatch);
    }

    private Solution finish(Anchors anchors, Objective objective, MinimizerResult reached, double initialChi2) {
        stopwatch.enter(Phase.DIAGNOSIS);
        MinimizerResult outcome = checkJacobians(objective, reached);
        Problem problem = objective.problem();
        Values values = problem.variables().toValues(outcome.state());
        CameraCheck cameras = new CameraCheck(problem, start, values);
        findings.addAll(cameras.findings());
        Optional<Finding> impossible = outcome.isFinal() ? cameras.failure() : Optional.empty();
        if (impossible.isPresent()) {
            outcome = outcome.withStatus(Status.NO_PROGRESS);
        }
        boolean examinable = outcome.status() != Status.NOT_FINITE && !cameras.hasPointInCamera();
        if (examinable && equations != null && outcome.status() != Status.CANCELLED) {
            StiffnessCheck.finding(equations).ifPresent(findings::add);
        }
        List<Unobservable> unobservable = examinable
                        && !NormalEquations.isStructurallyObservable(problem)
                        && equations(objective).examine(outcome.state())
                ? equations(objective).unobservable()
                : List.of();
        stopwatch.enter(Phase.DIAGNOSIS);
        addCaveats(problem, values, cameras);
        Diagnosis diagnosis = DiagnosisBuilder.diagnose(objective, outcome, anchors, unobservable, findings);
        Optional<Finding> failure =
                impossible.isPresent() ? impossible : StopCause.of(outcome, objective, options.maxIterations());
        stopwatch.enter(Phase.SETUP);
        String kernel = equations == null ? "none" : equations.cholesky().kernelName();
        Summary.Effort effort = new Summary.Effort(outcome.history(), stopwatch.totals(), workers.threads(), kernel);
        return new Solution(
                graphOf(problem),
                values,
                new Summary(outcome.status(), failure, initialChi2, diagnosis, outliers, ambiguous, effort));
    }

    /** A solve that converged only because a Jacobian is wrong has made no progress. */
    private MinimizerResult checkJacobians(Objective objective, MinimizerResult outcome) {
        boolean hidden = outcome.status() == Status.CONVERGED
                && objective.generalFactorCount() > 0
                && JacobianAudit.hidesDecrease(
                        objective,
                        outcome.state(),
                        equations(objective).diagonal(),
                        Math.max(options.tolerance(), SolverOptions.defaults().tolerance()) * (1 + outcome.cost()));
        return hidden ? outcome.withStatus(Status.NO_PROGRESS) : outcome;
    }

    /** Reports the first caveat of each class of residual, and counts the others. */
    private void addCaveats(Problem problem, Values values, CameraCheck cameras) {
        Map<Class<?>, List<Finding>> byClass = new LinkedHashMap<>();
        for (int f = 0; f < problem.factorCount(); f++) {
            Factor factor = problem.factor(f);
            Optional<String> caveat =
                    cameras.covers(f) ? Optional.empty() : factor.residual().caveat(factor.keys(), values);
            if (caveat.isPresent()) {
                byClass.computeIfAbsent(factor.residual().getClass(), any -> new ArrayList<>())
                        .add(Findings.aboutFactor(SolverCode.RESIDUAL_CAVEAT, problem, f, caveat.get()));
            }
        }
        for (List<Finding> caveats : byClass.values()) {
            String others = caveats.size() > 1 ? " (and " + (caveats.size() - 1) + " more like it)" : "";
            findings.add(caveats.getFirst().between("", others).with("count", caveats.size()));
        }
    }

    /** Made on first use, because a graph that is only evaluated seldom needs a Cholesky factor. */
    private NormalEquations equations(Objective objective) {
        if (equations == null) {
            equations = new NormalEquations(objective, stopwatch);
        }
        return equations;
    }

    private FactorGraph graphOf(Problem problem) {
        FactorGraph kept = new FactorGraph(graph.epochNanos());
        IntStream.range(0, problem.factorCount()).mapToObj(problem::factor).forEach(kept::add);
        return kept;
    }
}
