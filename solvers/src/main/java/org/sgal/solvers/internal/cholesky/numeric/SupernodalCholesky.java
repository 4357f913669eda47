package org.sgal.solvers.internal.cholesky.numeric;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.internal.cholesky.kernel.DenseKernel;
import org.sgal.solvers.internal.cholesky.kernel.KernelProvider;
import org.sgal.solvers.internal.cholesky.kernel.Product;
import org.sgal.solvers.internal.cholesky.ordering.EliminationTree;
import org.sgal.solvers.internal.cholesky.symbolic.Panels;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;
import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;
import org.sgal.solvers.internal.parallel.Workers;

/**
 * The factorization A = L Lᵀ of a sparse symmetric matrix, in place. The caller adds A's lower triangle into
 * {@link #values()} at the addresses that the {@link SymbolicFactor} gives. Vectors are in the order of elimination.
 *
 * <p>A pivot that is too small is <em>held</em>: its unknown is removed from the system, and solves give 0 for it. So a
 * semidefinite matrix is no error. The bits of all results are the same for every number of threads.
 */
public final class SupernodalCholesky {
    /** Padding against false sharing of the workers' spare rows. */
    private static final int SPARE_ROW_GAP = 16;
    /** A solve with fewer entries ends before a second thread is of use. */
    private static final int LEAST_ENTRIES_FOR_THREADS = 400_000;

    private static final int ENTRIES_PER_CLEARING_TASK = 1 << 19;

    private final SymbolicFactor symbolic;
    private final Workers workers;
    private final @Nullable DenseKernel fixedKernel;
    private final RowPattern pattern;
    private final Panels panels;
    private final Schedule schedule;
    private final Substitution substitution;
    private final double[] values;
    private final double[] pivots;
    private final @Nullable PanelFactorizer[] factorizers;
    private int[] held = {};

    public SupernodalCholesky(SymbolicFactor symbolic, Workers workers) {
        this(symbolic, workers, null);
    }

    /** With a kernel given, that one is always used. */
    public SupernodalCholesky(SymbolicFactor symbolic, Workers workers, @Nullable DenseKernel kernel) {
        this.symbolic = symbolic;
        this.workers = workers;
        fixedKernel = kernel;
        // At least one factorization follows, so a large one starts the vector kernel's warm-up now.
        KernelProvider.best().expect(symbolic.flops());
        pattern = symbolic.pattern();
        panels = pattern.panels;
        schedule = new Schedule(pattern, workers);
        values = new double[spareRow(workers.threads() + Product.OVERHANG)];
        pivots = new double[panels.dimension()];
        substitution = new Substitution(pattern, values);
        factorizers = new PanelFactorizer[workers.threads()];
    }

    public SymbolicFactor symbolic() {
        return symbolic;
    }

    /** The matrix before {@link #factor}, and after it the factor with its diagonal inverted. */
    public double[] values() {
        return values;
    }

    /** Sets the matrix to zero. */
    public void clear() {
        workers.forEach((values.length - 1) / ENTRIES_PER_CLEARING_TASK + 1, (task, worker) -> {
            int from = task * ENTRIES_PER_CLEARING_TASK;
            Arrays.fill(values, from, from + Math.min(ENTRIES_PER_CLEARING_TASK, values.length - from), 0);
        });
    }

    /**
     * Factors the matrix and returns the number of held pivots. A pivot, taken before its square root, is held unless it
     * is finite, positive and greater than its entry in {@code minimumPivot}.
     */
    public int factor(double[] minimumPivot) {
        KernelProvider.best().expect(symbolic.flops());
        schedule.upwards(
                (panel, worker, progress) -> factorizer(worker).factor(panel, minimumPivot, kernel(), progress));
        findHeldPivots(minimumPivot);
        return held.length;
    }

    /** Factors A = JᵀJ by a QR of J. It is slower and loses half as many digits. The matrix's values are ignored. */
    public int factor(SparseRows jacobian, double[] minimumPivot) {
        clear();
        new MultifrontalQr(pattern, values, pivots).factor(jacobian, minimumPivot);
        findHeldPivots(minimumPivot);
        return held.length;
    }

