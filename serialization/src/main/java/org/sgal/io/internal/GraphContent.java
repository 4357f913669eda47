package org.sgal.io.internal;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;

/**
 * What a reader finds and a writer stores.
 *
 * @param guessedValues the number of variables for which the file had no value
 */
public record GraphContent(
        FactorGraph graph,
        Values values,
        @Nullable SummaryFields summary,
        int guessedValues,
        UnknownFields unknownFields) {
    public GraphContent(FactorGraph graph, Values values, int guessedValues) {
        this(graph, values, null, guessedValues, new UnknownFields());
    }
}
