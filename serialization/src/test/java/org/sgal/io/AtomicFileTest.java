package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sgal.io.Graphs.assertMentions;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.io.internal.text.Source;

@EnabledOnOs({OS.LINUX, OS.MAC})
class AtomicFileTest {
    @TempDir
    Path folder;

    private Path target;

    /** Writes a megabyte, says so, and waits in the middle of the write until its input ends. */
    static final class SlowWriter {
        public static void main(String[] args) throws IOException {
            AtomicFile.write(Path.of(args[0]), out -> {
                out.write(new byte[1 << 20]);
                System.out.println("writing");
                while (System.in.read() >= 0) out.write(0);
            });
        }

        private SlowWriter() {}
    }

    @BeforeEach
    void writeTheOldFile() throws IOException {
        target = Files.writeString(folder.resolve("graph.g2o"), "old");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 65535, 65536, 65537, 1 << 20})
    void aFailureAfterAnyByteLeavesTheOldFileAndNoOther(int bytes) throws IOException {
        for (Throwable failure :
                List.of(new IOException("No space left"), new IllegalStateException(), new OutOfMemoryError())) {
            assertThrows(
                    failure.getClass(),
                    () -> AtomicFile.write(target, out -> {
                        out.write(new byte[bytes]);
                        if (failure instanceof IOException checked) throw checked;
                        if (failure instanceof Error error) throw error;
                        throw (RuntimeException) failure;
                    }));
            assertOnlyTheOldFile();
        }
    }

    @Test
    void aDiskThatTakesNoMoreLeavesTheOldFile() throws Exception {
        Process writer = start("sh", "-c", "ulimit -f 64 && exec \"$@\"", "sh");
        writer.getOutputStream().close();
        assertMentions(
                new String(writer.getErrorStream().readAllBytes(), UTF_8), "cannot be written", "nothing was replaced");
        assertEquals(1, writer.waitFor());
        assertOnlyTheOldFile();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSignalInTheMiddleLeavesTheOldFile(boolean kill) throws Exception {
        Process writer = start();
        try {
            assertEquals("writing", writer.inputReader().readLine());
            // Through the handle, which unlike the process leaves the writer's input open.
            assertTrue(
                    kill
                            ? writer.toHandle().destroyForcibly()
                            : writer.toHandle().destroy());
            writer.waitFor();
        } finally {
            writer.destroyForcibly();
        }
        assertEquals("old", Files.readString(target));
        if (!kill) assertOnlyTheOldFile();
    }

    @Test
    void aLinkIsFollowedAndPermissionsAreKept() throws IOException {
        Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), target.getFileName());
        AtomicFile.writeString(link, "new");
        assertTrue(Files.isSymbolicLink(link));
        assertEquals("new", Files.readString(target));
        assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(target)));
    }

    @Test
    void aFullDeviceIsAnErrorAndStaysADevice() throws IOException {
        Path full = Path.of("/dev/full");
        assumeTrue(Files.exists(full));
        assertMentions(
                assertThrows(IOException.class, () -> AtomicFile.writeString(full, "x")),
                "/dev/full",
                "cannot be written");
        assertTrue(!Files.isRegularFile(full));
    }

    @Test
    void aBadTargetIsKnownBeforeTheWork() throws IOException {
        assertMentions(
                assertThrows(IOException.class, () -> GraphFile.checkWritable(folder.resolve("no/a.pb"))), "no folder");
        assertMentions(
                assertThrows(IOException.class, () -> GraphFile.checkWritable(folder.resolve("a.doc"))), ".txtpb");
        assertMentions(assertThrows(IOException.class, () -> AtomicFile.checkWritable(folder)), "is a folder");
        GraphFile.checkWritable(folder.resolve("A.PB.GZ"));
        assertOnlyTheOldFile();
    }

    private Process start(String... prefix) throws IOException {
        List<String> command = new ArrayList<>(List.of(prefix));
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                SlowWriter.class.getName(),
                target.toString()));
        return new ProcessBuilder(command).start();
    }

    private void assertOnlyTheOldFile() throws IOException {
        assertEquals("old", Files.readString(target));
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(List.of(target), files.toList());
        }
    }

    @Test
    void gzipOfVeryRegularDataCanBeReadBack() throws IOException {
        byte[] regular = new byte[24 << 20];
        Arrays.fill(regular, (byte) '0');
        Path file = folder.resolve("zeros.gz");
        AtomicFile.write(file, out -> out.write(regular));
        try (InputStream in = Files.newInputStream(file);
                var source = new Source(in, "zeros.gz")) {
            assertEquals(-1, Arrays.mismatch(regular, source.stream().readAllBytes()));
        }
    }
}
