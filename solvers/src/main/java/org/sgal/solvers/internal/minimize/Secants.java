package org.sgal.solvers.internal.minimize;

import java.util.ArrayList;
import java.util.List;
import org.sgal.solvers.internal.rank.NormalEquations;

/** Corrects an old Cholesky factor by the steps taken since, as L-BFGS does. */
final class Secants {
    private final int capacity;
    private final List<Pair> pairs = new ArrayList<>();

    private static final class Pair {
        final double[] step;
        final double[] gradientChange;
        final double curvature;

        Pair(double[] step, double[] gradientChange) {
            this.step = step;
            this.gradientChange = gradientChange;
            curvature = dot(step, gradientChange);
        }
    }

    Secants(int capacity) {
        this.capacity = capacity;
    }

    void clear() {
        pairs.clear();
    }

    void add(double[] step, double[] gradientBefore, double[] gradientAfter) {
        if (capacity == 0) {
            return;
        }
        double[] change = gradientAfter.clone();
        addScaled(-1, gradientBefore, change);
        Pair pair = new Pair(step.clone(), change);
        if (pair.curvature > 0) {
            if (pairs.size() == capacity) {
                pairs.remove(0);
            }
            pairs.add(pair);
        }
    }

    /** Writes the step that the corrected factor gives for a gradient. */
    void descend(NormalEquations equations, double[] gradient, double[] step) {
        for (int k = 0; k < step.length; k++) {
            step[k] = -gradient[k];
        }
        double[] shares = new double[pairs.size()];
        for (int k = shares.length - 1; k >= 0; k--) {
            Pair pair = pairs.get(k);
            shares[k] = dot(pair.step, step) / pair.curvature;
            addScaled(-shares[k], pair.gradientChange, step);
        }
        equations.solve(step);
        for (int k = 0; k < shares.length; k++) {
            Pair pair = pairs.get(k);
            addScaled(shares[k] - dot(pair.gradientChange, step) / pair.curvature, pair.step, step);
        }
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }

    private static void addScaled(double scale, double[] x, double[] out) {
        for (int k = 0; k < x.length; k++) {
            out[k] += scale * x[k];
        }
    }
}
