package org.sgal.solvers.internal.incremental.optimize;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Factor;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.solvers.internal.incremental.tree.FactorTerm;
import org.sgal.solvers.internal.incremental.tree.VariableNode;
import org.sgal.solvers.internal.variable.VariableKinds;

/** The Bayes tree under random edits of a linear problem, against its dense normal equations. */
class IncrementalOptimizerTest {
    private static final Symbol<RealVector> V = Symbol.of('v', RealVector.SPACE);

    private final IncrementalOptimizer optimizer = new IncrementalOptimizer(10);
    private final List<VariableNode> nodes = new ArrayList<>();
    private final Map<FactorTerm, double[]> rows = new LinkedHashMap<>();
    private final Random random = new Random();
    private long handles;

    /** The factor {@code a x + b y − c} on two scalars. */
    private FactorTerm link(int i, int j, int size) {
        double a = 1 + random.nextDouble(), b = -random.nextDouble(), c = random.nextGaussian();
        Residual residual =
                BinaryResidual.of(1, (RealVector x, RealVector y) -> new double[] {a * x.get(0) + b * y.get(0) - c});
        FactorTerm term = new FactorTerm(
                handles++,
                new Factor(residual, Noise.ofSigmas(1), Loss.NONE, List.of(V.at(i), V.at(j))),
                new VariableNode[] {nodes.get(i), nodes.get(j)});
        double[] row = new double[size + 1];
        row[i] += a;
        row[j] += b;
        row[size] = c;
        rows.put(term, row);
        return term;
    }

    private IncrementalOptimizer.Progress grow(int size, boolean closesLoop, List<FactorTerm> removed) {
        int k = nodes.size();
        Values values = new Values().insert(V.at(k), RealVector.of(0));
        nodes.add(new VariableNode(V.at(k), new VariableKinds().of(values, V.at(k)), values.get(V.at(k)), k));
        List<FactorTerm> added = new ArrayList<>(List.of(link(k, Math.max(0, k - 1), size)));
        if (closesLoop) {
            added.add(link(k, random.nextInt(k + 1), size));
        }
        removed.forEach(rows::remove);
        return optimizer
                .apply(new IncrementalOptimizer.Change(List.of(nodes.get(k)), added, List.of(), removed, false))
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void estimatesAndCovariancesEqualTheDenseSolution(int seed) {
        random.setSeed(seed);
        int size = 40;
        for (int k = 0; k < size; k++) {
            List<FactorTerm> loops =
                    rows.keySet().stream().filter(term -> term.handle % 2 == 1).toList();
            grow(size, true, k % 3 == 2 ? List.of(loops.get(random.nextInt(loops.size()))) : List.of());
            DMatrixRMaj all = new DMatrixRMaj(rows.values().toArray(double[][]::new));
            DMatrixRMaj jacobian = CommonOps_DDRM.extract(all, 0, all.numRows, 0, k + 1),
                    inverse = CommonOps_DDRM.multTransA(jacobian, jacobian, null);
            CommonOps_DDRM.invert(inverse);
            DMatrixRMaj solution = CommonOps_DDRM.mult(
                    inverse,
                    CommonOps_DDRM.multTransA(jacobian, CommonOps_DDRM.extractColumn(all, size, null), null),
                    null);
            assertArrayEquals(
                    solution.data,
                    nodes.stream()
                            .mapToDouble(node -> ((RealVector) optimizer.estimate(node)).get(0))
                            .toArray(),
                    1e-7);
            assertArrayEquals(
                    inverse.data,
                    new CovarianceQueries(optimizer).covariance(nodes).orElseThrow().data,
                    1e-7);
        }
    }

    @Test
    void extendingAChainEliminatesABoundedNumberOfVariables() {
        random.setSeed(1);
        for (int k = 0; k < 300; k++) {
            assertTrue(grow(300, false, List.of()).eliminated() < 100, "step " + k);
        }
    }
}
