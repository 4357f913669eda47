package org.sgal.factors;

import org.sgal.graph.JacobianBlock;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;

/**
 * A body at one instant on the geodesic between two of its frames: {@code G = Fi Exp(s Log(Fi⁻¹Fj))}, with s from the
 * frames' times. Outside their interval it extrapolates. A factor for any stamped measurement starts from it.
 */
public final class Geodesic {
    private final SGal3Tangent whole;
    private final double fraction;
    private final SGal3 frame;

    private Geodesic(SGal3 i, SGal3 j, double time) {
        whole = j.minus(i);
        if (whole.iota() == 0) {
            throw new IllegalArgumentException(
                    "the two states around a stamp both have the time " + i.time() + "; give each frame its own time");
        }
        fraction = (time - i.time()) / whole.iota();
        frame = i.plus(whole.times(fraction));
    }

    /** At this many seconds after the graph's epoch. */
    public static Geodesic at(SGal3 i, SGal3 j, double time) {
        return new Geodesic(i, j, time);
    }

    /** G. */
    public SGal3 frame() {
        return frame;
    }

    /**
     * The chain rule from G to what it depends on.
     *
     * @param di receives the derivative by Fi
     * @param dj holds the derivative by G, and receives the one by Fj
     * @return the derivative of each error by the instant
     */
    public double[] differentiate(JacobianBlock di, JacobianBlock dj) {
        double[] byTime = new double[dj.rows()];
        for (int row = 0; row < byTime.length; row++) {
            byTime[row] = dj.along(row, whole) / whole.iota();
        }
        di.set(dj).times(SGal3Jacobian.geodesicByFirst(whole, fraction));
        dj.times(SGal3Jacobian.geodesicBySecond(whole, fraction));
        for (int row = 0; row < byTime.length; row++) {
            // The frames' own times move s as well.
            di.add(row, SGal3.IOTA, (fraction - 1) * byTime[row]);
            dj.add(row, SGal3.IOTA, -fraction * byTime[row]);
        }
        return byTime;
    }

    /**
     * The chain rule from the pose {@code P(G) P(X)} of a sensor whose clock gave the instant, {@code stamp + τX}.
     *
     * @param di receives the derivative by Fi
     * @param dj receives the derivative by Fj
     * @param dExtrinsics holds the derivative by the sensor's pose, and receives the one by the extrinsics X
     * @return the derivative of each error by the instant
     */
    public double[] differentiateSensor(
            SGal3 extrinsics, JacobianBlock di, JacobianBlock dj, JacobianBlock dExtrinsics) {
        dj.set(dExtrinsics)
                .times(SGal3Jacobian.composeByFirst(extrinsics.pose()))
                .times(SGal3Jacobian.pose(frame));
        double[] byTime = differentiate(di, dj);
        dExtrinsics.times(SGal3Jacobian.pose(extrinsics));
        for (int row = 0; row < byTime.length; row++) {
            dExtrinsics.add(row, SGal3.IOTA, byTime[row]);
        }
        return byTime;
    }
}
