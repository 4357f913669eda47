package org.sgal.testing;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/**
 * Prints each skipped test with its reason, and lists it for {@code .ci/rerun-skipped}. Surefire's own reports leave out
 * a test that is skipped in its {@code @MethodSource} or {@code @TestFactory}.
 */
public final class SkippedTests implements TestExecutionListener {
    private static final Path LIST = Path.of("target", "skipped-tests.txt");

    @Override
    public void executionSkipped(TestIdentifier test, String reason) {
        record(test, reason);
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
            record(test, result.getThrowable().map(Throwable::getMessage).orElse("no reason given"));
        }
    }

    private static synchronized void record(TestIdentifier test, String reason) {
        String name = name(test);
        System.out.println("Skipped " + name + ": " + reason);
        try {
            Files.createDirectories(LIST.getParent());
            Files.writeString(LIST, name + "\n", CREATE, APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As Surefire's -Dtest takes it. */
    private static String name(TestIdentifier test) {
        TestSource source = test.getSource().orElse(null);
        if (source instanceof MethodSource method) return method.getClassName() + "#" + method.getMethodName();
        return source instanceof ClassSource type ? type.getClassName() : test.getUniqueId();
    }
}
