package org.sgal.calibration;

import java.util.List;
import org.sgal.solvers.Unobservable.Part;

/**
 * A direction of the result that the motion reveals weakly or not at all.
 *
 * @param part {@code POSITION}, {@code ROTATION}, {@code TIME}, or {@code VALUE} for the scale
 * @param direction a unit vector in the reference's axes, or the single number 1
 * @param hidden true if the logs say nothing about it. A hidden translation is set to zero, and a hidden direction
 *     gets a sigma of one metre or one radian.
 * @param remedy the motion that would reveal it
 */
public record WeakDirection(Part part, List<Double> direction, boolean hidden, String remedy) {
    /** Copies the direction. */
    public WeakDirection {
        direction = List.copyOf(direction);
    }
}
