package org.sgal.lie;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.sgal.testing.Samples.assertClose;

import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.testing.Samples;

class SGal3Test {
    private static final Vector3 AXIS = Vector3.of(2, -3, 6).times(1.0 / 7);

    @Test
    void thePapersWorkedExample() {
        SGal3 frame = SGal3.of(SO3.ofRollPitchYaw(0, 0, Math.PI / 2), Vector3.of(2, 0, 0), Vector3.of(0, 1, 0), -1);
        Event moved = frame.act(Event.of(1, 1, 0, 2));
        assertArrayEquals(new double[] {3, 2, 0}, moved.position().toArray(), 1e-15);
        assertEquals(1, moved.time());
    }

    @Test
    void subgroupsAreClosed() {
        List<UnaryOperator<SGal3>> projections = List.of(
                f -> SGal3.ofRotation(f.rotation()),
                f -> SGal3.ofPosition(f.position()),
                f -> SGal3.ofTime(f.time()),
                f -> SGal3.ofTranslation(f.position(), f.time()),
                f -> SGal3.ofBoost(f.velocity()),
                f -> SGal3.ofPose(f.rotation(), f.position()),
                f -> SGal3.ofHomogeneous(f.rotation(), f.velocity()),
                f -> SGal3.ofAnisotropic(f.velocity(), f.position(), f.time()),
                f -> SGal3.ofIsochronous(f.rotation(), f.velocity(), f.position()));
        Random random = new Random(1);
        for (UnaryOperator<SGal3> into : projections) {
            SGal3 product = into.apply(Samples.frame(random)).between(into.apply(Samples.frame(random)));
            assertClose(into.apply(product), product, 1e-14);
        }
    }

    @Test
    void logUndoesExpNearNoTurnAndAHalfTurn() {
        for (int k = 1; k <= 15; k++) {
            for (double angle : new double[] {Math.pow(10, -k), Math.PI - Math.pow(10, -k)}) {
                SGal3Tangent xi = turning(angle);
                assertArrayEquals(xi.toArray(), SGal3.exp(xi).log().toArray(), 1e-13, "at " + angle);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.19933730498232408, 1.4142135623730951})
    void nothingJumpsWhereASeriesTakesOver(double angle) {
        SGal3Tangent below = turning(angle - 1e-14), above = turning(angle + 1e-14);
        assertClose(below.leftJacobianInverse(), above.leftJacobianInverse(), 1e-13);
        assertArrayEquals(
                SGal3.exp(below).log().toArray(), SGal3.exp(above).log().toArray(), 1e-13);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 4e-6})
    void aHalfTurnAboutZHasALogAlongZ(double off) {
        Vector3 log =
                SO3.ofMatrix(CommonOps_DDRM.diag(-1 - off, -1 + off, 1 + off)).log();
        assertArrayEquals(new double[] {0, 0, Math.PI}, new double[] {log.x(), log.y(), Math.abs(log.z())}, 1e-12);
    }

    @Test
    void aMillionStepsKeepAUnitQuaternionAndTheAngle() {
        SO3 step = SO3.exp(AXIS.times(0.001)), product = SO3.IDENTITY;
        for (int k = 0; k < 1_000_000; k++) {
            product = product.compose(step);
        }
        double[] q = product.quaternion();
        assertEquals(1, q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3], 1e-15);
        assertEquals(0, product.between(SO3.exp(AXIS.times(1000))).angle(), 1e-10);
    }

    @Test
    void aRoundedMatrixGivesTheNearestRotationAndAReflectionAnError() {
        SO3 exact = SO3.exp(AXIS.times(2));
        DMatrixRMaj rounded = CommonOps_DDRM.apply(exact.matrix(), x -> Math.rint(1e4 * x) / 1e4);
        DMatrixRMaj stretch = CommonOps_DDRM.multTransA(SO3.ofMatrix(rounded).matrix(), rounded, null);
        assertClose(CommonOps_DDRM.transpose(stretch, null), stretch, 1e-14);
        assertEquals(0, exact.between(SO3.ofMatrix(rounded)).angle(), 1e-4);
        assertThrows(IllegalArgumentException.class, () -> SO3.ofMatrix(CommonOps_DDRM.diag(1, 1, -1)));
    }

    @Test
    void valuesAreValidFromBirth() {
        assertEquals(SO3.IDENTITY, SO3.ofQuaternion(0, 0, 0, 2));
        assertThrows(IllegalArgumentException.class, () -> SO3.ofQuaternion(0, 0, 0, 0));
        assertThrows(IllegalArgumentException.class, () -> SGal3.ofTime(Double.NaN));
        assertThrows(IllegalArgumentException.class, () -> SGal3Tangent.of(1, 2, 3));
    }

    @Test
    void betweenKeepsItsDigitsAtFarPlacesAndLateTimes() {
        SO3 attitude = SO3.exp(AXIS);
        Vector3 velocity = Vector3.of(30, 0, 0), far = Vector3.of(5e5, 5e6, 0), step = Vector3.of(15.25, 0.5, 0);
        SGal3 near = SGal3.of(attitude, velocity, Vector3.ZERO, 0).between(SGal3.of(attitude, velocity, step, 0.5));
        SGal3 moved = SGal3.of(attitude, velocity, far, 1.7e9)
                .between(SGal3.of(attitude, velocity, far.plus(step), 1.7e9 + 0.5));
        assertClose(near, moved, 1e-15);
    }

    private static SGal3Tangent turning(double angle) {
        return SGal3Tangent.of(Vector3.of(1, 2, -1), Vector3.of(0.5, -1, 2), AXIS.times(angle), 0.7);
    }
}
