package org.sgal.graph.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Residual;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/**
 * Derivatives of a residual by differences at shrinking steps. The first step is long enough to keep digits at map
 * coordinates, and later ones follow a residual that bends sooner.
 */
public final class Differences {
    /** The relative error that is enough for a solver. With 0, steps shrink until rounding is the larger error. */
    public static final double TOLERANCE = Tolerances.HALF_PRECISION;

    /** Irrational, so that no periodic residual has the same phase at two steps in a row. */
    private static final double SHRINKAGE = 1 / Math.sqrt(5);

    /** Enough to shrink the first step by 1e-19. */
    private static final int MAX_STEPS = 56;

    private final Residual residual;
    private final List<Manifold<?>> types;
    private final List<Object> point;
    private final double tolerance;
    private final double[] centre;

    /** The size of the values' largest number, whose last bit is the noise of every error. */
    private double magnitude = 1;

    /** At these values, with a relative error at which to stop. */
    public Differences(Residual residual, List<Manifold<?>> types, List<?> values, double tolerance) {
        this.types = types;
        this.residual = residual;
        this.tolerance = tolerance;
        point = new ArrayList<>(values);
        for (int k = 0; k < values.size(); k++) {
            magnitude = Math.max(magnitude, largest(numbers(types.get(k), values.get(k))));
        }
        centre = new double[residual.dimension()];
        try {
            residual.evaluate(point, centre, null);
        } catch (IllegalArgumentException outsideItsDomain) {
            Arrays.fill(centre, Double.NaN);
        }
    }

    /**
     * Writes one column of a variable's Jacobian, which is NaN if the residual is defined on neither side. Returns an
     * estimate of the column's largest error.
     */
    public double fill(int variable, int column, JacobianBlock block) {
        Manifold<?> type = types.get(variable);
        double step = Math.pow(Tolerances.EPSILON * magnitude, 1.0 / 7);
        double coordinate = coordinate(type, point.get(variable), column, step);
        step = Math.max(step, 2 * Math.sqrt(Tolerances.EPSILON) * coordinate);
        Derivative[] rows = new Derivative[centre.length];
        Arrays.setAll(rows, row -> new Derivative(centre[row], coordinate, magnitude, tolerance));
        boolean settled = false;
        for (int k = 0; k < MAX_STEPS && !settled; k++, step *= SHRINKAGE) {
            // A step that the coordinate can take exactly adds no rounding of its own.
            double exact = (coordinate + step) - coordinate;
            if (exact == 0) {
                break;
            }
            double[] ahead = errorAt(variable, type, column, exact), behind = errorAt(variable, type, column, -exact);
            settled = true;
            for (int row = 0; row < rows.length; row++) {
                settled &= rows[row].refine(exact, ahead[row], behind[row]);
            }
        }
        double uncertainty = 0;
        for (int row = 0; row < rows.length; row++) {
            block.set(row, column, rows[row].value());
            uncertainty = Math.max(uncertainty, rows[row].uncertainty());
        }
        return uncertainty;
    }

    /** The size of the numbers that a step along this column changes, in the step's unit. */
    private static <T> double coordinate(Manifold<T> type, Object value, int column, double step) {
        double[] before = numbers(type, value), after;
        try {
            after = type.toArray(moved(type, value, column, step));
        } catch (IllegalArgumentException noValidValue) {
            return 0;
        }
        double size = 0, change = 0;
        for (int k = 0; k < before.length; k++) {
            if (after[k] != before[k]) {
                size = Math.max(size, Math.abs(before[k]));
                change = Math.max(change, Math.abs(after[k] - before[k]));
            }
        }
        return change > 0 ? size * step / change : change == 0 ? largest(before) : 0;
    }

    private double[] errorAt(int variable, Manifold<?> type, int column, double length) {
        Object value = point.get(variable);
        double[] error = new double[centre.length];
        try {
            point.set(variable, moved(type, value, column, length));
            residual.evaluate(point, error, null);
        } catch (IllegalArgumentException outsideItsDomain) {
            Arrays.fill(error, Double.NaN);
        } finally {
            point.set(variable, value);
        }
        return error;
    }

    private static <T> T moved(Manifold<T> type, Object value, int column, double length) {
        // A user's plus may change its argument, as one on arrays easily does.
        boolean builtIn = value instanceof SGal3 || value instanceof RealVector;
        T from = builtIn
                ? type.type().cast(value)
                : type.fromArray(numbers(type, value).clone());
        double[] step = new double[type.dimension(from)];
        step[column] = length;
        return type.plus(from, step);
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
