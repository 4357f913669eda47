package org.sgal.graph.internal.marginal;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.MarginalResidual.Variable;
import org.sgal.graph.Residual;
import org.sgal.graph.internal.Differences;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;

/** The coordinates of one variable of a {@code MarginalResidual}, which vanish at its linearization value. */
interface Coordinates {
    int size();

    /** The coordinates of a value, given that of the reference body. */
    Local at(Object value, SGal3 reference, boolean differentiate);

    /** Coordinates with their derivatives, which are null if they are zero or were not asked for. */
    @SuppressWarnings("ArrayRecordComponent")
    record Local(
            double[] y,
            @Nullable DMatrixRMaj byOwn,
            @Nullable DMatrixRMaj byReference) {}

    /** Whether it is a frame that turns with the world. A free time with no free velocity marks a mounting. */
    static boolean isBody(Variable variable) {
        return has(variable, Components.ROTATION)
                && (has(variable, Components.VELOCITY) || !has(variable, Components.TIME));
    }

    private static boolean has(Variable variable, Components any) {
        return variable.type() == SGal3.GROUP && (variable.components().mask() & any.mask()) != 0;
    }

    /** For any variable but the reference. */
    static Coordinates of(Variable variable, @Nullable Variable reference) {
        if (variable.type() != SGal3.GROUP) {
            return OnManifold.of(variable.type(), variable.value());
        }
        SGal3 frame = (SGal3) variable.value();
        Components components = variable.components();
        if (reference != null) {
            SGal3 body = (SGal3) reference.value();
            boolean moving = has(variable, Components.VELOCITY);
            if (isBody(variable) && moving && has(reference, Components.VELOCITY)) {
                return new OfFrame(Relation.BODY, body.between(frame), components);
            }
            boolean point = !has(variable, Components.ALL.without(Components.POINT));
            if (point || (isBody(variable) && !moving)) {
                return new OfFrame(
                        point ? Relation.POINT : Relation.POSE, body.pose().between(frame.pose()), components);
            }
        }
        return new OfFrame(Relation.ABSOLUTE, frame, components);
    }

    /** What is compared with its value Z at the linearization point, for a frame F and the reference A. */
    enum Relation {
        /** {@code Log(Z⁻¹ F)}. */
        ABSOLUTE,
        /** {@code Log(Z⁻¹ A⁻¹ F)}. */
        BODY,
        /** {@code Log(Z⁻¹ P(A)⁻¹ P(F))}. */
        POSE,
        /** The position of {@code Z⁻¹ P(A)⁻¹ P(F)}, which leaves out the axes that a point does not turn. */
        POINT
    }

    /** The chosen components of a frame's relation. */
    record OfFrame(Relation relation, SGal3 origin, Components components) implements Coordinates {
        @Override
        public int size() {
            return components.count();
        }

        @Override
        public Local at(Object value, SGal3 reference, boolean differentiate) {
            SGal3 frame = (SGal3) value;
            SGal3 relative = switch (relation) {
                case ABSOLUTE -> frame;
                case BODY -> reference.between(frame);
                case POSE, POINT -> reference.pose().between(frame.pose());
            };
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
            return new Local(y, own.toMatrix(), other.toMatrix());
        }
    }

    /** {@code minus(x, origin)}, for a vector or a user's variable. */
    record OnManifold<T>(Manifold<T> type, T origin) implements Coordinates {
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

        /** A solve never calls {@code minus}, so a marginal may be the first to meet a wrong one. */
        void requireConsistent() {
            if (!MatrixFeatures_DDRM.isIdentity(derivative(origin), 1e-4)) {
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
