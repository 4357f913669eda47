package org.sgal.solvers.internal.incremental.optimize;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sgal.graph.Finding;
import org.sgal.solvers.SolverCode;
import org.sgal.solvers.internal.incremental.tree.Clique;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;

/** Follows chi2 against its degrees of freedom, and reports measurements that contradict each other. */
public final class FitMonitor {
    /** Stated noise is often off by a factor of two or three, so only a chi2 far above its expectation counts. */
    private static final double POOR_FIT = 10;

    private static final int NAMED = 3;

    private double chi2, previousChi2, lastDecrease;
    private long degreesOfFreedom, previousDegrees, addedDegrees;
    private List<Clique> solved = List.of();
    /** The worst factors of the last finding. Later updates may not touch them. */
    private List<FactorTerm> worst = List.of();

    FitMonitor() {}

    public double chi2() {
        return chi2;
    }

    public long degreesOfFreedom() {
        return degreesOfFreedom;
    }

    /** By how much the last iteration has lowered chi2. */
    double lastDecrease() {
        return lastDecrease;
    }

    /** Call before a change that adds so many more rows than unknowns. */
    void begin(long added) {
        addedDegrees = added;
        previousChi2 = chi2;
        previousDegrees = degreesOfFreedom;
    }

    void measure(double newChi2, long newDegrees, List<Clique> cliques) {
        lastDecrease = chi2 - newChi2;
        chi2 = Math.max(0, newChi2);
        degreesOfFreedom = newDegrees;
        solved = cliques;
    }

    /** Whether the current change has raised chi2 by far more than its new rows explain. */
    boolean hasJumped() {
        return isPoor(chi2 - previousChi2, addedDegrees);
    }

    private static boolean isPoor(double cost, long degrees) {
        return !(cost <= POOR_FIT * (Math.max(0, degrees) + 2));
    }

    /** A finding if the whole fit is poor, or the last change is against the noise that the residuals showed before. */
    public Optional<Finding> poorFit() {
        double variance = Math.max(1, previousChi2 / (double) Math.max(1, previousDegrees));
        if (!isPoor(chi2, degreesOfFreedom) && !isPoor((chi2 - previousChi2) / variance, addedDegrees)) {
            return Optional.empty();
        }
        worst = Stream.concat(worst.stream(), solved.stream().flatMap(clique -> clique.terms.stream()))
                .filter(term -> term.live)
                .distinct()
                .map(term -> Map.entry(term, term.predictedCost()))
                .sorted(Map.Entry.<FactorTerm, Double>comparingByValue().reversed())
                .limit(NAMED)
                .map(Map.Entry::getKey)
                .toList();
        Finding finding = Finding.of(
                        SolverCode.POOR_FIT,
                        String.format(
                                Locale.ROOT,
                                "chi2 went from %.4g to %.4g, for %d degrees of freedom: the measurements contradict each other, or their noise is understated; check the signs, units and axes of the worst factors: ",
                                previousChi2,
                                chi2,
                                degreesOfFreedom),
                        worst.stream()
                                .map(term -> String.format(Locale.ROOT, "%s with %.4g", term, term.predictedCost()))
                                .collect(Collectors.joining("; ")))
                .with("chi2", chi2)
                .with("degrees_of_freedom", degreesOfFreedom);
        return Optional.of(
                worst.isEmpty()
                        ? finding
                        : finding.about(worst.getFirst().factor).with("handle", worst.getFirst().handle));
    }
}
