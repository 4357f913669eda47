package org.sgal.graph.internal.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.MarginalResidual.Variable;
import org.sgal.graph.Residual;
import org.sgal.graph.Role;
import org.sgal.graph.internal.Differences;
import org.sgal.graph.internal.dense.Tolerances;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;

/** The coordinates of one variable of a {@code MarginalResidual}, which vanish at its linearization value. */
public interface VariableChart {
    int size();

    /** The coordinates of a value, given the value of the reference pose. */
    Local at(Object value, SGal3 reference, boolean differentiate);

    /** VariableChart with their derivatives, which are null if they are zero or were not asked for. */
    @SuppressWarnings("ArrayRecordComponent")
    record Local(
            double[] y,
            @Nullable DMatrixRMaj byOwn,
            @Nullable DMatrixRMaj byReference) {}

    /** Whether it is in the world and has a free rotation, so that it can be the reference. */
    static boolean isPose(Variable variable) {
        return variable.role().isInWorld() && has(variable, Components.ROTATION);
    }

    /** Whether a variable that is not of SGal(3) is a point: a landmark that is stored as its two or three coordinates. */
    static boolean isPointVector(Role role, int length, int dimension) {
        return role == Role.LANDMARK && length == dimension && (length == 2 || length == 3);
    }

    /** An element of SGal(3) itself, or the translation to a point vector. */
    static <T> SGal3 asElement(Manifold<T> type, Object value) {
        return value instanceof SGal3 element
                ? element
                : SGal3.ofPosition(
                        Vector3.fromArray(Arrays.copyOf(type.toArray(type.type().cast(value)), 3), 0));
    }

    private static boolean has(Variable variable, Components any) {
        return variable.type().equals(SGal3.GROUP) && (variable.components().mask() & any.mask()) != 0;
    }

    /** The chart of any variable but the reference. */
    static VariableChart of(Variable variable, @Nullable Variable reference) {
        Components components = variable.components();
        if (!variable.type().equals(SGal3.GROUP)) {
            OnManifold<?> own = OnManifold.of(variable.type(), variable.value());
            if (reference == null || !own.isPoint(variable.role())) {
                return own;
            }
            components = own.size() == 2 ? Components.PLANAR_POINT : Components.POINT;
        }
        SGal3 value = asElement(variable.type(), variable.value());
        Relation relation =
                reference == null || !variable.role().isInWorld() ? Relation.ABSOLUTE : relation(variable, reference);
        return new OfElement(
                variable.type(),
                relation,
                relation.of(value, reference == null ? value : (SGal3) reference.value()),
                components);
    }

    private static Relation relation(Variable variable, Variable reference) {
        boolean moving = has(variable, Components.VELOCITY);
        if (!moving && !has(variable, Components.TIME)) {
            return has(variable, Components.ROTATION) ? Relation.POSE : Relation.POINT;
        }
        boolean alike = moving == has(reference, Components.VELOCITY) && (moving || has(reference, Components.TIME));
        return alike ? Relation.BODY : Relation.ABSOLUTE;
    }

    /** What is compared with its value Z at the linearization point, for a variable F and the reference A. */
    enum Relation {
        /** {@code Log(Z⁻¹ F)}. */
        ABSOLUTE,
        /** {@code Log(Z⁻¹ A⁻¹ F)}. */
        BODY,
        /** {@code Log(Z⁻¹ P(A)⁻¹ P(F))}. */
        POSE,
        /** The position of {@code Z⁻¹ P(A)⁻¹ P(F)}. */
        POINT;

        SGal3 of(SGal3 value, SGal3 reference) {
            return switch (this) {
                case ABSOLUTE -> value;
                case BODY -> reference.between(value);
                case POSE, POINT -> reference.pose().between(value.pose());
            };
        }
    }

    /** The free components of a relation. */
    record OfElement(Manifold<?> type, Relation relation, SGal3 origin, Components components)
            implements VariableChart {
        @Override
        public int size() {
            return components.count();
        }

        @Override
        public Local at(Object value, SGal3 reference, boolean differentiate) {
            SGal3 frame = asElement(type, value), relative = relation.of(frame, reference);
            SGal3 offset = origin.between(relative);
            SGal3Tangent xi = (relation == Relation.POINT ? SGal3.ofPosition(offset.position()) : offset).log();
            double[] y = new double[size()];
            components.select(xi, y);
            if (!differentiate) {
                return new Local(y, null, null);
            }
            JacobianBlock own = new JacobianBlock(size(), SGal3.DIMENSION);
            if (relation == Relation.POINT) {
                int row = 0;
                for (int axis : components.indices()) {
                    own.set(row++, SGal3.RHO, offset.rotation().row(axis));
                }
            } else {
                own.set(SGal3Jacobian.log(xi), components);
            }
            if (relation == Relation.ABSOLUTE) {
                return new Local(y, own.toMatrix(), null);
            }
            JacobianBlock other =
                    new JacobianBlock(size(), SGal3.DIMENSION).set(own).times(SGal3Jacobian.betweenByFirst(relative));
            if (relation != Relation.BODY) {
                own.times(SGal3Jacobian.pose(frame));
                other.times(SGal3Jacobian.pose(reference));
            }
            return new Local(
                    y,
                    type.equals(SGal3.GROUP)
                            ? own.toMatrix()
                            : CommonOps_DDRM.extract(own.toMatrix(), 0, size(), 0, size()),
                    other.toMatrix());
        }
    }

    /** {@code minus(x, origin)}, for a vector or a user's variable. */
    record OnManifold<T>(Manifold<T> type, T origin) implements VariableChart {
        static <T> OnManifold<T> of(Manifold<T> type, Object origin) {
            return new OnManifold<>(type, type.type().cast(origin));
        }

        @Override
        public int size() {
            return type.dimension(origin);
        }

        @Override
        public Local at(Object value, SGal3 reference, boolean differentiate) {
            return new Local(minus(value), differentiate ? derivative(value) : null, null);
        }

        /** A point vector must also step along its coordinates, unlike inverse depth in a chart of its own, for example. */
        boolean isPoint(Role role) {
            double[] numbers = type.toArray(origin), step = new double[size()];
            if (!isPointVector(role, numbers.length, size())) {
                return false;
            }
            Arrays.setAll(step, k -> Tolerances.FOUR_DIGITS * (k + 1));
            double[] moved = type.toArray(type.plus(type.fromArray(numbers.clone()), step));
            return IntStream.range(0, step.length).allMatch(k -> moved[k] == numbers[k] + step[k]);
        }

        /** A solve never calls {@code minus}, so a marginal may be the first to meet a wrong one. */
        void requireConsistent() {
            if (!MatrixFeatures_DDRM.isIdentity(derivative(origin), Tolerances.FOUR_DIGITS)) {
                throw new IllegalArgumentException(
                        "the manifold " + type + " has a minus that does not undo its plus at " + origin
                                + "; test it with JacobianChecker.verify");
            }
        }

        private double[] minus(Object value) {
            return type.minus(type.type().cast(value), origin);
        }

        private DMatrixRMaj derivative(Object value) {
            if (value instanceof RealVector) {
                return CommonOps_DDRM.identity(size());
            }
            Residual minus = Residual.of(size(), values -> minus(values.get(0)));
            Differences differences = new Differences(minus, List.of(type), List.of(value), Differences.TOLERANCE);
            JacobianBlock block = new JacobianBlock(size(), size());
            for (int column = 0; column < size(); column++) {
                differences.fill(0, column, block);
            }
            return block.toMatrix();
        }
    }
}
