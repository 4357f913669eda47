package org.sgal.recordings;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/**
 * The findings of reading recordings. Those that text logs fraction are in {@code LogCode}. Later versions may add codes.
 */
public enum RecordingCode implements Finding.Code {
    /**
     * A file ends early or in zeros, as after a killed recorder, a power cut or an incomplete copy. Its complete
     * records were read. Copy it again if the original is whole.
     */
    TRUNCATED_FILE(Severity.WARNING, true),
    /** Damaged bytes of a PX4 log were skipped, so the logs have gaps. Copy it from the SD card again. */
    DAMAGE_SKIPPED(Severity.WARNING, true),
    /** An attachment of an MCAP file does not match its CRC. The messages do not depend on it. Copy the file again. */
    DAMAGED_ATTACHMENT(Severity.WARNING, false),
    /** A truncated database has free pages, so deleted messages may have been read. Use a whole copy. */
    DELETED_ROWS(Severity.WARNING, false),
    /** PX4's logger dropped messages, so the logs have gaps. Log fewer topics or use a faster SD card. */
    LOGGER_DROPOUT(Severity.WARNING, false),
    /** A numbered part is not in the folder. Copy it there, or name one file if the files are separate runs. */
    MISSING_PART(Severity.WARNING, false),
    /** A file in the folder is empty or not listed in {@code metadata.yaml}, and was not read. Name it to read it. */
    PART_SKIPPED(Severity.WARNING, true),
    /** A topic was not taken as a motion topic. Name it to read it. */
    TOPIC_SKIPPED(Severity.INFO, false),
    /** A gyroscope's and an accelerometer's topics became one IMU. Name the first alone if their axes differ. */
    IMU_JOINED(Severity.INFO, false),
    /** A topic's messages name several frames, and were read as one log. Name one as {@code TOPIC:FRAME}. */
    MIXED_FRAMES(Severity.WARNING, false),
    /** Several publishers alternate on one topic or transform. Record each on its own topic. */
    MIXED_PUBLISHERS(Severity.WARNING, false),
    /** A topic has several message types, and only the most frequent was read. Record each on its own topic. */
    MIXED_TYPES(Severity.WARNING, true),
    /** The last message of a path does not repeat the earlier ones, which were dropped. Read a pose topic. */
    PATH_NOT_CUMULATIVE(Severity.WARNING, true),
    /** The logged jumps of an estimator's resets were removed, by moving the earlier poses. */
    RESET_REMOVED(Severity.INFO, false),
    /** PX4 marked IMU samples as clipped, and they were kept. Reduce the vibration or widen the sensor's range. */
    CLIPPED_SAMPLES(Severity.WARNING, false),
    /** A tf frame has several parents, and each pose uses the one that held at its time. Check the tf publishers. */
    TF_PARENT_CHANGED(Severity.WARNING, false),
    /** A static transform was replaced, and the last one was used for all times, as in tf2. Check its publishers. */
    TF_STATIC_REPLACED(Severity.WARNING, false),
    /** Samples were dropped at times that another topic or transform of the same log does not cover. */
    NOT_COVERED(Severity.WARNING, true);

    private final Severity severity;
    private final boolean losesData;

    RecordingCode(Severity severity, boolean losesData) {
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
