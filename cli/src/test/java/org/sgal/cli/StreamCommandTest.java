package org.sgal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Terminal;
import org.sgal.io.GraphFile;
import org.sgal.io.internal.schema.Schema;

class StreamCommandTest {
    private static final String START =
            "{'noise_models': [{'sigmas': [1, 1, 1]}], 'variables': [{'key': 0, 'frame': {}, 'kind': 'PLANAR_POSE', 'fixed': true}]}";

    @TempDir
    Path folder;

    private static String edge(int from, int to, double length) {
        return "{'keys': [" + from + ", " + to
                + "], 'noise_index': 0, 'relative_pose': {'planar': true, 'pose': {'position': {'x': " + length
                + "}}}}";
    }

    private static String frame(int key) {
        return "'variables': [{'key': " + key + ", 'frame': {'time': " + key + "}, 'kind': 'PLANAR_POSE'}]";
    }

    private static String step(int key) {
        return "{" + frame(key) + ", 'factors': [" + edge(key - 1, key, 1) + "], 'marginals': [" + key + "]}";
    }

    private static Run stream(List<String> updates, Object... flags) {
        byte[] input = String.join("\n", updates).replace('\'', '"').getBytes(UTF_8);
        return Run.withInput(
                input,
                Stream.concat(Stream.of("stream", "--json"), Stream.of(flags)).toArray());
    }

    private static JsonObject first(JsonObject answer, String list) {
        assertEquals("ok", answer.get("status").getAsString(), answer.toString());
        return answer.getAsJsonArray(list).get(0).getAsJsonObject();
    }

    private static double x(JsonObject answer) {
        return first(answer, "variables")
                .getAsJsonObject("frame")
                .getAsJsonObject("position")
                .get("x")
                .getAsDouble();
    }

    private static double variance(JsonObject answer) {
        return first(answer, "marginals").getAsJsonArray("covariance").get(0).getAsDouble();
    }

    private static Schema.Update message(String json) throws IOException {
        Schema.Update.Builder update = Schema.Update.newBuilder();
        JsonFormat.parser().merge(json.replace('\'', '"'), update);
        return update.build();
    }

    @Test
    void aClosureMovesTheEstimateUntilItIsRemoved() {
        List<JsonObject> answers = stream(List.of(
                        START,
                        step(1),
                        "",
                        step(2),
                        "{'factors': [" + edge(0, 2, 2.3) + "], 'report': [2], 'marginals': [2]}",
                        "{'remove': [2], 'report': [2]}"))
                .exits(0)
                .lines();
        assertEquals(5, answers.size());
        assertEquals(2, variance(answers.get(2)), 1e-9);
        assertEquals(2.2, x(answers.get(3)), 1e-9);
        assertEquals(2.0 / 3, variance(answers.get(3)), 0.01);
        assertEquals(2, x(answers.get(4)), 1e-9);
    }

    @Test
    void aRefusedUpdateChangesNothing() {
        Map<String, String> causes = new LinkedHashMap<>();
        causes.put("{" + frame(2) + ", 'factors': [" + edge(9, 2, 1) + "]}", "factors[0]: 9 was never added");
        causes.put(step(2).replace("1.0", "'NaN'"), "not a finite number");
        causes.put(step(2).replace("'marginals': [2]", "'report': [7]"), "report[0]: 7");
        causes.put(step(2).replace("'marginals': [2]", "'remove': [5]"), "factor 5 does not exist");
        causes.put(
                step(2).replace("'marginals': [2]", "'noise_models': [{'sigmas': [2, 2, 2]}]"),
                "count its first model as 1");
        causes.put(step(2).replace("'noise_index': 0", "'noise_index': 1"), "has 1 noise model");
        causes.put(step(2).replace("'marginals': [2]", "'header': {'epoch_nanos': 5}"), "epoch");
        causes.put(step(1), "has a value already");
        causes.put("{'factorz': []}", "factorz");
        causes.put("{} {}", "one line of JSON");
        causes.put("[".repeat(100_000), "nest deeper");
        List<String> updates = new ArrayList<>(List.of(START, step(1)));
        updates.addAll(causes.keySet());
        updates.addAll(List.of(step(2), "{'remove': [1]}"));
        Run run = stream(updates).exits(0);
        List<JsonObject> answers = run.lines();
        for (int k = 2; k < 2 + causes.size(); k++) {
            assertEquals("error", answers.get(k).get("status").getAsString(), updates.get(k));
            assertTrue(
                    answers.get(k).get("error").getAsString().contains(causes.get(updates.get(k))),
                    answers.get(k).toString());
        }
        List<JsonObject> clean =
                stream(List.of(START, step(1), step(2), "{'remove': [1]}")).lines();
        assertEquals(clean.subList(2, 4), answers.subList(answers.size() - 2, answers.size()));
        assertTrue(run.err().contains("refused 11 of 15 updates"), run.err());
    }

