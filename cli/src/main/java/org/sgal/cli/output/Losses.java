package org.sgal.cli.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sgal.cli.console.Flags;
import org.sgal.graph.Finding;
import org.sgal.io.GraphFile;
import org.sgal.io.GraphFormat;
import org.sgal.io.GraphOptions;
import org.sgal.io.LogCode;
import org.sgal.io.SensorLog;

/** Finds what a file would lose by being read and written again. */
public final class Losses {
    /** A row of EuRoC's form as sgal writes it, with zeros for the velocity and the biases. */
    private static final Pattern PADDED_POSE = Pattern.compile("#.*|[^,]+(,[^,]+){7}(,0){9}");

    /** The comment in which {@code --renumber} keeps a vertex's former key. */
    private static final Pattern FORMER_KEY = Pattern.compile("# vertex \\d+ was .*");

    private Losses() {}

    /** What the graph in a file would lose by being written under the output's name. */
    public static List<String> ofGraph(Path input, Path output, GraphOptions options) throws IOException {
        // The reader goes first, since it refuses a file that is damaged or endless.
        GraphFile graph = GraphFile.read(input, options);
        boolean hasComments = GraphFormat.ofContent(input).orElse(GraphFormat.G2O) == GraphFormat.G2O;
        if (hasComments && hasLine(input, FORMER_KEY.asMatchPredicate())) {
            return List.of("its comments hold the keys from before --renumber");
        }
        return ofGraph(graph, output.toString(), options);
    }

    /** What the reader skipped, and what the format of the output's name cannot hold. */
    public static List<String> ofGraph(GraphFile graph, String output, GraphOptions options) throws IOException {
        GraphFormat format = GraphFormat.ofName(output).orElse(GraphFormat.BINARY);
        List<Finding> written = graph.save(OutputStream.nullOutputStream(), format, options);
        return among(Stream.concat(graph.findings().stream(), written.stream()).toList());
    }

    /** What the reader skipped in a file that it read with the warning of unread columns. */
    public static List<String> ofLog(SensorLog log, Path file) throws IOException {
        boolean padded = log.findings().stream().anyMatch(Losses::isUnreadColumns) && isPadded(file);
        return among(log.findings().stream()
                .filter(finding -> !(padded && isUnreadColumns(finding)))
                .toList());
    }

    private static boolean isUnreadColumns(Finding finding) {
        return finding.code() == LogCode.UNREAD_COLUMNS;
    }

    private static boolean isPadded(Path file) throws IOException {
        return !hasLine(file, PADDED_POSE.asMatchPredicate().negate());
    }

    private static boolean hasLine(Path file, Predicate<String> wanted) throws IOException {
        try (var text = new BufferedReader(new InputStreamReader(FileKind.open(file), ISO_8859_1))) {
            return text.lines().anyMatch(wanted);
        }
    }

    /** The messages of the findings that lose data. */
    public static List<String> among(List<Finding> findings) {
        return Flags.messages(findings.stream().filter(Finding::losesData).toList());
    }
}
