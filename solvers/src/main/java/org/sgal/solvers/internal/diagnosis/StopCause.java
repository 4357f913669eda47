package org.sgal.solvers.internal.diagnosis;

import java.util.Arrays;
import java.util.Optional;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.linearize.Retraction;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/** Finds the cause of a solve that did not converge, and the factor that is responsible. */
public final class StopCause {
    private StopCause() {}

    /** Why the iteration failed, or nothing if it did not. */
    public static Optional<Finding> of(MinimizerResult result, Objective objective, int maxIterations) {
        return switch (result.status()) {
            case CONVERGED, EVALUATED -> Optional.empty();
            case MAX_ITERATIONS ->
                Optional.of(Finding.of(
                                SolverCode.MAX_ITERATIONS,
                                "not converged after " + maxIterations + " iterations; allow more with ",
                                Setting.of("SolverOptions.withMaxIterations"),
                                ", or solve again from this result")
                        .with("iterations", maxIterations));
            case CANCELLED ->
                Optional.of(Finding.of(
                        SolverCode.CANCELLED, "cancelled before it converged; the values are the best so far"));
            case NO_PROGRESS ->
                Optional.of(domainBoundary(objective, result.state())
                        .or(() -> JacobianAudit.wrongJacobian(objective, result.state()))
                        .or(() -> plateau(objective.problem(), result.plateau()))
                        .orElse(Finding.of(
                                SolverCode.NO_PROGRESS,
                                "use a better initial guess, or test your own factors with JacobianChecker.verify"))
                        .between("no step lowered the cost; ", ""));
            case NOT_FINITE -> Optional.of(notFinite(objective.problem(), result.state()));
        };
    }

    /** Names the first factor that is undefined, NaN or infinite at a state. */
    public static Finding notFinite(Problem problem, double[] state) {
        for (int f = 0; f < problem.factorCount(); f++) {
            String undefined = FactorJacobian.undefinedBecause(problem, f, state);
            if (!undefined.isEmpty()) {
                return Findings.aboutFactor(
                        SolverCode.UNDEFINED_RESIDUAL,
                        problem,
                        f,
                        "is not defined at the initial guess: " + undefined + "; change the guess, or remove it");
            }
            double[] columns = FactorJacobian.columns(problem, f, state);
            for (int k = 0; k < columns.length; k++) {
                if (!Double.isFinite(columns[k])) {
                    String where = k < problem.factor(f).noise().dimension() ? "error" : "Jacobian";
                    return Findings.aboutFactor(
                            SolverCode.NOT_FINITE,
                            problem,
                            f,
                            "has " + columns[k] + " in its " + where + "; check its formula and its variables' values");
                }
            }
            if (!Double.isFinite(problem.factor(f).noise().chi2(columns))) {
                return Findings.aboutFactor(
                        SolverCode.NOT_FINITE,
                        problem,
                        f,
                        "has a chi2 beyond the range of doubles; check its units and its noise");
            }
        }
        return Finding.of(
                SolverCode.NOT_FINITE,
                "chi2 or its derivatives are beyond the range of doubles; check the units of the values and the noise");
    }

    private static Optional<Finding> plateau(Problem problem, int v) {
        return v < 0
                ? Optional.empty()
                : Optional.of(Finding.of(
                                SolverCode.PLATEAU,
                                problem.variables().key(v),
                                " is on a plateau, where the cost does not depend on some of its entries; use a better initial guess, or add a prior")
                        .about(problem.variables().key(v)));
    }

    /** Looks for a residual that is undefined after a short step against the gradient. */
    private static Optional<Finding> domainBoundary(Objective objective, double[] state) {
        double[] step = new double[objective.layout().dimension()], beyond = new double[state.length];
        objective.linearize(state, step, null);
        Arrays.setAll(step, k -> -Tolerances.FOUR_DIGITS * Math.signum(step[k]));
        Problem problem = objective.problem();
        boolean finite = Retraction.apply(objective, state, step, beyond);
        for (int f = 0; finite && f < problem.factorCount(); f++) {
            String undefined = FactorJacobian.undefinedBecause(problem, f, beyond);
            if (!undefined.isEmpty()) {
                return Optional.of(Findings.aboutFactor(
                        SolverCode.DOMAIN_BOUNDARY,
                        problem,
                        f,
                        "is not defined just beyond these values: " + undefined
                                + "; use another initial guess, or a variable that cannot leave the domain"));
            }
        }
        return Optional.empty();
    }
}
