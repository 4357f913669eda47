package org.sgal.solvers.internal.cholesky.numeric;

import static org.sgal.solvers.internal.cholesky.ordering.EliminationTree.NONE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.sgal.solvers.internal.cholesky.symbolic.Panels;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;
import org.sgal.solvers.internal.parallel.Workers;

/**
 * Schedules the panels on threads. Independent subtrees come first and need no synchronization. The panels above them
 * are pipelined: while one thread finishes a panel, another applies the earlier updates to its parent. One thread
 * computes each panel in a fixed order, so results are bitwise equal for any number of threads.
 */
final class Schedule {
    /** The work on one panel. */
    interface Step {
        void run(int panel, int worker, Progress progress);
    }

    /** Work, in flops, that is not worth waking a thread for. */
    private static final double LEAST_PARALLEL_COST = 4e6;
    /** Work that is not worth a task of its own. */
    private static final double LEAST_TASK_COST = 2e5;

    private static final int SUBTREES_PER_THREAD = 8;
    private static final double COST_PER_ENTRY = 30;

    /** Adjacent panels that one thread takes. {@code ready} estimates when they can be finished. */
    private record Run(int from, int to, double ready) {}

    private final Workers workers;
    private final int panels;
    /** Each run comes after all that it depends on. Empty if threads would not help. */
    private final List<Run> runs = new ArrayList<>();

    Schedule(RowPattern pattern, Workers workers) {
        this.workers = workers;
        panels = pattern.panels.count;
        if (workers.threads() > 1) {
            plan(pattern);
        }
    }

    boolean isParallel() {
        return !runs.isEmpty();
    }

    /** Visits children before parents. A step must await each descendant before it reads it. */
    void upwards(Step step) {
        visit(step, true);
    }

    /** Visits parents before children. A step must await each ancestor before it reads it. */
    void downwards(Step step) {
        visit(step, false);
    }

    private void visit(Step step, boolean upwards) {
        if (!isParallel()) {
            visit(new Run(0, panels, 0), step, upwards, 0, Progress.ALONE);
            return;
        }
        Progress progress = new Progress(panels);
        workers.forEach(runs.size(), (task, worker) -> {
            try {
                visit(runs.get(upwards ? task : runs.size() - 1 - task), step, upwards, worker, progress);
            } catch (RuntimeException | Error e) {
                progress.abandoned = true;
                throw e;
            }
        });
    }

    private static void visit(Run run, Step step, boolean upwards, int worker, Progress progress) {
        for (int i = run.from; i < run.to; i++) {
            int panel = upwards ? i : run.from + run.to - 1 - i;
            step.run(panel, worker, progress);
            progress.finish(panel);
        }
    }

    private void plan(RowPattern pattern) {
        double[] cost = new double[panels];
        double[] subtreeCost = new double[panels];
        double[] pathCost = new double[panels];
        double total = 0;
        double longestPath = 0;
        for (int p = 0; p < panels; p++) {
            double own = ownCost(pattern.panels, p);
            cost[p] = own + updateCost(pattern, p);
            total += cost[p];
            subtreeCost[p] += cost[p];
            // Of a large panel's updates, only the last has to wait. Small panels are not pipelined.
            pathCost[p] += cost[p] < LEAST_TASK_COST ? cost[p] : Math.min(cost[p], 3 * own);
            longestPath = Math.max(longestPath, pathCost[p]);
            int parent = pattern.parent[p];
            if (parent != NONE) {
                subtreeCost[parent] += subtreeCost[p];
                pathCost[parent] = Math.max(pathCost[parent], pathCost[p]);
            }
        }
        if (total >= LEAST_PARALLEL_COST && longestPath < 0.8 * total) {
            cut(pattern.parent, cost, subtreeCost, total / (SUBTREES_PER_THREAD * workers.threads()));
        }
    }

    /** Cuts the postorder into runs, at the ends of the largest subtrees under the limit and of the panels above. */
    private void cut(int[] parent, double[] cost, double[] subtreeCost, double limit) {
        double[] childrenReady = new double[panels];
        double runCost = 0;
        double runStart = 0;
        for (int p = 0, from = 0; p < panels; p++) {
            runCost += cost[p];
            runStart = Math.max(runStart, childrenReady[p]);
            boolean insideSubtree = parent[p] != NONE && subtreeCost[parent[p]] <= limit;
            // A subtree that joined a run from the top would have to wait with it.
            boolean mayGrow = runCost < LEAST_TASK_COST && (runStart == 0 || parent[p] == p + 1);
            if ((insideSubtree || mayGrow) && p < panels - 1) {
                continue;
            }
            double ready = runStart + runCost;
            // Subtrees go before all else, the largest first, so that the threads reach the top together.
            runs.add(new Run(from, p + 1, runStart == 0 ? -runCost : ready));
            for (int member = from; member <= p; member++) {
                if (parent[member] > p) {
                    childrenReady[parent[member]] = Math.max(childrenReady[parent[member]], ready);
                }
            }
            from = p + 1;
            runCost = 0;
            runStart = 0;
        }
        runs.sort(Comparator.comparingDouble(Run::ready));
    }

    private static double ownCost(Panels panels, int panel) {
        return (COST_PER_ENTRY + panels.width(panel)) * panels.width(panel) * panels.height[panel];
    }

    private static double updateCost(RowPattern pattern, int panel) {
        double cost = 0;
        for (int update = pattern.updateStart[panel]; update < pattern.updateStart[panel + 1]; update++) {
            int source = pattern.updateSource[update];
            double rows = pattern.panels.height[source] - pattern.updateRow[update];
            cost += 2 * rows * pattern.updateColumns[update] * pattern.panels.width(source);
        }
        return cost;
    }

    /** Which panels one pass has finished. */
    static final class Progress {
        /** For a pass on one thread, which never has to wait. */
        static final Progress ALONE = new Progress(0);

        private final AtomicIntegerArray finished;
        private final boolean shared;
        private volatile boolean abandoned;

        private Progress(int panels) {
            finished = new AtomicIntegerArray(panels);
            shared = panels > 0;
        }

        /** Returns when the panel is finished, or when another task has failed. */
        void await(int panel) {
            for (int spins = 0; shared && finished.get(panel) == 0 && !abandoned; spins++) {
                Workers.pause(spins);
            }
        }

        private void finish(int panel) {
            if (shared) {
                finished.lazySet(panel, 1);
            }
        }
    }
}
