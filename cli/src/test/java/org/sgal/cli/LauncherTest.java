package org.sgal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the package's script on the classes under test. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class LauncherTest {
    /** The shell spells the name, so that the test does not depend on its own locale. */
    private static final String SCRIPT = """
            name=$(printf 'B\\303\\274ro-\\303\\251.g2o')
            cp line.g2o "$name"
            sh "$0" check "$name"
            status=$?
            rm "$name"
            exit $status
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "LANG=xx_XX.UTF-8 _JAVA_OPTIONS=-XX:+UseG1GC",
                "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8 JDK_JAVA_OPTIONS=@flags",
                "LC_ALL=C"
            })
    void opensAnyNameUnderAnyLocaleAndCollector(String settings, @TempDir Path folder) throws Exception {
        String home = System.getProperty("java.home");
        Graphs.write(folder.resolve("line.g2o"), Graphs.LINE);
        Files.writeString(folder.resolve("flags"), "-XX:+UseSerialGC\n");
        // This record tells the launcher not to make a class-data archive.
        Files.writeString(folder.resolve("sgal.jsa.java"), home + "/bin/java\n");
        String launcher = Path.of("src/dist/bin/sgal").toAbsolutePath().toString();
        var builder = new ProcessBuilder("sh", "-c", SCRIPT, launcher)
                .directory(folder.toFile())
                .redirectErrorStream(true);
        var environment = builder.environment();
        environment.keySet().removeIf(name -> name.matches("LANG.*|LC_.*|.*JAVA.*"));
        environment.put("JAVA_HOME", home);
        environment.put("sgal_jar", folder.resolve("sgal.jar").toString());
        environment.put("SGAL_CLASSPATH", System.getProperty("java.class.path"));
        for (String setting : settings.split(" ", -1)) {
            String[] nameAndValue = setting.split("=", 2);
            environment.put(nameAndValue[0], nameAndValue[1]);
        }
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
        assertTrue(output.contains("Büro-é.g2o"), output);
    }
}
