package org.sgal.graph;

import java.util.List;
import java.util.Optional;

/**
 * A residual of the pixel at which a camera observes a point. Pixels can also fit a geometry that is physically
 * impossible, so a solver checks each result for a negative focal length and for a point behind or inside a camera.
 */
public interface ImageMeasurement extends Residual {
    /**
     * The geometry of one observation.
     *
     * @param distance from the camera's centre to the point
     * @param inFront whether the point is on the side that the camera can see
     * @param focalLength the lower of the focal lengths
     */
    record View(double distance, boolean inFront, double focalLength) {}

    /** Which of its variables is the point. */
    int pointVariable();

    /** The geometry, given the value of each of the factor's keys. */
    View view(List<?> values);

    @Override
    default Optional<String> caveat(List<Key<?>> keys, Values values) {
        View view = view(keys.stream().map(values::get).toList());
        if (view.focalLength() <= 0) {
            return Optional.of("has a focal length of " + view.focalLength()
                    + "; check the camera's initial orientation, or fix its intrinsics");
        }
        return view.inFront()
                ? Optional.empty()
                : Optional.of("has its point behind the camera; do not use its position, or initialize it in front");
    }
}
