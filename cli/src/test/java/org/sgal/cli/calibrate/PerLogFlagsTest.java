package org.sgal.cli.calibrate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sgal.cli.console.UsageException;
import org.sgal.io.LogOptions;
import picocli.CommandLine;

class PerLogFlagsTest {
    @TempDir
    Path folder;

    private List<Path> logs;

    @BeforeEach
    void makeLogs() throws IOException {
        logs = Stream.of("a/poses.csv", "b/poses.csv", "rate=20/camera.csv")
                .map(folder::resolve)
                .toList();
        for (Path log : logs) {
            Files.createDirectories(log.getParent());
            Files.createFile(log);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"--columns|t,q,p", "--time-unit|ms", "--times|stamps.txt", "--quaternion|wxyz"})
    void aValueReachesOnlyTheLogThatIsNamed(String flag, String value) {
        Path camera = logs.get(2);
        for (Object name : List.of(camera, "camera.csv", "rate=20/camera.csv", folder + "/a/../rate=20/camera.csv")) {
            assertEquals(List.of(false, false, true), areSet(flag, name + "=" + value), name.toString());
        }
        assertEquals(List.of(true, false, false), areSet(flag, "a/poses.csv=" + value));
        assertRefused("names several logs", flag, "poses.csv=" + value);
        assertRefused("'camra.csv' is none of the logs", flag, "camra.csv=" + value);
    }

    @Test
    void aFileOfStampsMayHaveAnEqualsSignInItsName() throws IOException {
        Path stamps = Files.createFile(folder.resolve("rate=20/times.txt"));
        assertEquals(
                Optional.of(stamps),
                options("--times", stamps.toString()).get(0).times());
        assertEquals(List.of(false, false, true), areSet("--times", "camera.csv=" + stamps));
    }

    private void assertRefused(String cause, String... arguments) {
        String message =
                assertThrows(UsageException.class, () -> options(arguments)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    private List<Boolean> areSet(String... arguments) {
        return options(arguments).stream()
                .map(log -> Stream.of(log.columns(), log.timeUnit(), log.times(), log.reading())
                        .anyMatch(Optional::isPresent))
                .toList();
    }

    private List<LogOptions> options(String... arguments) {
        return CommandLine.populateCommand(new PerLogFlags(), arguments).options(logs);
    }
}
