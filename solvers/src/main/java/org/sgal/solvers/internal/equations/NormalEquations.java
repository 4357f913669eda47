package org.sgal.solvers.internal.equations;

import java.util.List;
import org.sgal.solvers.Phase;
import org.sgal.solvers.Unobservable;
import org.sgal.solvers.internal.cholesky.numeric.SupernodalCholesky;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.observability.GaugeConstraint;
import org.sgal.solvers.internal.observability.NullSpaceFinder;
import org.sgal.solvers.internal.observability.Precision;
import org.sgal.solvers.internal.observability.StructuralObservability;
import org.sgal.solvers.internal.observability.WhitenedJacobian;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Stopwatch;
import org.sgal.solvers.internal.problem.Variables;

/** The factored normal matrix {@code H + λD}. If it is singular, solutions have no component in its null space. */
public final class NormalEquations {
    private static final int MAX_ATTEMPTS = 8;

    /** The damping that first replaces none when rounding makes a pivot of a regular matrix negative. */
    private static final double FIRST_RIDGE = 1e-15;

    private static final double MAX_RIDGE = 1e-7;

    private final Objective objective;
    private final Stopwatch stopwatch;
    private final Layout layout;
    private final SupernodalCholesky cholesky;
    private final NullSpaceFinder nullSpace;
    private final double[] diagonal;
    private final double[] minimumPivot;
    private double ridge;
    private boolean holding = true;

    /** Analyses the sparsity and allocates the factor, or throws if it does not fit in memory. */
    public NormalEquations(Objective objective, Stopwatch stopwatch) {
        this.objective = objective;
        this.stopwatch = stopwatch;
        stopwatch.enter(Phase.ANALYSIS);
        layout = objective.layout();
        cholesky = layout.allocate(objective.workers());
        nullSpace = new NullSpaceFinder(objective.problem(), layout);
        diagonal = new double[layout.dimension()];
        minimumPivot = new double[layout.dimension()];
    }

    /** Whether the graph's structure alone shows that nothing is unobservable. */
    public static boolean isStructurallyObservable(Problem problem) {
        for (boolean tied : StructuralObservability.of(problem)) {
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

    /** Replaces the factor by the matrix at a state, and returns the cost. */
    public double assemble(double[] state, double[] gradient) {
        stopwatch.enter(Phase.LINEARIZATION);
        cholesky.clear();
        return objective.linearize(state, gradient, cholesky.values());
    }

    /**
     * Factors the matrix that {@link #assemble} has just written, with its cost. D is the larger of the scale and the
     * diagonal of H. Returns the cost, or NaN with no factor if anything is not finite.
     */
    public double factor(double[] state, double[] gradient, double cost, double damping, double[] scale) {
        return factor(state, gradient, cost, damping, scale, Precision.CHOLESKY);
    }

    /** QR takes no damping. */
    private double factor(
            double[] state, double[] gradient, double firstCost, double damping, double[] scale, Precision precision) {
        if (damping == 0) {
            nullSpace.release();
        }
        for (int attempt = 1; ; attempt++) {
            double cost = attempt == 1 ? firstCost : assemble(state, gradient);
            if (holding) {
                nullSpace.stiffen(state, cholesky.values());
            }
            boolean suspicious = holding && damping == 0 && attempt < MAX_ATTEMPTS;
            if (!Double.isFinite(cost + damp(damping, scale, suspicious, precision))) {
                return Double.NaN;
            }
            stopwatch.enter(Phase.FACTORIZATION);
            int held = precision == Precision.QR
                    ? cholesky.factor(jacobian(state), minimumPivot)
                    : cholesky.factor(minimumPivot);
            if (held == 0 || attempt == MAX_ATTEMPTS) {
                return cost;
            }
            stopwatch.enter(Phase.DIAGNOSIS);
            if (!suspicious || !nullSpace.examine(cholesky, diagonal, state, precision)) {
                if (ridge >= MAX_RIDGE || precision == Precision.QR) {
                    return cost;
                }
                ridge = Math.max(FIRST_RIDGE, 10 * ridge);
            }
        }
    }

    /** Factors without damping, and tests every small pivot again. Returns whether all was finite. */
    public boolean examine(double[] state) {
        return examine(state, Precision.CHOLESKY) && (!nullSpace.passedUntried() || examine(state, Precision.QR));
    }

    public boolean examine(double[] state, Precision precision) {
        nullSpace.suspectAll();
        ridge = 0;
        double[] gradient = new double[diagonal.length];
        return Double.isFinite(factor(state, gradient, assemble(state, gradient), 0, diagonal, precision));
    }

    /** Whether to find and hold the null space, as by default. Without that, a ridge keeps the matrix definite. */
    public void holdNullSpace(boolean hold) {
        holding = hold;
        ridge = 0;
    }

    /** Replaces x by the matrix's inverse times x. */
    public void solve(double[] x) {
        cholesky.solve(x);
        if (isSingular()) {
            nullSpace.project(x);
        }
    }

    /** Whether the last factorization found a null space. */
    public boolean isSingular() {
        return holding && nullSpace.holdsAny();
    }

    /** That null space, by variable and direction. */
    public List<Unobservable> unobservable() {
        return holding ? nullSpace.findings() : List.of();
    }

    /** Whether rounding forced the last factorization to add a ridge, or to hold what may not be free. */
    public boolean isApproximate() {
        return ridge > 0 || nullSpace.holdsUnresolved();
    }

    public List<GaugeConstraint> holds() {
        return nullSpace.holds();
    }

    /** The Jacobian, with the rows that held the null space in the last factorization. */
    public WhitenedJacobian jacobian(double[] state) {
        return new WhitenedJacobian(objective.problem(), layout, state, nullSpace.holds());
    }

    /** Saves and raises the diagonal, and returns its sum. */
    private double damp(double damping, double[] scale, boolean suspicious, Precision precision) {
        Variables variables = objective.problem().variables();
        double[] matrix = cholesky.values();
        double trace = 0;
        for (int v = 0; v < variables.count(); v++) {
            for (int k = 0, size = variables.size(v); k < size; k++) {
                int unknown = layout.offset(v) + k, address = layout.diagonal(v) + k * (layout.stride(v) + 1);
                matrix[address] = holding || matrix[address] != 0 ? matrix[address] : 1;
                double entry = matrix[address];
                diagonal[unknown] = entry;
                minimumPivot[unknown] = entry * (suspicious ? nullSpace.suspicion(unknown, precision) : 0);
                matrix[address] += Math.max(damping * Math.max(entry, scale[unknown]), ridge * entry);
                trace += entry;
            }
        }
        return trace;
    }
}
