package org.sgal.calibration;

import java.util.List;
import org.sgal.solvers.Unobservable.Part;

/**
 * A direction of the result that the motion reveals weakly or not at all.
 *
 * @param part {@code POSITION}, {@code ROTATION}, {@code TIME}, or {@code VALUE} for the scale
 * @param direction a unit vector in the reference's axes, or the single number 1
 * @param hidden true if the logs say nothing about it. Such an unobservable direction gets a sigma of one metre
 *     or one radian, and its value means nothing. It describes the logs, so a prior does not change it.
 * @param remedy the motion that would reveal it
 */
public record WeakDirection(Part part, List<Double> direction, boolean hidden, String remedy) {
    /** Copies the direction. */
    public WeakDirection {
        direction = List.copyOf(direction);
    }
}
