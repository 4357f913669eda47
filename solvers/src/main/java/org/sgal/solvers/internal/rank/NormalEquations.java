package org.sgal.solvers.internal.rank;

import java.util.List;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.sparse.SupernodalCholesky;

/** The factored normal matrix {@code H + λ diag(H)}. It may be singular: solves then leave its null space still. */
public final class NormalEquations {
    private static final int MAX_ATTEMPTS = 8;

    /** The damping that first replaces none when rounding has eaten a pivot of a sound matrix. */
    private static final double FIRST_RIDGE = 1e-15;

    private static final double MAX_RIDGE = 1e-7;

    private final Objective objective;
    private final Stopwatch stopwatch;
    private final Layout layout;
    private final SupernodalCholesky cholesky;
    private final RankGuard guard;
    private final double[] diagonal;
    private final double[] minimumPivot;
    private double ridge;

    /** Analyses the graph and takes the memory, or refuses. */
    public NormalEquations(Objective objective, Stopwatch stopwatch) {
        this.objective = objective;
        this.stopwatch = stopwatch;
        stopwatch.enter(Phase.ANALYSIS);
        layout = objective.layout();
        cholesky = layout.allocate(objective.workers());
        guard = new RankGuard(objective.problem(), layout);
        diagonal = new double[layout.dimension()];
        minimumPivot = new double[layout.dimension()];
    }

    /** Whether the graph's shape alone shows that nothing is unobservable. */
    public static boolean isProvenRegular(Problem problem) {
        for (boolean tied : Ties.of(problem)) {
            if (!tied) {
                return false;
            }
        }
        return true;
    }

    public Objective objective() {
        return objective;
    }

    public SupernodalCholesky cholesky() {
        return cholesky;
    }

    /** The diagonal of H. */
    public double[] diagonal() {
        return diagonal;
    }

    /** Linearizes and factors. Returns the cost, or NaN with no factor if anything is not finite. */
    public double factor(double[] state, double[] gradient, double damping) {
        if (damping == 0) {
            guard.release();
        }
        for (int attempt = 1; ; attempt++) {
            stopwatch.enter(Phase.LINEARIZATION);
            cholesky.clear();
            double cost = objective.linearize(state, gradient, cholesky.values());
            guard.stiffen(state, cholesky.values());
            boolean suspicious = damping == 0 && attempt < MAX_ATTEMPTS;
            if (!Double.isFinite(cost + damp(Math.max(damping, ridge), suspicious))) {
                return Double.NaN;
            }
            stopwatch.enter(Phase.FACTORIZATION);
            if (cholesky.factor(minimumPivot) == 0 || attempt == MAX_ATTEMPTS) {
                return cost;
            }
            stopwatch.enter(Phase.DIAGNOSIS);
            if (!suspicious || !guard.examine(cholesky, diagonal, state)) {
                if (ridge >= MAX_RIDGE) {
                    return cost;
                }
                ridge = Math.max(FIRST_RIDGE, 10 * ridge);
            }
        }
    }

    /** Factors without damping, and questions every small pivot anew. Returns whether all was finite. */
    public boolean examine(double[] state) {
        guard.suspectAll();
        ridge = 0;
        return Double.isFinite(factor(state, new double[diagonal.length], 0));
    }

    /** Replaces x by the matrix's inverse times x. */
    public void solve(double[] x) {
        cholesky.solve(x);
        if (guard.holdsAny()) {
            guard.project(x);
        }
    }

    /** Whether the last factorization found a null space. */
    public boolean isSingular() {
        return guard.holdsAny();
    }

    /** Whether the unknown has a share in that null space. */
    public boolean isLoose(int unknown) {
        return guard.isLoose(unknown);
    }

    /** That null space by name. */
    public List<Unobservable> unobservable() {
        return guard.findings();
    }

    /** Saves and raises the diagonal, and returns its sum. */
    private double damp(double damping, boolean suspicious) {
        Variables variables = objective.problem().variables();
        double[] matrix = cholesky.values();
        double trace = 0;
        for (int v = 0; v < variables.count(); v++) {
            for (int k = 0, size = variables.size(v); k < size; k++) {
                int unknown = layout.offset(v) + k, address = layout.diagonal(v) + k * (layout.stride(v) + 1);
                double entry = matrix[address];
                diagonal[unknown] = entry;
                minimumPivot[unknown] = entry * (suspicious ? guard.suspicion(unknown) : 0);
                matrix[address] += damping * entry;
                trace += entry;
            }
        }
        return trace;
    }
}
