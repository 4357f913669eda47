package org.sgal.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Residuals against values worked out on paper and against the series of the matrix logarithm. */
class ValuesTest {
    private static final SO3 QUARTER_TURN = SO3.exp(Vector3.of(0, 0, Math.PI / 2));

    /** At (1, 2, 3) at time 4, facing and moving along y. */
    private static final SGal3 BODY = SGal3.of(QUARTER_TURN, Vector3.of(0, 2, 0), Vector3.of(1, 2, 3), 4);

    /** Half a second on, having sped up at 4 m/s². */
    private static final SGal3 LATER = SGal3.of(QUARTER_TURN, Vector3.of(0, 4, 0), Vector3.of(1, 3.5, 3), 4.5);

    @Test
    void logarithmsEqualThoseOfTheMatrices() {
        Random random = new Random(1);
        for (int trial = 0; trial < 20; trial++) {
            SGal3 i = Samples.frame(random), j = Samples.frame(random);
            SGal3 z = i.between(j).plus(Samples.tangent(random, 0.05));
            expect(log(over(z, over(i, j.matrix())), Components.ALL), Between.of(z), i, j);
            SGal3 pose = i.pose().between(j.pose()).plus(Samples.tangent(random, 0.05));
            DMatrixRMaj rest = over(pose.pose(), over(i.pose(), j.pose().matrix()));
            expect(log(rest, Components.POSE), RelativePose.of(pose), i, j);
            expect(log(rest, Components.PLANAR), new RelativePose(pose, Components.PLANAR), i, j);
        }
    }

    @Test
    void priorsTakeTheirNoiseOnTheirOwnSide() {
        SGal3Tangent noise = Samples.tangent(new Random(2), 0.3);
        expect(noise.toArray(), Prior.of(BODY), BODY.plus(noise));
        expect(noise.toArray(), LeftPrior.of(BODY), SGal3.exp(noise).compose(BODY));
    }

    @Test
    void aTransformCoastsButAPoseDoesNot() {
        expect(row(1.5, 0, 0, 0, 0, 0), RelativePose.of(SGal3.IDENTITY), BODY, LATER);
        SGal3 coasted = SGal3.ofAnisotropic(Vector3.of(2, 0, 0), Vector3.of(0.5, 0, 0), 0.5);
        expect(new double[10], Between.of(coasted), BODY, LATER);
        expect(row(0, 0, 0), new Kinematic(), BODY, LATER);
        expect(row(0.25, 0, 0), new Kinematic(), BODY, LATER.compose(SGal3.ofPosition(Vector3.of(0.25, 0, 0))));
    }

    @Test
    void pointsAreSeenInTheRightAxes() {
        expect(row(0, 1, 2), Position.of(Vector3.of(1, 1, 1)), BODY);
        SGal3 point = SGal3.ofPosition(Vector3.of(0, 5, 3)), sensor = SGal3.ofPosition(Vector3.of(1, 0, 0));
        expect(row(3, 1), Landmark.planar(0, 0), BODY, point);
        expect(row(2, 1, 0), Landmark.of(Vector3.ZERO, sensor), BODY, point);
        expect(row(1, 0, 0, 0, 0, 0), PosePrior.of(BODY, sensor), BODY);
    }

    @Test
    void anOffsetIsAddedToTheSensorsTime() {
        SGal3 clock = SGal3.ofTime(0.25);
        expect(row(0.375), TimeOffset.of(0.125), BODY, LATER);
        expect(row(0.625), TimeOffset.withClock(0.125), BODY, LATER, clock);
        expect(row(0, 0, 0, 0, 0, 0, 0, 0, 0, 0.25), TimeOffsetTransform.of(SGal3.IDENTITY), BODY, BODY, clock);
        // At 4.25 s the body has gone 2 · 0.25 + 4 · 0.25² / 2 metres.
        expect(row(0.625, 0, 0, 0, 0, 0), StampedPose.of(4, BODY), BODY, LATER, clock);
        expect(row(0.875, 0, 0, 0, 0, 0), StampedMotion.of(4, 4.25, SGal3.IDENTITY), BODY, LATER, BODY, LATER, clock);
    }

    @Test
    void misuseIsExplained() {
        refused(
                "takes [SGal3, SGal3, SGal3, RealVector]",
                StampedPose.of(0, BODY).withScale(),
                BODY,
                LATER,
                BODY);
        refused("both have the time", StampedPose.of(0, BODY), BODY, BODY, BODY);
        refused("3 numbers, not 1", GravityMagnitude.STANDARD, RealVector.of(9.8));
        assertThrows(IllegalArgumentException.class, () -> TimeOffset.of(Double.NaN));
        assertThrows(IllegalArgumentException.class, () -> new RelativePose(BODY, Components.ALL));
        assertThrows(IllegalArgumentException.class, () -> new ImuNoise(1, 0, 1, 1));
    }

    private static void refused(String cause, Residual residual, Object... values) {
        String message = assertThrows(IllegalArgumentException.class, () -> error(residual, values))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    private static void expect(double[] expected, Residual residual, Object... values) {
        assertArrayEquals(expected, error(residual, values), 1e-11);
    }

    static double[] error(Residual residual, Object... values) {
        Values named = new Values();
        for (Object value : values) {
            if (value instanceof SGal3 frame) {
                named.insert(Key.of(named.size(), SGal3.GROUP), frame);
            } else {
                named.insert(Key.of(named.size(), RealVector.SPACE), (RealVector) value);
            }
        }
        return new Factor(residual, Noise.ofSigma(residual.dimension(), 1), Loss.NONE, named.keys()).error(named);
    }

    private static double[] row(double... values) {
        return values;
    }

    private static DMatrixRMaj over(SGal3 divisor, DMatrixRMaj matrix) {
        DMatrixRMaj quotient = new DMatrixRMaj(5, 5);
        CommonOps_DDRM.solve(divisor.matrix(), matrix, quotient);
        return quotient;
    }

    private static double[] log(DMatrixRMaj matrix, Components rows) {
        DMatrixRMaj rest = CommonOps_DDRM.subtract(CommonOps_DDRM.identity(5), matrix, null);
        DMatrixRMaj power = rest, sum = new DMatrixRMaj(5, 5);
        for (int n = 1; n < 60; n++) {
            CommonOps_DDRM.addEquals(sum, -1.0 / n, power);
            power = CommonOps_DDRM.mult(power, rest, null);
        }
        return Arrays.stream(rows.indices())
                .mapToDouble(SGal3Tangent.vee(sum)::get)
                .toArray();
    }
}
