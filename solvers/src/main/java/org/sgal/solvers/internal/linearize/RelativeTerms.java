package org.sgal.solvers.internal.linearize;

import static org.sgal.solvers.internal.linearize.Layout.ABSENT;

import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.RelativeMeasurement;
import org.sgal.lie.internal.Frames;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.solvers.internal.variable.Masks;

/** The relative factors of one subgroup, between frames of that subgroup, evaluated without calling them. */
final class RelativeTerms {
    private final Problem problem;
    private final int dimension;
    private final int[] factors;
    private final int[] first;
    private final int[] second;
    private final Noise[] noises;
    private final double[] measurements;
    private int[] crossAddress = {};
    private double slack = 1;

    RelativeTerms(Problem problem, int subgroup, int[] factors) {
        this.problem = problem;
        this.factors = factors;
        dimension = Integer.bitCount(subgroup);
        first = new int[factors.length];
        second = new int[factors.length];
        noises = new Noise[factors.length];
        measurements = new double[factors.length * Frames.SIZE];
        for (int k = 0; k < factors.length; k++) {
            int f = factors[k];
            first[k] = problem.variable(f, 0);
            second[k] = problem.variable(f, 1);
            noises[k] = problem.factor(f).noise();
            ((RelativeMeasurement) problem.factor(f).residual()).measurement().toArray(measurements, k * Frames.SIZE);
        }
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
            ((RelativeMeasurement) problem.factor(f).residual()).measurement().toArray(scratch, 0);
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

    void slacken(double factor) {
        slack = factor;
    }

    void locate(Layout layout) {
        crossAddress = new int[factors.length];
        for (int k = 0; k < factors.length; k++) {
            if (layout.offset(first[k]) != ABSENT && layout.offset(second[k]) != ABSENT) {
                crossAddress[k] = layout.address(first[k], second[k]);
            }
        }
    }

    /** Fills in the chi2 of the factors whose first variable is in a range. */
    void measure(double[] state, double[] chi2, int from, int to) {
        RelativeKernel kernel = kernel();
        for (int k = 0; k < factors.length; k++) {
            if (first[k] >= from && first[k] < to) {
                chi2[factors[k]] = chi2(kernel, k, state);
            }
        }
    }

    /** Adds what belongs to a range of variables. */
    void add(Evaluation pass, Layout layout, int from, int to) {
        RelativeKernel kernel = kernel();
        for (int k = 0; k < factors.length; k++) {
            boolean ownsFirst = first[k] >= from && first[k] < to, ownsSecond = second[k] >= from && second[k] < to;
            if (ownsFirst || ownsSecond) {
                add(kernel, k, pass, layout, ownsFirst, ownsSecond);
            }
        }
    }

    private void add(
            RelativeKernel kernel, int k, Evaluation pass, Layout layout, boolean ownsFirst, boolean ownsSecond) {
        double chi2 = chi2(kernel, k, pass.state);
        if (ownsFirst) {
            pass.chi2[factors[k]] = chi2;
        }
        Loss loss = problem.loss(factors[k]);
        double weight = loss.kind() == Loss.Kind.NONE ? 1 : loss.weight(chi2);
        int i = first[k], j = second[k], offsetI = layout.offset(i), offsetJ = layout.offset(j);
        boolean addsFirst = ownsFirst && offsetI != ABSENT, addsSecond = ownsSecond && offsetJ != ABSENT;
        kernel.differentiate();
        double pull = chi2 <= pass.resolution[factors[k]] ? 0 : weight;
        if (addsFirst) {
            addVector(-pull, kernel.gradientI, pass.gradient, offsetI);
        }
        if (addsSecond) {
            addVector(pull, kernel.gradientJ, pass.gradient, offsetJ);
        }
        double[] matrix = pass.matrix;
        if (matrix == null) {
            return;
        }
        kernel.multiply();
        if (addsFirst) {
            addTriangle(weight, kernel.blockI, matrix, layout.diagonal(i), layout.stride(i));
        }
        if (addsSecond) {
            addTriangle(weight, kernel.blockJ, matrix, layout.diagonal(j), layout.stride(j));
        }
        // The block of two variables lies in the columns of the earlier, whose owner adds to it.
        boolean below = offsetI > offsetJ;
        if (below ? addsSecond : addsFirst) {
            int rowStep = below ? layout.stride(j) : 1, columnStep = below ? 1 : layout.stride(i);
            addBlock(-weight, kernel.cross, matrix, crossAddress[k], rowStep, columnStep);
        }
    }

    private double chi2(RelativeKernel kernel, int k, double[] state) {
        Variables variables = problem.variables();
        kernel.load(noises[k]);
        double chi2 =
                kernel.chi2(state, variables.at(first[k]), variables.at(second[k]), measurements, k * Frames.SIZE);
        // Rounding can take a semidefinite form just below zero.
        return chi2 < 0 ? 0 : chi2;
    }

    private RelativeKernel kernel() {
        return dimension == 3 ? new PlanarKernel(slack) : new SpatialKernel(dimension, slack);
    }

    private void addVector(double scale, double[] vector, double[] out, int at) {
        for (int k = 0; k < dimension; k++) {
            out[at + k] += scale * vector[k];
        }
    }

    private void addTriangle(double scale, double[] block, double[] out, int at, int stride) {
        for (int row = 0; row < dimension; row++) {
            for (int column = 0; column <= row; column++) {
                out[at + row * stride + column] += scale * block[row * dimension + column];
            }
        }
    }

    private void addBlock(double scale, double[] block, double[] out, int at, int rowStep, int columnStep) {
        for (int row = 0; row < dimension; row++) {
            for (int column = 0; column < dimension; column++) {
                out[at + row * rowStep + column * columnStep] += scale * block[row * dimension + column];
            }
        }
    }
}
