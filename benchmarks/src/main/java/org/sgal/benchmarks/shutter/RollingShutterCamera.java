package org.sgal.benchmarks.shutter;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.sgal.factors.CameraModel;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.simulation.Motion;

/** A camera with a feature tracker: it follows points while they are in view, and replaces those that it loses. */
final class RollingShutterCamera {
    static final CameraModel MODEL = CameraModel.PINHOLE;
    static final RealVector INTRINSICS = RealVector.of(400, 400, 320, 240);
    static final double PIXEL_SIGMA = 0.5;

    private static final int COLUMNS = 640;
    private static final int ROWS = 480;
    private static final int TRACKS = 30;
    /** The chance that the tracker loses a point that is still in view. */
    private static final double LOSS = 0.05;
    /** Each shrinks the error of the row by the ratio of the point's speed to the shutter's. */
    private static final int ROW_ITERATIONS = 6;

    private final Motion motion;
    private final SGal3 mounting;
    private final double lineDelay;
    private final Random random;
    private final Map<Integer, SGal3> points = new LinkedHashMap<>();
    private int nextPoint;

    RollingShutterCamera(Motion motion, SGal3 mounting, double lineDelay, Random random) {
        this.motion = motion;
        this.mounting = mounting;
        this.lineDelay = lineDelay;
        this.random = random;
    }

    /** The noisy pixels, by the numbers of their points, of a picture whose first row is exposed at this time. */
    Map<Integer, RealVector> picture(double time) {
        points.values()
                .removeIf(point ->
                        random.nextDouble() < LOSS || pixel(point, time).isEmpty());
        while (points.size() < TRACKS) {
            Vector3 ray = MODEL.ray(INTRINSICS, RealVector.of(random.nextDouble(COLUMNS), random.nextDouble(ROWS)))
                    .orElseThrow();
            points.put(nextPoint++, pose(time).compose(SGal3.ofPosition(ray.times(random.nextDouble(2, 8)))));
        }
        Map<Integer, RealVector> pixels = new LinkedHashMap<>();
        points.forEach((id, point) -> pixel(point, time)
                .ifPresent(exact -> pixels.put(
                        id,
                        RealVector.of(
                                exact.get(0) + PIXEL_SIGMA * random.nextGaussian(),
                                exact.get(1) + PIXEL_SIGMA * random.nextGaussian()))));
        return pixels;
    }

    /** The point is seen in the row that is exposed just as its image is there. */
    private Optional<RealVector> pixel(SGal3 point, double time) {
        RealVector pixel = RealVector.of(0, 0);
        for (int k = 0; k < ROW_ITERATIONS; k++) {
            Vector3 seen = pose(time + Math.max(0, Math.min(ROWS, pixel.get(1))) * lineDelay)
                    .between(point)
                    .position();
            if (seen.z() <= 0) {
                return Optional.empty();
            }
            pixel = MODEL.pixel(INTRINSICS, seen);
        }
        return Optional.of(pixel)
                .filter(at -> at.get(0) >= 0 && at.get(0) < COLUMNS && at.get(1) >= 0 && at.get(1) < ROWS);
    }

    private SGal3 pose(double time) {
        return motion.pose(time).compose(mounting);
    }
}
