package org.sgal.io.internal.proto;

import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.proto.mapping.FactorTable;
import org.sgal.io.internal.proto.mapping.ValueEncoder;
import org.sgal.io.internal.schema.Schema;

/** The header's {@code format_version}. A file gets the lowest that holds it, so that older readers open all they can. */
final class FormatVersion {
    static final int LATEST = 2;

    private static final int LAST_MEASUREMENT_OF_1 = Schema.Factor.GRAVITY_MAGNITUDE_FIELD_NUMBER;

    private FormatVersion() {}

    static int neededFor(GraphContent content) {
        for (Key<?> key : content.values().keys()) {
            if (!ValueEncoder.isBuiltIn(key.type())) return 2;
        }
        for (Factor factor : content.graph().factors()) {
            if (FactorTable.BUILT_IN.measurementOf(factor.residual()).getNumber() > LAST_MEASUREMENT_OF_1) return 2;
        }
        return 1;
    }
}
