package org.sgal.solvers;

import java.util.List;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Values;

/** The fit and the observability of a graph at some values. */
public final class Diagnosis {
    private final List<ConnectedPart> parts;
    private final List<Unobservable> unobservable;
    private final List<FactorFit> worstFactors;
    private final double chi2;
    private final long degreesOfFreedom;
    private final List<Finding> findings;

    Diagnosis(
            List<ConnectedPart> parts,
            List<Unobservable> unobservable,
            List<FactorFit> worstFactors,
            double chi2,
            long degreesOfFreedom,
            List<Finding> findings) {
        this.parts = List.copyOf(parts);
        this.unobservable = List.copyOf(unobservable);
        this.worstFactors = List.copyOf(worstFactors);
        this.chi2 = chi2;
        this.degreesOfFreedom = degreesOfFreedom;
        this.findings = List.copyOf(findings);
    }

    /** Examines a graph at these values, and solves nothing. */
    public static Diagnosis of(FactorGraph graph, Values values) {
        return Solve.run(graph, values, SolverOptions.defaults().withMaxIterations(0), false)
                .summary()
                .diagnosis();
    }

    /** The connected components with their anchors, in the order of their first variables. */
    public List<ConnectedPart> parts() {
        return parts;
    }

    /** The directions that no factor constrains, in the order of their variables. */
    public List<Unobservable> unobservable() {
        return unobservable;
    }

    /** Up to ten factors with the highest chi2, the worst first. */
    public List<FactorFit> worstFactors() {
        return worstFactors;
    }

    /** The sum over all factors, with their losses. */
    public double chi2() {
        return chi2;
    }

    /** Measured minus estimated dimensions: the chi2 to expect at the optimum if the noise is stated correctly. */
    public long degreesOfFreedom() {
        return degreesOfFreedom;
    }

    /** What needs attention, each with a {@link SolverCode} or a code of the outlier search. */
    public List<Finding> findings() {
        return findings;
    }

    /** The messages of the {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings);
    }
}
