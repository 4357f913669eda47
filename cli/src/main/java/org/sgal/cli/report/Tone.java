package org.sgal.cli.report;

import org.sgal.cli.console.ExitCode;

/** The colour of a verdict or of a table's row. Each is a class in {@code head.html}. */
enum Tone {
    GOOD,
    DOUBTFUL,
    BAD,
    /** For a failure whose numbers could be mistaken for a result. */
    ALARM;

    static Tone of(ExitCode code) {
        return switch (code) {
            case OK -> GOOD;
            case DOUBTFUL -> DOUBTFUL;
            case BAD_INPUT, BUG -> BAD;
        };
    }
}
