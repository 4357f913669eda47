package org.sgal.solvers.internal.variable;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * Keeps a frame's held components at their given values.
 *
 * <p>Free components that span a subgroup do that by themselves under {@code F Exp(δ)}. Others do not: turning and then
 * moving forwards also moves sideways. Such a frame is moved in a chart about its given value instead, whose coordinates
 * are its offsets in position, velocity, rotation and time, in the given value's axes.
 */
final class HeldComponents {
    private HeldComponents() {}

    /** Whether the components of a mask are closed under the Lie bracket. */
    static boolean isSubgroup(int mask) {
        int position = mask & 7, velocity = mask >> SGal3.NU & 7, rotation = mask >> SGal3.PHI & 7;
        boolean timeStaysInside = (mask & Masks.TIME) == 0 || Masks.covers(position, velocity);
        return timeStaysInside
                && isInvariant(position, rotation)
                && isInvariant(velocity, rotation)
                && isInvariant(rotation, rotation);
    }

    /** Whether rotations about some axes keep a span of axes: each takes both of the other two, or neither. */
    private static boolean isInvariant(int span, int rotations) {
        for (int axis = 0; axis < 3; axis++) {
            if ((rotations >> axis & 1) != 0 && Integer.bitCount(span & ~(1 << axis)) == 1) {
                return false;
            }
        }
        return true;
    }

    /** The frame with its held components put back. */
    static SGal3 restore(SGal3 given, SGal3 frame, int free, boolean charted) {
        double[] offsets = coordinates(given, frame, movesWithTime(free, charted));
        for (int c = 0; c < offsets.length; c++) {
            offsets[c] = (free >> c & 1) == 0 ? 0 : offsets[c];
        }
        return frameAt(given, offsets, movesWithTime(free, charted));
    }

    /** A charted frame after a step of ten coordinates. */
    static SGal3 plus(SGal3 given, SGal3 frame, int free, double[] step) {
        double[] offsets = coordinates(given, frame, movesWithTime(free, true));
        for (int c = 0; c < offsets.length; c++) {
            offsets[c] = (free >> c & 1) == 0 ? 0 : offsets[c] + step[c];
        }
        return frameAt(given, offsets, movesWithTime(free, true));
    }

    /** The derivative of a charted frame by its coordinates: a tangent vector on the right in each column. */
    static DMatrixRMaj jacobian(SGal3 given, SGal3 frame, int free) {
        DMatrixRMaj jacobian = CommonOps_DDRM.identity(SGal3.DIMENSION);
        SO3 relative = given.rotation().between(frame.rotation());
        CommonOps_DDRM.insert(relative.inverse().matrix(), jacobian, SGal3.RHO, SGal3.RHO);
        CommonOps_DDRM.insert(relative.inverse().matrix(), jacobian, SGal3.NU, SGal3.NU);
        DMatrixRMaj byAngles =
                SGal3Tangent.of(Vector3.ZERO, Vector3.ZERO, relative.log(), 0).rightJacobian();
        CommonOps_DDRM.extract(byAngles, SGal3.PHI, SGal3.IOTA, SGal3.PHI, SGal3.IOTA, jacobian, SGal3.PHI, SGal3.PHI);
        Vector3 velocity = movesWithTime(free, true) ? given.velocity() : Vector3.ZERO;
        Vector3 lag = frame.rotation().inverse().act(velocity.minus(frame.velocity()));
        for (int axis = 0; axis < 3; axis++) {
            jacobian.set(SGal3.RHO + axis, SGal3.IOTA, lag.get(axis));
        }
        return jacobian;
    }

    /** Whether a step in time moves the position along the given velocity. */
    private static boolean movesWithTime(int free, boolean charted) {
        return !charted || Masks.covers(free, Masks.POSITION);
    }

    private static double[] coordinates(SGal3 given, SGal3 frame, boolean movesWithTime) {
        SGal3 offset = given.between(frame);
        Vector3 position = movesWithTime
                ? offset.position()
                : given.pose().between(frame.pose()).position();
        return SGal3Tangent.of(position, offset.velocity(), offset.rotation().log(), offset.time())
                .toArray();
    }

    private static SGal3 frameAt(SGal3 given, double[] offsets, boolean movesWithTime) {
        SGal3Tangent x = SGal3Tangent.of(offsets);
        SGal3 frame = given.compose(SGal3.of(SO3.exp(x.phi()), x.nu(), x.rho(), x.iota()));
        return movesWithTime
                ? frame
                : SGal3.of(
                        frame.rotation(),
                        frame.velocity(),
                        given.position().plus(given.rotation().act(x.rho())),
                        frame.time());
    }
}
