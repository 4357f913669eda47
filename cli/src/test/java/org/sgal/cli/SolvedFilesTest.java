package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.cli.Run.sgal;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.graph.Key;
import org.sgal.io.GraphFile;
import org.sgal.lie.SGal3;

/** What the readers and writers promise of a whole solve. */
class SolvedFilesTest {
    private static final double EAST = 458_074, NORTH = 5_429_380;

    @TempDir
    Path folder;

    private Path sphere;

    @BeforeEach
    void simulate() {
        sphere = folder.resolve("sphere.g2o");
        sgal("simulate", "sphere", "--variables", 64, "-o", sphere).exits(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "file"})
    void aGraphAtUtmCoordinatesAndTodaysDateGivesTheMovedSolution(String start) throws IOException {
        List<String> moved = new ArrayList<>();
        for (String line : Files.readAllLines(sphere)) {
            String[] cells = line.split(" ", -1);
            if (cells[0].equals("VERTEX_SGAL3")) {
                cells[2] = plus(cells[2], EAST);
                cells[3] = plus(cells[3], NORTH);
                cells[12] = plus(cells[12], 1.7e9);
            }
            moved.add(String.join(" ", cells));
        }
        GraphFile here = solve(sphere, "here.pb", start);
        GraphFile there = solve(Files.write(folder.resolve("moved.g2o"), moved), "there.pb", start);
        assertEquals(1, chi2(there) / chi2(here), 1e-8);
        long later = there.graph().epochNanos() - here.graph().epochNanos() - 1_700_000_000_000_000_000L;
        for (Key<?> key : here.values().keys()) {
            double[] back = ((SGal3) there.values().get(key)).toArray();
            back[0] -= EAST;
            back[1] -= NORTH;
            back[10] += 1e-9 * later;
            assertArrayEquals(((SGal3) here.values().get(key)).toArray(), back, 1e-7);
        }
    }

    @Test
    void shuffledLinesAndEdgesAloneGiveTheSameOptimum() throws IOException {
        double expected = chi2(solve(sphere, "a.pb", "file"));
        List<String> lines = new ArrayList<>(Files.readAllLines(sphere));
        Collections.shuffle(lines, new Random(1));
        assertEquals(1, chi2(solve(Files.write(sphere, lines), "b.pb", "file")) / expected, 1e-6);
        lines.removeIf(line -> !line.startsWith("EDGE"));
        assertEquals(1, chi2(solve(Files.write(sphere, lines), "c.pb", "file")) / expected, 1e-5);
    }

    @Test
    void anUnknownFieldSurvivesASolveInPlace() throws IOException {
        Path file = folder.resolve("graph.pb");
        sgal("convert", sphere, file).exits(0);
        String field15 = "\172\5hello";
        Files.writeString(file, field15, StandardOpenOption.APPEND);
        assertEquals(
                "converged",
                solve(file, "graph.pb", "auto").summary().orElseThrow().status());
        assertTrue(Files.readString(file, StandardCharsets.ISO_8859_1).contains(field15));
    }

    private GraphFile solve(Path input, String output, String start) throws IOException {
        sgal("solve", input, "-o", folder.resolve(output), "--init", start).exits(0);
        return GraphFile.read(folder.resolve(output));
    }

    private static double chi2(GraphFile file) {
        return file.graph().chi2(file.values());
    }

    private static String plus(String number, double shift) {
        return new BigDecimal(number).add(BigDecimal.valueOf(shift)).toPlainString();
    }
}
