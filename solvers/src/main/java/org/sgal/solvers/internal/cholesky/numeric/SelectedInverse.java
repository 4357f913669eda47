package org.sgal.solvers.internal.cholesky.numeric;

import org.jspecify.annotations.Nullable;
import org.sgal.solvers.internal.cholesky.kernel.KernelProvider;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;
import org.sgal.solvers.internal.cholesky.symbolic.SymbolicFactor;

/**
 * The entries of A⁻¹ that lie in the pattern of A's factor, by Takahashi's recurrence. They include all diagonal blocks,
 * which are the marginal covariances. Held unknowns have zero rows and columns.
 */
public final class SelectedInverse {
    private final SymbolicFactor symbolic;
    /** Laid out as the factor is. */
    private final double[] inverse;

    /** Computes all entries now, from the last factorization. */
    public SelectedInverse(SupernodalCholesky cholesky) {
        symbolic = cholesky.symbolic();
        RowPattern pattern = symbolic.pattern();
        double[] result = new double[cholesky.values().length];
        @Nullable PanelInverter[] inverters = new PanelInverter[cholesky.threads()];
        KernelProvider.best().expect(2 * symbolic.flops());
        cholesky.schedule().downwards((panel, worker, progress) -> {
            PanelInverter inverter = inverters[worker];
            if (inverter == null) {
                inverter = new PanelInverter(pattern, cholesky.values(), result, cholesky.spareRow(worker));
                inverters[worker] = inverter;
            }
            inverter.invert(panel, cholesky.kernel(), progress);
        });
        inverse = result;
    }

    /** Writes a block, row by row. It must be on the diagonal or in the pattern, on either side of the diagonal. */
    public void block(int rowBlock, int columnBlock, double[] out) {
        int rows = symbolic.size(rowBlock);
        int columns = symbolic.size(columnBlock);
        boolean stored = symbolic.offset(rowBlock) >= symbolic.offset(columnBlock);
        int address = stored ? symbolic.address(rowBlock, columnBlock) : symbolic.address(columnBlock, rowBlock);
        int stride = symbolic.stride(stored ? columnBlock : rowBlock);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                boolean mirrored = rowBlock == columnBlock ? j > i : !stored;
                out[i * columns + j] = inverse[address + (mirrored ? j * stride + i : i * stride + j)];
            }
        }
    }
}
