package org.sgal.solvers.internal.covariance;

import static org.sgal.solvers.internal.linearize.Layout.ABSENT;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.SmootherCode;
import org.sgal.solvers.internal.cholesky.numeric.SelectedInverse;
import org.sgal.solvers.internal.diagnosis.StopCause;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.observability.Precision;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.HeapCheck;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/** Blocks of the inverse of factored normal equations, with a row for each component that a variable has. */
public final class Covariances {
    /** The right-hand sides of one solve take about this many doubles. */
    private static final int BATCH_ENTRIES = 1 << 22;

    private static final int MAX_BATCH = 32;

    /** The estimated error up to which variances are right to 1 %, with room for the estimate's unknown factor. */
    private static final double RELIABLE_ERROR = 1e-3;

    private final NormalEquations equations;
    private final Variables variables;
    private final Layout layout;
    private final double[][] blocks;
    private final double[] variances;
    private final BitSet unobservable;
    private final boolean reliable;

    /** From equations that were last examined at this state. They are factored anew if rounding calls for it. */
    public Covariances(NormalEquations equations, double[] state) {
        this.equations = equations;
        variables = equations.objective().problem().variables();
        layout = equations.objective().layout();
        HeapCheck.require(
                "the selected inverse of this graph", layout.symbolic().bytesNeeded(), "use a smaller graph");
        blocks = new double[variables.count()][];
        variances = new double[layout.dimension()];
        if (!equations.isApproximate() && invert(Precision.CHOLESKY) <= Tolerances.FOUR_DIGITS) {
            reliable = true;
        } else {
            equations.examine(state, Precision.QR);
            reliable = invert(Precision.QR) <= RELIABLE_ERROR;
        }
        unobservable = UnobservableUnknowns.of(equations, state, variances);
    }

    /** Factors a problem at its given values. The anchors of components with no prior must be held in it. */
    public static NormalEquations factor(Problem problem, Workers workers) {
        NormalEquations equations = new NormalEquations(new Objective(problem, workers), new Stopwatch());
        double[] state = problem.variables().givenState();
        if (!equations.examine(state)) {
            throw new IllegalArgumentException(
                    StopCause.notFinite(problem, state).message());
        }
        return equations;
    }

    /** A finding if rounding may have changed a finite variance by more than 1 %. */
    public Optional<Finding> imprecision() {
        return reliable ? Optional.empty() : Optional.of(imprecision(variables.key(weakest())));
    }

    /** The finding for covariances that rounding has spoiled at this variable. */
    public static Finding imprecision(Key<?> key) {
        return Finding.of(
                        SmootherCode.COVARIANCE_IMPRECISE,
                        "rounding may have changed the covariances by more than 1 %: ",
                        key,
                        " is constrained far more tightly to its neighbours than to the anchor; add a prior near it, or loosen the stiffest factors")
                .about(key);
    }

    /** Whether a factorization is accurate enough for a variance that is this many times that with all others known. */
    public static boolean isReliable(Precision precision, double inflation) {
        return precision.varianceError(inflation)
                <= (precision == Precision.QR ? RELIABLE_ERROR : Tolerances.FOUR_DIGITS);
    }

    /** The variable with the largest variance inflation, which rounding affects most. */
    private int weakest() {
        int weakest = 0;
        for (int k = 1; k < variances.length; k++) {
            weakest = inflation(k) > inflation(weakest) ? k : weakest;
        }
        return layout.symbolic().blockAt(weakest);
    }

    /** Finds each variable's block, and returns the estimated relative error of the variances. */
    private double invert(Precision precision) {
        SelectedInverse inverse = new SelectedInverse(equations.cholesky());
        double sum = 0;
        for (int v = 0; v < blocks.length; v++) {
            int size = variables.size(v);
            blocks[v] = new double[size * size];
            if (size > 0) {
                inverse.block(v, v, blocks[v]);
            }
            for (int k = 0; k < size; k++) {
                variances[layout.offset(v) + k] = blocks[v][k * size + k];
                sum += inflation(layout.offset(v) + k);
            }
        }
        return precision.varianceError(sum);
    }

