package org.sgal.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * What a test needs beyond a JDK. Without it the test is skipped, or fails when CI=true. Both happen by throwing, so
 * ask outside {@code assertThrows} and static initializers.
 */
public final class Prerequisites {
    private Prerequisites() {}

    /** The absolute path of a program on the PATH, such as {@code chromium}. */
    public static String program(String name) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name).toAbsolutePath())
                .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
                .map(Path::toString)
                .findFirst()
                .orElseGet(() -> missing(name + " is not on the PATH"));
    }

    /** For any other need, such as a Python module. */
    public static void require(boolean present, String whatIsMissing) {
        if (!present) missing(whatIsMissing);
    }

    private static String missing(String message) {
        return "true".equals(System.getenv("CI")) ? fail(message) : abort(message);
    }
}
