package org.sgal.solvers.internal.incremental.optimize;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.graph.internal.dense.Whitening;
import org.sgal.solvers.internal.incremental.tree.ArrayPool;
import org.sgal.solvers.internal.incremental.tree.Clique;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.RunningSum;
import org.sgal.solvers.internal.incremental.tree.VariableNode;

/**
 * Decides what to relinearize. Unlike iSAM2's threshold on the step, it compares each factor's error at the estimates
 * with the prediction of its linear model, so a rigid motion of the map causes no work. All bounds are in sigmas of
 * the noise that the residuals show, so they have no unit and also suit a stated noise that is far too large.
 */
final class RelinearizationPolicy {
    /** A variable that has moved by less than three sigmas of each of its factors is not checked again. */
    private static final double MOVED = 3 * 3;
    /** One factor's model error may be half a sigma. */
    private static final double MAX_MODEL_ERROR = 0.5 * 0.5;
    /** The sum of all model errors may be this fraction of the whole chi2. */
    private static final double BUDGET = 3e-4;
    /** That sum may always be a tenth of a sigma. */
    private static final double LEAST_BUDGET = 0.1 * 0.1;
    /** A Jacobian is outdated once the error has changed by fifty sigmas, even if the prediction is right. */
    private static final double MAX_STEP_CHI2 = 50 * 50;
    /** A robust weight may be off by this much. Where the error is small, that affects only the covariances. */
    private static final double MAX_WEIGHT_CHANGE = 0.05;
    /**
     * Caps a factor's term in the running sums, which would otherwise keep the rounding error of a poor initial guess.
     * Its inverse is the least variance factor.
     */
    private static final double CAP = 1e6;

    private final Linearizer linearizer;
    private final Set<FactorTerm> invalid = new LinkedHashSet<>();
    private final List<FactorTerm> unchecked = new ArrayList<>();
    private final List<FactorTerm> checked = new ArrayList<>();
    private final RunningSum totalNonlinearCost = new RunningSum();
    private double previousNonlinearCost;
    private boolean concave;
    private double[] predicted = {};
    private double[] residue = {};
    private double fit;
    private double modelError;
    private long degreesOfFreedom;
    private int marginals;
    private long pass;

    RelinearizationPolicy(Linearizer linearizer) {
        this.linearizer = linearizer;
    }

    void add(FactorTerm term) {
        degreesOfFreedom += rank(term.factor.noise());
        marginals += term.handle == FactorTerm.NO_HANDLE ? 1 : 0;
        unchecked.add(term);
    }

    void remove(FactorTerm term) {
        degreesOfFreedom -= rank(term.factor.noise());
        marginals -= term.handle == FactorTerm.NO_HANDLE ? 1 : 0;
        record(term, 0, 0, 0);
        invalid.remove(term);
    }

    void countUnknowns(int change) {
        degreesOfFreedom -= change;
    }

    /** Call after a factor was relinearized. */
    void reset(FactorTerm term) {
        record(term, term.fit, 0, 0);
        invalid.remove(term);
        unchecked.add(term);
    }

    private static int rank(Noise noise) {
        return noise.isDefinite() ? noise.dimension() : Whitening.root(noise).size();
    }

    /** Takes the linear models of all added factors as accurate, and calls none of them. */
    void acceptAll() {
        unchecked.forEach(term -> record(term, term.predictedCost(), 0, 0));
        unchecked.clear();
    }

    /** The rows less the unknowns. */
    long degreesOfFreedom() {
        return degreesOfFreedom;
    }

    /** The decrease of the cost that is not worth another iteration. */
    double tolerance() {
        return Math.max(BUDGET * fit, LEAST_BUDGET * variance());
    }

    /** The change of the cost below which a batch solve stops. */
    double leastChange() {
        return Math.max(fit, 100 * variance()) / CAP;
    }

    /** The true cost minus the linear model's, over all factors as of their last checks. */
    double totalNonlinearCost() {
        return totalNonlinearCost.value();
    }

    /** That difference over the factors of the last check, from before it. */
    double previousNonlinearCost() {
        return previousNonlinearCost;
    }

    /**
     * That difference over the factors of the last check. A short step along a stiff, curved constraint raises the cost, and
     * the next step takes that back (the Maratos effect). That part can be excused.
     */
    double nonlinearCost(boolean excusing) {
        double sum = 0;
        for (FactorTerm term : checked) {
            sum += term.nonlinearCost - (excusing ? term.correctable : 0);
        }
        return sum;
    }

    /** Whether the last check found a factor in the concave part of a redescending loss. */
    boolean isConcave() {
        return concave;
    }

    double movedThreshold() {
        return MOVED * variance();
    }

    /** Checks the new factors, and those of the variables that have moved. */
    void check(List<VariableNode> moved) {
        pass++;
        checked.clear();
        previousNonlinearCost = 0;
        unchecked.forEach(this::list);
        unchecked.clear();
        for (VariableNode node : moved) {
            node.terms.forEach(this::list);
        }
        checkAgain();
    }

    private void list(FactorTerm term) {
        if (term.seen != pass && term.live && term.nodes.length > 0) {
            term.seen = pass;
            checked.add(term);
            previousNonlinearCost += term.nonlinearCost;
        }
    }

    /** Checks the same factors after their steps were scaled. */
    void checkAgain() {
        concave = false;
        double variance = variance();
        for (FactorTerm term : checked) {
            check(term, variance);
        }
    }

    /** The factor with the largest model error, if any is too large. */
    Optional<FactorTerm> worst() {
        return checked.stream().max(Comparator.comparingDouble(term -> term.modelError + Math.abs(term.nonlinearCost)));
    }

