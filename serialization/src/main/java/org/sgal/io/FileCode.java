package org.sgal.io;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/** The findings of any file, and those of reading and writing graphs. Later versions may add codes. */
public enum FileCode implements Finding.Code {
    /** The file was refused: the code of every {@link InputException}. The message gives the cause and the remedy. */
    INVALID_INPUT(Severity.ERROR, false),
    /** The file ends in zero bytes, as after a power cut, and was read up to them. Copy it again if you can. */
    ZERO_TAIL(Severity.WARNING, true),
    /** A line above the first record was taken for a title. Start it with {@code #} to make it a comment. */
    TITLE_SKIPPED(Severity.WARNING, true),
    /** Lines for which sgal has no factor were skipped, as {@link GraphOptions#withSkipUnknownTags} allows. */
    UNKNOWN_TAG_SKIPPED(Severity.WARNING, true),
    /** A line or a column that no factor uses was skipped, such as a laser scan. Keep the original file. */
    UNUSED_DATA_SKIPPED(Severity.WARNING, true),
    /** Another program's edge became a factor that has the same cost, or nearly. Keep the original file. */
    FACTOR_REPLACED(Severity.WARNING, true),
    /** An edge names a sensor offset that g2o does not apply, so sgal does not either. Fold it into the measurement. */
    OFFSET_IGNORED(Severity.WARNING, false),
    /** An information matrix had negative eigenvalues, which were set to zero. Check the order of its entries. */
    INFORMATION_CLAMPED(Severity.WARNING, true),
    /** An edge or a switch has no information, and got the identity. Add it to the file. */
    INFORMATION_ASSUMED(Severity.WARNING, false),
    /**
     * Programs disagree on the order or the meaning of a tag's matrix, and one reading was chosen. State the right one
     * in {@link GraphOptions}.
     */
    MATRIX_CONVENTION_ASSUMED(Severity.WARNING, false),
    /** A quaternion far from unit length was normalized. Check the order of the columns. */
    QUATERNION_NORMALIZED(Severity.WARNING, false),
    /** A vertex is defined twice with the same value. Remove one line. */
    DUPLICATE_VERTEX(Severity.INFO, false),
    /** An edge joins a vertex to itself. Check its ids. */
    SELF_EDGE(Severity.WARNING, false),
    /** A point has the id of a pose, so its key got the letter {@code l}, as in GTSAM. */
    LANDMARK_RENAMED(Severity.INFO, false),
    /** Some vertices have no line, so their initial values come from a spanning tree. */
    VALUES_GUESSED(Severity.INFO, false),
    /** A BAL camera has a focal length of zero. Give it an initial guess. */
    ZERO_FOCAL_LENGTH(Severity.WARNING, false),
    /** The file holds several protobuf graphs end to end, which were merged. */
    MESSAGES_MERGED(Severity.WARNING, false),
    /** The file has more records than its header counts, and all were read. Correct or clear the counts. */
    COUNT_MISMATCH(Severity.WARNING, false),
    /** The stored summary is of only one of the merged graphs, so it was dropped. */
    SUMMARY_DROPPED(Severity.WARNING, true),
    /** Protobuf fields of a later version were dropped. Write a {@code .pb}, or use that version. */
    UNKNOWN_FIELDS_DROPPED(Severity.WARNING, true),
    /** The format cannot hold a variable, or a part of its value. Write a {@code .pb}. */
    VARIABLE_DROPPED(Severity.WARNING, true),
    /** The format cannot hold a factor. Write a {@code .pb}. */
    FACTOR_DROPPED(Severity.WARNING, true),
    /** The format cannot hold a factor's noise. Write a {@code .pb}. */
    NOISE_DROPPED(Severity.WARNING, true),
    /** The format cannot hold a robust loss. Write a {@code .pb}. */
    LOSS_DROPPED(Severity.WARNING, true),
    /** The format cannot say that a variable is fixed, shared or free in only some components. Write a {@code .pb}. */
    CONSTRAINT_DROPPED(Severity.WARNING, true),
    /** The format cannot hold a declared role. Write a {@code .pb}. */
    ROLE_DROPPED(Severity.WARNING, true),
    /** The format cannot say that entries of a vector are held. Write a {@code .pb}. */
    HELD_ENTRIES_DROPPED(Severity.WARNING, true),
    /**
     * A stream's state was written without its numbering of factors and noise models, because the format is not
     * protobuf or factors were added or removed. Resume from the original.
     */
    STREAM_STATE_DROPPED(Severity.WARNING, true),
    /** sgal reads the written file, but the format's own program does not, or other options are needed to read it. */
    NOT_PORTABLE(Severity.WARNING, false),
    /**
     * A stream's state has a marginal prior too large to read back as text, so it was saved in binary form. Name it
     * {@code .pb}.
     */
    STATE_SAVED_AS_BINARY(Severity.WARNING, false),
    /** A warning that the caller of {@link UpdateStream} gave as plain text. */
    CALLER_WARNING(Severity.WARNING, false);

    private final Severity severity;
    private final boolean losesData;

    FileCode(Severity severity, boolean losesData) {
        this.severity = severity;
        this.losesData = losesData;
    }

    @Override
    public Severity severity() {
        return severity;
    }

    @Override
    public boolean losesData() {
        return losesData;
    }
}
