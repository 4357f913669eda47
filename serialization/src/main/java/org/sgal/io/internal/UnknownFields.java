package org.sgal.io.internal;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.io.FileCode;

/**
 * The records of a binary file that hold fields which this version does not know, kept as bytes so that writing can
 * put those fields back. Only the reader changes it.
 */
public final class UnknownFields {
    public final ByteArrayOutputStream topLevel = new ByteArrayOutputStream();
    public final Map<Long, byte[]> variables = new HashMap<>();
    public final IdentityHashMap<Noise, byte[]> noiseModels = new IdentityHashMap<>();

    /** By residual, because that outlives a change of the factor's loss or place. */
    public final IdentityHashMap<Residual, byte[]> factors = new IdentityHashMap<>();

    public byte @Nullable [] header;
    public byte @Nullable [] summary;

    /** Whether there is any. */
    public boolean any() {
        boolean inRecords = !variables.isEmpty() || !noiseModels.isEmpty() || !factors.isEmpty();
        return inRecords || topLevel.size() > 0 || header != null || summary != null;
    }

    /** Warns, if there are any, that a format other than the binary one cannot hold them. */
    public void warnOfLoss(Warnings warnings) {
        if (any()) {
            warnings.add(
                    FileCode.UNKNOWN_FIELDS_DROPPED,
                    "protobuf fields that this version does not know were left out; write .pb to keep them");
        }
    }
}
