package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchTest {
    @TempDir
    Path folder;

    private Path in;
    private Path out;

    @BeforeEach
    void nameFolders() {
        in = folder.resolve("in");
        out = folder.resolve("out");
    }

    private void fill(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            Graphs.write(in.resolve((100 + i) + ".g2o"), Graphs.laps(20 + i));
        }
    }

    private static List<String> files(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(file -> Files.isRegularFile(file) && !file.endsWith(".sgal-journal"))
                    .map(file -> root.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    private static List<String> column(Run run, String key) {
        return run.lines().stream().map(line -> line.get(key).getAsString()).toList();
    }

    @Test
    void oneBadFileFailsAloneAndLinesKeepTheirOrder() throws IOException {
        Graphs.write(in.resolve("a.g2o"), Graphs.laps(500));
        Graphs.write(in.resolve("b.g2o"), "nonsense\n");
        Graphs.write(in.resolve("deep/c.G2O"), Graphs.LINE);
        Graphs.write(in.resolve("notes.md"), "no graph");
        Run run = sgal("solve", in, folder.resolve("missing.pb"), "-o", out, "--json", "--jobs", 3)
                .exits(2);
        assertEquals(List.of("converged", "error", "converged", "error"), column(run, "status"));
        assertEquals(in.resolve("a.g2o").toString(), column(run, "input").get(0));
        assertEquals(List.of("a.g2o", "deep/c.G2O"), files(out));
        assertTrue(run.err().contains("notes.md"), run.err());
    }

    @Test
    void equalNamesGetDifferentOutputs() throws IOException {
        Path first = Graphs.write(in.resolve("monday/map.g2o"), Graphs.LINE);
        Path second = Graphs.write(in.resolve("tuesday/map.g2o"), Graphs.laps(10));
        Path third = Graphs.write(in.resolve("tuesday/MAP.g2o"), Graphs.laps(12));
        sgal("solve", first, second, third, "-o", out).exits(0);
        assertEquals(List.of("monday/map.g2o", "tuesday/2-MAP.g2o", "tuesday/map.g2o"), files(out));
        assertEquals(List.of("3", "24", "20"), column(sgal("solve", out, "--json"), "variables"));
    }

    @Test
    void anOutputNeverReplacesAnotherInput() throws IOException {
        Path first = Graphs.write(in.resolve("map.g2o"), Graphs.laps(10));
        Path second = Graphs.write(in.resolve("old/map.g2o"), Graphs.LINE);
        assertTrue(sgal("solve", first, second, "-o", in.resolve("old"))
                .exits(2)
                .err()
                .contains("would replace"));
        assertEquals(Graphs.LINE, Files.readString(second));
    }

    @Test
    void resultsInsideTheInputFolderAreNotInputs() throws IOException {
        fill(2);
        for (int run = 0; run < 2; run++) {
            assertEquals(
                    2,
                    sgal("solve", in, "-o", in.resolve("solved"), "--json")
                            .exits(0)
                            .lines()
                            .size());
        }
    }

    @Test
    void refusesAnEmptyFolderAndAFileForAFolder() throws IOException {
        assertTrue(sgal("solve", folder).exits(2).err().contains("no graph file"));
        fill(2);
        assertTrue(sgal("solve", in, "-o", in.resolve("100.g2o")).exits(2).err().contains("must be a folder"));
        sgal("solve", in, "-o", folder.resolve("all.pb")).exits(2);
    }

    @Test
    void resumeRepeatsOnlyWhatChanged() throws IOException {
        fill(5);
        Run first = sgal("solve", in, "-o", out, "--json").exits(0);
        assertEquals(
                first.out(),
                sgal("solve", in, "-o", out, "--json", "--resume").exits(0).out());

        Graphs.write(in.resolve("100.g2o"), Graphs.LINE);
        Files.delete(out.resolve("101.g2o"));
        Files.writeString(out.resolve("102.g2o"), "cut");
        Files.writeString(out.resolve(".sgal-journal"), "{\"state\":\"cut by a ki", StandardOpenOption.APPEND);
        assertTrue(sgal("solve", in, "-o", out, "--resume").exits(0).err().contains("Skipped 2 graphs"));
        assertTrue(sgal("solve", in, "-o", out, "--resume").exits(0).err().contains("Skipped 5 graphs"));
        assertFalse(sgal("solve", in, "-o", out, "--resume", "--loss", "huber")
                .exits(0)
                .err()
                .contains("Skipped"));
    }

    @Test
    void aKilledBatchResumesToTheSameFiles() throws Exception {
        fill(80);
        Path expected = folder.resolve("expected");
        sgal("solve", in, "-o", expected, "--jobs", 1).exits(0);
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "solve",
                        in.toString(),
                        "-o",
                        out.toString(),
                        "--json")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (var lines = process.inputReader()) {
            assertEquals(5, lines.lines().limit(5).count());
        } finally {
            process.destroyForcibly().waitFor();
        }
        Files.writeString(out.resolve(".sgal-1f.tmp"), "half a graph");
        Run resumed = sgal("solve", in, "-o", out, "--resume", "--json").exits(0);
        assertTrue(resumed.err().contains("Skipped"), resumed.err());
        assertEquals(80, resumed.lines().size());
        assertEquals(files(expected), files(out));
        for (String name : files(expected)) {
            assertEquals(-1, Files.mismatch(expected.resolve(name), out.resolve(name)), name);
        }
    }
}