    /** An unknown's variance inflation: its variance over that with all others known. A lost pivot gives infinity. */
    private double inflation(int unknown) {
        return variances[unknown] > 0 ? variances[unknown] * equations.diagonal()[unknown] : Double.POSITIVE_INFINITY;
    }

    public DMatrixRMaj of(Key<?> key) {
        int v = indexOf(key);
        int[] unknowns = unknowns(new int[] {v});
        DMatrixRMaj covariance = new DMatrixRMaj(unknowns.length, unknowns.length);
        int offset = layout.offset(v), size = variables.size(v);
        for (int row = 0; row < unknowns.length; row++) {
            for (int column = 0; column <= row; column++) {
                if (unknowns[row] != ABSENT && unknowns[column] != ABSENT) {
                    double entry = blocks[v][(unknowns[row] - offset) * size + unknowns[column] - offset];
                    store(covariance, unknowns, row, column, entry);
                }
            }
        }
        return covariance;
    }

    public DMatrixRMaj joint(List<Key<?>> keys) {
        int[] chosen = keys.stream().mapToInt(this::indexOf).toArray();
        int[] unknowns = unknowns(chosen);
        long entries = (long) unknowns.length * unknowns.length;
        String what = "a joint covariance of " + unknowns.length + " rows";
        if (entries > Integer.MAX_VALUE - 8) {
            throw HeapCheck.beyondArrays(what, Double.BYTES * entries, "ask for fewer variables");
        }
        HeapCheck.require(what, Double.BYTES * entries, "ask for fewer variables");
        DMatrixRMaj covariance = new DMatrixRMaj(unknowns.length, unknowns.length);
        int batch = Math.max(1, Math.min(MAX_BATCH, BATCH_ENTRIES / (1 + layout.dimension())));
        for (int first = 0; first < unknowns.length; first += batch) {
            solveColumns(unknowns, first, Math.min(batch, unknowns.length - first), covariance);
        }
        return covariance;
    }

    private void solveColumns(int[] unknowns, int first, int count, DMatrixRMaj covariance) {
        double[] columns = new double[layout.dimension() * count];
        for (int k = 0; k < count; k++) {
            if (unknowns[first + k] != ABSENT) {
                columns[unknowns[first + k] * count + k] = 1;
            }
        }
        equations.cholesky().solve(columns, count);
        for (int k = 0; k < count; k++) {
            for (int row = first + k; unknowns[first + k] != ABSENT && row < unknowns.length; row++) {
                if (unknowns[row] != ABSENT) {
                    store(covariance, unknowns, row, first + k, columns[unknowns[row] * count + k]);
                }
            }
        }
    }

    private void store(DMatrixRMaj covariance, int[] unknowns, int row, int column, double entry) {
        boolean moves = unobservable.get(unknowns[row]) || unobservable.get(unknowns[column]);
        double stored = !moves ? entry : row == column ? Double.POSITIVE_INFINITY : 0;
        covariance.data[row * unknowns.length + column] = stored;
        covariance.data[column * unknowns.length + row] = stored;
    }

    /** The unknown of each row, or ABSENT where it is fixed or held. */
    private int[] unknowns(int[] chosen) {
        int rows = 0;
        for (int v : chosen) {
            rows += variables.kind(v).rows();
        }
        int[] unknowns = new int[rows];
        Arrays.fill(unknowns, ABSENT);
        int first = 0;
        for (int v : chosen) {
            for (int k = 0; k < variables.size(v); k++) {
                unknowns[first + variables.kind(v).row(k)] = layout.offset(v) + k;
            }
            first += variables.kind(v).rows();
        }
        return unknowns;
    }

    private int indexOf(Key<?> key) {
        int v = variables.indexOf(key);
        if (v < 0) {
            throw new IllegalArgumentException("the values hold no " + key.type() + " " + key + "; check the key");
        }
        return v;
    }
}
