package org.sgal.graph.internal.marginal;

import org.sgal.graph.Components;
import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * The coordinates of a marginal prior's reference pose: the changes of its position, of its velocity in its own axes,
 * of its rotation and of its time. The rotation is split as {@code C₀ᵀC = Exp(heading · axis) Exp(tilt)}, with the
 * tilt perpendicular to the axis, and counts as {@code heading · axis + tilt}. Unlike in a logarithm, a translation of
 * the world then changes only the position or the time, and a rotation of the world about the axis changes neither the
 * velocity nor the tilt.
 *
 * <p>The position is that of the pivot, less the first-order effect of the rotation. Likewise the velocity is relative
 * to the drift. So a rotation of any size about the {@link RotationAxis} is a straight line in these coordinates.
 */
record ReferenceChart(SGal3 origin, Components components, RotationAxis rotationAxis) implements VariableChart {
    @Override
    public int size() {
        return components.count();
    }

    @Override
    public Local at(Object value, SGal3 reference, boolean differentiate) {
        SO3 back = origin.rotation().inverse(), turn = origin.rotation().between(reference.rotation());
        Vector3 velocity = reference.rotation().inverse().act(reference.velocity());
        Vector3 axis = rotationAxis.axis(), pivot = rotationAxis.pivot();
        double[] q = turn.quaternion();
        double sine = Vector3.fromArray(q, 0).dot(axis);
        Vector3 heading = axis.times(2 * Math.atan2(q[3] < 0 ? -sine : sine, Math.abs(q[3])));
        Vector3 tilt = SO3.exp(heading).between(turn).log(), rotation = heading.plus(tilt);
        Vector3 arc = turn.act(pivot).minus(pivot).minus(rotation.cross(pivot));
        Vector3 velocityArc = rotationAxis
                .drift()
                .minus(turn.inverse().act(rotationAxis.drift()))
                .minus(rotation.cross(rotationAxis.drift()));
        double[] y = new double[size()];
        components.select(
                SGal3Tangent.of(
                        back.act(reference.position().minus(origin.position())).plus(arc),
                        velocity.minus(back.act(origin.velocity())).plus(velocityArc),
                        rotation,
                        reference.time() - origin.time()),
                y);
        if (!differentiate) {
            return new Local(y, null, null);
        }
        JacobianBlock all = new JacobianBlock(SGal3.DIMENSION, SGal3.DIMENSION);
        Vector3 travel = back.act(reference.velocity());
        for (int k = 0; k < 3; k++) {
            Vector3 unit = SO3.IDENTITY.row(k);
            all.set(SGal3.RHO + k, SGal3.RHO, turn.row(k));
            all.set(SGal3.RHO + k, SGal3.IOTA, travel.get(k));
            all.set(SGal3.NU + k, SGal3.NU, unit);
            all.set(SGal3.NU + k, SGal3.PHI, unit.cross(velocity));
        }
        all.set(SGal3.IOTA, SGal3.IOTA, 1);
        setRotationRows(tilt, all);
        setArcRows(turn, all);
        JacobianBlock chosen = new JacobianBlock(size(), SGal3.DIMENSION);
        int row = 0;
        for (int component : components.indices()) {
            for (int column = 0; column < SGal3.DIMENSION; column++) {
                chosen.set(row, column, all.get(component, column));
            }
            row++;
        }
        return new Local(y, null, chosen.toMatrix());
    }

    /** A step φ has {@code Jr⁻¹(tilt) φ = Jl⁻¹(tilt) axis · d heading + d tilt}, and Jl⁻¹ is the transpose of Jr⁻¹. */
    private void setRotationRows(Vector3 tilt, JacobianBlock all) {
        Vector3 axis = rotationAxis.axis();
        JacobianBlock log = new JacobianBlock(3, SGal3.DIMENSION)
                .set(SGal3Jacobian.log(SGal3Tangent.of(Vector3.ZERO, Vector3.ZERO, tilt, 0)), Components.ROTATION);
        Vector3 axisImage = Vector3.ZERO;
        for (int k = 0; k < 3; k++) {
            axisImage = axisImage.plus(log.getVector(k, SGal3.PHI).times(axis.get(k)));
        }
        Vector3 headingByStep = axis.norm() == 0 ? Vector3.ZERO : axisImage.times(1 / axis.dot(axisImage));
        for (int k = 0; k < 3; k++) {
            Vector3 row = log.getVector(k, SGal3.PHI).plus(headingByStep.times(axis.get(k) - axisImage.get(k)));
            all.set(SGal3.PHI + k, SGal3.PHI, row);
        }
    }

    /** Adds what the pivot and the drift bring, from the rotation's own rows. */
    private void setArcRows(SO3 turn, JacobianBlock all) {
        Vector3 pivot = rotationAxis.pivot(), drift = turn.inverse().act(rotationAxis.drift());
        for (int k = 0; k < 3; k++) {
            int column = SGal3.PHI + k;
            Vector3 rotation = Vector3.of(
                    all.get(SGal3.PHI, column), all.get(SGal3.PHI + 1, column), all.get(SGal3.PHI + 2, column));
            Vector3 arc = turn.act(SO3.IDENTITY.row(k).cross(pivot)).minus(rotation.cross(pivot));
            Vector3 velocityArc = SO3.IDENTITY.row(k).cross(drift).minus(rotation.cross(rotationAxis.drift()));
            for (int row = 0; row < 3; row++) {
                all.set(SGal3.RHO + row, column, arc.get(row));
                all.add(SGal3.NU + row, column, velocityArc.get(row));
            }
        }
    }
}
