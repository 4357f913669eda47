package org.sgal.lie;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.testing.Samples;

/** Each operation's Jacobian against central differences. */
class SGal3JacobianTest {
    private static final double STEP = 1e-5;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void ofOperationsOnFrames(int seed) {
        Random random = new Random(seed);
        SGal3 a = Samples.frame(random), b = Samples.frame(random);
        SGal3Tangent xi = Samples.tangent(random, 0.7), whole = b.minus(a);
        double s = 2 * random.nextDouble() - 0.5;
        check(SGal3Jacobian.composeByFirst(b), d -> a.plus(d).compose(b));
        check(SGal3Jacobian.betweenByFirst(a.between(b)), d -> a.plus(d).between(b));
        check(SGal3Jacobian.inverse(a.pose()), d -> a.pose().plus(d).inverse());
        check(
                SGal3Jacobian.geodesicBySecond(b.pose().log(), s),
                d -> SGal3.IDENTITY.interpolate(b.pose().plus(d), s));
        check(SGal3Jacobian.inverse(a), d -> a.plus(d).inverse());
        check(SGal3Jacobian.exp(xi), d -> SGal3.exp(xi.plus(d)));
        check(SGal3Jacobian.pose(a), d -> a.plus(d).pose());
        check(SGal3Jacobian.geodesicByFirst(whole, s), d -> a.plus(d).interpolate(b, s));
        check(SGal3Jacobian.geodesicBySecond(whole, s), d -> a.interpolate(b.plus(d), s));
        for (SGal3 frame : List.of(a, a.pose())) {
            Samples.assertClose(
                    differences(d -> frame.plus(d).log().toArray()),
                    SGal3Jacobian.log(frame.log()).toMatrix(),
                    1e-8);
        }
    }

    @Test
    void ofTheAction() {
        SGal3 a = Samples.frame(new Random(5));
        Event event = Event.of(1, -2, 3, 0.5);
        Samples.assertClose(differences(d -> numbers(a.plus(d).act(event))), SGal3Jacobian.actByFrame(a, event), 1e-8);
        DMatrixRMaj byEvent =
                differences(d -> numbers(a.act(new Event(event.position().plus(d.rho()), event.time() + d.get(3)))));
        Samples.assertClose(CommonOps_DDRM.extract(byEvent, 0, 4, 0, 4), SGal3Jacobian.actByEvent(a), 1e-8);
    }

    private static double[] numbers(Event event) {
        return new double[] {
            event.position().x(), event.position().y(), event.position().z(), event.time()
        };
    }

    private static void check(SGal3Jacobian jacobian, Function<SGal3Tangent, SGal3> operation) {
        SGal3 result = operation.apply(SGal3Tangent.ZERO);
        DMatrixRMaj expected = differences(d -> operation.apply(d).minus(result).toArray());
        Samples.assertClose(expected, jacobian.toMatrix(), 1e-8);
        DMatrixRMaj rows = RandomMatrices_DDRM.rectangle(4, 10, new Random(1)),
                product = CommonOps_DDRM.mult(rows, expected, null);
        jacobian.multiplyRows(rows.data);
        Samples.assertClose(product, rows, 1e-8);
    }

    private static DMatrixRMaj differences(Function<SGal3Tangent, double[]> function) {
        DMatrixRMaj jacobian = new DMatrixRMaj(function.apply(SGal3Tangent.ZERO).length, 10);
        for (int k = 0; k < 10; k++) {
            double[] ahead = function.apply(SGal3Tangent.generator(k).times(STEP)),
                    behind = function.apply(SGal3Tangent.generator(k).times(-STEP));
            for (int row = 0; row < ahead.length; row++) {
                jacobian.set(row, k, (ahead[row] - behind[row]) / (2 * STEP));
            }
        }
        return jacobian;
    }
}
