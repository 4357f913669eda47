package org.sgal.io.internal.proto;

import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.proto.mapping.BadRecord;
import org.sgal.io.internal.schema.Schema;

/** The headers of a file, merged as protobuf does. There are several if Graph messages were joined end to end. */
final class Headers {
    private final Schema.Header.Builder merged = Schema.Header.newBuilder();
    private int count;
    private boolean epochSettled;
    private boolean lastCountsMore;
    private long variableSum;
    private long factorSum;

    void add(Schema.Header header) {
        if (Integer.compareUnsigned(header.getFormatVersion(), FormatVersion.LATEST) > 0) {
            throw new BadRecord(
                    "the file has format version " + Integer.toUnsignedString(header.getFormatVersion())
                            + ", but this sgal reads up to version " + FormatVersion.LATEST,
                    "use a later sgal");
        }
        // An epoch of 0 is not stored. In the header of a whole file, which has counts, it is still meant.
        boolean statesEpoch = header.getEpochNanos() != 0 || header.hasVariableCount();
        if (epochSettled && statesEpoch && header.getEpochNanos() != merged.getEpochNanos()) {
            throw new BadRecord(
                    "Graph messages with the epochs " + merged.getEpochNanos() + " and " + header.getEpochNanos()
                            + " ns are joined end to end, and merging would shift the times of one",
                    "write both with one epoch, or keep them in separate files");
        }
        epochSettled |= statesEpoch;
        if (header.hasVariableCount() || header.hasFactorCount()) {
            lastCountsMore = header.getVariableCount() > merged.getVariableCount()
                    || header.getFactorCount() > merged.getFactorCount();
        }
        variableSum += header.getVariableCount();
        factorSum += header.getFactorCount();
        merged.mergeFrom(header);
        count++;
    }

    int count() {
        return count;
    }

    Schema.Header merged() {
        return merged.build();
    }

    /** Each header counts its own message, unless the last one counts the whole file and more than those before it. */
    void checkCounts(int variables, int factors, Warnings warnings) throws InputException {
        boolean totals = lastCountsMore
                && (!merged.hasVariableCount() || merged.getVariableCount() == variables)
                && (!merged.hasFactorCount() || merged.getFactorCount() == factors);
        if (totals) return;
        if (merged.hasVariableCount()) compare("variables", variableSum, variables, warnings);
        if (merged.hasFactorCount()) compare("factors", factorSum, factors, warnings);
    }

    private void compare(String records, long declared, int found, Warnings warnings) throws InputException {
        String counts = (count == 1 ? "the header counts " : "the headers count ") + Long.toUnsignedString(declared)
                + " " + records + ", but the file has " + found;
        if (Long.compareUnsigned(found, declared) < 0) {
            throw InputException.inFile(
                    warnings.file(),
                    "is cut short: " + counts,
                    "copy it again or, if records were removed on purpose, clear the counts");
        }
        if (found != declared) warnings.add(FileCode.COUNT_MISMATCH, counts + "; all were read");
    }
}
