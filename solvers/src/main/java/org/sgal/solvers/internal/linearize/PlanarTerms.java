package org.sgal.solvers.internal.linearize;

import static org.sgal.solvers.internal.linearize.Layout.ABSENT;
import static org.sgal.solvers.internal.variable.PlanarFrames.QW;
import static org.sgal.solvers.internal.variable.PlanarFrames.QZ;

import org.sgal.graph.Noise;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.PlanarMismatch;
import org.sgal.solvers.internal.problem.Problem;

/** SE(2), for frames and measurements that lie in the plane z = 0. The 3×3 algebra is written out, to stay in registers. */
final class PlanarTerms extends RelativeTerms {
    private static final int INFORMATION = 4;
    private static final int SIZE = 10;

    /** For each factor, the measurement's x, y, qz and qw, and the upper triangle of Ω. */
    private final double[] data;

    PlanarTerms(Problem problem, int[] factors) {
        super(problem, factors);
        data = new double[factors.length * SIZE];
        double[] measurement = new double[Frames.SIZE];
        for (int k = 0, at = 0; k < factors.length; k++, at += SIZE) {
            copyMeasurement(problem, factors[k], measurement, 0);
            data[at] = measurement[0];
            data[at + 1] = measurement[1];
            data[at + 2] = measurement[QZ];
            data[at + 3] = measurement[QW];
            loadInformation(k, 1);
        }
    }

    @Override
    void inflateTranslationSigmas(double factor) {
        for (int k = 0; k < factors.length; k++) {
            loadInformation(k, 1 / factor);
        }
    }

    private void loadInformation(int k, double scale) {
        Noise noise = problem.factor(factors[k]).noise();
        int at = k * SIZE + INFORMATION;
        data[at] = scale * scale * noise.information(0, 0);
        data[at + 1] = scale * scale * noise.information(0, 1);
        data[at + 2] = scale * noise.information(0, 2);
        data[at + 3] = scale * scale * noise.information(1, 1);
        data[at + 4] = scale * noise.information(1, 2);
        data[at + 5] = noise.information(2, 2);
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
            if (ownsFirst || ownsSecond) {
                double chi2 = factor.evaluate(k, pass.state);
                if (ownsFirst) {
                    pass.chi2[factors[k]] = chi2;
                }
                factor.add(k, chi2, pass, layout, ownsFirst, ownsSecond);
            }
        }
    }

    /** One factor at a time, for one thread. */
    private final class Linearization {
        private final PlanarMismatch e = new PlanarMismatch();
        private double weightedX, weightedY, weightedAngle;

        /** Returns {@code eᵀΩe}. */
        double evaluate(int k, double[] state) {
            double[] z = data;
            int i = problem.variables().at(first[k]), j = problem.variables().at(second[k]), at = k * SIZE;
            e.set(state, i, j, z[at], z[at + 1], z[at + 2], z[at + 3]);
            double x = e.x, y = e.y, angle = e.angle;
            int w = at + INFORMATION;
            weightedX = z[w] * x + z[w + 1] * y + z[w + 2] * angle;
            weightedY = z[w + 1] * x + z[w + 3] * y + z[w + 4] * angle;
            weightedAngle = z[w + 2] * x + z[w + 4] * y + z[w + 5] * angle;
            double chi2 = x * weightedX + y * weightedY + angle * weightedAngle;
            // Rounding can take a semidefinite form just below zero.
            return chi2 < 0 ? 0 : chi2;
        }

        /** After {@link #evaluate}. */
        void add(int k, double chi2, Evaluation pass, Layout layout, boolean ownsFirst, boolean ownsSecond) {
            e.differentiate();
            double a = e.a, b = e.b, c = e.c, d = e.d, p = e.p, q = e.q, r = e.r, s = e.s;
            int i = first[k], j = second[k], offsetI = layout.offset(i), offsetJ = layout.offset(j);
            boolean addsFirst = ownsFirst && offsetI != ABSENT, addsSecond = ownsSecond && offsetJ != ABSENT;
            double weight = weight(k, chi2), gradientWeight = chi2 <= pass.resolution[factors[k]] ? 0 : weight;
            double g0 = gradientWeight * (weightedX * a + weightedY * b),
                    g1 = gradientWeight * (weightedY * a - weightedX * b);
            double g2 = gradientWeight * (weightedX * c + weightedY * d + weightedAngle);
            if (addsFirst) {
                subtract(g0 * p + g1 * q, g1 * p - g0 * q, g0 * r + g1 * s + g2, pass.gradient, offsetI, 1);
            }
            if (addsSecond) {
                subtract(-g0, -g1, -g2, pass.gradient, offsetJ, 1);
            }
            double[] matrix = pass.matrix;
            if (matrix == null) {
                return;
            }

            // M = ΩJ, H = JᵀM, X = AᵀH.
            int w = k * SIZE + INFORMATION;
            double w00 = weight * data[w], w01 = weight * data[w + 1], w02 = weight * data[w + 2];
            double w11 = weight * data[w + 3], w12 = weight * data[w + 4], w22 = weight * data[w + 5];
            double m00 = w00 * a + w01 * b, m01 = w01 * a - w00 * b, m02 = w00 * c + w01 * d + w02;
            double m10 = w01 * a + w11 * b, m11 = w11 * a - w01 * b, m12 = w01 * c + w11 * d + w12;
            double h00 = a * m00 + b * m10, h10 = a * m10 - b * m00, h11 = a * m11 - b * m01;
            double h20 = a * m02 + b * m12, h21 = a * m12 - b * m02, h22 = c * (m02 + w02) + d * (m12 + w12) + w22;
            if (addsSecond) {
                addTriangle(h00, h10, h11, h20, h21, h22, matrix, layout.diagonal(j), layout.stride(j));
            }
            double x00 = p * h00 + q * h10, x01 = p * h10 + q * h11, x02 = p * h20 + q * h21;
            double x10 = p * h10 - q * h00, x11 = p * h11 - q * h10, x12 = p * h21 - q * h20;
            double x20 = r * h00 + s * h10 + h20, x21 = r * h10 + s * h11 + h21, x22 = r * h20 + s * h21 + h22;
            if (addsFirst) {
                addTriangle(
                        x00 * p + x01 * q,
                        x10 * p + x11 * q,
                        x11 * p - x10 * q,
                        x20 * p + x21 * q,
                        x21 * p - x20 * q,
                        x20 * r + x21 * s + x22,
                        matrix,
                        layout.diagonal(i),
                        layout.stride(i));
            }
            boolean below = offsetI > offsetJ;
            if (below ? addsSecond : addsFirst) {
                int at = crossAddress[k],
                        rowStep = below ? layout.stride(j) : 1,
                        columnStep = below ? 1 : layout.stride(i);
                subtract(x00, x01, x02, matrix, at, columnStep);
                subtract(x10, x11, x12, matrix, at + rowStep, columnStep);
                subtract(x20, x21, x22, matrix, at + 2 * rowStep, columnStep);
            }
        }
    }

    private static void subtract(double v0, double v1, double v2, double[] out, int at, int step) {
        out[at] -= v0;
        out[at + step] -= v1;
        out[at + 2 * step] -= v2;
    }

    private static void addTriangle(
            double v00, double v10, double v11, double v20, double v21, double v22, double[] out, int at, int stride) {
        out[at] += v00;
        out[at + stride] += v10;
        out[at + stride + 1] += v11;
        out[at + 2 * stride] += v20;
        out[at + 2 * stride + 1] += v21;
        out[at + 2 * stride + 2] += v22;
    }
}
