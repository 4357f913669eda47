package org.sgal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles and runs each page's snippets as one program in an empty folder. Java blocks are statements of its main
 * method, but for public classes, which get files of their own and are listed as services if they are codecs. A line of an {@code sh} block that calls sgal must parse, and runs unless it needs a file of the reader's.
 */
class DocumentationTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final String EXAMPLE = "examples/two-clocks.pb";
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(java|sh)\\n(.*?)^```");
    private static final Pattern PUBLIC_CLASS = Pattern.compile("(?ms)^public (?:class|record) (\\w+).*?^}\\n");
    private static final Pattern CODEC = Pattern.compile("implements (\\w+Codec)<");
    private static final Pattern LINK = Pattern.compile("\\]\\(([^):#]+)(#[^)]*)?\\)");
    private static final String IMPORTS = """
            import java.nio.file.*;
            import java.util.*;
            import org.ejml.data.DMatrixRMaj;
            import org.jspecify.annotations.Nullable;
            import org.sgal.factors.*;
            import org.sgal.graph.*;
            import org.sgal.io.*;
            import org.sgal.lie.*;
            import org.sgal.calibration.*;
            import org.sgal.simulation.*;
            import org.sgal.solvers.*;
            """;

    static Stream<String> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            var names = docs.map(page -> ROOT.relativize(page).toString()).filter(name -> name.endsWith(".md"));
            return Stream.concat(Stream.of("README.md"), names).sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(String page) throws IOException {
        Path file = ROOT.resolve(page);
        String prose = Files.readString(file).replaceAll("(?s)```.*?```|`.*?`", "");
        LINK.matcher(prose)
                .results()
                .forEach(link -> assertTrue(Files.exists(file.resolveSibling(link.group(1))), link.group(1)));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void snippetsRun(String page, @TempDir Path folder) throws Exception {
        var imports = new StringBuilder(IMPORTS);
        var body = new StringBuilder();
        for (var block :
                BLOCK.matcher(Files.readString(ROOT.resolve(page))).results().toList()) {
            for (String line : block.group(2).replace("\\\n", " ").lines().toList()) {
                if (block.group(1).equals("java")) {
                    (line.startsWith("import ") ? imports : body).append(line).append('\n');
                } else if (line.matches("(\\./)?sgal .*")) {
                    body.append(call(line));
                }
            }
        }
        if (!body.isEmpty()) {
            Files.createDirectory(folder.resolve("examples"));
            Files.copy(ROOT.resolve(EXAMPLE), folder.resolve(EXAMPLE));
            List<Path> sources = new ArrayList<>();
            for (var type : PUBLIC_CLASS.matcher(body).results().toList()) {
                sources.add(Files.writeString(folder.resolve(type.group(1) + ".java"), imports + type.group()));
                listIfCodec(type.group(1), type.group(), folder);
            }
            String main = "class Snippets { public static void main(String[] args) throws Exception {\n"
                    + PUBLIC_CLASS.matcher(body).replaceAll("") + "}}";
            sources.add(Files.writeString(folder.resolve("Snippets.java"), imports + main));
            run(sources, folder);
        }
    }

    private static void listIfCodec(String name, String source, Path folder) throws IOException {
        var codec = CODEC.matcher(source);
        if (!codec.find()) return;
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(
                services.resolve("org.sgal.io." + codec.group(1)),
                name + "\n",
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
    }

    private static String call(String line) {
        List<String> words =
                new ArrayList<>(List.of(line.replaceAll("\\s+[#>|].*|['\"]", "").split("\\s+", -1)));
        words.remove(0);
        Main.parser().parseArgs(words.toArray(String[]::new));
        return DocumentedCommand.class.getName() + ".run(\"" + String.join("\", \"", words) + "\");\n";
    }

    private static void run(List<Path> sources, Path folder) throws Exception {
        String classPath = folder + File.pathSeparator + System.getProperty("java.class.path");
        var messages = new ByteArrayOutputStream();
        List<String> arguments = new ArrayList<>(List.of("-encoding", "UTF-8", "-proc:none", "-cp", classPath));
        sources.forEach(source -> arguments.add(source.toString()));
        int compiled =
                ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new));
        assertEquals(0, compiled, messages.toString(StandardCharsets.UTF_8));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(java, "-ea", "-XX:+UseSerialGC", "-cp", classPath, "Snippets")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), output);
    }
}
