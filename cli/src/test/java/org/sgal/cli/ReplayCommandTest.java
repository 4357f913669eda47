package org.sgal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sgal.graph.Key;
import org.sgal.io.GraphFile;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;

class ReplayCommandTest {
    @TempDir
    Path folder;

    @Test
    void itEndsAtTheOptimumAndKeepsEachFrameAsItWasWhenNew() throws IOException {
        Path input = Graphs.write(folder.resolve("line.g2o"), Graphs.LINE),
                output = folder.resolve("last.pb"),
                live = folder.resolve("live.tum");
        JsonObject json = Run.sgal("replay", input, "-o", output, "--live", live, "--threads", 1, "--json")
                .exits(0)
                .json();
        assertEquals(
                Set.of(
                        "input",
                        "status",
                        "steps",
                        "final_chi2",
                        "solve_seconds",
                        "step_seconds",
                        "warnings",
                        "findings"),
                json.keySet());
        assertEquals(
                Set.of("median", "p99", "max"),
                json.getAsJsonObject("step_seconds").keySet());
        assertEquals(3, json.get("steps").getAsInt());
        assertEquals(Graphs.LINE_CHI2, json.get("final_chi2").getAsDouble(), 1e-9);
        assertEquals(
                1.1,
                GraphFile.read(output)
                        .values()
                        .get(Key.of(1, SGal3.GROUP))
                        .position()
                        .x(),
                1e-9);
        Trajectory path = (Trajectory) SensorLog.read(live);
        assertEquals(1, path.pose(1).position().x(), 1e-9);
        assertEquals(2.2, path.pose(2).position().x(), 1e-9);
    }

    @Test
    void aWindowTellsOfTheClosuresThatItMisses() throws IOException {
        Path input = Graphs.write(folder.resolve("laps.g2o"), Graphs.laps(20)), output = folder.resolve("last.pb");
        Run run =
                Run.sgal("replay", input, "--window", 5, "-o", output, "--json").exits(0);
        assertTrue(run.err().contains("left out 20 factors"), run.err());
        GraphFile last = GraphFile.read(output);
        assertEquals(40, last.values().size());
        assertEquals(
                last.graph().chi2(last.values()), run.json().get("final_chi2").getAsDouble(), 1e-9);
    }

    @Test
    void aLagFindsTheClockOfTheExample() {
        Run run = Run.sgal("replay", "../examples/two-clocks.pb", "--lag", 3).exits(0);
        assertTrue(run.out().matches("(?s).*c0 = 0\\.(249|250).*"), run.out());
    }

    @Test
    void badUsageIsRefusedBeforeAnythingIsWritten() throws IOException {
        Path input = Graphs.write(folder.resolve("line.g2o"), Graphs.LINE), output = folder.resolve("last.pb");
        Path notes = Graphs.write(folder.resolve("notes.txt"), "my notes");
        for (List<Object> flags : List.<List<Object>>of(
                List.of("--window", 1),
                List.of("--lag", "NaN"),
                List.of("--lag", 1, "--window", 5),
                List.of("--live", notes),
                List.of("--live", folder.resolve("live.png")),
                List.of("--live", folder.resolve("live.tum"), "--body", "q"))) {
            Run.sgal(Stream.concat(Stream.of("replay", input, "-o", output), flags.stream())
                            .toArray())
                    .exits(2);
        }
        assertFalse(Files.exists(output));
        assertEquals("my notes", Files.readString(notes, UTF_8));
        assertEquals(
                "error",
                Run.sgal("replay", folder.resolve("none.g2o"), "--json")
                        .exits(2)
                        .json()
                        .get("status")
                        .getAsString());
    }

    @Test
    void theReportDrawsBothPathsAndTheSteps() throws IOException, InterruptedException {
        Browser.executable();
        Path page = folder.resolve("replay.html");
        Run.sgal("replay", Graphs.write(folder.resolve("laps.g2o"), Graphs.laps(20)), "--report", page)
                .exits(0);
        Browser shown = Browser.open(page);
        assertEquals(4, shown.plots());
        assertTrue(Browser.bluePixels(shown.screenshot()) > 500);
    }
}
