package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Graphs.assertCodes;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Graphs.assertSameGraph;
import static org.sgal.io.Graphs.bytes;
import static org.sgal.io.Graphs.losses;
import static org.sgal.io.Graphs.read;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sgal.factors.Position;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Files that a power cut left with zeros at their end, and graphs that would not read back. */
class DamagedGraphsTest {
    private static final Key<SGal3> KEY = Key.of(0, SGal3.GROUP);

    @ParameterizedTest
    @EnumSource
    void zerosAfterAWholeGraphAreReported(GraphFormat format) throws IOException {
        byte[] whole = bytes(read(format == GraphFormat.BAL ? BalTest.SCENE : Graphs.ALL_TAGS), format);
        GraphFile file = read(whole);
        GraphFile padded = read(Arrays.copyOf(whole, whole.length + 100_000));
        assertSameGraph(file, padded);
        assertTrue(Graphs.only(padded.findings(), FileCode.ZERO_TAIL).losesData());
    }

    @Test
    void anEdgeThatZerosCutShortIsDropped() throws IOException {
        // Its last weight was 100.
        String edge = "EDGE_SE2 0 1 1 0 0 100 0 0 100 0 1";
        GraphFile file = read(edge + "00\n" + edge + "\0".repeat(512));
        assertEquals(1, file.graph().size());
        assertCodes(file.findings(), FileCode.ZERO_TAIL);
    }

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void zerosInPlaceOfContentAreRefused(GraphFormat format) throws IOException {
        byte[] whole = bytes(read(Graphs.ALL_TAGS), format);
        for (int lost : new int[] {2, 5, 9, 100, 1000}) {
            byte[] cut = Arrays.copyOf(Arrays.copyOf(whole, whole.length - lost), whole.length + 512);
            assertThrows(InputException.class, () -> read(cut), "lost " + lost);
        }
        byte[] holed = Arrays.copyOf(whole, whole.length + 512);
        holed[holed.length - 1] = '1';
        assertThrows(InputException.class, () -> read(holed));
    }

    @ParameterizedTest
    @EnumSource
    void aValueThatNoReaderAcceptsIsNotWritten(GraphFormat format) {
        GraphFile far =
                GraphFile.of(new FactorGraph(), new Values().insert(KEY, SGal3.ofPosition(Vector3.of(1e41, 0, 0))));
        assertMentions(assertThrows(InputException.class, () -> bytes(far, format)), "variable 0", "1e40");
    }

    @Test
    void aUsersOwnLossIsRefusedOrReported() throws IOException {
        Loss own = Loss.of("soft L1", s -> 2 * (Math.sqrt(1 + s) - 1), s -> 1 / Math.sqrt(1 + s));
        var factor = new Factor(Position.planar(1, 2), Noise.ofSigma(2, 1), own, List.of(KEY));
        GraphFile file = GraphFile.of(
                new FactorGraph().add(factor), read("VERTEX_SE2 0 0 0 0").values());
        assertMentions(
                assertThrows(InputException.class, () -> bytes(file, GraphFormat.BINARY)), "factor 0", "soft L1");
        assertCodes(losses(file, GraphFormat.G2O), FileCode.LOSS_DROPPED);
    }
}
