package org.sgal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.internal.dense.SquareRoot;
import org.sgal.graph.internal.marginal.MarginalChart;
import org.sgal.graph.internal.marginal.RotationAxis;
import org.sgal.lie.Manifold;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * A marginal prior: a Gaussian on any variables, such as marginalization leaves. Its error is {@code R y + b} with
 * unit noise, where y are coordinates that vanish at the linearization point. R has a row only for each direction that
 * has information.
 *
 * <p>States and landmarks have coordinates relative to one of the poses, the reference. So a prior that is invariant
 * to motions of the world, or to the heading, is so at any values. Variables of other roles have absolute coordinates.
 * A held entry of a vector has a zero column in R.
 */
public final class MarginalResidual implements Residual {
    /**
     * One of the residual's variables.
     *
     * @param type its manifold
     * @param value its value at the linearization point
     * @param components the components of an element of SGal(3) that have coordinates; otherwise {@link
     *     Components#ALL}
     * @param role decides whether its coordinates are relative to the reference pose
     */
    public record Variable(Manifold<?> type, Object value, Components components, Role role) {
        /** Checks that the value is of the kind. */
        public Variable {
            if (!type.type().isInstance(value)) {
                throw new IllegalArgumentException("the linearization value " + value + " is no " + type);
            }
        }

        /** A variable with the role that its components imply in a marginal prior. Stored priors depend on this rule. */
        public Variable(Manifold<?> type, Object value, Components components) {
            this(type, value, components, impliedRole(type, components));
        }

        private static Role impliedRole(Manifold<?> type, Components free) {
            boolean hasTimeButNoVelocity = free.contains(SGal3.IOTA) && (free.mask() & Components.VELOCITY.mask()) == 0;
            Role inferred = Role.infer(type, free);
            return inferred == Role.STATE && hasTimeButNoVelocity ? Role.EXTRINSICS : inferred;
        }
    }

    private final MarginalChart chart;
    private final DMatrixRMaj root;
    private final double[] offset;

    private MarginalResidual(MarginalChart chart, DMatrixRMaj root, double[] offset) {
        this.chart = chart;
        this.root = root;
        this.offset = offset;
    }

    /** The factor with this information matrix and gradient, where the matrix is not the result of a subtraction. */
    public static Optional<Factor> factorOf(
            Values linearizationPoint, DMatrixRMaj information, double[] gradient, double cost) {
        double[] diagonal = new double[Math.min(information.numRows, information.numCols)];
        Arrays.setAll(diagonal, k -> information.get(k, k));
        return factorOf(linearizationPoint, information, gradient, cost, diagonal);
    }

    /**
     * The factor whose chi2 is {@code cost + 2 gᵀδ + δᵀHδ} for small steps δ, or nothing if H has no information. δ has
     * the free components of the variables in their order; fixed variables have none, and are not among the keys.
     *
     * @param information H, symmetric and positive semidefinite
     * @param gradient g
     * @param cost the chi2 at the linearization point. It is raised where the least chi2 would be negative.
     * @param diagonal H's diagonal from before a Schur complement, by which rounding is told from information
     */
    public static Optional<Factor> factorOf(
            Values linearizationPoint, DMatrixRMaj information, double[] gradient, double cost, double[] diagonal) {
        MarginalChart chart = chartOf(linearizationPoint);
        int[] free = freeCoordinates(linearizationPoint);
        int n = free.length;
        require("the information matrix", information, n, n);
        require("the gradient", gradient, n);
        require("the diagonal", diagonal, n);
        require("the cost", new double[] {cost}, 1);
        MarginalChart.Change change = chart.changeOfBasis();
        UnaryOperator<DMatrixRMaj> inChart = matrix -> change.ofColumns(expand(matrix, free, chart.size()));
        DMatrixRMaj changed = inChart.apply(CommonOps_DDRM.transpose(inChart.apply(information), null));
        double[] slope = inChart.apply(DMatrixRMaj.wrap(1, n, gradient)).data;
        double[] sizes = change.ofDiagonal(expand(DMatrixRMaj.wrap(1, n, diagonal), free, chart.size()).data);
        SquareRoot root = SquareRoot.ofInformation(changed, slope, cost, sizes);
        if (!root.reproduces(changed, slope, cost, sizes)) {
            throw new IllegalArgumentException("no sum of squares has this information matrix and gradient; give a"
                    + " symmetric, positive semidefinite H with both triangles, and a gradient that vanishes along"
                    + " the directions that H leaves free");
        }
        return factorOf(linearizationPoint, chart, root);
    }

    /**
     * The factor whose chi2 is {@code ‖J δ + e‖²} for small steps δ, or nothing if J has no information. It keeps twice
     * the digits that an information matrix does.
     *
     * @param diagonal the squared lengths of J's columns from before any elimination
     */
    public static Optional<Factor> factorOfRows(
            Values linearizationPoint, DMatrixRMaj jacobian, double[] error, double[] diagonal) {
        MarginalChart chart = chartOf(linearizationPoint);
        int[] free = freeCoordinates(linearizationPoint);
        require("the Jacobian", jacobian, error.length, free.length);
        require("the error", error, error.length);
        require("the diagonal", diagonal, free.length);
        MarginalChart.Change change = chart.changeOfBasis();
        return factorOf(
                linearizationPoint,
                chart,
                SquareRoot.ofRows(
                        change.ofColumns(expand(jacobian, free, chart.size())),
                        error,
                        change.ofDiagonal(
                                expand(DMatrixRMaj.wrap(1, free.length, diagonal), free, chart.size()).data)));
    }

