package org.sgal.solvers.internal.linearize;

import static org.sgal.solvers.internal.linearize.Layout.ABSENT;

import org.sgal.graph.Loss;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/**
 * The factors {@code e = Log(Z⁻¹ Fi⁻¹ Fj)} of one subgroup, between frames of that subgroup, evaluated here without
 * calling their residuals. Their Jacobians are {@code J = Jr⁻¹(e)} for j and {@code −J A} for i, with {@code A = Ad(Fj⁻¹Fi)}. With
 * {@code H = JᵀΩJ}, their blocks are H for j, {@code AᵀHA} for i, and {@code −AᵀH} in i's rows and j's columns.
 */
abstract class RelativeTerms {
    final Problem problem;
    final int[] factors;
    final int[] first;
    final int[] second;

    /** The address of each factor's block off the diagonal, or ABSENT if one of its frames is fixed. */
    int[] crossAddress = {};

    RelativeTerms(Problem problem, int[] factors) {
        this.problem = problem;
        this.factors = factors;
        first = new int[factors.length];
        second = new int[factors.length];
        for (int k = 0; k < factors.length; k++) {
            first[k] = problem.variable(factors[k], 0);
            second[k] = problem.variable(factors[k], 1);
        }
    }

    static RelativeTerms of(Problem problem, int subgroup, int[] factors) {
        return subgroup == Masks.PLANAR
                ? new PlanarTerms(problem, factors)
                : new SpatialTerms(problem, Integer.bitCount(subgroup), factors);
    }

    /** The mask of the subgroup in which a factor can be evaluated here, or 0. */
    static int subgroup(Problem problem, int f, double[] scratch) {
        int mask = problem.logarithm(f);
        if (mask == 0) {
            return 0;
        }
        Variables variables = problem.variables();
        int i = problem.variable(f, 0), j = problem.variable(f, 1);
        if (i == j || !isWholeOrFixed(variables, i, mask) || !isWholeOrFixed(variables, j, mask)) {
            return 0;
        }
        if (mask == Masks.PLANAR) {
            copyMeasurement(problem, f, scratch, 0);
            boolean planar = Frames.isPlanar(scratch, 0)
                    && Frames.isPlanar(variables.givenState(), variables.at(i))
                    && Frames.isPlanar(variables.givenState(), variables.at(j));
            return planar ? mask : 0;
        }
        return mask;
    }

    private static boolean isWholeOrFixed(Variables variables, int v, int mask) {
        return variables.isFrame(v)
                && !variables.kind(v).isCharted()
                && (variables.free(v) == mask || variables.free(v) == 0);
    }

    static void copyMeasurement(Problem problem, int f, double[] out, int at) {
        ((RelativeMeasurement) problem.factor(f).residual()).measurement().toArray(out, at);
    }

    final void computeAddresses(Layout layout) {
        crossAddress = new int[factors.length];
        for (int k = 0; k < factors.length; k++) {
            boolean bothFree = layout.offset(first[k]) != ABSENT && layout.offset(second[k]) != ABSENT;
            crossAddress[k] = bothFree ? layout.address(first[k], second[k]) : ABSENT;
        }
    }

    /** From now on, multiplies the sigmas of position and velocity by this factor. */
    abstract void inflateTranslationSigmas(double factor);

    /** Fills in the chi2 of the factors whose first variable is in a range. */
    abstract void computeChi2(double[] state, double[] chi2, int from, int to);

    /** Adds what belongs to a range of variables. A block of two lies in the columns of the earlier, whose owner adds it. */
    abstract void add(Evaluation pass, Layout layout, int from, int to);

    /** The weight that the k-th factor's loss gives it. */
    final double weight(int k, double chi2) {
        Loss loss = problem.loss(factors[k]);
        return loss.isRobust() ? loss.weight(chi2) : 1;
    }
}
