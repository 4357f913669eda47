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
import org.sgal.io.GraphFile;
import org.sgal.io.GraphFormat;
import org.sgal.io.GraphOptions;
import org.sgal.io.SensorLog;

/** Finds what a file would lose by being read and written again. */
public final class Losses {
    /** The words with which readers and writers warn of content that they do not keep. */
    private static final Pattern LOSS =
            Pattern.compile("\\b(left out|leaves out|skipped|dropped|cannot hold|set to zero)\\b");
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

    /** What the reader passed over, and what the format of the output's name cannot hold. */
    public static List<String> ofGraph(GraphFile graph, String output, GraphOptions options) throws IOException {
        GraphFormat format = GraphFormat.ofName(output).orElse(GraphFormat.BINARY);
        List<String> written = graph.write(OutputStream.nullOutputStream(), format, options);
        return among(Stream.concat(graph.warnings().stream(), written.stream()).toList());
    }

    /** What the reader passed over in a file that it read with the warning of unread columns. */
    public static List<String> ofLog(SensorLog log, Path file) throws IOException {
        List<String> losses = among(log.warnings());
        // Such a file always has the one warning of its columns, which hold nothing.
        return losses.size() == 1 && isPadded(file) ? List.of() : losses;
    }

    private static boolean isPadded(Path file) throws IOException {
        return !hasLine(file, PADDED_POSE.asMatchPredicate().negate());
    }

    private static boolean hasLine(Path file, Predicate<String> wanted) throws IOException {
        try (var text = new BufferedReader(new InputStreamReader(FileKind.open(file), ISO_8859_1))) {
            return text.lines().anyMatch(wanted);
        }
    }

    /** The warnings that tell of lost content, as opposed to those that tell of an assumption. */
    private static List<String> among(List<String> warnings) {
        // The file's name comes first, and may hold any word.
        return warnings.stream()
                .map(warning -> warning.substring(warning.indexOf(": ") + 1).strip())
                .filter(warning -> LOSS.matcher(warning).find())
                .toList();
    }
}
