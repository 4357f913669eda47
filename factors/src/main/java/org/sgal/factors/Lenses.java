package org.sgal.factors;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.lie.RealVector;
import org.sgal.lie.Vector3;

/** The formulas of each {@link CameraModel}: a point q and intrinsics k give a pixel, and its derivatives by both. */
final class Lenses {
    static final double WIDEST_FISHEYE_ANGLE = Math.toRadians(135);

    private Lenses() {}

    /** With as many of the distortion's coefficients as k has. */
    static void pinhole(
            RealVector k, Vector3 q, double[] pixel, @Nullable JacobianBlock dq, @Nullable JacobianBlock dk) {
        requireInFront(q.z() > 0);
        boolean distorts = k.dimension() > 4;
        double k1 = distorts ? k.get(4) : 0, k2 = distorts ? k.get(5) : 0, k3 = k.dimension() > 8 ? k.get(8) : 0;
        double p1 = distorts ? k.get(6) : 0, p2 = distorts ? k.get(7) : 0;
        double fx = k.get(0), fy = k.get(1), w = 1 / q.z(), x = q.x() * w, y = q.y() * w, r2 = x * x + y * y;
        double radial = 1 + r2 * (k1 + r2 * (k2 + r2 * k3));
        double xd = x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x);
        double yd = y * radial + 2 * p2 * x * y + p1 * (r2 + 2 * y * y);
        focus(k, xd, yd, 1, pixel, dk);
        if (dq != null) {
            double growth = 2 * (k1 + r2 * (2 * k2 + 3 * r2 * k3));
            double xx = radial + growth * x * x + 2 * p1 * y + 6 * p2 * x;
            double yy = radial + growth * y * y + 2 * p2 * x + 6 * p1 * y;
            double xy = growth * x * y + 2 * p1 * x + 2 * p2 * y;
            dq.set(0, 0, Vector3.of(xx, xy, -xx * x - xy * y).times(fx * w));
            dq.set(1, 0, Vector3.of(xy, yy, -xy * x - yy * y).times(fy * w));
        }
        if (dk != null && distorts) {
            setColumn(dk, 4, fx * x * r2, fy * y * r2);
            setColumn(dk, 5, fx * x * r2 * r2, fy * y * r2 * r2);
            setColumn(dk, 6, fx * 2 * x * y, fy * (r2 + 2 * y * y));
            setColumn(dk, 7, fx * (r2 + 2 * x * x), fy * 2 * x * y);
            if (k.dimension() > 8) {
                setColumn(dk, 8, fx * x * r2 * r2 * r2, fy * y * r2 * r2 * r2);
            }
        }
    }

    static void fisheye(
            RealVector k, Vector3 q, double[] pixel, @Nullable JacobianBlock dq, @Nullable JacobianBlock dk) {
        double aside = Math.sqrt(q.x() * q.x() + q.y() * q.y()), squared = q.dot(q), angle = Math.atan2(aside, q.z());
        requireInFront(squared > 0 && angle <= WIDEST_FISHEYE_ANGLE);
        double cos = aside > 0 ? q.x() / aside : 1, sin = aside > 0 ? q.y() / aside : 0;
        double fx = k.get(0), fy = k.get(1), radius = angle, growth = 1, power = 1;
        for (int n = 0; n < 4; n++) {
            power *= angle * angle;
            radius += k.get(4 + n) * power * angle;
            growth += k.get(4 + n) * power * (2 * n + 3);
            if (dk != null) {
                setColumn(dk, 4 + n, fx * cos * power * angle, fy * sin * power * angle);
            }
        }
        focus(k, radius * cos, radius * sin, 1, pixel, dk);
        if (dq != null) {
            Vector3 outwards = Vector3.of(cos * q.z(), sin * q.z(), -aside).times(growth / squared);
            Vector3 around = Vector3.of(-sin, cos, 0).times(aside > 0 ? radius / aside : 1 / q.z());
            dq.set(0, 0, outwards.times(cos).minus(around.times(sin)).times(fx));
            dq.set(1, 0, outwards.times(sin).plus(around.times(cos)).times(fy));
        }
    }

    static void stereo(
            RealVector k, Vector3 q, double[] pixel, @Nullable JacobianBlock dq, @Nullable JacobianBlock dk) {
        requireInFront(q.z() > 0);
        double fx = k.get(0), w = 1 / q.z(), x = q.x() * w, y = q.y() * w, right = (q.x() - k.get(4)) * w;
        focus(k, x, y, 2, pixel, dk);
        pixel[1] = fx * right + k.get(2);
        if (dq != null) {
            dq.set(0, 0, Vector3.of(1, 0, -x).times(fx * w));
            dq.set(1, 0, Vector3.of(1, 0, -right).times(fx * w));
            dq.set(2, 0, Vector3.of(0, 1, -y).times(k.get(1) * w));
        }
        if (dk != null) {
            dk.set(1, 0, right);
            dk.set(1, 2, 1);
            dk.set(1, 4, -fx * w);
        }
    }

    static void bal(RealVector k, Vector3 q, double[] pixel, @Nullable JacobianBlock dq, @Nullable JacobianBlock dk) {
        if (q.z() == 0) {
            throw new UndefinedResidualException("the point is in the camera's own plane");
        }
        double f = k.get(0), w = -1 / q.z(), x = q.x() * w, y = q.y() * w, r2 = x * x + y * y;
        double radial = 1 + r2 * (k.get(1) + r2 * k.get(2));
        pixel[0] = f * radial * x;
        pixel[1] = f * radial * y;
        if (dq != null) {
            double growth = 2 * (k.get(1) + 2 * r2 * k.get(2));
            double xx = radial + growth * x * x, xy = growth * x * y, yy = radial + growth * y * y;
            dq.set(0, 0, Vector3.of(xx, xy, xx * x + xy * y).times(f * w));
            dq.set(1, 0, Vector3.of(xy, yy, xy * x + yy * y).times(f * w));
        }
        if (dk != null) {
            dk.set(0, 0, Vector3.of(radial, f * r2, f * r2 * r2).times(x));
            dk.set(1, 0, Vector3.of(radial, f * r2, f * r2 * r2).times(y));
        }
    }

    /** Applies {@code fx fy cx cy} to a point on the image plane. */
    private static void focus(
            RealVector k, double x, double y, int rowOfV, double[] pixel, @Nullable JacobianBlock dk) {
        pixel[0] = k.get(0) * x + k.get(2);
        pixel[rowOfV] = k.get(1) * y + k.get(3);
        if (dk != null) {
            dk.set(0, 0, x);
            dk.set(0, 2, 1);
            dk.set(rowOfV, 1, y);
            dk.set(rowOfV, 3, 1);
        }
    }

    private static void setColumn(JacobianBlock block, int column, double u, double v) {
        block.set(0, column, u);
        block.set(1, column, v);
    }

    private static void requireInFront(boolean inFront) {
        if (!inFront) {
            throw new UndefinedResidualException("the point is behind the camera");
        }
    }
}
