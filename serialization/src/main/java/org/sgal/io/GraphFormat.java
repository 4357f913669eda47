package org.sgal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.bal.BalWriter;
import org.sgal.io.internal.g2o.StoredForms;
import org.sgal.io.internal.text.Source;

/** The forms in which a graph is stored. Readers tell them from the content; writers go by the file's name. */
public enum GraphFormat {
    /** The {@code Graph} message of {@code sgal/graph.proto} in protobuf's binary form: {@code .pb}, {@code .binpb}. */
    BINARY("pb", "binpb"),
    /** That message as ProtoJSON: {@code .json}. */
    JSON("json"),
    /** That message in protobuf's text format: {@code .txtpb}, {@code .textproto}, {@code .pbtxt}. */
    TEXT("txtpb", "textproto", "pbtxt"),
    /** g2o's text, with two more tags for SGal(3): {@code .g2o}. It cannot hold every factor. */
    G2O("g2o"),
    /** TORO's text: {@code .graph}, {@code .toro}. It holds only poses and the edges between them. */
    TORO("graph", "toro"),
    /** The text of "Bundle Adjustment in the Large": {@code .bal}. It holds only its own cameras, points and pixels. */
    BAL("bal");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> extensions;

    GraphFormat(String... extensions) {
        this.extensions = List.of(extensions);
    }

    /** The usual extension, without its dot. */
    public String extension() {
        return extensions.get(0);
    }

    /** How many of the graph's variables a file of this format holds. */
    public int variablesWritten(FactorGraph graph, Values values) {
        if (this == BAL) return new BalWriter(graph, values, new Warnings("")).countVariables();
        return this == G2O || this == TORO ? new StoredForms(values, this == TORO).countVertices() : values.size();
    }

    /** How many of the graph's factors a file of this format holds. */
    public int factorsWritten(FactorGraph graph, Values values) {
        if (this == BAL) return new BalWriter(graph, values, new Warnings("")).countFactors();
        return this == G2O || this == TORO ? new StoredForms(values, this == TORO).countEdges(graph) : graph.size();
    }

    /**
     * The format that the start of a file shows, or none if it looks like no graph. TORO gives {@link #G2O}, because
     * one reader takes both.
     */
    public static Optional<GraphFormat> ofContent(Path file) throws InputException {
        try (InputStream in = Source.open(file);
                Source source = new Source(in, file.toString())) {
            return Optional.ofNullable(GraphFormats.detect(source));
        } catch (IOException e) {
            throw Source.explain(file.toString(), e);
        }
    }

    /** The format that a file's name asks for, in any letter case and with or without a final {@code .gz}. */
    public static Optional<GraphFormat> ofName(String fileName) {
        String extension = FileNames.extension(fileName);
        for (GraphFormat format : values()) {
            if (format.extensions.contains(extension)) return Optional.of(format);
        }
        return Optional.empty();
    }
}
