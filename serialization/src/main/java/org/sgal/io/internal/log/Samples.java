package org.sgal.io.internal.log;

import java.util.List;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** What a reader finds, in the order of strictly rising stamps. */
@SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
public sealed interface Samples {
    /** Each quaternion is taken with w last, also where the file's header says {@code scalarFirst}. */
    record Poses(long[] stamps, List<SGal3> poses, boolean scalarFirst, List<String> warnings) implements Samples {}

    record Inertial(long[] stamps, List<Vector3> angularRates, List<Vector3> accelerations, List<String> warnings)
            implements Samples {}
}
