package org.sgal.solvers.internal.linearize;

import static org.sgal.solvers.internal.linearize.Layout.ABSENT;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Exponential;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.TangentMap;
import org.sgal.solvers.internal.problem.Problem;

/** SE(3) for the dimension 6 and SGal(3) for 10. Products with J and A skip their zero and repeated blocks. */
final class SpatialTerms extends RelativeTerms {
    private final int dimension;
    private final boolean galilean;
    private final Noise[] noises;
    private final double[] measurements;
    private double inflation = 1;

    SpatialTerms(Problem problem, int dimension, int[] factors) {
        super(problem, factors);
        this.dimension = dimension;
        galilean = dimension == SGal3.DIMENSION;
        noises = new Noise[factors.length];
        measurements = new double[factors.length * Frames.SIZE];
        for (int k = 0; k < factors.length; k++) {
            noises[k] = problem.factor(factors[k]).noise();
            copyMeasurement(problem, factors[k], measurements, k * Frames.SIZE);
        }
    }

    @Override
    void inflateTranslationSigmas(double factor) {
        inflation = factor;
    }

    @Override
    void computeChi2(double[] state, double[] chi2, int from, int to) {
        Linearization factor = new Linearization();
        for (int k = 0; k < factors.length; k++) {
            if (first[k] >= from && first[k] < to) {
                chi2[factors[k]] = factor.evaluate(k, state);
            }
        }
    }

    @Override
    void add(Evaluation pass, Layout layout, int from, int to) {
        Linearization factor = new Linearization();
        for (int k = 0; k < factors.length; k++) {
            boolean ownsFirst = first[k] >= from && first[k] < to, ownsSecond = second[k] >= from && second[k] < to;
            if (!ownsFirst && !ownsSecond) {
                continue;
            }
            double chi2 = factor.evaluate(k, pass.state), weight = weight(k, chi2);
            if (ownsFirst) {
                pass.chi2[factors[k]] = chi2;
            }
            int offsetI = ownsFirst ? layout.offset(first[k]) : ABSENT,
                    offsetJ = ownsSecond ? layout.offset(second[k]) : ABSENT;
            factor.addGradient(chi2 <= pass.resolution[factors[k]] ? 0 : weight, pass.gradient, offsetI, offsetJ);
            if (pass.matrix != null) {
                factor.addBlocks(k, weight, pass.matrix, layout, offsetI != ABSENT, offsetJ != ABSENT);
            }
        }
    }

    /** One factor at a time, for one thread. Its three stages are called in order. */
    private final class Linearization {
        private final Exponential exponential = new Exponential();
        private final TangentMap jacobian = new TangentMap();
        private final TangentMap adjoint = new TangentMap();
        private final double[] relative = new double[Frames.SIZE];
        private final double[] mismatch = new double[Frames.SIZE];
        private final double[] error = new double[SGal3.DIMENSION];
        private final double[] weighted = new double[SGal3.DIMENSION];
        private final double[] information = new double[dimension * dimension];
        private final double[] half = new double[dimension * dimension];
        private final double[] block = new double[dimension * dimension];
        private @Nullable Noise loaded;

        /** Returns {@code eᵀΩe}. */
        double evaluate(int k, double[] state) {
            load(noises[k]);
            int i = problem.variables().at(first[k]), j = problem.variables().at(second[k]);
            if (galilean) {
                Frames.between(state, i, state, j, relative, 0);
                Frames.between(measurements, k * Frames.SIZE, relative, 0, mismatch, 0);
                exponential.log(mismatch, 0, error);
            } else {
                Frames.poseBetween(state, i, state, j, relative, 0);
                Frames.poseBetween(measurements, k * Frames.SIZE, relative, 0, mismatch, 0);
                exponential.poseLog(mismatch, 0, error);
            }
            ShortProducts.weigh(dimension, information, error, 0, 1, weighted);
            double chi2 = 0;
            for (int row = 0; row < dimension; row++) {
                chi2 += weighted[row] * error[row];
            }
            // Rounding can take a semidefinite form just below zero.
            return chi2 < 0 ? 0 : chi2;
        }

        void addGradient(double gradientWeight, double[] gradient, int offsetI, int offsetJ) {
            if (galilean) {
                exponential.logJacobian(error, jacobian);
                adjoint.setInverseAdjoint(relative, 0);
            } else {
                exponential.poseLogJacobian(error, jacobian);
                adjoint.setPoseInverseAdjoint(relative, 0);
            }
            transposedProduct(weighted, 1, jacobian, block);
            transposedProduct(block, 1, adjoint, half);
            if (offsetI != ABSENT) {
                addRow(-gradientWeight, half, 0, 1, gradient, offsetI);
            }
            if (offsetJ != ABSENT) {
                addRow(gradientWeight, block, 0, 1, gradient, offsetJ);
            }
        }

        void addBlocks(int k, double weight, double[] matrix, Layout layout, boolean addsFirst, boolean addsSecond) {
            int i = first[k], j = second[k];
            transposedProduct(information, dimension, jacobian, half);
            transposedProduct(half, dimension, jacobian, block);
            if (addsSecond) {
                addBlock(weight, block, false, matrix, layout.diagonal(j), layout.stride(j));
            }
            transposedProduct(block, dimension, adjoint, half);
            boolean below = layout.offset(i) > layout.offset(j);
            if (below ? addsSecond : addsFirst) {
                addBlock(-weight, half, !below, matrix, crossAddress[k], layout.stride(below ? j : i));
            }
            if (addsFirst) {
                transposedProduct(half, dimension, adjoint, block);
                addBlock(weight, block, false, matrix, layout.diagonal(i), layout.stride(i));
            }
        }

        @SuppressWarnings("ReferenceEquality") // Only a shortcut for factors that share their noise.
        private void load(Noise noise) {
            if (noise == loaded) {
                return;
            }
            loaded = noise;
            noise.copyInformation(information);
            // Position and velocity are the first rows.
            for (int row = 0; inflation != 1 && row < (galilean ? 6 : 3); row++) {
                for (int column = 0; column < dimension; column++) {
                    information[row * dimension + column] /= inflation;
                    information[column * dimension + row] /= inflation;
                }
            }
        }

        private void transposedProduct(double[] x, int rows, TangentMap map, double[] out) {
            if (galilean) {
                map.transposedProduct(x, 0, rows, out);
            } else {
                map.poseTransposedProduct(x, 0, rows, out);
            }
        }
    }

    /** A block on the diagonal is added whole too: the factorization ignores its upper triangle. */
    private void addBlock(double scale, double[] block, boolean transposed, double[] out, int at, int stride) {
        for (int row = 0; row < dimension; row++) {
            addRow(
                    scale,
                    block,
                    transposed ? row : row * dimension,
                    transposed ? dimension : 1,
                    out,
                    at + row * stride);
        }
    }

    /** Written out, since a loop this short costs more than its body. */
    private void addRow(double scale, double[] x, int from, int step, double[] out, int at) {
        out[at] += scale * x[from];
        out[at + 1] += scale * x[from + step];
        out[at + 2] += scale * x[from + 2 * step];
        out[at + 3] += scale * x[from + 3 * step];
        out[at + 4] += scale * x[from + 4 * step];
        out[at + 5] += scale * x[from + 5 * step];
        if (galilean) {
            out[at + 6] += scale * x[from + 6 * step];
            out[at + 7] += scale * x[from + 7 * step];
            out[at + 8] += scale * x[from + 8 * step];
            out[at + 9] += scale * x[from + 9 * step];
        }
    }
}
