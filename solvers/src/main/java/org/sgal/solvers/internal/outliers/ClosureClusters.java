package org.sgal.solvers.internal.outliers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sgal.solvers.internal.problem.DisjointSets;

/**
 * Groups loop closures that agree with their neighbours along the odometry. The test spans only a few steps, so it
 * does not mind how far the odometry has drifted. A false closure finds such a neighbour only by chance.
 */
final class ClosureClusters {
    /** Neighbours begin and end within this many steps of each other. */
    static final int WINDOW = 10;

    /** False closures are seldom this close to another. */
    private static final int SHORT_CYCLE = 1;

    private static final int MAX_TESTS_PER_CLOSURE = 6;

    private record Cell(long earlier, long later) {}

    private ClosureClusters() {}

    /** The groups, the largest first, then the shortest. The closest pairs also tell the odds how far off the stated noise is. */
    static List<List<LoopClosure>> groups(
            List<LoopClosure> closures, Odometry odometry, Posterior posterior, Odds odds) {
        Map<Cell, List<Integer>> grid = new HashMap<>();
        for (int k = 0; k < closures.size(); k++) {
            grid.computeIfAbsent(cell(closures.get(k), odometry, 0, 0), cell -> new ArrayList<>())
                    .add(k);
        }
        List<List<Integer>> near = new ArrayList<>();
        for (int k = 0; k < closures.size(); k++) {
            near.add(neighbours(k, closures, grid, odometry));
            LoopClosure closure = closures.get(k);
            LoopClosure nearest =
                    closures.get(near.get(k).isEmpty() ? k : near.get(k).get(0));
            if (nearest.factor != closure.factor && distance(closure, nearest, odometry) <= SHORT_CYCLE) {
                odds.observe(closure.factor, closure.cycle(nearest, posterior), false);
            }
        }
        odds.guessLaws();
        DisjointSets sets = new DisjointSets(closures.size());
        for (int k = 0; k < closures.size(); k++) {
            LoopClosure closure = closures.get(k);
            for (int other : near.get(k)) {
                if (sets.find(k) != sets.find(other)
                        && agree(closure, closures.get(other), odometry, posterior, odds)) {
                    sets.join(k, other);
                }
            }
        }
        Map<Integer, List<LoopClosure>> groups = new TreeMap<>();
        for (int k = 0; k < closures.size(); k++) {
            groups.computeIfAbsent(sets.find(k), first -> new ArrayList<>()).add(closures.get(k));
        }
        List<List<LoopClosure>> sorted = new ArrayList<>(groups.values());
        sorted.sort(Comparator.<List<LoopClosure>>comparingInt(group -> -group.size())
                .thenComparingLong(group -> group.get(0).span));
        return sorted;
    }

    /**
     * A cycle must close within the usual noise, and so tightly that a false closure would hardly have done it, or
     * chance would tie false runs to true ones. Successive closures seldom meet by chance, so one of the two will do.
     */
    private static boolean agree(LoopClosure a, LoopClosure b, Odometry odometry, Posterior posterior, Odds odds) {
        Innovation cycle = a.cycle(b, posterior);
        if (!Double.isFinite(cycle.vagueness()) || !(cycle.chi2() < odds.widestCore(b.factor))) {
            return false;
        }
        boolean usual = cycle.chi2() < odds.core(b.factor), telling = odds.evidence(b.factor, cycle) > Odds.DECISIVE;
        return distance(a, b, odometry) <= SHORT_CYCLE ? usual || telling : usual && telling;
    }

    private static List<Integer> neighbours(
            int k, List<LoopClosure> closures, Map<Cell, List<Integer>> grid, Odometry odometry) {
        LoopClosure closure = closures.get(k);
        List<Integer> near = new ArrayList<>();
        for (int shift = 0; shift < 9; shift++) {
            for (int other : grid.getOrDefault(cell(closure, odometry, shift / 3 - 1, shift % 3 - 1), List.of())) {
                if (other != k && distance(closure, closures.get(other), odometry) <= WINDOW) {
                    near.add(other);
                }
            }
        }
        near.sort(Comparator.comparingLong(other -> distance(closure, closures.get(other), odometry)));
        return near.subList(0, Math.min(near.size(), MAX_TESTS_PER_CLOSURE));
    }

    private static Cell cell(LoopClosure closure, Odometry odometry, int earlierShift, int laterShift) {
        return new Cell(
                odometry.place(closure.earlier) / WINDOW + earlierShift,
                odometry.place(closure.later) / WINDOW + laterShift);
    }

    private static long distance(LoopClosure a, LoopClosure b, Odometry odometry) {
        return Math.max(
                Math.abs(odometry.place(a.earlier) - odometry.place(b.earlier)),
                Math.abs(odometry.place(a.later) - odometry.place(b.later)));
    }
}
