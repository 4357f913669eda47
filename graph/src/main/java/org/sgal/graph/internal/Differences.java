package org.sgal.graph.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Residual;
import org.sgal.lie.Manifold;

/**
 * Derivatives of a residual by Ridders' method: central differences at halving steps, extrapolated to zero. The first
 * step is long enough to keep digits at map coordinates, and later ones follow a residual that bends sooner.
 */
public final class Differences {
    /** Enough for a solver. A tolerance of 0 goes on until rounding is the larger error. */
    public static final double TOLERANCE = 1e-8;

    private static final double EPSILON = Math.ulp(1.0);
    private static final int MAX_HALVINGS = 26;
    /** The highest extrapolation has an error of this order in the step. */
    private static final int ORDER = 6;

    private final Residual residual;
    private final List<Manifold<?>> types;
    private final List<Object> point;
    private final double tolerance;
    private final int rows;
    /** The size of the values' largest number, whose last bit is the noise of every error. */
    private double magnitude = 1;

    /** At these values, with a relative error at which to stop. */
    public Differences(Residual residual, List<Manifold<?>> types, List<?> values, double tolerance) {
        this.types = types;
        this.residual = residual;
        this.tolerance = tolerance;
        point = new ArrayList<>(values);
        rows = residual.dimension();
        for (int k = 0; k < values.size(); k++) {
            for (double number : numbers(types.get(k), values.get(k))) {
                magnitude = Math.max(magnitude, Math.abs(number));
            }
        }
    }

    /** Writes one column of a variable's Jacobian, which is NaN if the residual is not defined on both sides. */
    public void fill(int variable, int column, JacobianBlock block) {
        Manifold<?> type = types.get(variable);
        double[] best = new double[rows];
        Arrays.fill(best, Double.NaN);
        double bestError = Double.POSITIVE_INFINITY;
        List<double[]> coarser = List.of();
        double step = Math.scalb(1.0, Math.getExponent(Math.pow(EPSILON * magnitude, 1.0 / (ORDER + 1))) + 1);
        for (int level = 0; level < MAX_HALVINGS; level++, step /= 2) {
            double[] ahead = errorAt(variable, type, column, step), slope = errorAt(variable, type, column, -step);
            for (int row = 0; row < rows; row++) {
                slope[row] = (ahead[row] - slope[row]) / (2 * step);
            }
            double size = largest(slope);
            // A column of zeros still has the noise of the terms that cancel in it.
            double rounding = EPSILON * (magnitude * Math.max(size, 1) + largest(ahead)) / step;
            if (!Double.isFinite(size)) {
                coarser = List.of();
                continue;
            }
            if (rounding >= bestError) {
                break;
            }
            List<double[]> finer = new ArrayList<>(List.of(slope));
            for (int k = 0; k < Math.min(coarser.size(), ORDER / 2); k++) {
                double divisor = Math.pow(4, k + 1) - 1;
                double[] fine = finer.get(k), correction = new double[rows], extrapolated = new double[rows];
                for (int row = 0; row < rows; row++) {
                    correction[row] = (fine[row] - coarser.get(k)[row]) / divisor;
                    extrapolated[row] = fine[row] + correction[row];
                }
                finer.add(extrapolated);
                double error = largest(correction) * divisor + rounding;
                if (error < bestError) {
                    bestError = error;
                    best = extrapolated;
                }
            }
            if (bestError <= tolerance * size) {
                break;
            }
            coarser = finer;
        }
        for (int row = 0; row < rows; row++) {
            block.set(row, column, best[row]);
        }
    }

    private <T> double[] errorAt(int variable, Manifold<T> type, int column, double length) {
        T value = type.type().cast(point.get(variable));
        double[] step = new double[type.dimension(value)], error = new double[rows];
        step[column] = length;
        try {
            point.set(variable, type.plus(value, step));
            residual.evaluate(point, error, null);
        } catch (IllegalArgumentException outsideItsDomain) {
            Arrays.fill(error, Double.NaN);
        } finally {
            point.set(variable, value);
        }
        return error;
    }

    private static <T> double[] numbers(Manifold<T> type, Object value) {
        return type.toArray(type.type().cast(value));
    }

    private static double largest(double[] numbers) {
        double largest = 0;
        for (double number : numbers) {
            largest = Math.max(largest, Math.abs(number));
        }
        return largest;
    }
}
