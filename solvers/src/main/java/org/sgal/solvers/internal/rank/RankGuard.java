package org.sgal.solvers.internal.rank;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.sparse.SupernodalCholesky;

/**
 * Finds the null space of the normal matrix, and holds it. A direction within one variable shows in that variable's
 * block. One across several shows as a small pivot, which only raises a suspicion: the Jacobians then decide.
 */
final class RankGuard {
    /** Rounding over long lever arms can leave a zero pivot this large, as a share of its diagonal entry. */
    private static final double SUSPECT_PIVOT = 1e-8;

    private static final double ZERO_PIVOT = 1e-13;

    /** The most that rounding leaves of a null vector's curvature, as a share of what the diagonal alone gives. */
    private static final double ZERO_CURVATURE = 1e-19;

    private static final int MAX_TRIED_VECTORS = 128;
    private static final int MAX_TRIED_ENTRIES = 20_000_000;

    private final Problem problem;
    private final Variables variables;
    private final Layout layout;
    private final int[] unproven;
    private final BitSet suspect = new BitSet();
    private final BitSet loose = new BitSet();
    private final List<Hold> single = new ArrayList<>();
    private final List<Hold> joint = new ArrayList<>();

    RankGuard(Problem problem, Layout layout) {
        this.problem = problem;
        this.layout = layout;
        variables = problem.variables();
        boolean[] tied = Ties.of(problem);
        int count = 0;
        for (boolean proven : tied) {
            count += proven ? 0 : 1;
        }
        unproven = new int[count];
        for (int v = 0, k = 0; k < count; v++) {
            if (!tied[v]) {
                unproven[k++] = v;
            }
        }
        suspectAll();
    }

    /** Forgets which small pivots were found sound. */
    void suspectAll() {
        for (int v : unproven) {
            suspect.set(layout.offset(v), layout.offset(v) + variables.size(v));
        }
    }

    /** Forgets the null space, which may have changed with the state. */
    void release() {
        joint.clear();
        loose.clear();
    }

    /** Adds the holds to an assembled matrix. */
    void stiffen(double[] state, double[] matrix) {
        single.clear();
        for (int v : unproven) {
            List<double[]> basis = SmallNullSpace.of(matrix, layout.diagonal(v), layout.stride(v), variables.size(v));
            if (!basis.isEmpty()) {
                markLoose(basis, layout.offset(v));
                single.addAll(HoldChooser.within(variables, state, v).choose(basis));
            }
        }
        for (Hold hold : holds()) {
            hold.stiffen(matrix, layout.diagonal(hold.variable), layout.stride(hold.variable));
        }
    }

    /** The share of its diagonal entry below which an unknown's pivot must be examined, or 0. */
    double suspicion(int unknown) {
        return suspect.get(unknown) ? SUSPECT_PIVOT : 0;
    }

    /** Decides on the suspect pivots that a factorization left out. Returns false if there were none. */
    boolean examine(SupernodalCholesky cholesky, double[] diagonal, double[] state) {
        int limit = Math.max(1, Math.min(MAX_TRIED_VECTORS, MAX_TRIED_ENTRIES / diagonal.length));
        int[] pivots = IntStream.of(cholesky.heldPivots()).filter(suspect::get).toArray();
        List<double[]> tried = new ArrayList<>();
        for (int k = 0; k < Math.min(limit, pivots.length); k++) {
            tried.add(new double[diagonal.length]);
            cholesky.nullVector(pivots[k], tried.get(k));
        }
        double[] curvature = tried.isEmpty() ? new double[0] : Curvature.along(tried, problem, layout, state);
        List<double[]> basis = new ArrayList<>();
        for (int k = 0; k < pivots.length; k++) {
            int unknown = pivots[k];
            double zero = ZERO_PIVOT * diagonal[unknown];
            if (k < limit && curvature[k] <= Math.max(zero, ZERO_CURVATURE * scaledSquare(tried.get(k), diagonal))) {
                basis.add(tried.get(k));
            } else if (k >= limit && cholesky.pivot(unknown) <= zero) {
                holdUnknown(unknown, state);
            } else {
                suspect.clear(unknown);
            }
        }
        if (!basis.isEmpty()) {
            markLoose(basis, 0);
            joint.addAll(new HoldChooser(variables, state, mostConnectedFirst(), layout::offset).choose(basis));
        }
        return pivots.length > 0;
    }

    void project(double[] step) {
        for (Hold hold : holds()) {
            hold.project(step, layout.offset(hold.variable));
        }
    }

    boolean holdsAny() {
        return !single.isEmpty() || !joint.isEmpty();
    }

    /** Whether a null vector moves the unknown. */
    boolean isLoose(int unknown) {
        return loose.get(unknown);
    }

    List<Unobservable> findings() {
        List<Unobservable> findings = new ArrayList<>();
        for (Hold hold : holds()) {
            findings.add(hold.finding);
        }
        return findings;
    }

    private List<Hold> holds() {
        List<Hold> all = new ArrayList<>(single);
        all.addAll(joint);
        return all;
    }

    private void holdUnknown(int unknown, double[] state) {
        int v = layout.symbolic().blockAt(unknown);
        double[] axis = new double[variables.size(v)];
        axis[unknown - layout.offset(v)] = 1;
        loose.set(unknown);
        joint.addAll(HoldChooser.within(variables, state, v).choose(List.of(axis)));
    }

    private void markLoose(List<double[]> basis, int offset) {
        for (double[] vector : basis) {
            double largest = 0;
            for (double entry : vector) {
                largest = Math.max(largest, Math.abs(entry));
            }
            for (int k = 0; k < vector.length; k++) {
                if (Math.abs(vector[k]) > HoldChooser.NEGLIGIBLE * largest) {
                    loose.set(offset + k);
                }
            }
        }
    }

    /** A mounting or a bias that slides with every frame is the one to name, so it comes before the others. */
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

    private static double scaledSquare(double[] vector, double[] diagonal) {
        double sum = 0;
        for (int k = 0; k < vector.length; k++) {
            sum += diagonal[k] * vector[k] * vector[k];
        }
        return sum;
    }
}