    /** The residual with these parts, as its accessors gave them. */
    public static MarginalResidual of(
            List<Variable> variables,
            DMatrixRMaj root,
            double[] offset,
            Vector3 headingAxis,
            Vector3 pivot,
            Vector3 drift) {
        MarginalChart chart = new MarginalChart(variables, new RotationAxis(headingAxis, pivot, drift));
        require("the root", root, offset.length, chart.size());
        require("the offset", offset, offset.length);
        return new MarginalResidual(chart, root.copy(), offset.clone());
    }

    private static Optional<Factor> factorOf(Values point, MarginalChart chart, SquareRoot root) {
        if (root.rank() == 0) {
            return Optional.empty();
        }
        MarginalResidual residual = new MarginalResidual(chart.withAxisOf(root.matrix()), root.matrix(), root.offset());
        return Optional.of(new Factor(residual, Noise.ofSigma(residual.dimension(), 1), Loss.NONE, freeKeys(point)));
    }

    private static MarginalChart chartOf(Values point) {
        List<Variable> variables = new ArrayList<>();
        for (Key<?> key : freeKeys(point)) {
            variables.add(new Variable(key.type(), point.get(key), point.components(key), point.role(key)));
        }
        MarginalChart chart = new MarginalChart(variables);
        chart.requireConsistent();
        return chart;
    }

    private static List<Key<?>> freeKeys(Values point) {
        return point.keys().stream()
                .filter(key -> !point.isFixed(key) && coordinates(point, key) > point.heldEntries(key).length)
                .toList();
    }

    private static <T> int coordinates(Values point, Key<T> key) {
        return key.type().equals(SGal3.GROUP)
                ? point.components(key).count()
                : key.type().dimension(point.get(key));
    }

    /** The indices of the coordinates that are not held entries. */
    private static int[] freeCoordinates(Values point) {
        BitSet free = new BitSet();
        int start = 0;
        for (Key<?> key : freeKeys(point)) {
            free.set(start, start + coordinates(point, key));
            for (int entry : point.heldEntries(key)) {
                free.clear(start + entry);
            }
            start += coordinates(point, key);
        }
        return free.stream().toArray();
    }

    /** Inserts a zero column for each held entry. */
    private static DMatrixRMaj expand(DMatrixRMaj matrix, int[] free, int columns) {
        if (free.length == columns) {
            return matrix;
        }
        DMatrixRMaj wide = new DMatrixRMaj(matrix.numRows, columns);
        CommonOps_DDRM.insert(
                matrix, wide, IntStream.range(0, matrix.numRows).toArray(), matrix.numRows, free, free.length);
        return wide;
    }

    private static void require(String what, DMatrixRMaj matrix, int rows, int columns) {
        if (matrix.numRows != rows || matrix.numCols != columns) {
            throw new IllegalArgumentException(what + " of a marginal is " + matrix.numRows + "x" + matrix.numCols
                    + " but must be " + rows + "x" + columns + ", with a column for each free component");
        }
        requireFinite(what, matrix.data, rows * columns);
    }

    private static void require(String what, double[] numbers, int length) {
        if (numbers.length != length) {
            throw new IllegalArgumentException(what + " of a marginal has " + numbers.length + " numbers but needs "
                    + length + ", one for each free component");
        }
        requireFinite(what, numbers, length);
    }

    private static void requireFinite(String what, double[] numbers, int count) {
        for (int k = 0; k < count; k++) {
            if (!Double.isFinite(numbers[k])) {
                throw new IllegalArgumentException(what + " of a marginal must be finite, but holds " + numbers[k]);
            }
        }
    }

    /** The variables, in the order of the factor's keys. */
    public List<Variable> variables() {
        return chart.variables();
    }

    /** A copy of R. A last row of zeros carries the part of the chi2 that no values can remove. */
    public DMatrixRMaj root() {
        return root.copy();
    }

    /** A copy of b, the error at the linearization point. */
    public double[] offset() {
        return offset.clone();
    }

    /** The unit axis of the reference pose about which its rotation is least known, or zero. */
    public Vector3 headingAxis() {
        return chart.rotationAxis().axis();
    }

    /** The point on that axis, in the reference pose's axes, about which the prior lets the world rotate. */
    public Vector3 pivot() {
        return chart.rotationAxis().pivot();
    }

    /** The velocity, in those axes, that such a rotation leaves unchanged. */
    public Vector3 drift() {
        return chart.rotationAxis().drift();
    }

    @Override
    public int dimension() {
        return offset.length;
    }

    @Override
    public List<Class<?>> variableTypes() {
        return variables().stream().<Class<?>>map(v -> v.type().type()).toList();
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        double[] y = chart.coordinates(values, root, jacobians);
        for (int row = 0; row < offset.length; row++) {
            double sum = offset[row];
            for (int k = 0, at = row * y.length; k < y.length; k++) {
                sum += root.data[at + k] * y[k];
            }
            error[row] = sum;
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MarginalResidual that
                && variables().equals(that.variables())
                && chart.rotationAxis().equals(that.chart.rotationAxis())
                && Arrays.equals(offset, that.offset)
                && Arrays.equals(root.data, that.root.data);
    }

    @Override
    public int hashCode() {
        return Objects.hash(variables(), Arrays.hashCode(offset));
    }

    @Override
    public String toString() {
        return "MarginalResidual[" + dimension() + " rows, " + variables().size() + " variables]";
    }
}
