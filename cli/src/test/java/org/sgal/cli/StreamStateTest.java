package org.sgal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.io.GraphFile;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/** {@code stream --state} loses neither the file that it was given nor an update that it accepted. */
class StreamStateTest {
    @TempDir
    Path folder;

    private Path state;

    @BeforeEach
    void nameTheState() {
        state = folder.resolve("state.pb");
    }

    /** Planar poses in a row, the first of them fixed. */
    private static String steps(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(k -> "{'variables': [{'key': " + k + ", 'frame': {'time': " + k + "}, 'kind': 'PLANAR_POSE'"
                        + (k == 0 ? ", 'fixed': true}]}\n" : "}], 'factors': [" + edge(k, 1) + "]}\n"))
                .collect(Collectors.joining())
                .replace('\'', '"');
    }

    private static String edge(int to, double length) {
        return "{'keys': [" + (to - 1) + ", " + to
                + "], 'noise': {'sigmas': [1, 1, 1]}, 'relative_pose': {'planar': true, 'pose': {'position': {'x': "
                + length + "}}}}";
    }

    private Run stream(String updates, Object... flags) {
        return Run.withInput(
                updates.replace('\'', '"').getBytes(UTF_8),
                Stream.concat(Stream.of("stream", "--json", "--state", state), Stream.of(flags))
                        .toArray());
    }

    private void assertRefusedAndKept(Object... flags) throws IOException {
        byte[] before = Files.readAllBytes(state);
        Run run = stream("{}", flags).exits(2);
        assertTrue(run.err().contains("would replace"), run.err());
        assertEquals("", run.out());
        assertArrayEquals(before, Files.readAllBytes(state));
    }

    private int savedVariables() throws IOException {
        return GraphFile.read(state).values().size();
    }

    @Test
    void aWindowShortensAUsersGraphOnlyOnRequest() throws IOException {
        Run.sgal("simulate", "two-clocks", "-o", state).exits(0);
        assertRefusedAndKept("--lag", 2);
        assertRefusedAndKept("--window", 1000);
        stream("").exits(0);
        assertEquals(101, savedVariables());
        assertRefusedAndKept("--lag", 2);
        stream("", "--lag", 2, "--trim-state").exits(0);
        assertTrue(savedVariables() < 101);
        stream("", "--lag", 2).exits(0);
    }

    @Test
    void theStateSaysWhetherItHadAWindow() throws IOException {
        // Nothing has left yet, so the content alone does not show the window.
        stream(steps(0, 2), "--window", 3).exits(0);
        stream(steps(2, 3), "--window", 3).exits(0);
        stream("", "--window", 2).exits(0);
        stream(steps(3, 8), "--window", 3).exits(0);
        assertEquals(3, savedVariables());
        // This one holds a marginal prior, but is no window.
        stream(steps(8, 20)).exits(0);
        assertRefusedAndKept("--window", 3);
    }

    @Test
    void contentThatReadingDropsIsNotSavedAway() throws IOException {
        state = Graphs.write(
                folder.resolve("map.txtpb"), "variables { frame {} }\nnoise_models { information: [1, 2, 1] }");
        assertRefusedAndKept();
    }

    @Test
    void aStateThatDoesNotRecordItsWindowContinuesWithOneThatHoldsIt() throws IOException {
        state = folder.resolve("state.txtpb");
        stream(steps(0, 4)).exits(0);
        assertRefusedAndKept("--window", 5);
        // Release 5ef3f37 saved this, both without a window and with one that was not full.
        Files.writeString(state, Files.readString(state).replace("windowed: false", ""));
        assertRefusedAndKept("--window", 3);
        stream(steps(4, 9), "--window", 5).exits(0);
        assertEquals(5, savedVariables());
    }

    @Test
    void aStateThatIsSolvedOrConvertedKeepsItsNumberingAndItsWindow() throws IOException {
        stream("{'noise_models': [{'sigmas': [7, 7, 7]}]}\n" + steps(0, 8), "--window", 3)
                .exits(0);
        Run.sgal("solve", state, "-o", state).exits(0);
        Path binary = state;
        state = folder.resolve("state.json");
        assertEquals(
                List.of(),
                Run.codes(Run.sgal("convert", binary, state, "--json").exits(0).json()));
        // Factor 6 joins poses 6 and 7. Its replacement is longer, and takes the stream's first noise model.
        String edge = edge(7, 2).replace("'noise': {'sigmas': [1, 1, 1]}", "'noise_index': 0");
        JsonObject answer = stream("{'remove': [6], 'factors': [" + edge + "], 'report': [7]}", "--window", 3)
                .exits(0)
                .json();
        assertClose(JsonParser.parseString("[{frame: {position: {x: 8}}}]"), answer.get("variables"), 1e-6);
        assertEquals(
                1.0 / 49,
                GraphFile.read(state).graph().factors().getLast().noise().information(0, 0),
                1e-12);
        assertTrue(Run.codes(Run.sgal("convert", state, folder.resolve("state.g2o"), "--json")
                        .exits(0)
                        .json())
                .contains("stream_state_dropped"));
    }

