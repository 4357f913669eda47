package org.sgal.graph;

import org.sgal.lie.SGal3;

/**
 * A residual that measures the distance from a sensor on its first frame to the position of its second. Initialization
 * places points by such factors, a user's own too. The last row should be the distance.
 */
public interface RangeMeasurement extends Residual {
    /** The measured distance. */
    double range();

    /** The sensor's pose on the first frame. */
    SGal3 sensor();

    /** Whether it is measured in the sensor's xy plane. */
    boolean planar();
}
