package org.sgal.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.graph.Finding;

class OutputTest {
    @ParameterizedTest
    @CsvSource({"464.14511,464.145", "0,0", "-0.00012,-0.00012", "1.5e-9,1.5e-9", "1200,1200", "2.5e13,2.5e13"})
    void roundsToSignificantDigits(double value, String expected) {
        assertEquals(expected, Text.significant(value, 6));
    }

    @Test
    void jsonIsOneValidLine() {
        var json = new Json()
                .put("input", Path.of("a/\"b\"\n.g2o"))
                .put("chi2", Double.NaN)
                .put("rows", new DMatrixRMaj(new double[][] {{1, 2}, {3, 4}}))
                .put("list", List.of(new Json().put("n", 1)));
        assertEquals(
                "{\"input\":\"a/\\\"b\\\"\\n.g2o\",\"chi2\":null,\"rows\":[[1.0,2.0],[3.0,4.0]],\"list\":[{\"n\":1}]}",
                json.toString());
    }

    @Test
    void aFileNameCannotDriveTheTerminal() {
        var err = new ByteArrayOutputStream();
        new Terminal(new ByteArrayOutputStream(), err, 0)
                .warn(Finding.of(CommandCode.FLAG_IGNORED, "a\033[2J\nerror:\t\u009b\u202e.g2o"));
        assertEquals("warning: a\\x1b[2J\\x0aerror:\\x09\\x9b\\x202e.g2o\n", err.toString(UTF_8));
        assertEquals(
                "{\"name\":\"\\u001b\\u009b\"}",
                new Json().put("name", "\033\u009b").toString());
    }

    @Test
    @Timeout(60)
    void slowWorkOnATerminalShowsABarThatLeavesNoTrace() throws InterruptedException {
        var err = new ByteArrayOutputStream();
        try (Progress progress = new Terminal(new ByteArrayOutputStream(), err, 80).progress("Solving", 4)) {
            progress.step("");
            while (!err.toString(UTF_8).contains("1/4")) {
                Thread.sleep(20);
            }
        }
        assertTrue(err.toString(UTF_8).endsWith("\r\033[K"));
    }

    @Test
    void aBugIsWorseThanBadInputWhichIsWorseThanDoubt() {
        assertEquals(3, ExitCode.OK.worst(ExitCode.DOUBTFUL).value());
        assertEquals(2, ExitCode.BAD_INPUT.worst(ExitCode.DOUBTFUL).value());
        assertEquals(1, ExitCode.BAD_INPUT.worst(ExitCode.BUG).value());
    }
}
