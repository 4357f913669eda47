package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.cli.console.Flags;

/** Findings advise real methods, which the command line words as real flags. */
class FlagsTest {
    private static final List<String> PACKAGES =
            List.of("graph", "factors", "solvers", "io", "recordings", "calibration", "simulation");
    private static final Pattern SETTING = Pattern.compile("Setting\\.of\\(\"([\\w.]+)\"\\)");

    @Test
    void everyAdvisedMethodExists() throws IOException {
        Set<String> methods = new TreeSet<>();
        for (String module : List.of("solvers", "serialization", "recordings", "pipelines", "cli")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    SETTING.matcher(Files.readString(file)).results().forEach(match -> methods.add(match.group(1)));
                }
            }
        }
        assertFalse(methods.isEmpty());
        methods.addAll(Flags.BY_METHOD.keySet());
        methods.removeIf(FlagsTest::isPublicMethod);
        assertEquals(Set.of(), methods);
    }

    private static boolean isPublicMethod(String name) {
        int dot = name.lastIndexOf('.');
        return PACKAGES.stream()
                .flatMap(pack -> Stream.ofNullable(Class.forName(
                        Main.class.getModule(),
                        "org.sgal." + pack + "." + name.substring(0, dot).replace('.', '$'))))
                .flatMap(type -> Arrays.stream(type.getMethods()))
                .anyMatch(method -> method.getName().equals(name.substring(dot + 1)));
    }

    @Test
    void everyFlagExists() {
        Set<String> flags = new TreeSet<>(Flags.BY_METHOD.values());
        var commands = Main.parser().getSubcommands();
        commands.keySet().forEach(name -> flags.remove("'sgal " + name + "'"));
        commands.values()
                .forEach(command ->
                        flags.removeAll(command.getCommandSpec().optionsMap().keySet()));
        assertEquals(Set.of(), flags);
    }

    @ParameterizedTest
    @ValueSource(strings = {"solve", "check", "replay", "convert"})
    void jsonHasAFindingForEachWarning(String command, @TempDir Path folder) throws IOException {
        Path graph = Graphs.write(folder.resolve("rows.graph"), "EDGE2 0 1 1 0 0 4 0 0 4 0 9\nEQUIV 0 1\nEQUIV 1 0\n");
        Run run = command.equals("convert")
                ? Run.sgal(command, graph, folder.resolve("out.pb"), "--json")
                : Run.sgal(command, graph, "--json");
        JsonObject json = run.exits(0).json();
        assertEquals(List.of("matrix_convention_assumed", "unused_data_skipped"), Run.codes(json));
        JsonObject assumed = json.getAsJsonArray("findings").get(0).getAsJsonObject();
        assertEquals("warning", assumed.get("severity").getAsString());
        assertEquals(graph.toString(), assumed.get("subject").getAsString());
        assertEquals(json.getAsJsonArray("warnings").get(0), assumed.get("message"));
        assertTrue(assumed.get("message").getAsString().endsWith("--planar-order toro"), assumed.toString());
        assertTrue(run.err().contains("--planar-order toro"), run.err());
        assertEquals(
                "{\"count\":2}",
                json.getAsJsonArray("findings")
                        .get(1)
                        .getAsJsonObject()
                        .get("numbers")
                        .toString());
    }

    @Test
    void aResumedBatchRepeatsItsFindings(@TempDir Path folder) throws IOException {
        Graphs.write(folder.resolve("in/a.g2o"), Graphs.LINE + "EQUIV 0 1\n");
        Object[] command = {"solve", folder.resolve("in"), "-o", folder.resolve("out"), "--resume", "--json"};
        Run first = Run.sgal(command).exits(0), second = Run.sgal(command).exits(0);
        assertEquals(List.of("unused_data_skipped"), Run.codes(second.json()));
        assertEquals(first.out(), second.out());
        assertTrue(second.err().startsWith(first.err()), second.err());
    }
}
