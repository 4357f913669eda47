package org.sgal.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sgal.graph.Components;
import org.sgal.graph.JacobianChecker;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class DirectionTest {
    @Test
    void itComparesUnitVectorsInTheBodysAxes() {
        double[] error = new double[3];
        // After a quarter turn to the left, the world's x axis is on the body's right.
        Direction.of(Vector3.of(2, 0, 0), Vector3.of(0, 0, 9.8))
                .evaluate(SGal3.ofPlanarPose(4, 5, Math.PI / 2), error, null);
        assertArrayEquals(new double[] {0, -1, -1}, error, 1e-15);
        assertThrows(IllegalArgumentException.class, () -> Direction.of(Vector3.ZERO, Vector3.of(1, 0, 0)));
    }

    @Test
    void itsJacobianMatchesDifferences() {
        var random = new Random(1);
        var direction = Direction.of(Vector3.of(1, -2, 3), Vector3.of(0.5, 1, -1));
        for (int trial = 0; trial < 20; trial++) {
            JacobianChecker.verify(direction, SGal3.exp(Samples.tangent(random, 1, Components.ALL)));
        }
    }
}
