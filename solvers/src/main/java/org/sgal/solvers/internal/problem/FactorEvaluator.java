package org.sgal.solvers.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.graph.internal.Differences;
import org.sgal.lie.Manifold;
import org.sgal.solvers.internal.variable.VariableKind;

/**
 * Calls residuals, for one thread and with no allocation. The result is a column-major matrix: first the error, then a
 * column for each unknown of each variable. It is all NaN where the residual is not defined.
 */
public final class FactorEvaluator {
    /** Buffers are kept for this many numbers of rows, so that a graph of mixed factors reuses them. */
    private static final int SHAPES = 16;

    private final List<Object> values = new ArrayList<>();
    private final List<JacobianBlock> blocks = new ArrayList<>();
    private final double[][] errors = new double[SHAPES][];
    private Slot[] slots = {};
    private String undefinedBecause = "";
    private double uncertainty;

    private static final class Slot {
        final @Nullable JacobianBlock[] blocks = new JacobianBlock[SHAPES];
        VariableKind kind;
        double[] given = {};
        int at;

        Slot(VariableKind kind) {
            this.kind = kind;
        }

        JacobianBlock zeroedBlock(int rows) {
            JacobianBlock block = blocks[rows % SHAPES];
            if (block == null || block.rows() != rows || block.columns() != kind.dimension()) {
                block = new JacobianBlock(rows, kind.dimension());
                blocks[rows % SHAPES] = block;
            }
            block.clear();
            return block;
        }
    }

    /** Starts on the arguments of the next call. */
    public void begin() {
        values.clear();
    }

    /** Adds an argument, with the state that holds its given value. */
    public void bind(VariableKind kind, Object value, double[] given, int at) {
        int slot = values.size();
        if (slot == slots.length) {
            slots = Arrays.copyOf(slots, slot + 1);
            slots[slot] = new Slot(kind);
        }
        slots[slot].kind = kind;
        slots[slot].given = given;
        slots[slot].at = at;
        values.add(value);
    }

    /** The error alone, in an array that the next call overwrites. */
    public double[] error(Factor factor) {
        return call(factor, null);
    }

    /** Writes the error and the Jacobian. Blocks that the residual leaves unwritten, or all if asked, come from differences. */
    public void columns(Factor factor, boolean differenced, double[] out) {
        int rows = factor.noise().dimension();
        blocks.clear();
        uncertainty = 0;
        for (int slot = 0; slot < values.size(); slot++) {
            blocks.add(slots[slot].zeroedBlock(rows));
        }
        double[] error = call(factor, blocks);
        System.arraycopy(error, 0, out, 0, rows);
        if (Double.isNaN(error[0])) {
            Arrays.fill(out, rows, out.length, Double.NaN);
            return;
        }
        for (int slot = 0, offset = rows; slot < values.size(); slot++) {
            Slot argument = slots[slot];
            JacobianBlock block = blocks.get(slot);
            if (argument.kind.size() > 0 && (differenced || !block.isWritten())) {
                difference(factor, slot, block);
            }
            argument.kind.copyColumns(block, values.get(slot), argument.given, argument.at, out, offset);
            offset += rows * argument.kind.size();
        }
    }

    /** Why the residual of the last call was not defined, or nothing. */
    public String undefinedBecause() {
        return undefinedBecause;
    }

    /** How far an entry of the last Jacobian may be off because it came from differences; 0 if none did. */
    public double uncertainty() {
        return uncertainty;
    }

    private void difference(Factor factor, int slot, JacobianBlock block) {
        List<Manifold<?>> types =
                factor.keys().stream().<Manifold<?>>map(Key::type).toList();
        Differences differences = new Differences(factor.residual(), types, values, Differences.TOLERANCE);
        VariableKind kind = slots[slot].kind;
        for (int k = 0; k < (kind.isCharted() ? kind.dimension() : kind.size()); k++) {
            uncertainty =
                    Math.max(uncertainty, differences.fill(slot, kind.isCharted() ? k : kind.component(k), block));
        }
    }

    private double[] call(Factor factor, @Nullable List<JacobianBlock> jacobians) {
        int rows = factor.noise().dimension();
        double[] error = errors[rows % SHAPES];
        if (error == null || error.length != rows) {
            error = new double[rows];
            errors[rows % SHAPES] = error;
        }
        Arrays.fill(error, 0);
        undefinedBecause = "";
        try {
            factor.residual().evaluate(values, error, jacobians);
        } catch (UndefinedResidualException undefined) {
            undefinedBecause = String.valueOf(undefined.getMessage());
            Arrays.fill(error, Double.NaN);
        }
        return error;
    }
}
