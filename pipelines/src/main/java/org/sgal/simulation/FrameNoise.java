package org.sgal.simulation;

import java.util.Random;
import org.sgal.graph.Noise;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;

/** Independent noise on the right of a measured frame, and the model that states it. */
final class FrameNoise {
    private final double[] sigmas;
    private final Noise model;

    FrameNoise(double rho, double nu, double phi, double iota) {
        sigmas = new double[] {rho, rho, rho, nu, nu, nu, phi, phi, phi, iota};
        model = Noise.ofSigmas(sigmas);
    }

    Noise model() {
        return model;
    }

    double timeSigma() {
        return sigmas[SGal3.IOTA];
    }

    SGal3 disturb(SGal3 exact, Random random) {
        double[] noise = new double[SGal3.DIMENSION];
        for (int k = 0; k < noise.length; k++) {
            noise[k] = sigmas[k] * random.nextGaussian();
        }
        return exact.plus(SGal3Tangent.of(noise));
    }
}
