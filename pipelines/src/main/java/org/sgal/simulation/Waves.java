package org.sgal.simulation;

import java.util.Random;

/** A sum of sines with random phases and frequencies from 0.1 to 0.7 Hz. */
final class Waves {
    private static final int COUNT = 6;

    private final double[] frequencies = new double[COUNT];
    private final double[] phases = new double[COUNT];
    private final double slope;

    /** @param rate the root mean square of the derivative */
    Waves(Random random, double rate) {
        for (int k = 0; k < COUNT; k++) {
            frequencies[k] = 2 * Math.PI * 0.1 * (1 + k + random.nextDouble());
            phases[k] = 2 * Math.PI * random.nextDouble();
        }
        slope = rate * Math.sqrt(2.0 / COUNT);
    }

    double at(double time) {
        double sum = 0;
        for (int k = 0; k < COUNT; k++) {
            sum += slope / frequencies[k] * Math.sin(frequencies[k] * time + phases[k]);
        }
        return sum;
    }
}
