package org.sgal.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.testing.Samples.assertClose;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class GraphTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);

    record Height(double metres, boolean forgetsTime) implements UnaryResidual<SGal3> {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void evaluate(SGal3 x, double[] error, JacobianBlock dx) {
            error[0] = x.position().z() - metres;
            if (dx != null) {
                dx.set(0, SGal3.RHO, x.rotation().row(2));
                dx.set(0, SGal3.IOTA, forgetsTime ? 0 : x.velocity().z());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"x12", "0", "18446744073709551615", "Z72057594037927935"})
    void keysPrintAsTheyParse(String text) {
        assertEquals(text, Key.of(Key.parseId(text), SGal3.GROUP).toString());
    }

    @Test
    void aKeyOfAnotherTypeIsRefusedByName() {
        Values values = new Values().insert(X.at(1), SGal3.IDENTITY);
        Key<RealVector> vector = Symbol.of('x', RealVector.SPACE).at(1);
        assertEquals(
                "x1 is a frame but is used as a vector",
                assertThrows(IllegalArgumentException.class, () -> values.get(vector))
                        .getMessage());
        assertThrows(IllegalArgumentException.class, () -> values.insert(X.at(1), SGal3.IDENTITY));
    }

    @Test
    void aCopyOfValuesIsIndependent() {
        Values original = new Values().insert(X.at(5), SGal3.IDENTITY), copy = original.copy();
        original.insert(X.at(2), SGal3.ofTime(2)).fix(X.at(5));
        copy.insert(X.at(6), SGal3.ofTime(6)).update(X.at(5), SGal3.ofTime(5));
        assertFalse(original.contains(X.at(6)) || copy.contains(X.at(2)) || copy.isFixed(X.at(5)));
        assertEquals(SGal3.IDENTITY, original.get(X.at(5)));
        assertEquals(2, original.get(X.at(2)).time());
    }

    @Test
    void theThreeFormsOfNoiseAgree() {
        DMatrixRMaj information = CommonOps_DDRM.diag(4, 100);
        assertClose(information, Noise.ofSigmas(0.5, 0.1).information(), 1e-15);
        assertClose(
                information, Noise.ofCovariance(CommonOps_DDRM.diag(0.25, 0.01)).information(), 1e-15);
        assertEquals(4 + 400, Noise.ofInformation(information).chi2(1, 2));
    }

    @Test
    void informationMayBeSemidefiniteButNotIndefinite() {
        assertFalse(Noise.of(Noise.Form.INFORMATION, 1, 1, 1).isDefinite());
        assertThrows(IllegalArgumentException.class, () -> Noise.of(Noise.Form.INFORMATION, 1, 2, 0, 1, 0, 1));
        assertThrows(IllegalArgumentException.class, () -> Noise.of(Noise.Form.COVARIANCE, 1, 1, 1));
        assertThrows(IllegalArgumentException.class, () -> Noise.ofSigmas(1, 0));
    }

    @ParameterizedTest
    @EnumSource(Loss.Kind.class)
    void aLossWeighsByItsDerivative(Loss.Kind kind) {
        Loss loss = Loss.of(kind, 1.5);
        assertEquals(1, loss.cost(1e-9) / 1e-9, 1e-6);
        for (double s : new double[] {0.3, 1.5, 2, 2.25, 9, 400}) {
            assertEquals((loss.cost(s + 1e-6) - loss.cost(s - 1e-6)) / 2e-6, loss.weight(s), 1e-6, "at " + s);
        }
    }

    @Test
    void chi2SumsTheLosses() {
        Values values = new Values().insert(X.at(0), SGal3.ofPosition(Vector3.of(0, 0, 3)));
        FactorGraph graph = new FactorGraph()
                .add(new Height(1, false), Noise.ofSigma(1, 0.5), X.at(0))
                .add(new Height(1, false), Noise.ofSigma(1, 0.5), Loss.huber(1), X.at(0));
        assertEquals(16 + 7, graph.chi2(values), 1e-12);
        assertThrows(
                IllegalArgumentException.class, () -> graph.add(new Height(1, false), Noise.ofSigma(2, 1), X.at(0)));
    }

    @Test
    void theCheckerPassesARightJacobianAndFailsAWrongOne() {
        SGal3 frame = Samples.frame(new Random(1));
        JacobianChecker.verify(new Height(1, false), frame);
        assertTrue(JacobianChecker.check(new Height(1, true), frame).worstError() > 1e-3);
        assertThrows(AssertionError.class, () -> JacobianChecker.verify(new Height(1, true), frame));
    }
}
