package org.sgal.factors;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** The initial guess for a new point: the position nearest to the rays along which cameras observed it. */
public final class Triangulation {
    private record Ray(Vector3 origin, Vector3 direction) {}

    private final List<Ray> rays = new ArrayList<>();

    /** With no rays. */
    public Triangulation() {}

    /** Adds a direction in the axes of a sensor that has this pose in the world. */
    public Triangulation add(SGal3 sensor, Vector3 direction) {
        rays.add(new Ray(sensor.position(), sensor.rotation().act(Polar.unit(direction, false))));
        return this;
    }

    /**
     * Adds the ray of a pixel, or both rays of a stereo pair's.
     *
     * @param camera the camera's pose in the world
     * @throws IllegalArgumentException if no direction has this pixel
     */
    public Triangulation add(SGal3 camera, CameraModel model, RealVector intrinsics, RealVector pixel) {
        add(camera, ray(model, intrinsics, pixel));
        if (model == CameraModel.STEREO) {
            SGal3 right = camera.pose().compose(SGal3.ofPosition(Vector3.of(intrinsics.get(4), 0, 0)));
            add(right, ray(model, intrinsics, RealVector.of(pixel.get(1), pixel.get(1), pixel.get(2))));
        }
        return this;
    }

    /**
     * The point; or nothing if it lies behind a camera, or if no ray leaves the line of the first by the given angle.
     *
     * @param leastParallax in radians; a degree, 0.017, gives the depth to a tenth with a pixel of noise at a focal length
     *     of 800
     */
    public Optional<Vector3> point(double leastParallax) {
        Require.positive("the least parallax", leastParallax);
        if (rays.stream()
                .noneMatch(ray -> ray.direction.cross(rays.getFirst().direction).norm() >= Math.sin(leastParallax))) {
            return Optional.empty();
        }
        // The second pass weighs each ray by its depth, so that it minimizes angles and not distances.
        return nearest(null).filter(this::isInFront).flatMap(this::nearest).filter(this::isInFront);
    }

    private Optional<Vector3> nearest(@Nullable Vector3 estimate) {
        Vector3 origin = rays.getFirst().origin;
        DMatrixRMaj normal = new DMatrixRMaj(3, 3), right = new DMatrixRMaj(3, 1), point = new DMatrixRMaj(3, 1);
        for (Ray ray : rays) {
            double depth = estimate == null ? 1 : estimate.minus(ray.origin).norm();
            Vector3 from = ray.origin.minus(origin);
            for (int row = 0; row < 3; row++) {
                for (int column = 0; column < 3; column++) {
                    double across = ((row == column ? 1 : 0) - ray.direction.get(row) * ray.direction.get(column))
                            / (depth * depth);
                    normal.add(row, column, across);
                    right.add(row, 0, across * from.get(column));
                }
            }
        }
        return CommonOps_DDRM.solve(normal, right, point)
                ? Optional.of(Vector3.fromArray(point.data, 0).plus(origin))
                : Optional.empty();
    }

    private boolean isInFront(Vector3 point) {
        return rays.stream().allMatch(ray -> point.minus(ray.origin).dot(ray.direction) > 0);
    }

    private static Vector3 ray(CameraModel model, RealVector intrinsics, RealVector pixel) {
        return model.ray(intrinsics, pixel)
                .orElseThrow(() -> new IllegalArgumentException("no direction has the pixel " + pixel + " in the model "
                        + model + "; check the intrinsics " + intrinsics));
    }
}
