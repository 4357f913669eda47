package org.sgal.factors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.JacobianChecker;
import org.sgal.graph.Residual;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** The Jacobians that a lambda gets, against analytic ones. */
class DifferencesTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 5.4e6})
    void areGoodToSevenDigitsAtMapCoordinatesToo(double north) {
        Random random = new Random(1);
        for (int k = 0; k < 20; k++) {
            SGal3 i = SGal3.ofPosition(Vector3.of(north / 10, north, 0)).compose(Samples.frame(random)),
                    z = Samples.frame(random);
            SGal3 j = i.compose(z).plus(Samples.tangent(random, 0.1));
            List<DMatrixRMaj> analytic =
                    JacobianChecker.check(Between.of(z), i, j).analytic();
            // The second form loses digits in the inverse, as users' formulas often do.
            for (Residual lambda : List.of(
                    BinaryResidual.of(
                            10, (SGal3 a, SGal3 b) -> a.between(b).minus(z).toArray()),
                    BinaryResidual.of(
                            10,
                            (SGal3 a, SGal3 b) ->
                                    a.inverse().compose(b).minus(z).toArray()))) {
                List<DMatrixRMaj> found = JacobianChecker.check(lambda, i, j).analytic();
                Samples.assertClose(analytic.get(0), found.get(0), 1e-7);
                Samples.assertClose(analytic.get(1), found.get(1), 1e-7);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e-3, 1, 1e4})
    void followAResidualOfAnyScaleToTheEdgeOfItsDomain(double x) {
        Residual logarithm = UnaryResidual.of(1, (RealVector v) -> {
            if (v.get(0) <= 0) {
                throw new UndefinedResidualException("it is not positive");
            }
            return new double[] {Math.log(v.get(0))};
        });
        assertEquals(
                1 / x,
                JacobianChecker.check(logarithm, RealVector.of(x))
                        .analytic()
                        .get(0)
                        .get(0),
                1e-7 / x);
    }

    @Test
    void theBuiltInManifoldsKeepTheLawsAndABrokenOneIsNamed() {
        JacobianChecker.verify(SGal3.GROUP, Samples.frame(new Random(1)));
        JacobianChecker.verify(RealVector.SPACE, RealVector.of(1, 2));
        Manifold<Double> swapped = Manifold.of(
                Double.class,
                "number",
                1,
                (x, d) -> x + d[0],
                (x, origin) -> new double[] {origin - x},
                x -> new double[] {x},
                a -> a[0]);
        assertTrue(assertThrows(AssertionError.class, () -> JacobianChecker.verify(swapped, 1.0))
                .getMessage()
                .contains("minus(plus(x, step), x) = step"));
    }
}
