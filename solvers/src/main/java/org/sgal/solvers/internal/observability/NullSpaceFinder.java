package org.sgal.solvers.internal.observability;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.graph.internal.dense.NullSpace;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Finds the null space of the normal matrix, and constrains it. A direction within one variable shows in that
 * variable's block. One across several shows as a small pivot, and is then verified against the Jacobians.
 */
public final class NullSpaceFinder {
    private static final int MAX_TRIED_VECTORS = 128;
    private static final int MAX_TRIED_ENTRIES = 20_000_000;

    private final Problem problem;
    private final Variables variables;
    private final Layout layout;
    private final int[] unproven;
    private final BitSet suspect = new BitSet();
    /** The pivots of any other variable come from its own block alone, which {@link #stiffen} has judged. */
    private final BitSet followsANeighbour = new BitSet();

    private final List<GaugeConstraint> single = new ArrayList<>();
    private final List<GaugeConstraint> joint = new ArrayList<>();
    private boolean unresolved;
    private boolean untried;

    public NullSpaceFinder(Problem problem, Layout layout) {
        this.problem = problem;
        this.layout = layout;
        variables = problem.variables();
        boolean[] observable = StructuralObservability.of(problem);
        int count = 0;
        for (boolean proven : observable) {
            count += proven ? 0 : 1;
        }
        unproven = new int[count];
        for (int v = 0, k = 0; k < count; v++) {
            if (!observable[v]) {
                unproven[k++] = v;
            }
        }
        for (int f = 0; count > 0 && f < problem.factorCount(); f++) {
            markLaterVariables(f);
        }
        suspectAll();
    }

    private void markLaterVariables(int f) {
        int first = Integer.MAX_VALUE;
        for (int slot = 0; slot < problem.arity(f); slot++) {
            int offset = layout.offset(problem.variable(f, slot));
            first = offset == Layout.ABSENT ? first : Math.min(first, offset);
        }
        for (int slot = 0; slot < problem.arity(f); slot++) {
            if (layout.offset(problem.variable(f, slot)) > first) {
                followsANeighbour.set(problem.variable(f, slot));
            }
        }
    }

    /** Forgets which small pivots were verified to be nonzero. */
    public void suspectAll() {
        untried = false;
        for (int v : unproven) {
            suspect.set(layout.offset(v), layout.offset(v) + variables.size(v), followsANeighbour.get(v));
        }
    }

    /** Forgets the null space, which may have changed with the state. */
    public void release() {
        joint.clear();
        unresolved = false;
    }

    /** Adds the constraints to an assembled matrix. */
    public void stiffen(double[] state, double[] matrix) {
        single.clear();
        double[] scratch = {};
        for (int v : unproven) {
            int size = variables.size(v);
            scratch = scratch.length < size * size ? new double[size * size] : scratch;
            if (NullSpace.isClearlyRegular(matrix, layout.diagonal(v), layout.stride(v), size, scratch)) {
                continue;
            }
            List<double[]> basis = NullSpace.of(matrix, layout.diagonal(v), layout.stride(v), variables.size(v));
            if (!basis.isEmpty()) {
                single.addAll(GaugeConstraintChooser.within(variables, state, v).choose(basis));
            }
        }
        for (GaugeConstraint hold : holds()) {
            hold.stiffen(matrix, layout.diagonal(hold.variable), layout.stride(hold.variable));
        }
    }

    /** The fraction of its diagonal entry below which an unknown's pivot must be verified, or 0. */
    public double suspicion(int unknown, Precision precision) {
        return suspect.get(unknown) ? precision.suspectPivot : 0;
    }

    /** Decides on the suspect pivots that a factorization left out. Returns false if there were none. */
    public boolean examine(SupernodalCholesky cholesky, double[] diagonal, double[] state, Precision precision) {
        int limit = Math.max(1, Math.min(MAX_TRIED_VECTORS, MAX_TRIED_ENTRIES / diagonal.length));
        int[] pivots = IntStream.of(cholesky.heldPivots()).filter(suspect::get).toArray();
        List<double[]> tried = new ArrayList<>();
        for (int k = 0; k < Math.min(limit, pivots.length); k++) {
            tried.add(new double[diagonal.length]);
            cholesky.nullVector(pivots[k], tried.get(k));
        }
        double[] curvature = new WhitenedJacobian(problem, layout, state, List.of()).curvature(tried);
        List<double[]> basis = new ArrayList<>();
        for (int k = 0; k < pivots.length; k++) {
            int unknown = pivots[k];
            if (k < limit && curvature[k] <= precision.zeroCurvature * scaledSquare(tried.get(k), diagonal)) {
                basis.add(tried.get(k));
            } else if (k < limit && curvature[k] <= precision.unresolvedPivot * diagonal[unknown]) {
                basis.add(tried.get(k));
                unresolved = true;
            } else if (k >= limit && cholesky.pivot(unknown) <= Tolerances.ROUNDING * diagonal[unknown]) {
                holdUnknown(unknown, state);
                unresolved = true;
            } else {
                suspect.clear(unknown);
                untried |= k >= limit;
            }
        }
        if (!basis.isEmpty()) {
            joint.addAll(
                    new GaugeConstraintChooser(variables, state, mostConnectedFirst(), layout::offset).choose(basis));
        }
        return pivots.length > 0;
    }

    public void project(double[] step) {
        for (GaugeConstraint hold : holds()) {
            hold.project(step, layout.offset(hold.variable));
        }
    }

    public boolean holdsAny() {
        return !single.isEmpty() || !joint.isEmpty();
    }

    /** Whether a direction is held that the Jacobians have not shown to be free, and that may be only weak. */
    public boolean holdsUnresolved() {
        return unresolved;
    }

    /** Whether a small pivot was accepted only because there were too many to verify. */
    public boolean passedUntried() {
        return untried;
    }

    public List<Unobservable> findings() {
        List<Unobservable> findings = new ArrayList<>();
        for (GaugeConstraint hold : holds()) {
            findings.add(hold.direction);
        }
        return findings;
    }

    public List<GaugeConstraint> holds() {
        List<GaugeConstraint> all = new ArrayList<>(single);
        all.addAll(joint);
        return all;
    }

    private void holdUnknown(int unknown, double[] state) {
        int v = layout.symbolic().blockAt(unknown);
        double[] axis = new double[variables.size(v)];
        axis[unknown - layout.offset(v)] = 1;
        joint.addAll(GaugeConstraintChooser.within(variables, state, v).choose(List.of(axis)));
    }

    /** Extrinsics or a bias that move with all states are the likely cause, so they come before the other variables. */
    private int[] mostConnectedFirst() {
        int[] degree = new int[variables.count()];
        for (int f = 0; f < problem.factorCount(); f++) {
            for (int slot = 2; slot < problem.arity(f); slot++) {
                degree[problem.variable(f, slot)]++;
            }
        }
        return IntStream.of(unproven)
                .boxed()
                .sorted(Comparator.comparingInt(v -> -degree[v]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The curvature that the diagonal alone gives a vector. */
    public static double scaledSquare(double[] vector, double[] diagonal) {
        double sum = 0;
        for (int k = 0; k < vector.length; k++) {
            sum += diagonal[k] * vector[k] * vector[k];
        }
        return sum;
    }
}
