package org.sgal.calibration.internal.pairwise;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The unknowns of a pair, as small changes of an {@link PairEstimate} or of a log. Vectors are in the body's axes. */
public enum Parameter {
    ROTATION(3),
    TRANSLATION(3),
    OFFSET(1),
    /** The relative change of the sensor's unit of length. */
    SCALE(1),
    /** In the sensor's world. */
    GRAVITY(3),
    GYRO_BIAS(3),
    ACCEL_BIAS(3),
    /** The relative changes of the scale factors, in the axes of {@link Pair#imu()}. */
    GYRO_SCALE(3),
    ACCEL_SCALE(3),
    /** The seconds by which the accelerometer of {@link Pair#imu()} lags its gyroscope. */
    ACCEL_DELAY(1),
    /** The seconds by which the sensor's positions lag its orientations. */
    POSITION_DELAY(1);

    public final int dimension;

    Parameter(int dimension) {
        this.dimension = dimension;
    }

    /** The parameters of a rigid pair of ideal sensors whose clock offset is known. */
    public static Set<Parameter> rigid(Pair pair) {
        Set<Parameter> parameters = applicable(pair, ROTATION, TRANSLATION, GRAVITY, GYRO_BIAS, ACCEL_BIAS);
        if (pair.scaled()) parameters.add(SCALE);
        return parameters;
    }

    /** Those of the parameters on which the pair's residual depends. */
    public static Set<Parameter> applicable(Pair pair, Parameter... parameters) {
        return Stream.of(parameters)
                .filter(parameter -> parameter.appliesTo(pair))
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Parameter.class)));
    }

    private boolean appliesTo(Pair pair) {
        boolean hasPositions = pair.moves() && !pair.sensorLog().kind().inertial;
        return switch (this) {
            case ROTATION -> true;
            case TRANSLATION -> pair.moves();
            case OFFSET -> !pair.stations();
            case SCALE -> hasPositions;
            case GRAVITY -> pair.measuresGravity();
            case GYRO_BIAS, GYRO_SCALE -> pair.inertial();
            case ACCEL_BIAS, ACCEL_SCALE, ACCEL_DELAY -> pair.inertial() && pair.moves();
            case POSITION_DELAY -> hasPositions && pair.turns() && !pair.stations();
        };
    }
}