    @Test
    void twoStreamsOnOneStateLoseNeitherResult() throws IOException {
        stream(steps(0, 2)).exits(0);
        InputStream secondStream = new InputStream() {
            @Override
            public int read() {
                return -1;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                if (savedVariables() == 2) stream(steps(2, 7)).exits(0);
                return -1;
            }
        };
        var updates =
                new SequenceInputStream(new ByteArrayInputStream(steps(2, 4).getBytes(UTF_8)), secondStream);
        var terminal = new Terminal(updates, OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), 80);
        assertEquals(ExitCode.BAD_INPUT, Main.run(terminal, "stream", "--json", "--state", state.toString()));
        assertEquals(7, savedVariables());
        try (var conflicts = Files.newDirectoryStream(folder, "conflict-*-state.pb")) {
            state = conflicts.iterator().next();
        }
        assertEquals(4, savedVariables());
    }

    @Test
    void aStateThatCannotBeWrittenStopsTheStreamBeforeItsFirstAnswer() {
        for (String name : List.of("missing/state.pb", "state.g2o", "long".repeat(80) + ".pb")) {
            state = folder.resolve(name);
            assertEquals("", stream(steps(0, 2)).exits(2).out());
        }
    }

    @Test
    void estimatesPastTheLimitOnInputsAreResumed() {
        String vector =
                "{'variables': [{'key': 1, 'vector': {'values': [1e40]}}, {'key': 2, 'frame': {'position': {'x': 1e40}}, 'kind': 'POINT', 'fixed': true},"
                        + " {'key': 3, 'frame': {'position': {'x': 1e40}}, 'kind': 'POINT'}],"
                        + " 'factors': [{'keys': [2, 3], 'noise': {'sigmas': [1, 1, 1]}, 'landmark': {'position': {'x': 1e40}}}]}";
        assertEquals("ok", stream(vector).exits(0).json().get("status").getAsString());
        JsonObject point = stream("{'report': [3]}")
                .exits(0)
                .json()
                .getAsJsonArray("variables")
                .get(0)
                .getAsJsonObject();
        assertEquals(
                2e40,
                point.getAsJsonObject("frame")
                        .getAsJsonObject("position")
                        .get("x")
                        .getAsDouble(),
                1e30);
    }

    @Test
    void rolesAndHeldEntriesActAndAreSaved() throws IOException {
        JsonObject answer = stream("{'variables': [{'key': 1, 'vector': {'values': [1, 2]}, 'held_entries': [0]},"
                        + " {'key': 2, 'frame': {}, 'kind': 'POSE', 'role': 'LANDMARK', 'fixed': true}],"
                        + " 'factors': [{'keys': [1], 'noise': {'information': [1, 0, 1]}, 'vector_prior': {'values': [5, 6]}}],"
                        + " 'noise_models': [{'information': [1, 2, 1]}]}")
                .exits(0)
                .json();
        assertEquals(List.of("information_clamped"), Run.codes(answer));
        Values saved = GraphFile.read(state).values();
        Key<RealVector> vector = Key.of(1, RealVector.SPACE);
        assertArrayEquals(new double[] {1, 6}, saved.get(vector).toArray(), 1e-9);
        assertArrayEquals(new int[] {0}, saved.heldEntries(vector));
        assertEquals(Role.LANDMARK, saved.role(Key.of(2, SGal3.GROUP)));
    }

    private ProcessBuilder process(String heap) {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx" + heap,
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "stream",
                        "--json",
                        "--state",
                        state.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
    }

    private List<String> statusesInASmallHeap(String updates) throws Exception {
        Process process = process("40m")
                .redirectInput(
                        Files.writeString(folder.resolve("updates"), updates).toFile())
                .start();
        List<String> statuses = process.inputReader(UTF_8)
                .lines()
                .map(line -> JsonParser.parseString(line)
                        .getAsJsonObject()
                        .get("status")
                        .getAsString())
                .toList();
        assertEquals(0, process.waitFor());
        return statuses;
    }

    @Test
    @Timeout(300)
    void whatWouldOutgrowTheHeapIsRefusedAndTheRestIsResumedInThatHeap() throws Exception {
        List<String> statuses = statusesInASmallHeap(steps(0, 12_000));
        int accepted = statuses.indexOf("error");
        assertTrue(accepted > 100, "accepted " + accepted);
        assertEquals(12_000, statuses.size());
        assertEquals(accepted, savedVariables());
        assertEquals(List.of("ok"), statusesInASmallHeap("{\"report\": [" + (accepted - 1) + "]}"));
    }

    @Test
    @Timeout(300)
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void aSignalSavesWhatWasAnswered() throws Exception {
        Process process = process("256m").start();
        process.getOutputStream().write(steps(0, 3).getBytes(UTF_8));
        process.getOutputStream().flush();
        assertEquals(3, process.inputReader(UTF_8).lines().limit(3).count());
        // Process.destroy would also close the input, which ends the stream in the usual way.
        process.toHandle().destroy();
        assertEquals(143, process.waitFor());
        assertEquals(3, savedVariables());
    }

    /**
     * Release 5ef3f37 saved each state after before.jsonl with {@code --lag 2.5}, and then gave answers.jsonl to
     * after.jsonl. There are a planar body with a landmark, and a body in space. Never change these files.
     */
    @ParameterizedTest
    @ValueSource(strings = {"state.pb", "state.json", "state.txtpb"})
    void aStateOfVersion2IsContinued(String name) throws IOException {
        state = Files.write(folder.resolve(name), sample(name));
        List<JsonObject> answers =
                stream(text("after.jsonl"), "--lag", 2.5).exits(0).lines();
        assertClose(
                text("answers.jsonl")
                        .lines()
                        .map(line -> JsonParser.parseString(line).getAsJsonObject())
                        .toList(),
                answers);
        // A batch solve marginalizes nothing, so this does not depend on what the stored priors mean.
        state = folder.resolve("whole.pb");
        stream(text("before.jsonl") + text("after.jsonl")).exits(0);
        JsonObject batch = Run.sgal("solve", state, "--marginals", "x11,b11,l0", "--json")
                .exits(0)
                .json()
                .getAsJsonObject("marginals");
        JsonArray last = answers.getLast().getAsJsonArray("marginals");
        int index = 0;
        for (String key : List.of("x11", "b11", "l0")) {
            var entries = new JsonArray();
            batch.getAsJsonArray(key).forEach(row -> entries.addAll(row.getAsJsonArray()));
            // A window linearizes its priors at earlier estimates, which changes a covariance here by up to 4 %.
            double largest = entries.asList().stream()
                    .mapToDouble(JsonElement::getAsDouble)
                    .max()
                    .orElseThrow();
            assertClose(entries, last.get(index++).getAsJsonObject().get("covariance"), 0.05 * largest);
        }
    }

    private static void assertClose(List<JsonObject> expected, List<JsonObject> actual) {
        assertEquals(expected.size(), actual.size());
        for (int k = 0; k < expected.size(); k++) {
            assertEquals(
                    "ok",
                    actual.get(k).get("status").getAsString(),
                    actual.get(k).toString());
            assertClose(expected.get(k).get("variables"), actual.get(k).get("variables"), 2e-3);
            // Covariances depend on when variables are relinearized, which releases may change. They are 0.01 to 0.3
            // here.
            assertClose(expected.get(k).get("marginals"), actual.get(k).get("marginals"), 5e-4);
        }
    }

    /** ProtoJSON omits zeros, so a missing member counts as zero. */
    private static void assertClose(JsonElement expected, JsonElement actual, double tolerance) {
        if (expected.isJsonArray()) {
            assertEquals(
                    expected.getAsJsonArray().size(), actual.getAsJsonArray().size());
            for (int k = 0; k < expected.getAsJsonArray().size(); k++)
                assertClose(
                        expected.getAsJsonArray().get(k),
                        actual.getAsJsonArray().get(k),
                        tolerance);
        } else if (expected.isJsonObject()) {
            for (var member : expected.getAsJsonObject().entrySet()) {
                JsonElement other = actual.getAsJsonObject().get(member.getKey());
                assertClose(member.getValue(), other == null ? JsonParser.parseString("0") : other, tolerance);
            }
        } else if (expected.getAsJsonPrimitive().isNumber()) {
            assertEquals(expected.getAsDouble(), actual.getAsDouble(), tolerance);
        } else {
            assertEquals(expected, actual);
        }
    }

    private static String text(String name) throws IOException {
        return new String(sample(name), UTF_8);
    }

    private static byte[] sample(String name) throws IOException {
        try (InputStream in = StreamStateTest.class.getResourceAsStream("release-5ef3f37/" + name)) {
            return in.readAllBytes();
        }
    }
}
