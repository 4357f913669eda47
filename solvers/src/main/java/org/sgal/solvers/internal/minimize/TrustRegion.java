package org.sgal.solvers.internal.minimize;

import java.util.Arrays;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Layout;
import org.sgal.solvers.internal.problem.Variables;

/**
 * Chooses the damping λ so that the step of {@code (H + λD) δ = −g} stays within {@code √(δᵀDδ) ≤ radius}. It follows
 * Moré, "The Levenberg–Marquardt algorithm: implementation and theory" (1978). Each λ costs a sparse factorization, so
 * the step's length has to match the radius only roughly.
 */
final class TrustRegion {
    /** Below this ratio of actual to predicted decrease the model is poor, and above one minus it, good. */
    static final double POOR_RATIO = 0.25;

    /** The factor by which the radius grows and shrinks, and by which a step's length may differ from it. */
    private static final double RADIUS_FACTOR = 2;

    private static final int MAX_FACTORIZATIONS = 10;

    /** The customary first λ of bundle adjustment. Its square does not restrict a step, and its cube counts as zero. */
    private static final double BUNDLE_DAMPING = 1e-4;

    private final NormalEquations equations;
    private final Variables variables;
    private final Layout layout;
    private final double firstFraction;

    /** D: the largest diagonal of H so far. A parameter whose effect fades would otherwise take ever longer steps. */
    private final double[] scale;

    /** NaN until the first step. */
    private double radius = Double.NaN;

    private double damping;
    private double leastDamping;

    /** The length of the last step, and {@code −d(ln length)/dλ} there, or NaN until it is needed. */
    private double length;

    private double sensitivity;

    /**
     * @param firstFraction the first radius relative to the size of the initial guess, or infinity
     * @param bundle whether to damp from the first step. An undamped step can lower the cost while it moves a point of
     *     uncertain depth past its cameras, from where it does not return.
     */
    TrustRegion(NormalEquations equations, double firstFraction, boolean bundle) {
        this.firstFraction = firstFraction;
        this.equations = equations;
        variables = equations.objective().problem().variables();
        layout = equations.objective().layout();
        scale = new double[layout.dimension()];
        leastDamping = bundle ? BUNDLE_DAMPING : 0;
        damping = leastDamping;
    }

    double damping() {
        return damping;
    }

    double[] scale() {
        return scale;
    }

    /** Whether the damping makes the step shorter than the Gauss–Newton step. */
    boolean isBinding() {
        return damping > Math.min(leastDamping, BUNDLE_DAMPING * BUNDLE_DAMPING);
    }

    /** Updates D after a factorization. A frame's axes turn with it, so it takes the current diagonal. */
    void rescale() {
        double[] diagonal = equations.diagonal();
        for (int v = 0; v < variables.count(); v++) {
            for (int k = layout.offset(v), end = k + variables.size(v); k < end; k++) {
                scale[k] = variables.isFrame(v) ? 0 : Math.max(scale[k], diagonal[k]);
            }
        }
    }

    /** Forgets D and the radius, which may come from a region with much larger derivatives. */
    void reset() {
        Arrays.fill(scale, 0);
        radius = Double.NaN;
        damping = leastDamping;
    }

    /** Factors again with other values of λ until the step fits the radius. Returns false if a value was not finite. */
    boolean fit(Iterates iterates) {
        if (Double.isNaN(radius)) {
            begin(iterates.state());
        }
        double lower = 0, upper = Double.POSITIVE_INFINITY;
        for (int count = 1; ; count++) {
            length = norm(iterates.step());
            sensitivity = Double.NaN;
            boolean tooLong = length > radius * (damping > 0 ? Math.sqrt(RADIUS_FACTOR) : 1);
            boolean tooShort = damping > leastDamping && length < radius / RADIUS_FACTOR;
            if (!(tooLong || tooShort) || count == MAX_FACTORIZATIONS || length == 0) {
                break;
            }
            lower = tooLong ? damping : lower;
            upper = tooLong ? Math.min(upper, gradientNorm(iterates.gradient()) / radius) : damping;
            double next = dampingForRadius(iterates.step());
            boolean bracketed = next < upper && (next > lower || (tooShort && lower == 0 && count == 1));
            damping = bracketed ? next : Math.max(1e-3 * upper, Math.sqrt(lower * upper));
            if (!iterates.factor(damping, scale)) {
                return false;
            }
            iterates.solve();
        }
        // The factor is overwritten at the trial point, so the next λ must be prepared now.
        if (damping > leastDamping) {
            measureSensitivity(iterates.step());
        }
        return true;
    }

