package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.factors.Between;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.io.InputException;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class MarginalizationTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Symbol<RealVector> V = Symbol.of('v', RealVector.SPACE);

    private final Random random = new Random(1);
    private final FactorGraph graph = new FactorGraph();
    private final Values values = new Values();

    @Test
    void theLinearSystemHasTheWeightedInformationAndGradient() {
        values.insert(V.at(0), RealVector.of(9)).fix(V.at(0)).insert(V.at(1), RealVector.of(1, -2));
        DMatrixRMaj a = gaussian(3, 2), b = gaussian(3, 2), half = gaussian(2, 3), omega = gram(half);
        Factor factor = new Factor(
                linear(List.of(a, gaussian(3, 1), b)),
                Noise.ofInformation(omega),
                Loss.cauchy(1),
                List.of(V.at(1), V.at(0), V.at(1)));
        LinearSystem system = LinearSystem.of(graph.add(factor).add(factor), values);

        DMatrixRMaj whitened = CommonOps_DDRM.mult(half, CommonOps_DDRM.add(a, b, null), null),
                information = gram(whitened);
        DMatrixRMaj error = CommonOps_DDRM.mult(half, new DMatrixRMaj(factor.error(values)), null);
        DMatrixRMaj gradient = CommonOps_DDRM.multTransA(whitened, error, null);
        double weight = 2 / (1 + factor.chi2(values));
        CommonOps_DDRM.scale(weight, information);
        CommonOps_DDRM.scale(weight, gradient);
        Samples.assertClose(information, DConvertMatrixStruct.convert(system.information(), (DMatrixRMaj) null), 1e-9);
        Samples.assertClose(gradient, system.gradient(), 1e-9);
        assertEquals(new LinearSystem.Range(2, 4), system.rows(1));
        assertEquals(new LinearSystem.Range(0, 2), system.columns(V.at(1)));
        assertEquals(0, system.columns(V.at(0)).size());
    }

    @Test
    void randomLinearGraphsKeepTheirCostAndTheirFreeDirections() {
        for (int trial = 0; trial < 200; trial++) {
            FactorGraph whole = new FactorGraph();
            Values start = new Values();
            List<Key<?>> removed = new ArrayList<>();
            for (int k = 0; k < 8; k++) {
                start.insert(V.at(k), RealVector.of(gaussian(1 + random.nextInt(3), 1).data));
                if (k > 1 && random.nextInt(6) == 0) {
                    start.fix(V.at(k));
                }
                if (k == 0 || (k > 1 && random.nextBoolean())) {
                    removed.add(V.at(k));
                }
            }
            for (int f = 3 + random.nextInt(12); f > 0; f--) {
                int rows = 1 + random.nextInt(3);
                List<Key<?>> keys = new ArrayList<>();
                List<DMatrixRMaj> blocks = new ArrayList<>();
                for (int k : random.ints(1 + random.nextInt(3), 0, 8).toArray()) {
                    keys.add(V.at(k));
                    blocks.add(gaussian(rows, start.get(V.at(k)).dimension()));
                }
                whole.add(new Factor(linear(blocks), Noise.ofSigma(rows, 0.5), Loss.NONE, keys));
            }
            assertIsSchurComplement(whole, start, removed);
        }
    }

    @Test
    void framesOfAnyComponentsKeepTheirInformation() {
        for (int trial = 0; trial < 60; trial++) {
            FactorGraph whole = new FactorGraph();
            Values start = new Values();
            for (int k = 0; k < 4; k++) {
                start.insert(X.at(k), Samples.frame(random), Components.ofMask(1 + random.nextInt(1023)));
                whole.add(Between.of(Samples.frame(random)), Noise.ofSigma(10, 1), X.at(k), X.at((k + 1) % 4));
            }
            assertIsSchurComplement(whole, start, List.of(X.at(1), X.at(2)));
        }
    }

    @Test
    void aLongChainAtMapCoordinatesBecomesOneRelativeFactor() {
        int steps = 3000;
        chain(steps, SGal3.ofPosition(Vector3.of(5e5, 5e6, 0)), SGal3.ofPlanarPose(1, 0, 0));
        Marginalization reduced = Marginalization.of(
                graph, values, IntStream.range(1, steps).mapToObj(X::at).toList());

        assertEquals(1, reduced.graph().size());
        Marginals marginals = Marginals.of(reduced.graph(), reduced.values());
        assertEquals(List.of(), marginals.unobservable());
        double sideways = 1e-4 * (steps + (steps - 1.0) * steps * (2 * steps - 1) / 6);
        assertEquals(1, marginals.covariance(X.at(steps)).get(1, 1) / sideways, 1e-4);
        SGal3 motion = Samples.frame(random).pose();
        Values moved = reduced.values().copy();
        List.of(X.at(0), X.at(steps)).forEach(key -> moved.update(key, motion.compose(values.get(key))));
        assertEquals(0, reduced.graph().chi2(moved), 1e-10);
    }

    @Test
    void aLaterClosureBendsTheReducedGraphAsItDoesTheWhole() {
        chain(100, SGal3.IDENTITY, SGal3.ofPlanarPose(1, 0, 0.058));
        Marginalization reduced = Marginalization.of(
                graph,
                values,
                IntStream.range(0, 100).filter(k -> k % 5 != 0).mapToObj(X::at).toList());
        assertEquals(20, reduced.marginalFactors().size());
        Factor closure = new Factor(
                RelativePose.of(SGal3.IDENTITY), Noise.ofSigma(6, 0.01), Loss.NONE, List.of(X.at(0), X.at(100)));

        Solution whole = LevenbergMarquardt.withDefaults().solve(graph.add(closure), values);
        Solution small = LevenbergMarquardt.withDefaults().solve(reduced.graph().add(closure), reduced.values());

        assertTrue(
                whole.values().get(X.at(50)).minus(values.get(X.at(50))).rho().norm() > 1);
        Samples.assertClose(whole.values().get(X.at(50)), small.values().get(X.at(50)), 0.01);
    }

    @Test
    void keepsTheCostUnderALossAndRefusesAnAbsentKey() {
        chain(1, SGal3.IDENTITY, SGal3.ofPlanarPose(1, 0, 0));
        graph.add(RelativePose.of(SGal3.IDENTITY), Noise.ofSigma(6, 0.1), Loss.huber(1), X.at(0), X.at(1));
        Marginalization reduced = Marginalization.of(graph, values.fix(X.at(0)), List.of(X.at(0)));
        assertEquals(graph.chi2(values), reduced.graph().chi2(reduced.values()), 1e-9);
        assertEquals(0, Marginalization.of(graph, values, values.keys()).graph().size());
        assertEquals(
                graph.factors(),
                Marginalization.of(graph, values, List.of()).graph().factors());
        assertThrows(IllegalArgumentException.class, () -> Marginalization.of(graph, values, List.of(X.at(9))));
    }

    @Test
    void theSmallerGraphIsStoredBitForBit(@TempDir Path folder) throws IOException, InputException {
        chain(2, Samples.frame(random).pose(), Samples.frame(random).pose());
        values.insert(V.at(0), RealVector.of(1));
        Residual height = Residual.of(2, v ->
                new double[] {((SGal3) v.get(0)).rotation().row(2).x(), ((RealVector) v.get(1)).get(0)});
        graph.add(new Factor(height, Noise.ofSigma(2, 1), Loss.NONE, List.of(X.at(1), V.at(0))));
        Marginalization reduced = Marginalization.of(graph, values, List.of(X.at(1)));
        for (String name : List.of("g.pb", "g.json", "g.txtpb")) {
            GraphFile.of(reduced.graph(), reduced.values()).write(folder.resolve(name));
            assertEquals(
                    reduced.graph().factors(),
                    GraphFile.read(folder.resolve(name)).graph().factors());
        }
        Path text = folder.resolve("g.txtpb");
        String sound = Files.readString(text);
        for (String part : List.of("origins {", "root {")) {
            for (String more : List.of(" values: 1 ", " values: 1 } " + part, " } " + part)) {
                Files.writeString(text, sound.replace(part, part + more));
                assertThrows(InputException.class, () -> GraphFile.read(text));
            }
        }
    }

    private void chain(int steps, SGal3 first, SGal3 step) {
        values.insert(X.at(0), first, Components.POSE);
        Noise noise = Noise.ofSigma(6, 0.01);
        for (int k = 0; k < steps; k++) {
            values.insert(X.at(k + 1), values.get(X.at(k)).compose(step), Components.POSE);
            graph.add(RelativePose.of(step), noise, X.at(k), X.at(k + 1));
        }
    }

    /** The quadratic that is left, its constant and its rank must be those of a projection by the pseudo-inverse. */
    private static void assertIsSchurComplement(FactorGraph whole, Values start, List<Key<?>> removed) {
        Marginalization reduced = Marginalization.of(whole, start, removed);
        LinearSystem before = LinearSystem.of(whole, start);
        DMatrixRMaj gone = rows(before, removed),
                rest = rows(before, reduced.values().keys());
        gone = CommonOps_DDRM.extract(gone, 0, gone.numRows, 0, gone.numCols - 1);
        DMatrixRMaj range = new DMatrixRMaj(1, 1);
        DGrowArray singular = new DGrowArray();
        SingularOps_DDRM.svd(gone, range, singular, new DMatrixRMaj(1, 1));
        for (int k = 0; k < singular.length && singular.get(k) > 1e-8; k++) {
            DMatrixRMaj axis = CommonOps_DDRM.extractColumn(range, k, null);
            CommonOps_DDRM.multAdd(-1, axis, CommonOps_DDRM.multTransA(axis, rest, null), rest);
        }
        DMatrixRMaj after = rows(
                LinearSystem.of(reduced.graph(), reduced.values()),
                reduced.values().keys());
        DMatrixRMaj found = gram(after);
        found.data[found.data.length - 1] += reduced.constantChi2();
        assertArrayEquals(gram(rest).data, found.data, 1e-7 * (1 + CommonOps_DDRM.elementMaxAbs(found)));
        assertEquals(rank(rest, 1e-7), rank(after, 1e-11));
    }

    private static int rank(DMatrixRMaj rows, double threshold) {
        return SingularOps_DDRM.rank(CommonOps_DDRM.extract(rows, 0, rows.numRows, 0, rows.numCols - 1), threshold);
    }

    /** {@code [J e]} with the columns of some keys, and a last row of zeros so that it is never empty. */
    private static DMatrixRMaj rows(LinearSystem system, List<Key<?>> keys) {
        int[] columns = keys.stream()
                .map(system::columns)
                .flatMapToInt(r -> IntStream.range(r.start(), r.end()))
                .toArray();
        var jacobian = system.jacobian();
        DMatrixRMaj rows = new DMatrixRMaj(jacobian.numRows + 1, columns.length + 1), error = system.residual();
        for (int row = 0; row < jacobian.numRows; row++) {
            for (int k = 0; k < columns.length; k++) {
                rows.set(row, k, jacobian.get(row, columns[k]));
            }
            rows.set(row, columns.length, error.get(row));
        }
        return rows;
    }

    private Residual linear(List<DMatrixRMaj> blocks) {
        DMatrixRMaj offset = gaussian(blocks.get(0).numRows, 1);
        return Residual.of(offset.numRows, vectors -> {
            DMatrixRMaj error = offset.copy();
            for (int k = 0; k < blocks.size(); k++) {
                CommonOps_DDRM.multAdd(blocks.get(k), new DMatrixRMaj(((RealVector) vectors.get(k)).toArray()), error);
            }
            return error.data;
        });
    }

    private DMatrixRMaj gaussian(int rows, int columns) {
        return RandomMatrices_DDRM.rectangleGaussian(rows, columns, 0, 1, random);
    }

    private static DMatrixRMaj gram(DMatrixRMaj rows) {
        return CommonOps_DDRM.multTransA(rows, rows, null);
    }
}
