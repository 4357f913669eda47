package org.sgal.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sgal.testing.Prerequisites;

/** Recordings from other people's writers. Each script runs once, into a folder under {@code target}. */
final class Writers {
    private static final int MODULE_MISSING = 77;
    private static final Map<String, Path> FOLDERS = new HashMap<>();

    private Writers() {}

    /** A file or folder such as {@code ros1/lz4.bag} or {@code ros2/split}. */
    static synchronized Path path(String name) throws Exception {
        String family = name.substring(0, name.indexOf('/'));
        if (!FOLDERS.containsKey(family)) {
            Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target")), family)
                    .toAbsolutePath();
            if (family.equals("ros1")) {
                // Debian's ROS packages are for Debian's own Python, which lies beside the rosbag command.
                Path python = Path.of(Prerequisites.program("rosbag")).resolveSibling("python3");
                run(python.toString(), "write_bags.py", folder);
            } else {
                Stream.of("sqlite3", "zstd", "lz4").forEach(Prerequisites::program);
                run(Prerequisites.program("node"), "write-ros2.cjs", folder);
            }
            FOLDERS.put(family, folder);
        }
        return FOLDERS.get(family).resolve(name.substring(family.length() + 1));
    }

    /** Returns what the script prints. */
    static String run(String program, String script, Path folder, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                program, Path.of(Writers.class.getResource(script).toURI()).toString()));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        Prerequisites.require(process.waitFor() != MODULE_MISSING, script + " lacks a library: " + output);
        assertEquals(0, process.exitValue(), output);
        return output;
    }
}
