package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.sgal.graph.Finding;

/** Graph files in memory. */
final class Graphs {
    /** Every g2o tag. */
    static final String ALL_TAGS = """
            VERTEX_SE2 0 0 0 0
            FIX 0
            VERTEX_SE2 1 1.5 0.25 0.5
            VERTEX_XY 2 2.25 -1.5
            VERTEX_SE3:QUAT 3 0.5 1 2 0 0 0.6 0.8
            VERTEX_SE3:QUAT 4 1.5 1 2.5 0 0.28 0 0.96
            VERTEX_TRACKXYZ 5 4 5.5 6
            VERTEX_SGAL3 6 1 2 3 0 0 0 1 0.5 0 0 0.25
            VERTEX_SGAL3 7 2 2 3 0.6 0 0 0.8 0.5 0.1 0 1.25
            EDGE_SE2 0 1 1.25 0.5 0.25 50 1 2 60 3 100.5
            EDGE_SE2_XY 1 2 0.5 -2 10 1 20
            EDGE_SE3:QUAT 3 4 1 0 0.5 0 0.6 0 0.8 10 0 0 0 3 0 20 0 0 0 0 30 0 0 0 400 1 0 500 0 600
            PARAMS_SE3OFFSET 0 0.1 0 0.2 0 0 0.28 0.96
            EDGE_SE3_TRACKXYZ 4 5 0 2 4.5 3 7 0 0 8 0 9
            EDGE_SE3_PRIOR 3 0 0.5 1 2 0 0 0.8 0.6 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 4 0 0 4 0 4
            EDGE_SGAL3 6 7 0.5 0 0 0.6 0 0 0.8 0 0.1 0 1\
             1 0 0 0 0 0 0 0 0 0 2 0 0 0 0 0 0 0 0 3 0 0 0 0 0 0 0 4 0 0 0 0 0 0 5 0 0 0 0 0\
             6 0 0 0 0 7 0 0 0 8 0 0 9 0 10
            """;

    private Graphs() {}

    static GraphFile read(String text) throws InputException {
        return read(text, GraphOptions.defaults());
    }

    static GraphFile read(String text, GraphOptions options) throws InputException {
        return GraphFile.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "in", options);
    }

    static GraphFile read(byte[] bytes) throws InputException {
        return GraphFile.read(new ByteArrayInputStream(bytes), "in", GraphOptions.defaults());
    }

    static byte[] bytes(GraphFile file, GraphFormat format) throws IOException {
        var out = new ByteArrayOutputStream();
        file.write(out, format, GraphOptions.defaults());
        return out.toByteArray();
    }

    static String text(GraphFile file, GraphFormat format) throws IOException {
        return new String(bytes(file, format), UTF_8);
    }

    static double chi2(GraphFile file) {
        return file.graph().chi2(file.values());
    }

    /** Every bit of every variable and factor. */
    static void assertSameGraph(GraphFile expected, GraphFile actual) {
        assertEquals(expected.values(), actual.values());
        assertEquals(expected.graph().factors(), actual.graph().factors());
        assertEquals(expected.graph().epochNanos(), actual.graph().epochNanos());
    }

    static List<Finding> losses(GraphFile file, GraphFormat format) throws IOException {
        return file.save(new ByteArrayOutputStream(), format, GraphOptions.defaults());
    }

    /** The findings have these codes in this order, and no others. */
    static void assertCodes(List<Finding> findings, Finding.Code... codes) {
        assertEquals(List.of(codes), findings.stream().map(Finding::code).toList(), findings.toString());
    }

    /** The one finding with this code. */
    static Finding only(List<Finding> findings, Finding.Code code) {
        List<Finding> found =
                findings.stream().filter(finding -> finding.code().equals(code)).toList();
        assertEquals(1, found.size(), findings.toString());
        return found.getFirst();
    }

    static void assertAdvises(Finding finding, String method) {
        assertTrue(
                finding.settings().stream().anyMatch(setting -> setting.method().equals(method)), finding.toString());
    }

    static void assertRefused(String text, String... phrases) {
        assertMentions(assertThrows(InputException.class, () -> read(text)).getMessage(), phrases);
    }

    static void assertMentions(Object message, String... phrases) {
        for (String phrase : phrases) {
            assertTrue(message.toString().contains(phrase), () -> "no '" + phrase + "' in: " + message);
        }
    }
}
