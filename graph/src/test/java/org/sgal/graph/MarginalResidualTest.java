package org.sgal.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class MarginalResidualTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Key<RealVector> VECTOR =
            Symbol.of('v', RealVector.SPACE).at(0);
    private static final Manifold<SO3> TURNS = Manifold.of(
            SO3.class,
            "turn",
            3,
            (r, step) -> r.compose(SO3.exp(Vector3.fromArray(step, 0))),
            (r, origin) -> origin.between(r).log().toArray(),
            r -> r.log().toArray(),
            numbers -> SO3.exp(Vector3.fromArray(numbers, 0)));
    private static final Key<SO3> TURN = Symbol.of('r', TURNS).at(0);

    private final Random random = new Random(1);

    @Test
    void hasTheGivenQuadraticAndRightJacobiansOnAnyVariables() {
        for (int trial = 0; trial < 60; trial++) {
            Values point = new Values().insert(VECTOR, RealVector.of(1, 2));
            List<Components> usual = List.of(Components.ALL, Components.POSE, Components.POINT, Components.MOUNTING);
            int n = 5;
            for (int k = 0; k < 3; k++) {
                Components free = random.nextBoolean()
                        ? usual.get(random.nextInt(4))
                        : Components.ofMask(1 + random.nextInt(1023));
                point.insert(X.at(k), Samples.frame(random), free);
                n += free.count();
            }
            point.insert(TURN, Samples.frame(random).rotation());
            int rank = 1 + random.nextInt(n);
            DMatrixRMaj rows = RandomMatrices_DDRM.rectangleGaussian(rank, n, 0, 1, random);
            DMatrixRMaj error = RandomMatrices_DDRM.rectangleGaussian(rank, 1, 0, 1, random);
            DMatrixRMaj information = gram(rows), gradient = CommonOps_DDRM.multTransA(rows, error, null);
            double cost = CommonOps_DDRM.dot(error, error) + 3;

            Factor factor = MarginalResidual.factorOf(point, information, gradient.data, cost)
                    .orElseThrow();

            assertEquals(rank + 1, factor.residual().dimension());
            assertEquals(cost, factor.chi2(point), 1e-9);
            DMatrixRMaj jacobian = jacobian(factor, point);
            Samples.assertClose(information, gram(jacobian), 1e-8);
            DMatrixRMaj found = new DMatrixRMaj(factor.error(point));
            Samples.assertClose(gradient, CommonOps_DDRM.multTransA(jacobian, found, null), 1e-8);
            Values moved = shaken(point)
                    .update(VECTOR, RealVector.of(0, 5))
                    .update(TURN, point.get(TURN).compose(SO3.exp(Vector3.of(0.3, 0.5, 0))));
            JacobianChecker.verify(factor, moved);
        }
    }

    @Test
    void relativeInformationStaysBlindToTheWorldAtMapCoordinates() {
        SGal3 map = SGal3.ofPosition(Vector3.of(5e5, 5e6, 100));
        for (Components kind : List.of(Components.ALL, Components.POSE)) {
            Values point = frames(map, kind).insert(X.at(3), map, Components.POINT);
            Factor factor = linearized(point, 6, values -> {
                SGal3 a = (SGal3) values.get(1), b = (SGal3) values.get(2), p = (SGal3) values.get(3);
                Vector3 seen = a.pose().between(p).position(),
                        turn = a.between(b).log().phi();
                return new double[] {seen.x(), seen.y(), seen.z(), turn.x(), turn.y(), turn.z()};
            });
            assertBlind(factor, point, SGal3.exp(Samples.tangent(random, 1, Components.POSE)));
        }
    }

    @Test
    void aFreeHeadingStaysFreeAfterTheBodyTilts() {
        Vector3 up = Vector3.of(0.6, 0, 0.8);
        Values point = frames(SGal3.IDENTITY, Components.ALL);
        Factor factor = linearized(point, 6, values -> {
            SGal3 a = (SGal3) values.get(1), b = (SGal3) values.get(2);
            Vector3 level = a.rotation().inverse().act(up),
                    speed = b.rotation().inverse().act(b.velocity());
            return new double[] {level.x(), level.y(), level.z(), speed.x(), speed.y(), speed.z()};
        });
        assertBlind(factor, point, SGal3.ofPose(SO3.exp(up.times(2)), Vector3.of(3, 4, 5)));
    }

    @Test
    void roundingOfASchurComplementIsNoInformation() {
        Values point = new Values().insert(VECTOR, RealVector.of(0, 0));
        double[] gradient = new double[2], before = {1e6, 1e6};
        Factor half = MarginalResidual.factorOf(point, CommonOps_DDRM.diag(1, 1e-10), gradient, 0, before)
                .orElseThrow();
        assertEquals(1, half.residual().dimension());
        assertTrue(MarginalResidual.factorOf(point, CommonOps_DDRM.diag(1e-10, -1e-10), gradient, 0, before)
                .isEmpty());
        Factor whole = MarginalResidual.factorOf(point, CommonOps_DDRM.diag(1e12, 1e-10), gradient, 0)
                .orElseThrow();
        assertEquals(2, whole.residual().dimension());
        assertThrows(
                IllegalArgumentException.class,
                () -> MarginalResidual.factorOf(point, CommonOps_DDRM.identity(3), gradient, 0));
    }

    @Test
    void removesVariablesWithTheirFactorsAndLeavesCopiesAlone() {
        Values values = frames(SGal3.IDENTITY, Components.POSE).fix(X.at(2)), copy = values.copy();
        FactorGraph graph = new FactorGraph();
        for (int k = 0; k < 3; k++) {
            graph.add(new Factor(
                    Residual.of(1, v -> new double[1]),
                    Noise.ofSigmas(1),
                    Loss.NONE,
                    List.of(X.at(k), X.at((k + 1) % 3))));
        }
        assertThrows(IllegalArgumentException.class, () -> graph.removeVariables(values, List.of(X.at(0), X.at(7))));
        assertEquals(copy, values);

        graph.removeVariables(values, List.of(X.at(0)));

        assertEquals(List.of(X.at(1), X.at(2)), values.keys());
        assertEquals(copy.get(X.at(2)), values.get(X.at(2)));
        assertTrue(values.isFixed(X.at(2)) && !values.isFixed(X.at(1)) && copy.contains(X.at(0)));
        assertEquals(values.keys(), graph.remove(0).keys());
        assertEquals(0, graph.size());
    }

    private Values frames(SGal3 centre, Components kind) {
        Values values = new Values();
        for (int k = 0; k < 3; k++) {
            values.insert(X.at(k), centre.plus(Samples.tangent(random, 1, kind)), kind);
        }
        return values;
    }

    private Values shaken(Values point) {
        Values moved = point.copy();
        for (int k = 0; point.contains(X.at(k)); k++) {
            moved.update(X.at(k), point.get(X.at(k)).plus(Samples.tangent(random, 0.2, point.components(X.at(k)))));
        }
        return moved;
    }

    private void assertBlind(Factor factor, Values point, SGal3 motion) {
        Values before = shaken(point), after = before.copy();
        for (int k = 0; point.contains(X.at(k)); k++) {
            SGal3 frame = motion.compose(before.get(X.at(k)));
            boolean turns = !point.components(X.at(k)).equals(Components.POINT);
            after.update(X.at(k), turns ? frame : SGal3.ofPosition(frame.position()));
        }
        assertTrue(factor.chi2(before) > 0.01);
        assertArrayEquals(factor.error(before), factor.error(after), 1e-6);
    }

    private static Factor linearized(Values point, int rows, Function<List<?>, double[]> error) {
        DMatrixRMaj jacobian =
                jacobian(new Factor(Residual.of(rows, error), Noise.ofSigma(rows, 1), Loss.NONE, point.keys()), point);
        return MarginalResidual.factorOf(point, gram(jacobian), new double[jacobian.numCols], 0)
                .orElseThrow();
    }

    /** By differences, with a column for each free component. */
    private static DMatrixRMaj jacobian(Factor factor, Values values) {
        List<DMatrixRMaj> blocks = JacobianChecker.check(factor, values).numeric(), columns = new ArrayList<>();
        for (int k = 0; k < blocks.size(); k++) {
            for (int c = 0; c < blocks.get(k).numCols; c++) {
                if (values.components(factor.keys().get(k)).contains(c)) {
                    columns.add(CommonOps_DDRM.extractColumn(blocks.get(k), c, null));
                }
            }
        }
        return CommonOps_DDRM.concatColumnsMulti(columns.toArray(new DMatrixRMaj[0]));
    }

    private static DMatrixRMaj gram(DMatrixRMaj rows) {
        return CommonOps_DDRM.multTransA(rows, rows, null);
    }
}
