package org.sgal.solvers.internal.incremental;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;

/**
 * Decides what to linearize again, by comparing each factor's error at the estimates with its linear prediction. A large
 * rigid motion of the map costs nothing by that measure, as it should. All bounds are in sigmas of the noise that the fit
 * shows, so they need no unit and hold where the stated noise is far too large.
 */
final class LinearizationMonitor {
    /** A variable that has moved by less than three sigmas of each of its factors is not looked at again. */
    private static final double MOVED = 3 * 3;
    /** A single prediction may miss by half a sigma. */
    private static final double MISS = 0.5 * 0.5;
    /** The share of the whole chi2 by which all may miss together. */
    private static final double BUDGET = 3e-4;
    /** Together they may always miss by a tenth of a sigma. */
    private static final double LEAST_BUDGET = 0.1 * 0.1;
    /** After its error has changed by fifty sigmas, a factor's Jacobian is not trusted even if the prediction holds. */
    private static final double STRAIN = 50 * 50;
    /** A loss's weight may be off by this much. Where the error is small, that would show only in the covariances. */
    private static final double REWEIGHT = 0.05;
    /** The least variance of the noise as a share of the stated one, for a graph that fits exactly. */
    private static final double LEAST_VARIANCE = 1e-6;
    /** The most that one factor adds to the sums, which would otherwise keep the rounding of a wild start. */
    private static final double MOST = 1e6;

    private final Linearizer linearizer;
    private final Set<Term> suspects = new LinkedHashSet<>();
    private final List<Term> unchecked = new ArrayList<>();
    private double[] predicted = {};
    private double[] miss = {};
    private double fit;
    private double excess;
    private long freedom;
    private int marginals;
    private long pass;

    LinearizationMonitor(Linearizer linearizer) {
        this.linearizer = linearizer;
    }

    void add(Term term) {
        freedom += term.rows;
        marginals += term.handle == Term.NO_HANDLE ? 1 : 0;
        unchecked.add(term);
    }

    void remove(Term term) {
        freedom -= term.rows;
        marginals -= term.handle == Term.NO_HANDLE ? 1 : 0;
        record(term, 0, 0);
        suspects.remove(term);
    }

    void countUnknowns(int change) {
        freedom -= change;
    }

    /** After a factor was linearized again. */
    void reset(Term term) {
        record(term, term.fit, 0);
        suspects.remove(term);
        if (term.isRobust()) {
            // Reweighting converges only linearly, so the next step counts however short it is.
            unchecked.add(term);
        }
    }

    double movedThreshold() {
        return MOVED * variance();
    }

    /** Checks the new factors, and those of the variables that have moved. */
    void check(List<Node> moved) {
        pass++;
        double variance = variance();
        for (Term term : unchecked) {
            check(term, variance);
        }
        unchecked.clear();
        for (Node node : moved) {
            for (Term term : node.terms) {
                check(term, variance);
            }
        }
    }

    /** The factor that misses most, if any misses too much. */
    Optional<Term> worst() {
        return suspects.stream().max(Comparator.comparingDouble(term -> term.excess));
    }

    /**
     * The variables to linearize again, of which there are none if the linearization holds.
     *
     * @param slow whether Gauss–Newton has had its time. A window with no redundancy then has to meet only its stated
     *     noise: dead reckoning has valleys too flat and curved for an exact fit.
     */
    List<Node> select(Collection<Term> all, boolean slow) {
        double variance = slow && freedom <= 0 && marginals > 0 ? 1 : variance(),
                budget = Math.max(BUDGET * fit, LEAST_BUDGET * variance);
        suspects.removeIf(term -> term.excess <= MISS * variance);
        if (excess > budget) {
            // The factors that are left out miss by a quarter of the budget at most.
            for (Term term : all) {
                if (term.excess > budget / (4.0 * all.size())) {
                    suspects.add(term);
                }
            }
        }
        pass++;
        List<Node> chosen = new ArrayList<>();
        for (Term term : suspects) {
            double most = 0;
            for (Node node : term.nodes) {
                most = Math.max(most, term.strain(node));
            }
            choose(term, Math.min(MOVED * variance, most / 100), chosen);
        }
        // A factor between a moved point and a stale one would be strained, so the choice spreads until the steps are
        // small.
        for (int k = 0; k < chosen.size(); k++) {
            for (Term term : chosen.get(k).terms) {
                choose(term, MOVED * variance, chosen);
            }
        }
        return chosen;
    }

    private void choose(Term term, double threshold, List<Node> chosen) {
        if (term.seen == pass) {
            return;
        }
        term.seen = pass;
        for (Node node : term.nodes) {
            if (node.seen != pass && term.strain(node) >= threshold) {
                node.seen = pass;
                chosen.add(node);
            }
        }
    }

    private void check(Term term, double variance) {
        if (term.seen == pass || !term.live || term.nodes.length == 0) {
            return;
        }
        term.seen = pass;
        int rows = term.rows, errorAt = rows * term.unknowns;
        predicted = Linearizer.atLeast(predicted, rows);
        miss = Linearizer.atLeast(miss, rows);
        double[] error = linearizer.error(term);
        Arrays.fill(miss, 0, rows, 0);
        int at = 0;
        for (Node node : term.nodes) {
            for (int k = 0; k < node.size(); k++, at += rows) {
                for (int row = 0; row < rows; row++) {
                    miss[row] += term.columns[at + row] * node.delta[k];
                }
            }
        }
        Noise noise = term.factor.noise();
        Loss loss = term.factor.loss();
        double strain = term.weight * noise.chi2(miss);
        for (int row = 0; row < rows; row++) {
            predicted[row] = term.columns[errorAt + row] + miss[row];
            miss[row] = error[row] - predicted[row];
        }
        double weight = term.weight, missed = noise.chi2(miss);
        boolean distrusted = strain > STRAIN * variance;
        if (term.isRobust()) {
            double chi2 = noise.chi2(error), now = loss.weight(chi2);
            weight = Math.max(weight, now);
            missed += weight == 0 ? 0 : chi2 * (now - term.weight) * (now - term.weight) / (weight * weight);
            distrusted |= Math.abs(now - term.weight) > REWEIGHT;
        }
        missed = Math.max(weight * missed, distrusted ? 2 * MISS * variance : 0);
        record(term, loss.cost(noise.chi2(predicted)), missed > resolution(term) || Double.isNaN(missed) ? missed : 0);
        if (term.excess > MISS * LEAST_VARIANCE) {
            suspects.add(term);
        }
    }

    /** The chi2 of ten roundings of each unknown. */
    private static double resolution(Term term) {
        double sum = 0;
        int at = Clique.triangle(term.unknowns + 1);
        for (Node node : term.nodes) {
            for (int k = 0; k < node.size(); k++) {
                sum += term.update[at++] * node.kind.squaredMagnitude(node.point, 0, k);
            }
        }
        return 100 * Math.ulp(1.0) * Math.ulp(1.0) * sum;
    }

    private void record(Term term, double newFit, double newExcess) {
        double cappedFit = newFit < MOST ? newFit : MOST, cappedExcess = newExcess < MOST ? newExcess : MOST;
        fit += cappedFit - term.fit;
        excess += cappedExcess - term.excess;
        term.fit = cappedFit;
        term.excess = cappedExcess;
    }

    /** The variance of the noise as a share of the stated one, but no more than that. */
    private double variance() {
        return Math.max(LEAST_VARIANCE, Math.min(1, fit / (double) Math.max(1, freedom)));
    }
}
