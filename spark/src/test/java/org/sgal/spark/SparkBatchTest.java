package org.sgal.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipFile;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the packaged jar to real Spark, on loopback only, and compares its results with the command line's. */
class SparkBatchTest {
    private static final Path JAR = Path.of("target/sgal-spark.jar").toAbsolutePath();
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final List<String> GRAPHS =
            List.of("a/map.pb", "b/map.pb", "b/text #1.g2o.gz", "clocks-15:21:10.json");
    private static final List<String> FLAGS = List.of("--loss", "huber:4", "--method", "gn");

    @TempDir
    static Path folder;

    private static Path sparkHome;
    private static List<String> commandLineResults;

    @BeforeAll
    static void installSparkAndSolveOnTheCommandLine() throws Exception {
        sparkHome = folder.resolve("spark");
        Path jars = Files.createDirectories(sparkHome.resolve("jars"));
        Files.createFile(sparkHome.resolve("RELEASE"));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path jar = Path.of(entry);
            if (entry.endsWith(".jar") && !jar.getFileName().toString().matches("(sgal|ejml|picocli)-.*")) {
                Files.copy(jar, jars.resolve(jar.getFileName()));
            }
        }
        for (int i = 0; i < GRAPHS.size(); i++) {
            Path graph = folder.resolve("in").resolve(GRAPHS.get(i));
            Files.createDirectories(graph.getParent());
            String scenario = i == 3 ? "two-clocks" : "sphere";
            sgal(0, List.of("simulate", scenario, "--variables", "400", "--seed", "" + i, "-o", graph.toString()));
        }
        // A second gzip member adds a line that gives a finding.
        try (var more = new GZIPOutputStream(
                Files.newOutputStream(folder.resolve("in").resolve(GRAPHS.get(2)), StandardOpenOption.APPEND))) {
            more.write("EQUIV 0 1\n".getBytes(StandardCharsets.UTF_8));
        }
        Files.writeString(folder.resolve("in/broken.g2o"), "EDGE_SE2 0 1 oops\n");
        List<String> solve = new ArrayList<>(List.of("solve", "in", "-o", "expected", "--json"));
        solve.addAll(FLAGS);
        commandLineResults =
                sgal(2, solve).lines().filter(line -> line.startsWith("{")).toList();
    }

    @Test
    void retriedTasksInLocalModeLeaveOnlyWholeFiles() throws Exception {
        String log = submit(
                "flaky:" + folder.resolve("local"),
                "--master=local[2,4]",
                "--conf=spark.hadoop.fs.flaky.impl=" + FlakyFileSystem.class.getName());
        assertTrue(log.contains(FlakyFileSystem.FAULT), log);
        assertSameAsCommandLine(folder.resolve("local"));
    }

    @Test
    void separateExecutorProcessesGiveTheSameResults() throws Exception {
        // A second run replaces the table, and the folder's name is no glob.
        Path output = folder.resolve("out[2] 15:21");
        Files.createFile(
                Files.createDirectories(output.resolve("summaries.parquet")).resolve("earlier.parquet"));
        String log = submit(output.toString(), "--master=local-cluster[2,1,1024]");
        assertTrue(log.contains("converged: 4 graphs"), log);
        assertSameAsCommandLine(output);
        try (Stream<Path> files = Files.walk(sparkHome.resolve("work"))) {
            assertTrue(files.filter(file -> file.endsWith("stderr")).count() >= 2, "each executor leaves a log");
        }
    }

    @Test
    void aGraphIsNotReplacedWithLessThanItHeld() throws Exception {
        String text = "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\nROBOTLASER1 0 1 2\n";
        Path graph = Files.createDirectories(folder.resolve("kept/graphs")).resolve("a.g2o");
        Files.writeString(graph, text);
        String log =
                submit(2, List.of("--master=local[1]"), List.of("kept/graphs", "-o", "kept", "--skip-unknown-tags"));
        assertTrue(log.contains("would replace"), log);
        assertEquals(text, Files.readString(graph));
    }

    @Test
    void theJarCannotClashWithSparksLibraries() throws IOException {
        try (var jar = new ZipFile(JAR.toFile())) {
            assertFalse(jar.stream().anyMatch(entry -> entry.getName().matches("(com/google|org/apache)/.*class")));
        }
    }

    private static void assertSameAsCommandLine(Path output) throws IOException {
        assertEquals(List.of("graphs", "summaries.parquet"), names(output, 1));
        assertEquals(
                GRAPHS,
                names(output.resolve("graphs"), 2).stream()
                        .filter(name -> name.contains("."))
                        .toList());
        for (String graph : GRAPHS) {
            Path expected = folder.resolve("expected").resolve(graph);
            assertEquals(-1, Files.mismatch(expected, output.resolve("graphs").resolve(graph)), graph);
        }
        Map<String, Group> rows = rows(output.resolve("summaries.parquet"));
        assertEquals(GRAPHS.size() + 1, rows.size());
        assertTrue(rows.get("in/broken.g2o").getString("error", 0).contains("broken.g2o:1"));
        for (String line : commandLineResults) {
            var json = JsonParser.parseString(line).getAsJsonObject();
            Group row = rows.get(json.get("input").getAsString());
            assertEquals(json.get("status").getAsString(), row.getString("status", 0));
            if (json.has("final_chi2")) {
                assertEquals(json.get("final_chi2").getAsDouble(), row.getDouble("final_chi2", 0));
                Group findings = row.getGroup("findings", 0);
                assertEquals(
                        json.getAsJsonArray("findings").asList().stream()
                                .map(finding ->
                                        finding.getAsJsonObject().get("code").getAsString())
                                .toList(),
                        IntStream.range(0, findings.getFieldRepetitionCount("list"))
                                .mapToObj(k -> findings.getGroup("list", k)
                                        .getGroup("element", 0)
                                        .getString("code", 0))
                                .toList());
            }
        }
    }

    private static Map<String, Group> rows(Path table) throws IOException {
        Map<String, Group> rows = new TreeMap<>();
        var path = new org.apache.hadoop.fs.Path(table.toUri());
        try (var reader = ParquetReader.builder(new GroupReadSupport(), path).build()) {
            for (Group row = reader.read(); row != null; row = reader.read()) {
                String input = row.getString("input", 0).replace("file:" + folder + "/", "");
                assertEquals(null, rows.put(input, row), input + " has two rows");
            }
        }
        return rows;
    }

    private static List<String> names(Path root, int depth) throws IOException {
        try (Stream<Path> files = Files.walk(root, depth)) {
            return files.skip(1)
                    .map(file -> root.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    private static String submit(String output, String... sparkFlags) throws Exception {
        return submit(0, List.of(sparkFlags), List.of(folder + "/in/*", "-o", output));
    }

    private static String submit(int exitCode, List<String> sparkFlags, List<String> arguments) throws Exception {
        String classPath = sparkHome + "/jars/*" + File.pathSeparator
                + Path.of("target/test-classes").toAbsolutePath();
        List<String> command = new ArrayList<>(List.of(JAVA, "-XX:TieredStopAtLevel=1", "-cp", classPath));
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptions().split(" ", -1)));
        command.addAll(List.of(
                "org.apache.spark.deploy.SparkSubmit",
                "--conf=spark.ui.enabled=false",
                "--conf=spark.driver.host=127.0.0.1",
                "--conf=spark.driver.bindAddress=127.0.0.1",
                "--conf=spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1"));
        command.addAll(sparkFlags);
        command.add(JAR.toString());
        command.addAll(arguments);
        command.addAll(FLAGS);
        return run(exitCode, command);
    }

    private static String sgal(int exitCode, List<String> arguments) throws Exception {
        String jar = Path.of("../cli/target/sgal.jar").toAbsolutePath().toString();
        List<String> command = new ArrayList<>(List.of(JAVA, "-jar", jar));
        command.addAll(arguments);
        return run(exitCode, command);
    }

    private static String run(int exitCode, List<String> command) throws Exception {
        Path log = Files.createTempFile(folder, "run", ".log");
        var builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME", sparkHome.toString(),
                        "SPARK_SCALA_VERSION", "2.13",
                        "SPARK_LOCAL_IP", "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME", "localhost"));
        Process process = builder.start();
        if (!process.waitFor(10, TimeUnit.MINUTES)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().waitFor();
        }
        String output = Files.readString(log);
        assertEquals(exitCode, process.exitValue(), output);
        return output;
    }
}
