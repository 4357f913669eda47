package org.sgal.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Finding;
import org.sgal.io.GraphFile;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * A sensor's clock offset and extrinsics (its mounting) against a reference, and how far to trust them. Look at {@link #status()}
 * first. The default methods let a user's own implementation, such as a test double, leave out what it lacks.
 *
 * <p>Sigmas come from a block jackknife and the disagreement between axes, and ±1.96 of them is a 95 % interval.
 */
public interface Calibration {
    /** How a calibration ended. Trust only {@link #CONVERGED}. */
    enum Status {
        /** The logs fit at one offset. Some directions may still be {@link Calibration#unobservable()}. */
        CONVERGED,
        /** The solver or the offset did not settle, or the logs determine too little. Also the end of a cancelled calibration, which has no estimate. */
        NOT_CONVERGED,
        /** The motion repeats, and {@link Calibration#rivalOffsets()} fit as well. */
        AMBIGUOUS_OFFSET,
        /** The logs are related, but no rigid extrinsics and steady clock explain them. */
        POOR_FIT,
        /** The logs fit at no offset. There is no estimate. */
        NO_MATCH,
        /** A log rests, moves steadily or is too short. There is no estimate. */
        NO_MOTION
    }

    /** How it ended. */
    Status status();

    /** Whether there is an estimate, trusted or not. Without one the values are neutral and the sigmas infinite. */
    boolean hasEstimate();

    /** What a user should know. Unless it converged, the first gives the reason and the remedy. */
    List<String> warnings();

    /** The warnings with their {@link CalibrationCode codes} and numbers, in the same order. */
    default List<Finding> findings() {
        return warnings().stream()
                .map(warning -> Finding.of(CalibrationCode.UNSPECIFIED, warning))
                .toList();
    }

    /** The seconds in {@code t_reference = t_sensor + offset}. */
    double timeOffset();

    /** In seconds. */
    double timeOffsetSigma();

    /** The extrinsics, the sensor's pose on the reference body: {@code p_reference = R p_sensor + translation}. */
    SGal3 mounting();

    /** In metres, along the reference's axes. */
    Vector3 translationSigma();

    /** In radians, about the reference's axes. */
    Vector3 rotationSigma();

    /** The metres in one unit of the sensor's positions, or of the reference's if the sensor is an IMU; else 1. */
    double scale();

    /** Zero unless the scale was estimated. */
    double scaleSigma();

    /** Whether the scale is an estimate: it was asked for, or the logs show that it is not 1. */
    default boolean hasScale() {
        return scaleSigma() != 0;
    }

    /** The drift and the steps of the sensor's clock. */
    default ClockEstimate clock() {
        return new ClockEstimate(0, 0, Double.POSITIVE_INFINITY, List.of(), List.of());
    }

    /**
     * The sensor's world in the reference's, where both have one: {@code p_reference = R scale p_sensor + translation}.
     * For a log that drifts, it is the transform that fits best over the whole overlap.
     */
    default Optional<SGal3> world() {
        return Optional.empty();
    }

    /** The sigmas of {@link #world()}, in the axes of the reference's world. */
    default Optional<PoseSigmas> worldSigmas() {
        return Optional.empty();
    }

    /**
     * The 7×7 covariance of the translation, the rotation and the time offset, in this order and in the axes and units of
     * their sigmas. The true rotation is {@code Exp(error) R}.
     */
    default DMatrixRMaj covariance() {
        return CommonOps_DDRM.diag(
                Stream.of(translationSigma().toArray(), rotationSigma().toArray(), new double[] {timeOffsetSigma()})
                        .flatMapToDouble(Arrays::stream)
                        .map(sigma -> sigma * sigma)
                        .toArray());
    }

    /** How large the residuals are. */
    default ResidualRms residualRms() {
        return new ResidualRms(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    /** The measured and predicted readings over time, with one list for each of the {@link #imus()}. */
    default List<List<ImuSample>> imuSeries() {
        return List.of();
    }

    /** The first of {@link #imus()}. */
    Optional<ImuEstimate> imu();

    /** One for each of the two logs that is an IMU or a gyroscope, the sensor's first; none without an estimate. */
    default List<ImuEstimate> imus() {
        return imu().stream().toList();
    }

    /** The faults that were tested and found. The warnings word them. */
    default List<Cause> causes() {
        return List.of();
    }

    /** The directions that the motion reveals weakly or not at all. */
    List<WeakDirection> unobservable();

    /** Other offsets that fit as well as {@link #timeOffset()}. */
    List<Double> rivalOffsets();

    /** The factor graph at its optimum, which all sensors of one call that fit share; empty without an estimate. */
    GraphFile graph();

    /** The sensor's share of the graph's chi2. The reference's share is divided among the sensors. */
    default double chi2() {
        return graph().graph().chi2(graph().values());
    }

    /**
     * The reference body's poses as all sensors together give them, on the reference's clock and in its world. If it has
     * no world, they are in that of the first log that has one. Empty if no log has poses.
     */
    default Optional<Trajectory> trajectory() {
        return Optional.empty();
    }

    /**
     * The sensor's log on the reference's clock and body, in metres and in the world of {@link #trajectory()}. Positions stay those of the sensor's own
     * point, and an IMU's samples are only turned into the reference's axes. Empty without an estimate.
     */
    default Optional<SensorLog> aligned() {
        return Optional.empty();
    }

    /** The series behind the result, for plots. */
    Evidence evidence();
}
