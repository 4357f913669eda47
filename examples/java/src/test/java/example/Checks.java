package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.SGal3;
import org.sgal.solvers.Marginals;

/** What both examples must pass. */
final class Checks {
    private static final double STEP = 1e-6;

    private record Column(Key<?> key, int component) {}

    private Checks() {}

    /** Compares the joint marginal of all free variables with the dense inverse of JᵀΩJ, where J comes from differences. */
    static void assertDenseCovariance(FactorGraph graph, Values values) {
        Key<?>[] free =
                values.keys().stream().filter(key -> !values.isFixed(key)).toArray(Key<?>[]::new);
        List<Column> columns = new ArrayList<>();
        for (Key<?> key : free) {
            for (int component : components(key, values)) columns.add(new Column(key, component));
        }
        int n = columns.size();
        DMatrixRMaj expected = new DMatrixRMaj(n, n);
        for (Factor factor : graph.factors()) {
            DMatrixRMaj jacobian = jacobian(factor, values, columns);
            CommonOps_DDRM.multAddTransA(
                    jacobian, CommonOps_DDRM.mult(factor.noise().information(), jacobian, null), expected);
        }
        CommonOps_DDRM.invert(expected);
        DMatrixRMaj actual = Marginals.of(graph, values).joint(free);
        assertEquals(n, actual.numRows);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                assertEquals(
                        expected.get(i, j),
                        actual.get(i, j),
                        1e-6 * Math.sqrt(expected.get(i, i) * expected.get(j, j)));
            }
        }
    }

    /** Writes each protobuf format, and expects every bit back. */
    static void assertStored(FactorGraph graph, Values values, Path folder) throws IOException {
        for (String name : List.of("graph.pb", "graph.json", "graph.txtpb")) {
            GraphFile.of(graph, values).write(folder.resolve(name));
            GraphFile read = GraphFile.read(folder.resolve(name));
            assertEquals(values, read.values(), name);
            assertEquals(graph.factors(), read.graph().factors(), name);
        }
    }

    private static <T> int[] components(Key<T> key, Values values) {
        return key.type().equals(SGal3.GROUP)
                ? values.components(key).indices()
                : IntStream.range(0, key.type().dimension(values.get(key))).toArray();
    }

    private static DMatrixRMaj jacobian(Factor factor, Values values, List<Column> columns) {
        DMatrixRMaj jacobian = new DMatrixRMaj(factor.residual().dimension(), columns.size());
        for (int j = 0; j < columns.size(); j++) {
            Column column = columns.get(j);
            double[] ahead = factor.error(moved(values, column.key, column.component, STEP));
            double[] behind = factor.error(moved(values, column.key, column.component, -STEP));
            for (int i = 0; i < ahead.length; i++) jacobian.set(i, j, (ahead[i] - behind[i]) / (2 * STEP));
        }
        return jacobian;
    }

    private static <T> Values moved(Values values, Key<T> key, int component, double distance) {
        double[] step = new double[key.type().dimension(values.get(key))];
        step[component] = distance;
        return values.copy().update(key, key.type().plus(values.get(key), step));
    }
}
