package org.sgal.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.sgal.graph.Noise;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class ImuPreintegrationTest {
    private static final ImuNoise NOISE = new ImuNoise(0.002, 0.02, 1e-4, 1e-3);
    private static final RealVector NO_BIAS = RealVector.of(new double[6]);
    private static final double STEP = 0.02;

    @Test
    void aLevelCircleFitsExactly() {
        double radius = 3, rate = 0.8, seconds = 2;
        ImuMotion motion = new ImuPreintegration(NOISE, NO_BIAS)
                .add(seconds, Vector3.of(0, 0, rate), Vector3.of(-radius * rate * rate, 0, 9.81))
                .motion();
        Vector3 out = Vector3.of(radius, 0, 0), ahead = Vector3.of(0, radius * rate, 0);
        SO3 turn = SO3.exp(Vector3.of(0, 0, rate * seconds));
        SGal3 start = SGal3.of(SO3.IDENTITY, ahead, out, 5), end = SGal3.of(turn, turn.act(ahead), turn.act(out), 7);
        assertArrayEquals(
                new double[9], ValuesTest.error(motion, start, end, NO_BIAS, RealVector.of(0, 0, -9.81)), 1e-13);
    }

    @Test
    void predictionFollowsACircleAndCorrectsTheBias() {
        double radius = 3, rate = 0.8, seconds = 2;
        RealVector gravity = RealVector.of(0, 0, -9.81);
        Vector3 out = Vector3.of(radius, 0, 0), ahead = Vector3.of(0, radius * rate, 0);
        SO3 turn = SO3.exp(Vector3.of(0, 0, rate * seconds));
        ImuPreintegration circle = new ImuPreintegration(NOISE, NO_BIAS)
                .add(seconds, Vector3.of(0, 0, rate), Vector3.of(-radius * rate * rate, 0, 9.81));
        Samples.assertClose(
                SGal3.of(turn, turn.act(ahead), turn.act(out), 7),
                circle.predict(SGal3.of(SO3.IDENTITY, ahead, out, 5), gravity),
                1e-13);

        SGal3 start = Samples.frame(new Random(2));
        RealVector bias = RealVector.of(1e-4, -2e-4, 1e-4, 3e-4, 1e-4, -2e-4);
        SGal3 end = circle.predict(start, bias, gravity);
        assertArrayEquals(new double[9], ValuesTest.error(circle.motion(), start, end, bias, gravity), 1e-12);
    }

    @Test
    void theBiasCorrectionIsRightToFirstOrder() {
        RealVector bias = RealVector.of(1e-4, -2e-4, 1e-4, 3e-4, 1e-4, -2e-4);
        SGal3 expected = tumble(bias, new Random(1), 0).motion().increment();
        ImuMotion uncorrected = tumble(NO_BIAS, new Random(1), 0).motion();
        Samples.assertClose(expected, uncorrected.increment(bias), 1e-7);
        assertTrue(expected.minus(uncorrected.increment()).nu().norm() > 1e-4);
    }

    @Test
    void theCovarianceMatchesNoisyRuns() {
        Random random = new Random(3);
        ImuPreintegration exact = tumble(NO_BIAS, random, 0);
        Noise noise = exact.noise();
        double sum = 0;
        int runs = 400;
        for (int run = 0; run < runs; run++) {
            SGal3 noisy = tumble(NO_BIAS, random, 1).motion().increment();
            sum += noise.chi2(noisy.minus(exact.motion().increment()).toArray());
        }
        assertEquals(9, sum / runs, 0.6);
    }

    @Test
    void oneStepHasTheCovarianceOfWhiteNoise() {
        ImuPreintegration integration = new ImuPreintegration(NOISE, NO_BIAS);
        assertThrows(IllegalStateException.class, integration::noise);
        DMatrixRMaj covariance =
                integration.add(2, Vector3.ZERO, Vector3.ZERO).noise().information();
        CommonOps_DDRM.invert(covariance);
        assertEquals(4e-4 * 8 / 3, covariance.get(0, 0), 1e-15);
        assertEquals(4e-4 * 4 / 2, covariance.get(0, 3), 1e-15);
        assertEquals(4e-6 * 2, covariance.get(6, 6), 1e-15);
    }

    private static ImuPreintegration tumble(RealVector bias, Random random, double noisiness) {
        ImuPreintegration integration = new ImuPreintegration(NOISE, bias);
        for (int k = 0; k < 40; k++) {
            var noise = Samples.tangent(random, noisiness / Math.sqrt(STEP));
            integration.add(
                    STEP,
                    Vector3.of(Math.sin(0.1 * k), 1, -0.02 * k).plus(noise.phi().times(NOISE.gyroscopeDensity())),
                    Vector3.of(2, Math.cos(0.2 * k), 9).plus(noise.nu().times(NOISE.accelerometerDensity())));
        }
        return integration;
    }
}