    @ParameterizedTest
    @ValueSource(strings = {"state.pb", "state.json", "state.txtpb.gz", "state"})
    void itResumesWithItsWindowNoiseModelsAndNumbers(String name) throws IOException {
        Path state = folder.resolve(name);
        stream(List.of(), "--lag", 3.5, "--state", state).exits(0);
        stream(List.of("{'noise_models': [{'sigmas': [1, 1, 1]}]}"), "--state", state)
                .exits(0);
        stream(
                        Stream.concat(Stream.of(START), IntStream.range(1, 10).mapToObj(StreamCommandTest::step))
                                .toList(),
                        "--lag",
                        3.5,
                        "--state",
                        state)
                .exits(0);
        assertEquals(4, GraphFile.read(state).values().size());
        List<JsonObject> answers = stream(
                        List.of(
                                step(10),
                                "{'factors': [" + edge(8, 10, 2.3) + "], 'report': [10]}",
                                "{'remove': [10], 'report': [10]}",
                                "{'factors': [" + edge(2, 10, 8) + "]}"),
                        "--lag",
                        3.5,
                        "--state",
                        state)
                .exits(0)
                .lines();
        assertEquals(10, variance(answers.get(0)), 1e-6);
        assertEquals(10.2, x(answers.get(1)), 1e-6);
        assertEquals(10, x(answers.get(2)), 1e-6);
        assertTrue(answers.get(3).get("error").getAsString().contains("has left the window"));
    }

    @Test
    void aFileThatIsNoStateIsLeftAlone() throws IOException {
        for (Path file : List.of(
                Graphs.write(folder.resolve("map.pb"), Graphs.LINE),
                Graphs.write(folder.resolve("notes"), "my notes"))) {
            String before = Files.readString(file);
            assertEquals("", stream(List.of(START), "--state", file).exits(2).out());
            assertEquals(before, Files.readString(file));
        }
    }

    @Test
    @Timeout(60)
    void eachBinaryUpdateIsAnsweredAtOnceAndACutKeepsTheState() throws Exception {
        Path state = folder.resolve("state.pb");
        var requests = new PipedOutputStream();
        var answers = new PipedInputStream();
        var terminal = new Terminal(
                new PipedInputStream(requests), new PipedOutputStream(answers), OutputStream.nullOutputStream(), 0);
        var exit = CompletableFuture.supplyAsync(() -> Main.run(terminal, "stream", "--state", state.toString()));
        for (int key = 0; key < 2; key++) {
            message(key == 0 ? START : step(key)).writeDelimitedTo(requests);
            requests.flush();
            assertEquals(
                    key,
                    Schema.Estimate.parseDelimitedFrom(answers)
                            .getVariables(0)
                            .getFrame()
                            .getPosition()
                            .getX(),
                    1e-9);
        }
        requests.write(new byte[] {2, -1, -1, 9, 1});
        requests.close();
        assertTrue(Schema.Estimate.parseDelimitedFrom(answers).getError().contains("damaged"));
        assertTrue(Schema.Estimate.parseDelimitedFrom(answers).getError().contains("1 of its 9 bytes"));
        assertEquals(ExitCode.BAD_INPUT, exit.get());
        assertEquals(2, GraphFile.read(state).values().size());
    }
}