    /** The scalars whose pivots the last factorization held, ascending. */
    public int[] heldPivots() {
        return held.clone();
    }

    /** A pivot of the last factorization, before its square root, whether it was held or not. */
    public double pivot(int scalar) {
        return pivots[scalar];
    }

    /** Replaces x by A⁻¹x. */
    public void solve(double[] x) {
        if (solvesInParallel()) {
            schedule.upwards((panel, worker, progress) -> substitution.forwardGathering(panel, x, progress));
            schedule.downwards((panel, worker, progress) -> substitution.backward(panel, x, progress));
        } else {
            for (int panel = 0; panel < panels.count; panel++) {
                substitution.forward(panel, x);
            }
            for (int panel = panels.count - 1; panel >= 0; panel--) {
                substitution.backward(panel, x, Schedule.Progress.ALONE);
            }
        }
    }

    /** Solves for several right sides, which are interleaved: {@code x[scalar * columns + column]}. */
    public void solve(double[] x, int columns) {
        if (columns == 1) {
            solve(x);
        } else if (columns == TripleSubstitution.SIDES) {
            TripleSubstitution.solve(pattern, values, x);
        } else {
            // Fewer than 16 columns leave the vector loops too short.
            int groups = Math.clamp(columns / 16, 1, workers.threads());
            workers.forEach(
                    groups,
                    (group, _) -> WideSubstitution.solve(
                            pattern, values, x, columns, columns * group / groups, columns * (group + 1) / groups));
        }
    }

    /**
     * The null vector of a held pivot: 1 at its scalar, 0 at all later and all other held ones, and at the earlier ones
     * the values that minimize xᵀAx.
     */
    public void nullVector(int heldScalar, double[] out) {
        Arrays.fill(out, 0, panels.dimension(), 0);
        int panel = panels.containing(heldScalar);
        int earlier = heldScalar - panels.firstColumn[panel];
        out[heldScalar] = 1;
        substitution.backward(panel, earlier, earlier + 1, out);
        BitSet moves = new BitSet(panel + 1);
        moves.set(panel);
        for (int p = panel - 1; p >= 0; p--) {
            if (pattern.parent[p] != EliminationTree.NONE && moves.get(pattern.parent[p])) {
                moves.set(p);
                substitution.backward(p, panels.width(p), panels.height[p], out);
            }
        }
    }

    /** The name of the dense kernel now in use. */
    public String kernelName() {
        return kernel().name();
    }

    DenseKernel kernel() {
        return fixedKernel != null ? fixedKernel : KernelProvider.best().current();
    }

    Schedule schedule() {
        return schedule;
    }

    int threads() {
        return workers.threads();
    }

    /** The address of a worker's spare row, past the last panel. */
    int spareRow(int worker) {
        return (int) panels.stored + SPARE_ROW_GAP + worker * (panels.widest + SPARE_ROW_GAP);
    }

    private boolean solvesInParallel() {
        return schedule.isParallel() && panels.stored >= LEAST_ENTRIES_FOR_THREADS;
    }

    private PanelFactorizer factorizer(int worker) {
        PanelFactorizer factorizer = factorizers[worker];
        if (factorizer == null) {
            factorizer = new PanelFactorizer(pattern, values, pivots, spareRow(worker));
            factorizers[worker] = factorizer;
        }
        return factorizer;
    }

    private void findHeldPivots(double[] minimumPivot) {
        boolean finite = true;
        IntStream.Builder found = IntStream.builder();
        for (int scalar = 0; scalar < pivots.length; scalar++) {
            if (DensePanel.isHeld(pivots[scalar], minimumPivot[scalar])) {
                found.add(scalar);
                finite &= Double.isFinite(pivots[scalar]);
            }
        }
        held = found.build().toArray();
        if (!finite) {
            // Such entries lie in held rows only, but zero times them would still spoil a solve.
            for (int at = 0; at < values.length; at++) {
                values[at] = Double.isFinite(values[at]) ? values[at] : 0;
            }
        }
    }
}
