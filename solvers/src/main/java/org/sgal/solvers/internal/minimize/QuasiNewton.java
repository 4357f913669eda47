package org.sgal.solvers.internal.minimize;

import java.util.ArrayList;
import java.util.List;
import org.sgal.solvers.internal.equations.NormalEquations;
import org.sgal.solvers.internal.linearize.Objective;

/**
 * Computes steps from one Cholesky factor: the Gauss–Newton step where it was made, then L-BFGS steps with that factor
 * as the initial Hessian. Later gradients are transported to the tangent space of the factor's linearization point.
 */
final class QuasiNewton {
    private final NormalEquations equations;
    private final Objective objective;
    private final int capacity;
    private final List<Secant> secants = new ArrayList<>();
    private final double[] origin;

    /** The last gradient and step in the origin's axes, or empty before the first reuse. */
    private double[] lastGradient = {}, lastStep = {};

    private static final class Secant {
        final double[] step;
        final double[] gradientChange;
        final double curvature;

        Secant(double[] step, double[] gradientChange) {
            this.step = step;
            this.gradientChange = gradientChange;
            curvature = dot(step, gradientChange);
        }
    }

    /** Keeps up to {@code capacity} secant pairs. */
    QuasiNewton(NormalEquations equations, int stateLength, int capacity) {
        this.equations = equations;
        this.capacity = capacity;
        objective = equations.objective();
        origin = new double[stateLength];
    }

    /** Writes the step for a new factor, and returns the decrease that the quadratic model predicts for it. */
    double first(double[] state, double[] gradient, double[] step) {
        System.arraycopy(state, 0, origin, 0, origin.length);
        secants.clear();
        lastStep = new double[0];
        negate(gradient, step);
        equations.solve(step);
        return -dot(gradient, step);
    }

    /** Writes the next step by the two-loop recursion (Nocedal, 1980) after an accepted full step, and returns its predicted decrease. */
    double next(double[] state, double[] gradient, double[] step) {
        System.arraycopy(gradient, 0, step, 0, step.length);
        Transport.gradientToOld(objective, origin, state, step);
        if (capacity > 0) {
            remember(step.clone());
        }
        negate(step, step);
        double[] alphas = new double[secants.size()];
        for (int k = alphas.length - 1; k >= 0; k--) {
            Secant secant = secants.get(k);
            alphas[k] = dot(secant.step, step) / secant.curvature;
            addScaled(-alphas[k], secant.gradientChange, step);
        }
        equations.solve(step);
        for (int k = 0; k < alphas.length; k++) {
            Secant secant = secants.get(k);
            addScaled(alphas[k] - dot(secant.gradientChange, step) / secant.curvature, secant.step, step);
        }
        if (capacity > 0) {
            lastStep = step.clone();
        }
        Transport.stepToNew(objective, origin, state, step);
        return -dot(gradient, step);
    }

    /** The factor's own step is left out: it is usually too long to measure the local curvature. */
    private void remember(double[] gradient) {
        if (lastStep.length > 0) {
            negate(lastGradient, lastGradient);
            addScaled(1, gradient, lastGradient);
            Secant secant = new Secant(lastStep, lastGradient);
            if (secant.curvature > 0) {
                secants.add(secant);
            }
            if (secants.size() > capacity) {
                secants.removeFirst();
            }
        }
        lastGradient = gradient;
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }

    private static void negate(double[] x, double[] out) {
        for (int k = 0; k < x.length; k++) {
            out[k] = -x[k];
        }
    }

    static void addScaled(double scale, double[] x, double[] out) {
        for (int k = 0; k < x.length; k++) {
            out[k] += scale * x[k];
        }
    }
}
