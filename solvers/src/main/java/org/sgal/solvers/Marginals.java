package org.sgal.solvers;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.solvers.internal.covariance.Covariances;
import org.sgal.solvers.internal.diagnosis.JacobianAudit;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * The covariances of a solved graph, for errors on the right: {@code F Exp(δ)}. The rows of an element of SGal(3) are its
 * {@link Values#components} in tangent order.
 *
 * <p>They are relative to the anchors, so what is fixed or held as an anchor has zero rows. A component that an
 * unobservable direction moves has an infinite variance and no covariance with others. Finite variances are right to 1 %
 * unless {@link #findings} says otherwise. Not for several threads at once.
 */
public final class Marginals {
    private final Covariances covariances;
    private final List<Unobservable> unobservable;
    private final List<Finding> findings;

    private Marginals(NormalEquations equations) {
        Variables variables = equations.objective().problem().variables();
        covariances = new Covariances(equations, variables.givenState());
        unobservable = DiagnosisBuilder.sorted(variables, List.of(), equations.unobservable());
        findings = JacobianAudit.wrongJacobian(equations.objective(), variables.givenState())
                .map(cause -> cause.between("the covariances may be wrong, since ", ""))
                .or(covariances::imprecision)
                .stream()
                .toList();
    }

    /** Computes the covariance of every variable, on all cores. */
    public static Marginals of(FactorGraph graph, Values values) {
        return of(graph, values, SolverOptions.defaults().threads());
    }

    /**
     * Computes the covariance of every variable on a number of threads.
     *
     * @throws IllegalArgumentException if a factor is not finite at the values
     * @throws TooLargeException if the Cholesky factor and its selected inverse will not fit in memory
     */
    public static Marginals of(FactorGraph graph, Values values, int threads) {

        Anchors anchors = new Anchors(Problem.of(graph.factors(), new Variables(values)));
        try (Workers workers =
                new Workers(SolverOptions.defaults().withThreads(threads).threads())) {
            return new Marginals(Covariances.factor(anchors.anchoredWhereFloating(), workers));
        }
    }

    /** One variable's covariance. */
    public DMatrixRMaj covariance(Key<?> key) {
        return covariances.of(key);
    }

    /**
     * The joint covariance of some variables, with their rows in the order of the keys. Each row costs one triangular
     * solve.
     *
     * @throws TooLargeException if the result will not fit in memory
     */
    public DMatrixRMaj joint(Key<?>... keys) {
        return covariances.joint(List.of(keys));
    }

    /** The directions that no factor constrains. */
    public List<Unobservable> unobservable() {
        return unobservable;
    }

    /** Why these covariances, joint ones included, may be off by more than 1 %. It is empty if they are not. */
    public List<Finding> findings() {
        return findings;
    }

    /** The message of each of the {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings());
    }
}
