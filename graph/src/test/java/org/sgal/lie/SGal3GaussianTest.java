package org.sgal.lie;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.sgal.testing.Samples.assertClose;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.sgal.testing.Samples;

/** Every propagated covariance is compared with that of samples pushed through the exact operation. */
class SGal3GaussianTest {
    private static final int SAMPLES = 8000;
    private static final double SAMPLING_ERROR = 0.06;

    private final Random random = new Random(4);
    private final SGal3Gaussian a = gaussian(), b = gaussian();

    @Test
    void samplesGiveBackTheMeanAndCovariance() {
        assertDistributedAs(a, () -> a.sample(random));
    }

    @Test
    void leftNoiseActsOnTheLeft() {
        SGal3Gaussian noise = SGal3Gaussian.ofRight(SGal3.IDENTITY, b.rightCovariance());
        SGal3Gaussian left = SGal3Gaussian.ofLeft(a.mean(), b.rightCovariance());
        assertDistributedAs(left, () -> noise.sample(random).compose(a.mean()));
        assertDistributedAs(left, () -> left.sample(random));
        assertClose(b.rightCovariance(), left.leftCovariance(), 1e-12);
    }

    @Test
    void productsPropagateTheCovariance() {
        assertDistributedAs(a.compose(b), () -> a.sample(random).compose(b.sample(random)));
        assertDistributedAs(a.inverse(), () -> a.sample(random).inverse());
        assertDistributedAs(a.between(b), () -> a.sample(random).between(b.sample(random)));
    }

    @Test
    void betweenCancelsWhatCorrelatedFramesShare() {
        DMatrixRMaj cross = CommonOps_DDRM.multTransB(
                a.rightCovariance(), b.mean().inverse().adjoint(), null);
        assertClose(b.rightCovariance(), a.between(a.compose(b), cross).rightCovariance(), 1e-10);
    }

    @Test
    void anEventSpreadsAsItsSamplesDo() {
        Event event = Event.of(1, -2, 0.5, 3), centre = a.mean().act(event);
        DMatrixRMaj sampled = new DMatrixRMaj(4, 4);
        for (int k = 0; k < SAMPLES; k++) {
            Event moved = a.sample(random).act(event);
            Vector3 d = moved.position().minus(centre.position());
            DMatrixRMaj error = new DMatrixRMaj(new double[] {d.x(), d.y(), d.z(), moved.time() - centre.time()});
            CommonOps_DDRM.multAddTransB(1.0 / SAMPLES, error, error, sampled);
        }
        assertClose(a.eventCovariance(event), sampled, SAMPLING_ERROR);
    }

    @Test
    void aComponentWithoutVarianceNeverMoves() {
        DMatrixRMaj covariance = CommonOps_DDRM.diag(1, 0, 0, 0, 0, 0, 0, 0, 0.1, 0);
        assertEquals(
                a.mean().time(),
                SGal3Gaussian.ofRight(a.mean(), covariance).sample(random).time());
    }

    @Test
    void refusesWhatIsNoCovariance() {
        DMatrixRMaj negative = CommonOps_DDRM.diag(1, 1, 1, 1, 1, 1, 1, 1, 1, -1);
        assertThrows(IllegalArgumentException.class, () -> SGal3Gaussian.ofRight(SGal3.IDENTITY, negative));
        assertThrows(IllegalArgumentException.class, () -> SGal3Gaussian.ofLeft(SGal3.IDENTITY, new DMatrixRMaj(6, 6)));
        assertThrows(IllegalArgumentException.class, () -> SGal3Gaussian.ofSamples(List.of(SGal3.IDENTITY)));
    }

    private void assertDistributedAs(SGal3Gaussian expected, Supplier<SGal3> draw) {
        SGal3Gaussian sampled =
                SGal3Gaussian.ofSamples(Stream.generate(draw).limit(SAMPLES).toList());
        assertClose(expected.mean(), sampled.mean(), 2e-3);
        assertClose(expected.rightCovariance(), sampled.rightCovariance(), SAMPLING_ERROR);
    }

    private SGal3Gaussian gaussian() {
        DMatrixRMaj root = RandomMatrices_DDRM.rectangle(10, 10, -0.002, 0.002, random);
        return SGal3Gaussian.ofRight(Samples.frame(random), CommonOps_DDRM.multTransB(root, root, null));
    }
}
