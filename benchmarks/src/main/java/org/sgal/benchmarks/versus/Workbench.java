package org.sgal.benchmarks.versus;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The programs and graphs to measure. What is missing is built or generated on first use. */
public final class Workbench {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    @Option(names = "--root", hidden = true)
    Path root = Path.of("");

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder of public data, as docs/benchmarks.md lays it out. Default: ../shared/data.")
    @Nullable
    Path data;

    @Option(names = "--shared", hidden = true, description = "The folder that holds the folder data.")
    Path shared = Path.of("../shared");

    @Option(
            names = "--cache",
            paramLabel = "DIR",
            description = "Keeps the Ceres programs and the generated graphs. Default: benchmarks/target/cache.")
    @Nullable
    Path cache;

    @Option(names = "--rounds", paramLabel = "N", description = "How often each figure is measured. Default: 5.")
    public int rounds = 5;

    /** A public graph, or for a name like sgal-sphere2500 or thin15000 a generated one. */
    public Path graph(String name) throws IOException, InterruptedException {
        List<String> generator;
        if (name.startsWith("sgal-")) {
            generator = List.of(own("generators/make_sgal3_graph.py"), "--shape", name.replaceAll("sgal-|\\d", ""));
        } else if (name.startsWith("thin")) {
            generator = List.of(own("generators/make_thin_graph.py"));
        } else {
            return data("graphs/" + name + ".g2o");
        }
        return made(name + ".g2o", joined(generator, "--variables", name.replaceAll("\\D", ""), "--seed", "1", "-o"));
    }

    /** A folder in the cache with so many links to one graph. */
    Path copies(String name, int count) throws IOException, InterruptedException {
        Path graph = graph(name).toAbsolutePath();
        Path folder = Files.createDirectories(cache().resolve(name + "-copies"));
        for (int copy = 0; copy < count; copy++) {
            Path link = folder.resolve(copy + ".g2o");
            Files.deleteIfExists(link);
            Files.createSymbolicLink(link, graph);
        }
        return folder;
    }

    /** A file in the cache. If it is missing, the command makes it at the path that is added as its last argument. */
    Path made(String name, List<String> command) throws IOException, InterruptedException {
        return made(name, draft -> Finished.run(joined(command, draft.toString()), Map.of()));
    }

    interface Generator {
        void write(Path file) throws IOException, InterruptedException;
    }

    Path made(String name, Generator generator) throws IOException, InterruptedException {
        Path file = cache().resolve(name);
        if (!Files.exists(file)) {
            System.err.println("Generating " + file);
            Path draft = file.resolveSibling("draft-" + name);
            generator.write(draft);
            Files.move(draft, file);
        }
        return file;
    }

    Path peer(String name) throws IOException, InterruptedException {
        Path peer = cache().resolve(name);
        if (!Files.exists(peer)) {
            System.err.println("Building " + peer);
            Finished.run(List.of(own("peers/build.sh"), cache().toString()), Map.of());
        }
        return peer;
    }

    /** The command line of the checkout's launcher. */
    List<String> sgal(String... arguments) {
        return joined(List.of(root.resolve("sgal").toAbsolutePath().toString()), arguments);
    }

    static List<String> joined(List<String> command, String... arguments) {
        List<String> all = new ArrayList<>(command);
        all.addAll(List.of(arguments));
        return all;
    }

    private Path cache() throws IOException {
        Path folder = cache != null ? cache : root.resolve("benchmarks/target/cache");
        return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
    }

    private String own(String script) {
        return root.resolve("benchmarks").resolve(script).toAbsolutePath().toString();
    }

    /** A file of the public data. */
    public Path data(String name) throws IOException {
        Path file = (data != null ? data : root.resolve(shared).resolve("data")).resolve(name);
        if (!Files.exists(file)) {
            throw new IOException(
                    file + " is missing; docs/benchmarks.md says where to get it, and --data names its folder");
        }
        return file;
    }
}
