package org.sgal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Small planar graphs whose answers are known. */
final class Graphs {
    /** Two steps of 1 m against one of 2.3 m. Each takes a third of the difference, so chi2 = 3 × 0.1². */
    static final String LINE = """
            VERTEX_SE2 0 0 0 0
            VERTEX_SE2 1 1 0 0
            VERTEX_SE2 2 2 0 0
            EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1
            EDGE_SE2 1 2 1 0 0 1 0 0 1 0 1
            EDGE_SE2 0 2 2.3 0 0 1 0 0 1 0 1
            """;

    static final double LINE_CHI2 = 0.03;

    private static final String INFORMATION = " 2500 0 0 2500 0 10000\n";

    private Graphs() {}

    static Path write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    /** Two laps of a circle, with odometry that drifts a little and a closure from each pose to the next lap. */
    static String laps(int perLap) {
        var text = new StringBuilder();
        double turn = 2 * Math.PI / perLap;
        for (int i = 0; i + 1 < 2 * perLap; i++) {
            text.append(edge(i, i + 1, 1 + 0.01 * Math.sin(i * i), 0, turn + 0.004 * Math.cos(i * i)));
        }
        for (int i = 0; i < perLap; i++) {
            text.append(edge(i, i + perLap, 0, 0, 0));
        }
        return text.toString();
    }

    static String edge(int from, int to, double x, double y, double heading) {
        return String.format(Locale.ROOT, "EDGE_SE2 %d %d %s %s %s", from, to, x, y, heading) + INFORMATION;
    }
}
