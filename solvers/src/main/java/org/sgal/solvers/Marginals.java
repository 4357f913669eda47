package org.sgal.solvers;

import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.covariance.Covariances;
import org.sgal.solvers.internal.diagnosis.JacobianAudit;
import org.sgal.solvers.internal.diagnosis.StopMessage;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/**
 * The covariances of a solved graph, for errors on the right: {@code F Exp(δ)}. A frame's rows are its
 * {@link Values#components} in tangent order.
 *
 * <p>They are relative to the anchors, so what is fixed or held as an anchor has zero rows. A component that an
 * unobservable direction moves has an infinite variance and no covariance with others. Finite variances are right to 1 %
 * unless {@link #warnings} says otherwise. Not for several threads at once.
 */
public final class Marginals {
    private final Variables variables;
    private final Covariances covariances;
    private final List<Unobservable> unobservable;
    private final Optional<String> wrongJacobian;

    private Marginals(NormalEquations equations, Covariances covariances, Optional<String> wrongJacobian) {
        variables = equations.objective().problem().variables();
        this.covariances = covariances;
        this.wrongJacobian = wrongJacobian;
        unobservable = DiagnosisBuilder.sorted(variables, List.of(), equations.unobservable());
    }

    /** Computes the covariance of every variable, on all cores. */
    public static Marginals of(FactorGraph graph, Values values) {
        return of(graph, values, SolverOptions.defaults().threads());
    }

    /**
     * The same on a number of threads.
     *
     * @throws IllegalArgumentException if a factor is not finite at the values
     * @throws TooLargeException if the Cholesky factor and its selected inverse will not fit in memory
     */
    public static Marginals of(FactorGraph graph, Values values, int threads) {
        SolverOptions options = SolverOptions.defaults().withThreads(threads);
        Anchors anchors = new Anchors(Problem.of(graph.factors(), new Variables(values)));
        Problem problem = anchors.anchoredWhereFloating();
        double[] state = problem.variables().givenState();
        try (Workers workers = new Workers(threads)) {
            NormalEquations equations = new NormalEquations(new Objective(problem, workers), new Stopwatch());
            if (!equations.examine(state)) {
                MinimizerResult failure = new MinimizerResult(state, Double.NaN, Status.NOT_FINITE, List.of());
                throw new IllegalArgumentException(StopMessage.of(failure, equations.objective(), options));
            }
            return new Marginals(
                    equations, new Covariances(equations, state), JacobianAudit.blame(equations.objective(), state));
        }
    }

    /** One variable's covariance. */
    public DMatrixRMaj covariance(Key<?> key) {
        return covariances.of(indexOf(key));
    }

    /**
     * The joint covariance of some variables, with their rows in the order of the keys. Each row costs one triangular
     * solve.
     *
     * @throws TooLargeException if the result will not fit in memory
     */
    public DMatrixRMaj joint(Key<?>... keys) {
        int[] indices = new int[keys.length];
        for (int k = 0; k < keys.length; k++) {
            indices[k] = indexOf(keys[k]);
        }
        return covariances.joint(indices);
    }

    /** The directions that no factor constrains. */
    public List<Unobservable> unobservable() {
        return unobservable;
    }

    /** Why these covariances, joint ones included, may be off by more than 1 %. It is empty if they are not. */
    public List<Finding> findings() {
        if (wrongJacobian.isPresent()) {
            return List.of(Finding.of(
                    SmootherCode.COVARIANCE_FROM_WRONG_JACOBIAN,
                    "the covariances may be wrong, since ",
                    wrongJacobian.get()));
        }
        if (covariances.isReliable()) {
            return List.of();
        }
        Key<?> weakest = variables.key(covariances.weakest());
        return List.of(Finding.of(
                        SmootherCode.COVARIANCE_IMPRECISE,
                        "rounding may have changed the covariances by more than 1 %: ",
                        weakest,
                        " is constrained far more tightly to its neighbours than to the anchor; add a prior near it, or loosen the stiffest factors")
                .about(weakest));
    }

    /** The message of each of the {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings());
    }

    private int indexOf(Key<?> key) {
        int v = variables.indexOf(key);
        if (v < 0) {
            throw new IllegalArgumentException("the values hold no " + key.type() + " " + key + "; check the key");
        }
        return v;
    }
}
