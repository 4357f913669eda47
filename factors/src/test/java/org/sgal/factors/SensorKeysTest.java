package org.sgal.factors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

class SensorKeysTest {
    private static final Key<SGal3> I = Key.of(0, SGal3.GROUP), J = Key.of(1, SGal3.GROUP), K = Key.of(2, SGal3.GROUP);
    private static final Key<SGal3> X = Key.of(3, SGal3.GROUP), W = Key.of(4, SGal3.GROUP);
    private static final Key<RealVector> S = Key.of(5, RealVector.SPACE);
    private static final Noise THREE = Noise.ofSigma(3, 1), SIX = Noise.ofSigma(6, 1);
    private static final SensorKeys PLAIN = SensorKeys.of(X),
            FULL = PLAIN.withScale(S).withWorld(W);
    private static final StampedPose POSE = StampedPose.of(1, SGal3.IDENTITY);

    private static Factor listed(Residual residual, Noise noise, Key<?>... keys) {
        return new Factor(residual, noise, Loss.NONE, List.of(keys));
    }

    @Test
    void theKeysSetTheResidualsFlagsAndComeInItsOrder() {
        assertEquals(listed(POSE, SIX, I, J, X), POSE.factor(SIX, I, J, PLAIN));
        assertEquals(listed(POSE.withScale(), SIX, I, J, X, S), POSE.factor(SIX, I, J, PLAIN.withScale(S)));
        assertEquals(listed(POSE.inOwnWorld().withScale(), SIX, I, J, X, W, S), POSE.factor(SIX, I, J, FULL));
        var position = StampedPosition.of(1, Vector3.ZERO);
        assertEquals(
                listed(position.inOwnWorld().withScale(), THREE, I, J, X, W, S), position.factor(THREE, I, J, FULL));
    }

    @Test
    void aMeasurementTakesOnlyTheKeysOnWhichItDepends() {
        var orientation = StampedOrientation.of(1, SO3.IDENTITY);
        assertEquals(listed(orientation.inOwnWorld(), THREE, I, J, X, W), orientation.factor(THREE, I, J, FULL));
        var motion = StampedMotion.of(1, 2, SGal3.IDENTITY);
        assertEquals(listed(motion.withScale(), SIX, I, J, J, K, X, S), motion.factor(SIX, I, J, J, K, FULL));
    }

    @Test
    void aFlagWithNoKeyIsRefused() {
        assertThrows(IllegalArgumentException.class, () -> POSE.inOwnWorld().factor(SIX, I, J, PLAIN));
        assertThrows(IllegalArgumentException.class, () -> POSE.withScale().factor(SIX, I, J, PLAIN));
    }
}
