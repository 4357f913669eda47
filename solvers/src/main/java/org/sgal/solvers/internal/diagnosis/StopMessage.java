package org.sgal.solvers.internal.diagnosis;

import java.util.Arrays;
import java.util.Optional;
import org.sgal.solvers.SolverOptions;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.linearize.Retraction;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.FactorJacobian;
import org.sgal.solvers.internal.problem.Problem;

/** Says why a solve stopped and, if it failed, which factor is to blame. */
public final class StopMessage {

    private static final double NEAR_EDGE = 1e-4;

    private StopMessage() {}

    public static String of(MinimizerResult outcome, Objective objective, SolverOptions options) {
        return switch (outcome.status()) {
            case CONVERGED -> "a further step would lower chi2 by less than the tolerance";
            case EVALUATED -> "the given values were evaluated and not changed";
            case MAX_ITERATIONS ->
                "not converged after " + options.maxIterations()
                        + " iterations; allow more, or solve again from this result";
            case CANCELLED -> "cancelled before it converged; the values are the best so far";
            case NO_PROGRESS ->
                "no step lowered the cost; "
                        + blameDomain(objective, outcome.state())
                                .or(() -> JacobianAudit.blame(objective, outcome.state()))
                                .orElse(
                                        "test your own factors with JacobianChecker.verify, or start nearer to the solution");
            case NOT_FINITE -> blameNotFinite(objective.problem(), outcome.state());
        };
    }

    /** Looks for a residual that is not defined a little further downhill. */
    private static Optional<String> blameDomain(Objective objective, double[] state) {
        double[] step = new double[objective.layout().dimension()], beyond = new double[state.length];
        objective.linearize(state, step, null);
        Arrays.setAll(step, k -> -NEAR_EDGE * Math.signum(step[k]));
        Problem problem = objective.problem();
        boolean finite = Retraction.apply(objective, state, step, beyond);
        for (int f = 0; finite && f < problem.factorCount(); f++) {
            String undefined = FactorJacobian.undefinedBecause(problem, f, beyond);
            if (!undefined.isEmpty()) {
                return Optional.of(problem.describe(f) + " is not defined just beyond these values: " + undefined
                        + "; start from others, or choose a variable that cannot leave the domain");
            }
        }
        return Optional.empty();
    }

    private static String blameNotFinite(Problem problem, double[] state) {
        for (int f = 0; f < problem.factorCount(); f++) {
            String undefined = FactorJacobian.undefinedBecause(problem, f, state);
            if (!undefined.isEmpty()) {
                return problem.describe(f) + " is not defined at the start: " + undefined
                        + "; start from other values, or remove it";
            }
            double[] columns = FactorJacobian.columns(problem, f, state);
            for (int k = 0; k < columns.length; k++) {
                if (!Double.isFinite(columns[k])) {
                    String where = k < problem.factor(f).noise().dimension() ? "error" : "Jacobian";
                    return problem.describe(f) + " has " + columns[k] + " in its " + where
                            + "; check its formula and its variables' values";
                }
            }
            if (!Double.isFinite(problem.factor(f).noise().chi2(columns))) {
                return problem.describe(f) + " has a chi2 beyond the range of doubles; check its units and its noise";
            }
        }
        return "chi2 or its derivatives are beyond the range of doubles; check the units of the values and the noise";
    }
}
