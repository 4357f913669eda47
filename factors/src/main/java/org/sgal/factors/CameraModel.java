package org.sgal.factors;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.ImageMeasurement.View;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.lie.RealVector;
import org.sgal.lie.Vector3;

/**
 * How a camera turns a point in its own axes into a pixel. Its intrinsics are a vector, in the order given here. The
 * camera looks along +z, with x to the right and y down, except for {@link #BAL}.
 */
public enum CameraModel {
    /** {@code fx fy cx cy}, with no distortion. */
    PINHOLE(4),

    /** {@code fx fy cx cy k1 k2 p1 p2}, and {@code k3} if there are nine: OpenCV's model and Kalibr's "radtan". */
    RADIAL_TANGENTIAL(8),

    /** {@code fx fy cx cy k1 k2 k3 k4}: Kannala and Brandt's model, Kalibr's "equidistant". It sees 135° off its axis. */
    FISHEYE(8),

    /** {@code fx fy cx cy baseline} of a rectified pair, in the left camera's axes. A pixel is left u, right u and v. */
    STEREO(5),

    /** {@code f k1 k2}, as in "Bundle Adjustment in the Large". It looks along −z, and also projects what is behind it. */
    BAL(3);

    private static final int NEWTON_STEPS = 50;

    private final int intrinsics;

    CameraModel(int intrinsics) {
        this.intrinsics = intrinsics;
    }

    /** How many numbers a pixel has. */
    public int dimension() {
        return this == STEREO ? 3 : 2;
    }

    /**
     * The pixel of a point in the camera's axes.
     *
     * @throws UndefinedResidualException if the point is behind the camera
     */
    public RealVector pixel(RealVector intrinsics, Vector3 point) {
        double[] pixel = new double[dimension()];
        project(intrinsics, point, pixel, null, null);
        return RealVector.of(pixel);
    }

    /** The unit vector, in the camera's axes, along which a pixel looks; or nothing if no direction has this pixel. */
    public Optional<Vector3> ray(RealVector intrinsics, RealVector pixel) {
        requirePixel(pixel);
        requireIntrinsics(intrinsics);
        if (this == STEREO) {
            return PINHOLE.ray(
                    RealVector.of(Arrays.copyOf(intrinsics.toArray(), 4)), RealVector.of(pixel.get(0), pixel.get(2)));
        }
        // Newton's method on the sphere, from the optical axis. A step turns by less than a right angle.
        Vector3 ray = Vector3.of(0, 0, this == BAL ? -1 : 1);
        double[] reached = new double[2];
        var slope = new JacobianBlock(2, 3);
        try {
            for (int k = 0; k < NEWTON_STEPS; k++) {
                project(intrinsics, ray, reached, slope, null);
                Vector3 du = slope.getVector(0, 0), dv = slope.getVector(1, 0);
                Vector3 step = dv.cross(ray)
                        .times(pixel.get(0) - reached[0])
                        .plus(ray.cross(du).times(pixel.get(1) - reached[1]))
                        .times(1 / du.dot(dv.cross(ray)));
                ray = ray.plus(step.times(1 / Math.max(1, 2 * step.norm())));
                ray = ray.times(1 / ray.norm());
                if (step.norm() < 1e-12) {
                    return Optional.of(ray);
                }
            }
        } catch (UndefinedResidualException outOfView) {
            return Optional.empty();
        }
        return Optional.empty();
    }

    /** Writes the pixel, its derivative by the point into the first three columns of a block, and that by the intrinsics. */
    void project(
            RealVector intrinsics,
            Vector3 point,
            double[] pixel,
            @Nullable JacobianBlock dPoint,
            @Nullable JacobianBlock dIntrinsics) {
        requireIntrinsics(intrinsics);
        switch (this) {
            case PINHOLE, RADIAL_TANGENTIAL -> Lenses.pinhole(intrinsics, point, pixel, dPoint, dIntrinsics);
            case FISHEYE -> Lenses.fisheye(intrinsics, point, pixel, dPoint, dIntrinsics);
            case STEREO -> Lenses.stereo(intrinsics, point, pixel, dPoint, dIntrinsics);
            case BAL -> Lenses.bal(intrinsics, point, pixel, dPoint, dIntrinsics);
        }
    }

    /** The geometry of a point in the camera's axes. */
    View view(RealVector intrinsics, Vector3 point) {
        boolean inFront = switch (this) {
            case PINHOLE, RADIAL_TANGENTIAL, STEREO -> point.z() > 0;
            case FISHEYE -> point.z() > Math.cos(Lenses.WIDEST_FISHEYE_ANGLE) * point.norm();
            case BAL -> point.z() < 0;
        };
        return new View(point.norm(), inFront, Math.min(intrinsics.get(0), intrinsics.get(this == BAL ? 0 : 1)));
    }

    /** Writes the reprojection error, which is the projected pixel minus the measured one, and its derivatives. */
    void error(
            RealVector measured,
            RealVector intrinsics,
            Vector3 point,
            double[] error,
            @Nullable JacobianBlock dPoint,
            @Nullable JacobianBlock dIntrinsics) {
        project(intrinsics, point, error, dPoint, dIntrinsics);
        for (int row = 0; row < dimension(); row++) {
            error[row] -= measured.get(row);
        }
    }

    void requirePixel(RealVector pixel) {
        if (pixel.dimension() != dimension()) {
            Require.dimension("a pixel of the model " + this, pixel, dimension());
        }
    }

    private void requireIntrinsics(RealVector given) {
        if (given.dimension() != intrinsics && !(this == RADIAL_TANGENTIAL && given.dimension() == intrinsics + 1)) {
            Require.dimension("the intrinsics of the model " + this, given, intrinsics);
        }
    }
}
