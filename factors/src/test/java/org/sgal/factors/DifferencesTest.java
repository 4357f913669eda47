package org.sgal.factors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.JacobianBlock;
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

    private static double slope(DoubleUnaryOperator function, double x) {
        Residual lambda = UnaryResidual.of(1, (RealVector v) -> new double[] {function.applyAsDouble(v.get(0))});
        return JacobianChecker.check(lambda, RealVector.of(x)).analytic().get(0).get(0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1e-9, 1e-6, 1e-3, 1e6, 1e12})
    void findPeaksPolesAndWavesOfAnyWidth(double w) {
        assertEquals(-1, slope(x -> w / x, w) * w, 1e-6);
        assertEquals(-2 / Math.E, slope(x -> Math.exp(-x * x / w / w), w) * w, 1e-6);
        assertEquals(-0.5, slope(x -> 1 / (1 + x * x / w / w), w) * w, 1e-6);
        assertEquals(Math.cos(1), slope(x -> Math.sin(x / w), w) * w, 1e-6);
        assertEquals(1, slope(Math::abs, w), 1e-6);
        assertEquals(0, slope(x -> Math.max(x, 0), -w));
    }

    @Test
    void areNotMisledByPeriodsEdgesOrSinglePrecision() {
        double rate = 2 * Math.PI * 1024;
        assertEquals(Math.cos(rate * 0.3), slope(x -> Math.sin(rate * x) / rate, 0.3), 1e-7);
        assertEquals(1, slope(x -> Math.IEEEremainder(x, 0.001), 1e-4), 1e-7);
        assertEquals(1, slope(x -> x < 0 ? Double.NaN : Math.exp(x), 0), 1e-7);
        assertEquals(Math.cos(1), slope(x -> (float) Math.sin(x), 1), 1e-3);
        assertEquals(0, slope(x -> x - ((x + 5e6) - 5e6), 0.3), 1e-6);
    }

    /** {@code c·clock − distance}, with the given derivative by the distance, or none. */
    private record Pseudorange(@Nullable Double byDistance) implements BinaryResidual<RealVector, RealVector> {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void evaluate(
                RealVector distance,
                RealVector clock,
                double[] error,
                @Nullable JacobianBlock da,
                @Nullable JacobianBlock db) {
            error[0] = 3e8 * clock.get(0) - distance.get(0);
            if (da != null && db != null) {
                db.set(0, 0, 3e8);
                if (byDistance != null) da.set(0, 0, byDistance);
            }
        }
    }

    @Test
    void theCheckerSeesAWrongSignBesideALargeEntryAndAcceptsAnUnwrittenBlock() {
        Object[] values = {RealVector.of(2e7), RealVector.of(1e-3)};
        JacobianChecker.verify(new Pseudorange(-1.0), values);
        JacobianChecker.verify(new Pseudorange(null), values);
        assertThrows(AssertionError.class, () -> JacobianChecker.verify(new Pseudorange(1.0), values));
    }

    @Test
    void anotherStepOnABuiltInClassIsRefused() {
        var refusal = assertThrows(
                IllegalArgumentException.class,
                () -> Manifold.of(
                        RealVector.class,
                        "scale",
                        1,
                        (x, step) -> RealVector.of(x.get(0) * Math.exp(step[0])),
                        (x, origin) -> new double[] {Math.log(x.get(0) / origin.get(0))},
                        RealVector::toArray,
                        RealVector::of));
        assertTrue(refusal.getMessage().contains("wrap the value in a record"));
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
