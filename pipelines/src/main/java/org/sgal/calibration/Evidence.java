package org.sgal.calibration;

import java.util.List;

/**
 * The series behind a calibration. Times are seconds on the reference's clock after the start of its log. A value is
 * NaN in a gap, and a series is empty if the calibration ended before it.
 *
 * @param referenceSpeed the reference's angular speed, in rad/s
 * @param sensorSpeed the sensor's angular speed before alignment: as stamped or, if the logs then do not overlap,
 *     starting at zero
 * @param alignment the seconds to add to the times of {@code sensorSpeed} to align it
 * @param correlation the correlation of the two speeds, against the time offset
 * @param rotationResiduals the angle that each pose factor leaves unexplained, in radians
 * @param translationResiduals the same for the position, in metres
 */
public record Evidence(
        List<Point> referenceSpeed,
        List<Point> sensorSpeed,
        double alignment,
        List<Point> correlation,
        List<Point> rotationResiduals,
        List<Point> translationResiduals) {
    /**
     * One point of a series.
     *
     * @param seconds a time or an offset
     * @param value the value there
     */
    public record Point(double seconds, double value) {}
}
