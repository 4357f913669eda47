package org.sgal.io.internal;

import java.util.List;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Noise;
import org.sgal.io.internal.schema.Schema;

/**
 * What a stream's state holds beside its graph, so that later updates can refer to its factors and noise models.
 *
 * @param noiseModels those of the updates, in order
 */
public record StreamNumbering(Schema.StreamState header, List<Noise> noiseModels) {
    /** Whether there is one number for each factor. There is not after factors were added or removed. */
    public boolean covers(FactorGraph graph) {
        return graph.size()
                == header.getFactorNumbersList().stream()
                        .mapToLong(run -> Integer.toUnsignedLong(run.getCount()))
                        .sum();
    }
}
