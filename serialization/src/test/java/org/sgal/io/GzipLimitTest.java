package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Graphs.assertMentions;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.io.internal.Limits;

/** A small gzip that expands to gigabytes is refused after a small part of it was read. */
class GzipLimitTest {
    private static final String LIMIT = "limit of 200 times its size plus 8 MiB";
    private static final String VERTEX = "VERTEX_SE2 0 0 0 0\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            'VERTEX_SE2 0 0 0 0~'|'~'
            'VERTEX_SE2 0 0 0 0~'|'VERTEX_SE2 0 0 0 0~'
            'variables { frame {} }~'|'# nothing to be read here~'
            '{"variables": [],'|'"factors": [],'
            """)
    void aGraphIsRefused(String start, String piece) throws IOException {
        assertGraphRefused(endless(start.replace('~', '\n'), piece.replace('~', '\n')));
    }

    @Test
    void binaryRecordsAreRefused() throws IOException {
        assertGraphRefused(endless("\n\2\b\1", "z\4abcd"));
    }

    @Test
    void aLogIsRefused() throws IOException {
        var in = new ByteArrayInputStream(endless("0.5 1 2 3 0 0 0 1\n", "# nothing to be read here\n"));
        assertMentions(
                assertThrows(InputException.class, () -> SensorLog.read(in, "in", LogOptions.defaults())), LIMIT);
    }

    @Test
    void anOrdinaryStartSavesUpNoAllowance() throws IOException {
        byte[] noise = new byte[1 << 19];
        new Random(1).nextBytes(noise);
        assertGraphRefused(endless(VERTEX + "#" + Base64.getEncoder().encodeToString(noise), " ".repeat(99) + "\n"));
    }

    @Test
    void gzipInsideGzipHasTheSameLimit() throws IOException {
        byte[] twice = gzip(joined(gzip(VERTEX), gzip("#".repeat(1 << 16) + "\n"), 1 << 10));
        assertMentions(assertThrows(InputException.class, () -> Graphs.read(twice)), LIMIT);
    }

    @Test
    void emptyMembersAreReadOrRefusedWithoutACrash() throws IOException {
        try {
            assertEquals(
                    1,
                    Graphs.read(joined(gzip(VERTEX), gzip(""), 100_000))
                            .values()
                            .size());
        } catch (InputException e) {
            assertMentions(e, "empty parts");
        }
    }

    @Test
    void aLargeAndVeryRegularGraphIsRead() throws IOException {
        String edge = " 1 0 0 1 0 0 1 0 1\n".replaceAll("\\d", "$0.000000000000000000e+00");
        int edges = 2 * Limits.GZIP_SLACK_BYTES / edge.length();
        StringBuilder chain = new StringBuilder();
        for (int i = 0; i < edges; i++) chain.append("EDGE_SE2 " + i + " " + (i + 1) + edge);
        assertEquals(
                edges, Graphs.read(gzip(chain.toString())).graph().factors().size());
    }

    @Test
    void plainCommentsHaveALimitToo() {
        String comments = ("#" + "x".repeat(1022) + "\n").repeat((Limits.GAP_BYTES >> 10) + 2);
        Graphs.assertRefused(VERTEX + comments, "in:2:", "64 MiB");
        Graphs.assertRefused("variables { frame {} }\n" + comments, "64 MiB");
    }

    private static void assertGraphRefused(byte[] file) {
        var in = new ByteArrayInputStream(file);
        assertMentions(
                assertThrows(InputException.class, () -> GraphFile.read(in, "in", GraphOptions.defaults())), LIMIT);
        assertTrue(in.available() > file.length / 2, "most of the file was read");
    }

    /** The start, and then 2 GiB of the piece. */
    private static byte[] endless(String start, String piece) throws IOException {
        return joined(gzip(start), gzip(piece.repeat((1 << 20) / piece.length())), 2 << 10);
    }

    private static byte[] joined(byte[] first, byte[] repeated, int times) {
        var out = new ByteArrayOutputStream();
        out.writeBytes(first);
        for (int i = 0; i < times; i++) out.writeBytes(repeated);
        return out.toByteArray();
    }

    private static byte[] gzip(String text) throws IOException {
        return gzip(text.getBytes(UTF_8));
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        var out = new ByteArrayOutputStream();
        try (var gzip = new GZIPOutputStream(out)) {
            gzip.write(bytes);
        }
        return out.toByteArray();
    }
}
