package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Graphs.assertCodes;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Graphs.assertSameGraph;
import static org.sgal.io.Graphs.only;

import com.google.protobuf.TextFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.io.internal.schema.Schema.Graph;

/** Several Graph messages in one file, and one behind its length. */
class JoinedMessagesTest {
    private static final String FIRST = part(0, 0.5, 0, "epoch_nanos: 7");

    @Test
    void messagesAreMergedAsProtobufDoes() throws IOException {
        for (String second : List.of(
                part(2, 0.5, 0, "epoch_nanos: 7"),
                part(2, 0.25, 1, "epoch_nanos: 7"),
                "header { format_version: 1 } factors { keys: [0, 1] noise_index: 0 time_offset { seconds: 2 } }",
                "variables { key: 9 frame {} } header { epoch_nanos: 7 variable_count: 3 factor_count: 1 }")) {
            byte[] joined = join(bytes(FIRST), bytes(second));
            GraphFile merged = Graphs.read(joined);
            assertSameGraph(Graphs.read(Graph.parseFrom(joined).toByteArray()), merged);
            assertSameGraph(merged, Graphs.read(FIRST + second));
            assertEquals(
                    2,
                    only(merged.findings(), FileCode.MESSAGES_MERGED).numbers().get("count"));
        }
    }

    @Test
    void aMergeThatWouldChangeTheMeaningIsRefused() throws IOException {
        assertJoinRefused(part(2, 0.25, 0, "epoch_nanos: 7"), "noise_models");
        assertJoinRefused(part(2, 0.5, 0, "epoch_nanos: 8"), "epochs 7 and 8");
        assertJoinRefused(part(2, 0.5, 0, ""), "epochs 7 and 0");
        assertJoinRefused(FIRST, "only one of them may define a key");
    }

    @Test
    void aCutInTheSecondMessageIsNoticed() throws IOException {
        byte[] joined = join(bytes(FIRST), bytes(part(2, 0.5, 0, "epoch_nanos: 7")));
        for (int length = bytes(FIRST).length + 1; length < joined.length; length++) {
            byte[] cut = Arrays.copyOf(joined, length);
            assertMentions(assertThrows(InputException.class, () -> Graphs.read(cut)), "cut short");
        }
    }

    @Test
    void theSummaryOfOnePartIsLeftOutAloud() throws IOException {
        GraphFile merged = Graphs.read(FIRST + "summary { final_chi2: 4 }" + part(2, 0.5, 0, "epoch_nanos: 7"));
        assertTrue(merged.summary().isEmpty());
        assertCodes(merged.findings(), FileCode.MESSAGES_MERGED, FileCode.SUMMARY_DROPPED);
    }

    @Test
    void aSecondGraphInJsonIsNamed() throws IOException {
        Graphs.assertRefused(Graphs.text(Graphs.read(FIRST), GraphFormat.JSON).repeat(2), "a second graph");
    }

    @Test
    void aLengthPrefixIsNamedAtAnyLength() throws IOException {
        for (int padding = 0; padding < 300; padding++) {
            Graph graph = TextFormat.parse(
                    "header { format_version: 1 } variables { key: 1 frame {} } summary { status: '"
                            + "x".repeat(padding == 299 ? 100_000 : padding) + "' }",
                    Graph.class);
            byte[] bare = graph.toByteArray();
            var delimited = new ByteArrayOutputStream();
            graph.writeDelimitedTo(delimited);
            for (byte[] framed : List.of(
                    delimited.toByteArray(),
                    join(ByteBuffer.allocate(4).putInt(bare.length).array(), bare),
                    join(ByteBuffer.allocate(5).putInt(1, bare.length).array(), bare),
                    join(littleEndian(4).putInt(bare.length).array(), bare),
                    join(littleEndian(8).putLong(bare.length).array(), bare))) {
                assertMentions(
                        assertThrows(InputException.class, () -> Graphs.read(framed)),
                        "length prefix",
                        "tail -c +" + (framed.length - bare.length + 1));
            }
            assertEquals(1, Graphs.read(bare).values().size());
        }
    }

    private static ByteBuffer littleEndian(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static void assertJoinRefused(String second, String cause) throws IOException {
        byte[] joined = join(bytes(FIRST), bytes(second));
        assertMentions(assertThrows(InputException.class, () -> Graphs.read(joined)), "joined end to end", cause);
    }

    private static String part(int key, double sigma, int noiseIndex, String epoch) {
        return "header { format_version: 1 variable_count: 2 factor_count: 1 " + epoch + " }\n"
                + "noise_models { sigmas: " + sigma + " }\n"
                + "variables { key: " + key + " frame {} } variables { key: " + (key + 1) + " frame {} }\n"
                + "factors { keys: [" + key + ", " + (key + 1) + "] noise_index: " + noiseIndex
                + " time_offset { seconds: 1 } }\n";
    }

    private static byte[] bytes(String text) throws IOException {
        return TextFormat.parse(text, Graph.class).toByteArray();
    }

    private static byte[] join(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }
}
