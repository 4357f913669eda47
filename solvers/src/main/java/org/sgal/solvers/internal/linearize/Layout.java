package org.sgal.solvers.internal.linearize;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.HeapCheck;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/** Where each variable's unknowns lie in the vectors and the matrix of the normal equations. */
public final class Layout {
    /** The offset of a variable with no unknowns. */
    public static final int ABSENT = -1;

    /** The vectors of the system's size that a solve keeps beside the factor. */
    private static final int WORK_VECTORS = 10;

    private static final String FACTOR = "the Cholesky factor of this graph";
    private static final String LESS_FILL = "remove factors between far-apart variables, which cause most of its fill";

    private final SymbolicFactor symbolic;
    private final int[] sizes;
    private final int[] offset;
    private final int[] diagonal;
    private final int[] stride;

    /** The initialization solves for time, velocity and position in turn, mostly with equal block sizes. */
    private @Nullable Layout lastResized;

    /** Orders and analyses the problem's graph, and refuses one whose Cholesky factor will not fit. */
    public static Layout of(Problem problem) {
        Variables variables = problem.variables();
        int[] sizes = variables.sizes();
        int pairs = 0, edges = 0;
        for (int f = 0; f < problem.factorCount(); f++) {
            pairs = Math.addExact(pairs, problem.arity(f) * (problem.arity(f) - 1) / 2);
        }
        int[] from = new int[pairs], to = new int[pairs];
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 1; slot < problem.arity(f); slot++) {
                for (int earlier = 0; earlier < slot; earlier++) {
                    int i = problem.variable(f, earlier), j = problem.variable(f, slot);
                    if (i != j && sizes[i] > 0 && sizes[j] > 0) {
                        from[edges] = i;
                        to[edges++] = j;
                    }
                }
            }
        }
        SymbolicFactor symbolic = SymbolicFactor.analyze(sizes, from, to, edges);
        if (!symbolic.fitsInArray()) {
            throw HeapCheck.beyondArrays(FACTOR, bytesNeeded(symbolic), LESS_FILL);
        }
        HeapCheck.require(FACTOR, bytesNeeded(symbolic), LESS_FILL);
        return new Layout(symbolic, sizes);
    }

    private Layout(SymbolicFactor symbolic, int[] sizes) {
        this.symbolic = symbolic;
        this.sizes = sizes;
        offset = new int[sizes.length];
        diagonal = new int[sizes.length];
        stride = new int[sizes.length];
        for (int v = 0; v < sizes.length; v++) {
            offset[v] = sizes[v] == 0 ? ABSENT : symbolic.offset(v);
            if (sizes[v] > 0) {
                diagonal[v] = symbolic.address(v, v);
                stride[v] = symbolic.stride(v);
            }
        }
    }

    /** This ordering for blocks of other sizes. A variable that was absent must stay so. */
    public Layout withSizes(int[] sizes) {
        Layout resized = lastResized;
        if (resized == null || !Arrays.equals(resized.sizes, sizes)) {
            resized = new Layout(symbolic.withBlockSizes(sizes), sizes);
            lastResized = resized;
        }
        return resized;
    }

    /** A matrix of zeros in this layout. */
    public SupernodalCholesky allocate(Workers workers) {
        try {
            return new SupernodalCholesky(symbolic, workers);
        } catch (OutOfMemoryError fragmented) {
            throw HeapCheck.refusal(FACTOR, bytesNeeded(symbolic), LESS_FILL);
        }
    }

    public SymbolicFactor symbolic() {
        return symbolic;
    }

    /** The number of unknowns. */
    public int dimension() {
        return symbolic.dimension();
    }

    /** The variable's first unknown, or {@link #ABSENT}. */
    public int offset(int v) {
        return offset[v];
    }

    /** The address of the variable's own block. */
    public int diagonal(int v) {
        return diagonal[v];
    }

    /** The distance between rows in the variable's columns. */
    public int stride(int v) {
        return stride[v];
    }

    /** The address of the block of two variables, whose rows belong to the one with the higher offset. */
    public int address(int i, int j) {
        return offset[i] >= offset[j] ? symbolic.address(i, j) : symbolic.address(j, i);
    }

    private static long bytesNeeded(SymbolicFactor symbolic) {
        return symbolic.bytesNeeded() + (long) WORK_VECTORS * Double.BYTES * symbolic.dimension();
    }
}
