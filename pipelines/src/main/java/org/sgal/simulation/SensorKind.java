package org.sgal.simulation;

/** What a {@linkplain SimulatedRig#sensor simulated sensor} records, with its usual rate and noise. */
public enum SensorKind {
    /** Poses in a fixed world, at 20 Hz, with noise of 2 mm and 3 mrad. */
    POSES(20),
    /** Poses at 20 Hz that drift by 3 mm and 3 mrad per √s, with noise of 1 mm and 1 mrad. */
    ODOMETRY(20),
    /** Wheel odometry: drifting poses in the plane, at 50 Hz. The sensor is mounted level. */
    PLANAR(50),
    /** Positions in metres, at 20 Hz, with noise of 2 mm. */
    POSITIONS(20),
    /** Latitude, longitude and height at 10 Hz, with the noise of an RTK receiver: 1 cm, and 2 cm in height. */
    GPS(10),
    /** Orientations at 50 Hz, with noise of 3 mrad. */
    ORIENTATIONS(50),
    /** Angular rates and specific forces at 200 Hz, with {@link SimulatedRig#IMU_NOISE} and biases of its own. */
    IMU(200),
    /** The angular rates of such an IMU. */
    GYROSCOPE(200);

    final double rate;

    SensorKind(double rate) {
        this.rate = rate;
    }
}
