package org.sgal.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.sgal.cli.console.Terminal;

/** Runs the common commands once on a tiny graph, so that the launcher can archive the classes that they load. */
final class Rehearsal {
    private static final String STEP = " 0 0 0 0 0 1  1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n";
    private static final String GRAPH = "VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1\nVERTEX_SE3:QUAT 1 1 1 0 0 0 0.6 0.8\n"
            + "EDGE_SE3:QUAT 0 1 1" + STEP + "EDGE_SE3:QUAT 1 2 1" + STEP + "EDGE_SE3:QUAT 0 2 2.1" + STEP;

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        Main.prepareProcess();
        Path folder = Files.createTempDirectory("sgal");
        Path text = folder.resolve("graph.g2o");
        Path binary = folder.resolve("graph.pb");
        try {
            Files.writeString(text, GRAPH);
            var silent = new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), 0);
            Main.run(silent, "solve", text.toString(), "-o", binary.toString());
            Main.run(silent, "solve", binary.toString(), "-o", text.toString(), "--json", "--marginals", "all");
            Main.run(silent, "solve", text.toString(), binary.toString(), "--init", "file");
            Main.run(silent, "check", text.toString());
            Main.run(silent, "--help");
        } finally {
            for (Path made : List.of(text, binary, folder)) {
                Files.deleteIfExists(made);
            }
        }
    }
}
