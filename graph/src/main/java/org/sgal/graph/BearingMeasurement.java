package org.sgal.graph;

import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * A residual that measures the direction from a sensor on its first frame to the position of its second. Initialization
 * places points by such factors, a user's own too. The first row should be an angle in radians.
 */
public interface BearingMeasurement extends Residual {
    /** The measured unit vector, in the sensor's axes. */
    Vector3 direction();

    /** The sensor's pose on the first frame. */
    SGal3 sensor();

    /** Whether it is measured in the sensor's xy plane. */
    boolean planar();
}
