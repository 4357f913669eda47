package org.sgal.solvers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import org.sgal.graph.Finding;
import org.sgal.graph.Noise;
import org.sgal.graph.internal.dense.NullSpace;
import org.sgal.solvers.internal.diagnosis.DistantPoints;
import org.sgal.solvers.internal.diagnosis.Findings;
import org.sgal.solvers.internal.gauge.Anchors;
import org.sgal.solvers.internal.initialize.MirrorImages;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.minimize.MinimizerResult;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** Builds the diagnosis of a result, with its findings. */
final class DiagnosisBuilder {
    private static final int WORST_FACTORS = 10;

    private DiagnosisBuilder() {}

    /** Takes the null space of the normal equations, and the findings of earlier stages. */
    static Diagnosis diagnose(
            Objective objective,
            MinimizerResult outcome,
            Anchors anchors,
            List<Unobservable> nullSpace,
            List<Finding> earlier) {
        Problem problem = objective.problem();
        double chi2 = objective.cost(outcome.state());
        long freedom = problem.degreesOfFreedom() - rowsWithoutWeight(problem) + nullSpace.size();
        List<ConnectedPart> parts = anchors.parts();
        List<Unobservable> distant = DistantPoints.among(nullSpace, problem, outcome.state()),
                unconstrained = new ArrayList<>(nullSpace);
        unconstrained.removeAll(new HashSet<>(distant));
        List<Unobservable> unobservable = sorted(problem.variables(), anchors.unobservable(), unconstrained);
        List<FactorFit> worst = worst(problem, objective.factorChi2());
        List<Finding> findings = new ArrayList<>(earlier);
        if (parts.size() > 1) {
            findings.add(describeParts(parts));
        }
        List<?> atInfinity =
                distant.stream().map(Unobservable::variable).distinct().toList();
        Findings.aboutPoints(
                        SolverCode.POINT_AT_INFINITY,
                        atInfinity,
                        (atInfinity.size() == 1 ? "fits" : "fit") + " best infinitely far away",
                        "use the direction of such a point, and not its distance")
                .ifPresent(findings::add);
        Findings.aboutPoints(
                        SolverCode.MIRROR_AMBIGUITY,
                        MirrorImages.find(problem, outcome.state()),
                        "may be at the mirror image, across the line or plane from which the ranges were taken",
                        "add a range from elsewhere, a bearing or a prior")
                .ifPresent(findings::add);
        if (!unobservable.isEmpty()) {
            findings.add(describeUnobservable(unobservable));
        }
        if (outcome.status() == Status.CONVERGED && outcome.isFarAboveNoise(freedom)) {
            findings.add(Finding.of(
                            SolverCode.POOR_FIT,
                            String.format(
                                    Locale.ROOT,
                                    "chi2 is %.4g for %d degrees of freedom: the noise is understated, some factors are outliers, or"
                                            + " this is a local minimum that another initial guess may avoid; the worst is factor %d, %s, with %.4g",
                                    chi2,
                                    freedom,
                                    worst.getFirst().index(),
                                    worst.getFirst().factor(),
                                    worst.getFirst().chi2()))
                    .with("chi2", chi2)
                    .with("degrees_of_freedom", freedom)
                    .with("factor", worst.getFirst().index()));
        }
        return new Diagnosis(parts, unobservable, worst, chi2, freedom, findings);
    }

    /** Both lists as one, in the order of the variables. */
    static List<Unobservable> sorted(Variables variables, List<Unobservable> held, List<Unobservable> nullSpace) {
        List<Unobservable> all = new ArrayList<>(held);
        all.addAll(nullSpace);
        if (all.size() > 1) {
            all.sort(Comparator.comparingInt((Unobservable found) -> variables.indexOf(found.variable()))
                    .thenComparing(Unobservable::part));
        }
        return List.copyOf(all);
    }

    private static long rowsWithoutWeight(Problem problem) {
        long sum = 0;
        for (int f = 0; f < problem.factorCount(); f++) {
            Noise noise = problem.factor(f).noise();
            int size = noise.dimension();
            sum += noise.isDefinite()
                    ? 0
                    : NullSpace.of(noise.information().data, 0, size, size).size();
        }
        return sum;
    }

    private static List<FactorFit> worst(Problem problem, double[] chi2) {
        List<FactorFit> worst = new ArrayList<>();
        for (int f = 0; f < chi2.length; f++) {
            int place = worst.size();
            // Double.compare puts NaN above all numbers.
            while (place > 0 && Double.compare(chi2[f], worst.get(place - 1).chi2()) > 0) {
                place--;
            }
            if (place < WORST_FACTORS) {
                worst.add(place, new FactorFit(problem.givenIndex(f), problem.factor(f), chi2[f]));
                if (worst.size() > WORST_FACTORS) {
                    worst.remove(WORST_FACTORS);
                }
            }
        }
        return worst;
    }

    private static Finding describeParts(List<ConnectedPart> parts) {
        List<String> names = parts.stream()
                .map(part -> part.anchor()
                        + (part.variables() == 1 ? " alone" : " with " + (part.variables() - 1) + " more"))
                .toList();
        return Finding.of(
                        SolverCode.DISCONNECTED_GRAPH,
                        "the graph has " + parts.size() + " connected components, each with its own anchor ("
                                + Findings.list(names) + "); add factors between them if they belong together")
                .with("count", parts.size());
    }

    private static Finding describeUnobservable(List<Unobservable> unobservable) {
        List<String> names =
                unobservable.stream().map(Unobservable::toString).distinct().toList();
        int count = unobservable.size();
        return Finding.of(
                        SolverCode.UNOBSERVABLE,
                        "no factor constrains " + count
                                + (count == 1
                                        ? " direction, which keeps its initial value ("
                                        : " directions, which keep their initial values (")
                                + Findings.list(names) + "); add a prior or a measurement, or fix what is known")
                .about(unobservable.getFirst().variable())
                .with("count", count);
    }
}