    /**
     * The variables to relinearize. There are none if the linear model is accurate.
     *
     * @param iteration after the first two, a window with no redundancy has to meet only
     *     its stated noise, since dead reckoning is too ill-conditioned for an exact fit.
     */
    List<VariableNode> select(Collection<FactorTerm> all, int iteration) {
        double variance = iteration > 2 && degreesOfFreedom <= 0 && marginals > 0 ? 1 : variance(),
                budget = Math.max(BUDGET * fit, LEAST_BUDGET * variance);
        invalid.removeIf(term -> term.modelError <= MAX_MODEL_ERROR * variance);
        if (modelError > budget) {
            // The model errors of the remaining factors sum to at most a quarter of the budget.
            for (FactorTerm term : all) {
                if (term.modelError > budget / (4.0 * all.size())) {
                    invalid.add(term);
                }
            }
        }
        return variablesOf(invalid, variance);
    }

    /** The variables of the checked factors that cause most of the nonlinear cost. */
    List<VariableNode> selectNonlinear() {
        double least = checked.stream()
                        .mapToDouble(term -> Math.abs(term.nonlinearCost))
                        .average()
                        .orElse(0)
                / 4;
        return variablesOf(
                checked.stream()
                        .filter(term -> Math.abs(term.nonlinearCost) > least)
                        .toList(),
                variance());
    }

    private List<VariableNode> variablesOf(Collection<FactorTerm> terms, double variance) {
        pass++;
        List<VariableNode> chosen = new ArrayList<>();
        for (FactorTerm term : terms) {
            double most = 0;
            for (VariableNode node : term.nodes) {
                most = Math.max(most, term.stepChi2(node));
            }
            choose(term, Math.min(MOVED * variance, most / 100), chosen);
        }
        // A factor between a relinearized variable and one with a large step would have a large model error. So the
        // choice spreads until the steps are small.
        for (int k = 0; k < chosen.size(); k++) {
            for (FactorTerm term : chosen.get(k).terms) {
                choose(term, MOVED * variance, chosen);
            }
        }
        return chosen;
    }

    private void choose(FactorTerm term, double threshold, List<VariableNode> chosen) {
        if (term.seen == pass) {
            return;
        }
        term.seen = pass;
        for (VariableNode node : term.nodes) {
            if (node.seen != pass && term.stepChi2(node) >= threshold) {
                node.seen = pass;
                chosen.add(node);
            }
        }
    }

    private void check(FactorTerm term, double variance) {
        int rows = term.rows, errorAt = rows * term.unknowns;
        predicted = ArrayPool.atLeast(predicted, rows);
        residue = ArrayPool.atLeast(residue, rows);
        double[] error = linearizer.error(term);
        term.predictChange(residue);
        Noise noise = term.factor.noise();
        Loss loss = term.factor.loss();
        double stepChi2 = term.weight * noise.chi2(residue);
        for (int row = 0; row < rows; row++) {
            predicted[row] = term.columns[errorAt + row] + residue[row];
            residue[row] = error[row] - predicted[row];
        }
        double weight = term.weight,
                modelError = noise.chi2(residue),
                chi2 = noise.chi2(error),
                predictedChi2 = noise.chi2(predicted);
        double nonlinear =
                loss.cost(chi2) - (term.isRobust() ? term.cost + weight * (predictedChi2 - term.chi2) : predictedChi2);
        term.correctable = weight * modelError > variance / CAP && 16 * weight * modelError < term.stepChi2()
                ? weight * modelError
                : 0;
        boolean outdated = stepChi2 > MAX_STEP_CHI2 * variance;
        if (term.isRobust()) {
            double now = loss.weight(chi2);
            // Where a loss redescends, the cost is concave, and a small change of the weight can start a large one.
            outdated |= now != term.weight && -nonlinear - stepChi2 > leastChange();
            concave |= now != term.weight && -nonlinear > stepChi2;
            weight = Math.max(weight, now);
            modelError += weight == 0 ? 0 : chi2 * (now - term.weight) * (now - term.weight) / (weight * weight);
            outdated |= Math.abs(now - term.weight) > MAX_WEIGHT_CHANGE;
        }
        modelError = Math.max(weight * modelError, outdated ? 2 * MAX_MODEL_ERROR * variance : 0);
        // An undefined factor shortens only the steps of its own variables, when they are relinearized.
        record(
                term,
                loss.cost(predictedChi2),
                modelError > resolution(term) || Double.isNaN(modelError) ? modelError : 0,
                Double.isNaN(nonlinear) ? 0 : nonlinear);
        if (term.modelError > MAX_MODEL_ERROR * 1 / CAP) {
            invalid.add(term);
        }
    }

    /** The chi2 of ten rounding errors in each unknown. */
    private static double resolution(FactorTerm term) {
        double sum = 0;
        int at = Clique.triangle(term.unknowns + 1);
        for (VariableNode node : term.nodes) {
            for (int k = 0; k < node.size(); k++) {
                sum += term.update[at++] * node.kind.squaredMagnitude(node.point, 0, k);
            }
        }
        return 100 * Tolerances.EPSILON * Tolerances.EPSILON * sum;
    }

    private void record(FactorTerm term, double newFit, double newError, double nonlinear) {
        totalNonlinearCost.add(-term.nonlinearCost);
        totalNonlinearCost.add(nonlinear);
        term.nonlinearCost = nonlinear;
        double cappedFit = newFit < CAP ? newFit : CAP, cappedError = newError < CAP ? newError : CAP;
        fit += cappedFit - term.fit;
        modelError += cappedError - term.modelError;
        term.fit = cappedFit;
        term.modelError = cappedError;
    }

    /** The variance factor: the variance of the residuals over the stated one, but at most 1. */
    private double variance() {
        return Math.max(1 / CAP, Math.min(1, fit / (double) Math.max(1, degreesOfFreedom)));
    }
}
