package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.io.Graphs.assertSameGraph;
import static org.sgal.io.Graphs.bytes;
import static org.sgal.io.Graphs.read;

import java.io.IOException;
import java.util.Collections;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

class StoredMarginalTest {
    /** A planar pose and a point in format version 2. Never change it. */
    private static final String SAMPLE = """
            header { format_version: 2 }
            variables { key: 0 kind: PLANAR_POSE frame { position { x: 3 } rotation { z: 0.6 w: 0.8 } } }
            variables { key: 1 kind: PLANAR_POINT frame { position { x: 4 } } }
            factors {
              keys: [0, 1]
              noise { sigmas: [1, 1, 1] }
              marginal {
                origins { values: [1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0] free_mask: 259 }
                origins { values: [2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0] free_mask: 3 }
                root { values: [1, 0, 1, 0, 0] }
                root { values: [0, 0, 0, 1, 0] }
                root { values: [0, 0, 0, 0, 2] }
                offset: [0, 0, 5]
              }
            }
            """;

    @Test
    void aStoredMarginalStillMeansTheSame() throws IOException {
        GraphFile file = read(SAMPLE.getBytes(UTF_8));
        double[] expected = {2 + Math.atan2(0.96, 0.28), 0.28 - 1, 5 - 2 * 0.96};
        assertArrayEquals(expected, file.graph().factors().get(0).error(file.values()), 1e-12);
    }

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void aMarginalOnAUsersVariableComesBackExactly(GraphFormat format) throws IOException {
        GraphFile file = marginalOf(
                new Values()
                        .insert(Key.of(0, Heading.CIRCLE), new Heading(0.1 + 0.2))
                        .insert(Key.of(1, SGal3.GROUP), SGal3.ofPlanarPose(1, 2, 3)),
                11);
        GraphFile again = read(bytes(file, format));
        assertSameGraph(file, again);
        assertEquals(file.graph().factors(), again.graph().factors());
    }

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void aMarginalPastTheLimitOfOtherFactorsComesBackExactly(GraphFormat format) throws IOException {
        // Only the binary form is quick enough to pass 4 MiB too.
        int keys = format == GraphFormat.BINARY ? 750 : 260;
        Values values = new Values();
        for (int k = 0; k < keys; k++) values.insert(Key.of(k, RealVector.SPACE), RealVector.of(k));
        GraphFile file = marginalOf(values, keys);
        assertSameGraph(file, read(bytes(file, format)));
    }

    @Test
    void onlyTheHeapLimitsAMarginalsWidth() throws IOException {
        var variable = new MarginalResidual.Variable(RealVector.SPACE, RealVector.of(0), Components.ALL);
        Values values = new Values();
        for (int k = 0; k < 2049; k++) values.insert(Key.of(k, RealVector.SPACE), RealVector.of(0));
        var wide = MarginalResidual.of(
                Collections.nCopies(2049, variable),
                new DMatrixRMaj(1, 2049),
                new double[1],
                Vector3.ZERO,
                Vector3.ZERO,
                Vector3.ZERO);
        GraphFile file = GraphFile.of(
                new FactorGraph().add(new Factor(wide, Noise.ofSigma(1, 1), Loss.NONE, values.keys())), values);
        assertSameGraph(file, read(bytes(file, GraphFormat.BINARY)));
    }

    @Test
    void aSmallMessageCannotAskForALargeNoise() {
        Graphs.assertRefused(
                "variables { vector { values: 0 } } factors { keys: 0 marginal { " + "root { values: 1 } ".repeat(300)
                        + "} }",
                "300 rows",
                "256");
    }

    private static GraphFile marginalOf(Values values, int unknowns) {
        Factor factor = MarginalResidual.factorOf(values, CommonOps_DDRM.identity(unknowns), new double[unknowns], 1)
                .orElseThrow();
        return GraphFile.of(new FactorGraph().add(factor), values);
    }
}
