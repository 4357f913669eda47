package org.sgal.cli.console;

import org.sgal.graph.Finding;
import org.sgal.graph.Finding.Severity;

/** The findings of the commands themselves. Later versions may add codes. */
public enum CommandCode implements Finding.Code {
    /** A flag does not apply to this input or output, so it had no effect. Remove it. */
    FLAG_IGNORED(Severity.WARNING, false),
    /** A factor cannot be evaluated at the values, or chi2 is not finite there. Give its variables other values. */
    CHI2_UNDEFINED(Severity.ERROR, false),
    /** chi2 is far below its degrees of freedom, so the stated sigmas are too large. The report shows it. */
    NOISE_OVERSTATED(Severity.INFO, false),
    /** A replay skipped factors on states that had left the window. Use a longer window, or none. */
    FACTORS_OUTSIDE_WINDOW(Severity.WARNING, false),
    /** The steps of a replay gave more findings than are listed. Its numbers count them by code. */
    MORE_FINDINGS(Severity.WARNING, false),
    /** A stream could not compute a requested covariance, and left it out of its answer. */
    COVARIANCE_UNAVAILABLE(Severity.WARNING, false),
    /** A stream refused updates. Each answer gives the cause. */
    UPDATES_REFUSED(Severity.WARNING, false),
    /** A folder or a pattern holds files that are not graphs, and they were not solved. */
    FILES_SKIPPED(Severity.INFO, false),
    /** A recording holds no topics. Check that the recorder subscribed to some. */
    NO_TOPICS(Severity.WARNING, false),
    /** There is no result for an output, so its file was not written. */
    OUTPUT_NOT_WRITTEN(Severity.WARNING, false),
    /** A file was written from a result that should not be trusted. See the result's other findings. */
    DOUBTFUL_OUTPUT(Severity.WARNING, false),
    /** The format needs whole poses, so the missing orientations or positions are constants. Write a {@code .csv}. */
    POSES_PADDED(Severity.WARNING, false),
    /** The format cannot hold what a log has beside its positions, such as their sigmas. Write a {@code .csv}. */
    POSITION_METADATA_DROPPED(Severity.WARNING, true);

    private final Severity severity;
    private final boolean losesData;

    CommandCode(Severity severity, boolean losesData) {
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
