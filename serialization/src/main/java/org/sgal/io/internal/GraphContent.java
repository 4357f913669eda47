package org.sgal.io.internal;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;
import org.sgal.io.StoredSummary;

/**
 * What a reader finds and a writer stores.
 *
 * @param guessedValues the number of variables for which the file had no value
 * @param stream present if the file is a stream's state
 */
public record GraphContent(
        FactorGraph graph,
        Values values,
        @Nullable StoredSummary summary,
        int guessedValues,
        UnknownFields unknownFields,
        @Nullable StreamNumbering stream) {
    public GraphContent(FactorGraph graph, Values values, int guessedValues) {
        this(graph, values, null, guessedValues, new UnknownFields(), null);
    }
}