    /** Whether a step is within the radius. */
    boolean contains(double[] step) {
        return radius == Double.POSITIVE_INFINITY || norm(step) <= radius;
    }

    /** Adapts the radius after a full step with this ratio of actual to predicted decrease, which may be NaN. */
    void update(double ratio) {
        if (!(ratio >= POOR_RATIO)) {
            shrink(1 / RADIUS_FACTOR);
            return;
        }
        if (ratio > 1 - POOR_RATIO || damping <= leastDamping) {
            // A model that is exact to many digits, as for a linear problem, holds over many times this step.
            double grown = length * Math.max(RADIUS_FACTOR, Tolerances.SIGNIFICANT / Math.abs(1 - ratio));
            // Where the first step has no bound, only failures shrink the region.
            radius = Double.isFinite(firstFraction) ? grown : Math.max(radius, grown);
        }
        // Nielsen's rule (1999).
        leastDamping *= Math.max(Math.sqrt(BUNDLE_DAMPING), Math.min(1, 1 - Math.pow(2 * ratio - 1, 3)));
        leastDamping = leastDamping < Math.pow(BUNDLE_DAMPING, 3) ? 0 : leastDamping;
        predictDamping();
    }

    /** Enlarges a radius that limited the last step, and returns whether it did. */
    boolean widen() {
        boolean limited = damping > leastDamping && Double.isFinite(radius);
        if (limited) {
            radius *= RADIUS_FACTOR;
            predictDamping();
        }
        return limited;
    }

    /** Sets the radius to this fraction of the last full step. */
    void shrink(double fraction) {
        radius = fraction * Math.min(length, radius);
        predictDamping();
    }

    private void predictDamping() {
        damping = Double.isNaN(sensitivity) ? leastDamping : newtonStep();
    }

    private double dampingForRadius(double[] step) {
        measureSensitivity(step);
        return newtonStep();
    }

    /** Newton's method on {@code 1/length(λ) = 1/radius}, which is nearly linear in λ (Hebden, 1973). */
    private double newtonStep() {
        double next = damping + (length / radius - 1) / sensitivity;
        return next > leastDamping && Double.isFinite(next) ? next : leastDamping;
    }

    private void measureSensitivity(double[] step) {
        double[] direction = new double[step.length];
        Arrays.setAll(direction, k -> weight(k) * step[k] / length);
        double[] solved = direction.clone();
        equations.solve(solved);
        sensitivity = QuasiNewton.dot(direction, solved);
    }

    /** Sets the first radius from the scaled size of the initial guess. A guess of zero gives no bound. */
    private void begin(double[] state) {
        double[] squares = Double.isFinite(firstFraction)
                ? Resolution.squaredMagnitudes(equations.objective(), state)
                : new double[0];
        double sum = QuasiNewton.dot(squares, scale);
        radius = sum > 0 ? firstFraction * Math.sqrt(sum) : Double.POSITIVE_INFINITY;
        // A parameter with a tiny derivative could still go far within that radius. So each counts at least as much as
        // the average one, relative to its own size or to 1 (Dennis and Schnabel, 1983, section 7.1).
        for (int k = 0; k < squares.length; k++) {
            scale[k] = Math.max(scale[k], sum / squares.length / Math.max(1, squares[k]));
        }
    }

    private double norm(double[] step) {
        double sum = 0;
        for (int k = 0; k < step.length; k++) {
            sum += weight(k) * step[k] * step[k];
        }
        return Math.sqrt(sum);
    }

    private double gradientNorm(double[] gradient) {
        double sum = 0;
        for (int k = 0; k < gradient.length; k++) {
            sum += gradient[k] * gradient[k] / weight(k);
        }
        return Math.sqrt(sum);
    }

    private double weight(int k) {
        return Math.max(scale[k], equations.diagonal()[k]);
    }
}
