package org.sgal.factors;

import org.sgal.graph.Noise;

/**
 * The noise of an IMU in continuous time, as in Kalibr's {@code imu.yaml}.
 *
 * @param gyroscopeDensity white noise, in rad/s/√Hz
 * @param accelerometerDensity white noise, in m/s²/√Hz
 * @param gyroscopeRandomWalk drift of the bias, in rad/s²/√Hz
 * @param accelerometerRandomWalk drift of the bias, in m/s³/√Hz
 */
public record ImuNoise(
        double gyroscopeDensity,
        double accelerometerDensity,
        double gyroscopeRandomWalk,
        double accelerometerRandomWalk) {
    /** Refuses levels that are not positive. */
    public ImuNoise {
        Require.positive("the gyroscope's noise density", gyroscopeDensity);
        Require.positive("the accelerometer's noise density", accelerometerDensity);
        Require.positive("the gyroscope's random walk", gyroscopeRandomWalk);
        Require.positive("the accelerometer's random walk", accelerometerRandomWalk);
    }

    /** The noise of a {@link RandomWalk} between two biases so many seconds apart. */
    public Noise biasWalk(double seconds) {
        Require.positive("the time between two biases", seconds);
        double g = gyroscopeRandomWalk * Math.sqrt(seconds), a = accelerometerRandomWalk * Math.sqrt(seconds);
        return Noise.ofSigmas(g, g, g, a, a, a);
    }
}
