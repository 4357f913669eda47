package org.sgal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Source;

/**
 * A graph with its values, as a file holds it.
 *
 * <pre>{@code
 * GraphFile file = GraphFile.read(Path.of("intel.g2o"));
 * file.withValues(solve(file.graph(), file.values())).write(Path.of("solved.pb"));
 * }</pre>
 *
 * <p>The {@code with} methods keep what else the file held, protobuf fields that this version does not know included.
 * The graph and the values are shared with the caller, not copied.
 */
public final class GraphFile {
    private final GraphContent content;
    private final List<Finding> findings;

    private GraphFile(GraphContent content, List<Finding> findings) {
        this.content = content;
        this.findings = findings;
    }

    /** A graph to be written. By then, every key of a factor needs a value. */
    public static GraphFile of(FactorGraph graph, Values values) {
        return new GraphFile(new GraphContent(graph, values, 0), List.of());
    }

    /** Reads any {@link GraphFormat}, also gzipped, with the default options. */
    public static GraphFile read(Path file) throws InputException {
        return read(file, GraphOptions.defaults());
    }

    /** Reads any {@link GraphFormat}, also gzipped. */
    public static GraphFile read(Path file, GraphOptions options) throws InputException {
        try (InputStream in = Source.open(file)) {
            return read(in, file.toString(), options);
        } catch (IOException e) {
            throw Source.explain(file.toString(), e);
        }
    }

    /** Reads a stream to its end and leaves it open. The name stands in messages. */
    public static GraphFile read(InputStream in, String name, GraphOptions options) throws InputException {
        Warnings warnings = new Warnings(name);
        try (Source source = new Source(in, name)) {
            return new GraphFile(GraphFormats.read(source, options, warnings), warnings.findings());
        } catch (IOException e) {
            throw Source.explain(name, e);
        } catch (OutOfMemoryError e) {
            throw Limits.outOfMemory(name);
        }
    }

    /** Fails now if {@link #write(Path)} would refuse the file's name or its place. Call it before a long solve. */
    public static void checkWritable(Path file) throws IOException {
        formatOf(file);
        AtomicFile.checkWritable(file);
    }

    /** The factors, in the file's order. */
    public FactorGraph graph() {
        return content.graph();
    }

    /** The variables. */
    public Values values() {
        return content.values();
    }

    /** What the reader repaired, skipped or assumed. */
    public List<Finding> findings() {
        return findings;
    }

    /** The messages of {@link #findings}. */
    public List<String> warnings() {
        return Finding.messages(findings);
    }

    /** The solve that gave the values, if the file tells of one. */
    public Optional<StoredSummary> summary() {
        return Optional.ofNullable(content.summary());
    }

    /** The number of variables for which the file had no value, so that theirs came from a spanning tree. */
    public int guessedValues() {
        return content.guessedValues();
    }

    /** A copy with other values and no summary. */
    public GraphFile withValues(Values values) {
        return with(graph(), values, null, 0);
    }

    /** A copy with other factors. Set the summary afterwards if it no longer holds. */
    public GraphFile withGraph(FactorGraph graph) {
        return with(graph, values(), content.summary(), guessedValues());
    }

    /** A copy with this summary, which the protobuf formats store. */
    public GraphFile withSummary(StoredSummary summary) {
        return with(graph(), values(), summary, guessedValues());
    }

    private GraphFile with(FactorGraph graph, Values values, @Nullable StoredSummary summary, int guessed) {
        return new GraphFile(
                new GraphContent(graph, values, summary, guessed, content.unknownFields(), content.stream()), findings);
    }

    /**
     * Writes the format that the file's name asks for, through {@link AtomicFile}.
     *
     * @return a finding for each kind of content that the format cannot hold
     */
    public List<Finding> save(Path file, GraphOptions options) throws IOException {
        GraphFormat format = formatOf(file);
        List<Finding> losses = new ArrayList<>();
        AtomicFile.write(file, out -> losses.addAll(save(out, file.toString(), format, options)));
        return List.copyOf(losses);
    }

    /** Writes a file with the default options. See {@link #save(Path, GraphOptions)}. */
    public List<Finding> save(Path file) throws IOException {
        return save(file, GraphOptions.defaults());
    }

    /**
     * Writes to a stream and leaves it open.
     *
     * @return a finding for each kind of content that the format cannot hold
     */
    public List<Finding> save(OutputStream out, GraphFormat format, GraphOptions options) throws IOException {
        return save(out, "the output", format, options);
    }

    /** Calls {@link #save(Path)} and returns the findings' messages. */
    public List<String> write(Path file) throws IOException {
        return Finding.messages(save(file));
    }

    /** Calls {@link #save(Path, GraphOptions)} and returns the findings' messages. */
    public List<String> write(Path file, GraphOptions options) throws IOException {
        return Finding.messages(save(file, options));
    }

    /** Calls {@link #save(OutputStream, GraphFormat, GraphOptions)} and returns the findings' messages. */
    public List<String> write(OutputStream out, GraphFormat format, GraphOptions options) throws IOException {
        return Finding.messages(save(out, format, options));
    }

    private List<Finding> save(OutputStream out, String name, GraphFormat format, GraphOptions options)
            throws IOException {
        for (Factor factor : graph().factors()) {
            for (Key<?> key : factor.keys()) {
                if (!values().contains(key)) {
                    throw new IllegalArgumentException(factor + " needs a value for " + key + "; insert one first");
                }
            }
        }
        for (Key<?> key : values().keys()) requireReadable(key, name);
        Warnings losses = new Warnings(name);
        GraphFormats.write(content, format, options, out, losses);
        out.flush();
        return losses.findings();
    }

    /** A diverged solve must not replace a good file by one that no reader accepts. */
    private <T> void requireReadable(Key<T> key, String name) throws InputException {
        for (double number : key.type().toArray(values().get(key))) {
            if (!(Math.abs(number) <= Limits.MAGNITUDE)) {
                throw InputException.inFile(
                        name,
                        "cannot be written: variable " + key + " holds " + number
                                + ", and readers accept finite numbers up to 1e40",
                        "correct the value, or the solve that gave it");
            }
        }
    }

    private static GraphFormat formatOf(Path file) throws InputException {
        Optional<GraphFormat> format = GraphFormat.ofName(file.toString());
        if (format.isPresent()) return format.get();
        throw InputException.inFile(
                file.toString(),
                "the name does not tell which graph format to write",
                "end it in .pb, .json, .txtpb, .g2o, .graph or .bal, with .gz after that to compress");
    }
}
