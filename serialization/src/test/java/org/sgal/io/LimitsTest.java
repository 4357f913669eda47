package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Graphs.assertRefused;

import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input past a limit is refused after a bounded part of it was read. */
class LimitsTest {
    private static final int MOST_READ = 5 << 20;

    /** A start, and then one piece for ever. */
    private static final class Endless extends InputStream {
        private final byte[] start;
        private final byte[] piece;
        private int served;

        Endless(String start, String piece) {
            this.start = start.getBytes(UTF_8);
            this.piece = piece.getBytes(UTF_8);
        }

        @Override
        public int read() {
            assertTrue(++served <= MOST_READ, "the reader went on past its limit");
            return served <= start.length ? start[served - 1] : piece[(served - 1 - start.length) % piece.length];
        }

        @Override
        public int read(byte[] bytes, int offset, int length) {
            int count = Math.min(length, 1 << 16);
            for (int i = 0; i < count; i++) bytes[offset + i] = (byte) read();
            return count;
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            VERTEX_SE2 0|' 1'|4 MiB
            '# '|x|4 MiB
            '{"variables": [{"frame": '|[|nest deeper
            '{"variables": [{"frame": '|'{"a":'|nest deeper
            '{"summary": {"status": "'|x|4 MiB
            '{'|' '|4 MiB
            'variables { vector {'|' values: 1'|4 MiB
            'variables {'|' frame {'|nest deeper
            """)
    void anEndlessGraphIsRefused(String start, String piece, String limit) {
        assertMentions(
                assertThrows(
                        InputException.class,
                        () -> GraphFile.read(new Endless(start, piece), "in", GraphOptions.defaults())),
                "in:1:",
                limit);
    }

    @Test
    void anEndlessRowOfALogIsRefused() {
        assertMentions(
                assertThrows(
                        InputException.class,
                        () -> SensorLog.read(new Endless("1", ",1"), "in", LogOptions.defaults())),
                "4 MiB");
    }

    @Test
    void aLengthOf2GiBInATinyFileIsRefused() {
        for (int tag : new int[] {0x22, 0x7a}) {
            byte[] bytes = {0x0a, 2, 8, 1, (byte) tag, -1, -1, -1, -1, 7, 0};
            assertMentions(assertThrows(InputException.class, () -> Graphs.read(bytes)), "record 2", "2147483647");
        }
    }

    @Test
    void dimensionsAndNumbersHaveLimits() throws IOException {
        String vector = "variables { vector { " + "values: 1 ".repeat(256);
        assertEquals(1, Graphs.read(vector + "} }").values().size());
        assertRefused(vector + "values: 1 } }", "257", "256");
        assertRefused("noise_models { " + "sigmas: 1 ".repeat(50_000) + "}", "50000", "256");
        assertRefused("VERTEX_XY 0 0 0." + "1".repeat(2000), "field 4");
        assertRefused("{\"variables\": [{\"key\": 1e999999999}]}", "out of range");
    }
}
