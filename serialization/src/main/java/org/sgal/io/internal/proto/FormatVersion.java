package org.sgal.io.internal.proto;

import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.proto.mapping.FactorTable;
import org.sgal.io.internal.proto.mapping.MarginalMessage;
import org.sgal.io.internal.proto.mapping.ValueEncoder;
import org.sgal.io.internal.schema.Schema;

/** The header's {@code format_version}. A file gets the lowest that holds it, so that older readers open all they can. */
final class FormatVersion {
    static final int LATEST = 3;

    private static final int LAST_MEASUREMENT_OF_1 = Schema.Factor.GRAVITY_MAGNITUDE_FIELD_NUMBER;

    private static final int LAST_MEASUREMENT_OF_2 = Schema.Factor.STAMPED_ORIENTATION_FIELD_NUMBER;

    private FormatVersion() {}

    static int neededFor(GraphContent content) {
        Values values = content.values();
        int version = 1;
        for (Key<?> key : values.keys()) {
            if (ValueEncoder.hasDeclaredRole(key, values) || values.heldEntries(key).length > 0) return 3;
            if (!ValueEncoder.isBuiltIn(key.type())) version = 2;
        }
        for (Factor factor : content.graph().factors()) {
            int measurement =
                    FactorTable.BUILT_IN.measurementOf(factor.residual()).getNumber();
            if (measurement > LAST_MEASUREMENT_OF_2 || MarginalMessage.storesRoles(factor.residual())) return 3;
            if (measurement > LAST_MEASUREMENT_OF_1) version = 2;
        }
        return version;
    }
}
