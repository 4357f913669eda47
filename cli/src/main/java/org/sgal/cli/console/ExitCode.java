package org.sgal.cli.console;

/** How a command ended, from best to worst. */
public enum ExitCode {
    /** Done, perhaps with warnings. */
    OK(0),
    /** It ran and printed a result that should not be trusted. */
    DOUBTFUL(3),
    /** Bad usage or input. */
    BAD_INPUT(2),
    /** A bug in sgal. */
    BUG(1);

    private final int value;

    ExitCode(int value) {
        this.value = value;
    }

    /** The number that the process returns. */
    public int value() {
        return value;
    }

    /** The worse of the two. */
    public ExitCode worst(ExitCode other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
