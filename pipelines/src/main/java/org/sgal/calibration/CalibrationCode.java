package org.sgal.calibration;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/**
 * The findings of a calibration. A result has a finding of severity {@code ERROR} unless it converged. A finding's
 * subject is {@code reference} or {@code sensor} if it is about one log. Later versions may add codes.
 */
public enum CalibrationCode implements Finding.Code {
    /** The thread was interrupted, so there is no estimate. Run the calibration again. */
    CANCELLED(Severity.ERROR, false),
    /** The solver or the clock offset did not settle. Record a longer motion with more rotation. */
    NOT_CONVERGED(Severity.ERROR, false),
    /** The logs determine neither the offset nor the extrinsics well enough to use. Record faster turns about all axes. */
    UNINFORMATIVE(Severity.ERROR, false),
    /** The accelerometer's bias is far too large, and the motion cannot tell it from gravity. Tilt the body more. */
    IMPLAUSIBLE_BIAS(Severity.ERROR, false),
    /** The clock offset varies for a part of the logs, as when a queue fills. Calibrate a steady part, or stamp at the source. */
    OFFSET_VARIES(Severity.ERROR, false),
    /** The motion repeats, so several clock offsets fit. Bound the offset, or record a motion that does not repeat. */
    AMBIGUOUS_OFFSET(Severity.ERROR, false),
    /** Two parts of the logs fit at different offsets, as when a clock jumps at a gap. Cut the log there. */
    AMBIGUOUS_CLOCK_STEP(Severity.ERROR, false),
    /** No rigid extrinsics explain the logs. Check that the sensors are rigidly joined and the logs are of one recording. */
    POOR_FIT(Severity.ERROR, false),
    /** The logs fit if the quaternions are read in another order, or conjugated. Read them so. */
    QUATERNION_CONVENTION(Severity.ERROR, false),
    /** The logs fit if three angle columns are read in another Euler order, or as a rotation vector. Read them so. */
    ANGLE_CONVENTION(Severity.ERROR, false),
    /** The logs fit if the poses of one are inverted, as a marker detector's must be. Read them so. */
    INVERSE_POSES(Severity.ERROR, false),
    /** The logs fit if an axis is mirrored, so one has left-handed axes. Negate the named columns. */
    MIRRORED_AXIS(Severity.ERROR, false),
    /** The logs fit if some columns change their sign. Negate them. */
    FLIPPED_SIGN(Severity.ERROR, false),
    /** The positions are not in metres. Estimate the scale. */
    WRONG_UNIT(Severity.ERROR, false),
    /** Gravity was removed from the accelerometer's readings. Log the raw readings, or use the gyroscope alone. */
    MISSING_GRAVITY(Severity.ERROR, false),
    /** The motions match at no clock offset that was tried. Check the recording, the overlap and the unit of the stamps. */
    NO_MATCH(Severity.ERROR, false),
    /** The logs share too few samples without a gap. Record for longer. */
    NO_OVERLAP(Severity.ERROR, false),
    /** The logs measure nothing that can be compared. Add a log of poses. */
    NOTHING_IN_COMMON(Severity.ERROR, false),
    /** A sample is too large to be a measurement. Delete the row, or name the columns. */
    IMPOSSIBLE_VALUE(Severity.ERROR, false),
    /** A log has too few samples. Record for longer, or check the unit of its stamps. */
    TOO_SHORT(Severity.ERROR, false),
    /** A log is at rest or moves steadily. Record the body while it turns back and forth. */
    NO_MOTION(Severity.ERROR, false),
    /** The poses are of separate stations, which show no clock offset. Hold the offset at 0. */
    STILL_POSES(Severity.ERROR, false),
    /** The logs say nothing about a direction of the result. Record the motion that the message names. */
    UNOBSERVABLE(Severity.WARNING, false),
    /** A direction of the result has a large sigma. Record the motion that the message names. */
    WEAKLY_OBSERVABLE(Severity.WARNING, false),
    /** The gyroscope has a wrong scale factor or unit. The result allows for it; correct the readings for other uses. */
    GYROSCOPE_SCALE(Severity.WARNING, false),
    /** The accelerometer has a wrong scale factor or unit. The result allows for it; correct the readings for other uses. */
    ACCELEROMETER_SCALE(Severity.WARNING, false),
    /** Wheel odometry turns too much or too little. The result allows for it; correct the wheel separation. */
    TURNING_SCALE(Severity.WARNING, false),
    /** The distances of two logs differ by a factor. The result allows for it. */
    LENGTH_SCALE(Severity.WARNING, false),
    /** An accelerometer lags its gyroscope, or positions lag their orientations. The result allows for it. */
    INTERNAL_DELAY(Severity.WARNING, false),
    /** Most of a sigma is due to errors that no rigid model explains, such as skewed axes. Calibrate the sensor's intrinsics. */
    SYSTEMATIC_ERROR(Severity.WARNING, false),
    /** The logs contradict the prior on the extrinsics. Check its frames and sigmas. */
    PRIOR_CONFLICT(Severity.WARNING, false),
    /** The clocks run at different rates. The offset is that of the middle; apply the drift too. */
    CLOCK_DRIFT(Severity.WARNING, false),
    /** A clock jumps. The offset is that of the longest part; apply the steps too. */
    CLOCK_STEP(Severity.WARNING, false),
    /** The logs fit better at another offset than the given one. Let the offset be estimated. */
    HELD_OFFSET_DIFFERS(Severity.WARNING, false),
    /** The extrinsics change during the logs, as when a sensor slips. Fasten it, or calibrate each part. */
    EXTRINSICS_CHANGE(Severity.WARNING, false),
    /** The logs disagree for a while, as when tracking is lost. Cut them if you need the world or the aligned poses. */
    LOGS_DISAGREE(Severity.WARNING, false),
    /** A log has gaps, across which nothing is interpolated. No action is needed. */
    GAPS(Severity.WARNING, false),
    /** A log repeats poses under later stamps, which biases the offset. Keep the first of each. */
    REPEATED_POSES(Severity.WARNING, false),
    /** An IMU's readings reach the end of its range. Those samples were not used. Set a wider range, or move more gently. */
    SATURATION(Severity.WARNING, true),
    /** A log's orientation never changes although the body turns, so only its positions were used. */
    CONSTANT_ORIENTATION(Severity.WARNING, true),
    /** An accelerometer's readings never change, so only the gyroscope was used. */
    CONSTANT_ACCELERATION(Severity.WARNING, true),
    /** Single poses that jump away and back were not used. No action is needed. */
    SPIKES_DROPPED(Severity.WARNING, true),
    /** Poses near jumps or freezes that the other log lacks were not used. No action is needed. */
    JUMPS_DROPPED(Severity.WARNING, true),
    /** Stations whose stamp the other log lacks were not used. Give both poses of a station one stamp. */
    UNPAIRED_STATIONS(Severity.WARNING, true),
    /** A warning of another implementation of {@link Calibration}, which gives no codes. */
    UNSPECIFIED(Severity.WARNING, false);

    private final Severity severity;
    private final boolean losesData;

    CalibrationCode(Severity severity, boolean losesData) {
        this.severity = severity;
        this.losesData = losesData;
    }

    @Override
    public Severity severity() {
        return severity;
    }

    @Override
    public boolean losesData() {
        return losesData;
    }
}
