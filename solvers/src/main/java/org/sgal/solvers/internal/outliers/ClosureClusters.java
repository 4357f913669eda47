package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sgal.solvers.internal.problem.DisjointSets;
import org.sgal.solvers.internal.problem.Problem;

/**
 * Clusters neighbouring loop closures that are pairwise consistent: the cycle of two closures and the odometry between
 * their ends must close. The cycle is short, so the odometry's total drift does not matter. Places that look alike give
 * consistent runs of false closures, so a cluster counts as one independent measurement, whatever its size. See Latif,
 * Cadena and Neira, "Robust loop closing over time for pose graph SLAM", 2013, for accepting closures by clusters.
 */
final class ClosureClusters {
    /** Two closures are neighbours if both their ends are within this many steps of odometry. */
    static final int NEIGHBOURHOOD = 10;

    /** A closure is compared with only the nearest of its neighbours. */
    private static final int MAX_NEIGHBOURS = 6;

    private final Map<Cell, List<LoopClosure>> grid = new HashMap<>();
    private final HypothesisTest test;

    private record Cell(long earlier, long later) {
        static Cell of(LoopClosure closure, int earlierShift, int laterShift) {
            return new Cell(
                    closure.firstStep / NEIGHBOURHOOD + earlierShift,
                    (closure.firstStep + closure.span) / NEIGHBOURHOOD + laterShift);
        }
    }

    private ClosureClusters(List<LoopClosure> closures, HypothesisTest test) {
        this.test = test;
        closures.forEach(closure -> grid.computeIfAbsent(Cell.of(closure, 0, 0), _ -> new ArrayList<>())
                .add(closure));
    }

    /**
     * Solves the trusted factors, and clusters the closures that are not among them. The largest clusters come first, and
     * of those the shortest loops. The cycles also give the test its first estimate of the noise.
     */
    static List<List<LoopClosure>> find(InlierSet trusted, KeyOrder order, HypothesisTest test) {
        Problem whole = trusted.whole();
        List<LoopClosure> closures = IntStream.range(0, whole.factorCount())
                .filter(f -> !trusted.contains(f) && LoopClosure.isClosure(whole, f))
                .mapToObj(f -> new LoopClosure(whole, f, order))
                .toList();
        if (closures.isEmpty()) {
            return List.of();
        }
        trusted.solve();
        if (!trusted.canContinue()) {
            return List.of();
        }
        DisjointSets sets = new ClosureClusters(closures, test).join(closures, trusted.samples(), whole.factorCount());
        Map<Integer, List<LoopClosure>> clusters = new TreeMap<>();
        closures.forEach(closure -> clusters.computeIfAbsent(sets.find(closure.factor), _ -> new ArrayList<>())
                .add(closure));
        return clusters.values().stream()
                .sorted(Comparator.<List<LoopClosure>>comparingInt(cluster -> -cluster.size())
                        .thenComparingLong(cluster -> cluster.getFirst().span))
                .toList();
    }

    /** Joins the factors of consistent neighbours. */
    private DisjointSets join(List<LoopClosure> closures, PosteriorSamples odometry, int factorCount) {
        List<List<LoopClosure>> neighbours =
                closures.stream().map(this::neighbours).toList();
        // Closures seldom are adjacent by chance, so their cycles show the noise of inliers.
        Innovation[] adjacent = new Innovation[factorCount];
        Arrays.fill(adjacent, Innovation.UNTESTED);
        for (int k = 0; k < closures.size(); k++) {
            LoopClosure closure = closures.get(k);
            if (!neighbours.get(k).isEmpty()
                    && closure.isAdjacentTo(neighbours.get(k).getFirst())) {
                adjacent[closure.factor] = closure.cycle(neighbours.get(k).getFirst(), odometry);
            }
        }
        test.guessScales(adjacent);
        DisjointSets sets = new DisjointSets(factorCount);
        for (int k = 0; k < closures.size(); k++) {
            LoopClosure a = closures.get(k);
            for (LoopClosure b : neighbours.get(k)) {
                if (sets.find(a.factor) != sets.find(b.factor)) {
                    boolean known = b.factor == neighbours.get(k).getFirst().factor && a.isAdjacentTo(b);
                    if (areConsistent(a, b, known ? adjacent[a.factor] : a.cycle(b, odometry))) {
                        sets.join(a.factor, b.factor);
                    }
                }
            }
        }
        return sets;
    }

    /**
     * The cycle's error must be ordinary for an inlier and improbable for an outlier, or chance would join false runs to
     * correct ones. For adjacent closures either is enough.
     */
    private boolean areConsistent(LoopClosure a, LoopClosure b, Innovation cycle) {
        ErrorModel model = test.model(b.factor);
        if (!Double.isFinite(cycle.logInflation()) || !(cycle.chi2() < model.conservativeGate())) {
            return false;
        }
        boolean ordinary = cycle.chi2() < model.minGate;
        boolean decisive = test.logLikelihoodRatio(b.factor, cycle) > HypothesisTest.DECISIVE;
        return a.isAdjacentTo(b) ? ordinary || decisive : ordinary && decisive;
    }

    /** The nearest first. */
    private List<LoopClosure> neighbours(LoopClosure closure) {
        List<LoopClosure> near = new ArrayList<>();
        for (int shift = 0; shift < 9; shift++) {
            for (LoopClosure other : grid.getOrDefault(Cell.of(closure, shift / 3 - 1, shift % 3 - 1), List.of())) {
                if (other.factor != closure.factor && closure.distance(other) <= NEIGHBOURHOOD) {
                    near.add(other);
                }
            }
        }
        near.sort(Comparator.comparingLong(closure::distance));
        return List.copyOf(near.subList(0, Math.min(near.size(), MAX_NEIGHBOURS)));
    }
}
