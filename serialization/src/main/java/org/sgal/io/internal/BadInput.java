package org.sgal.io.internal;

import java.io.IOException;

/** A fault of a file, with its place and its remedy. The public classes hand it on as an {@code InputException}. */
public final class BadInput extends IOException {
    private static final long serialVersionUID = 1;

    public final String file;

    /** Counted from 1, or 0 if the fault is not on one line or in one record. */
    public final long line, record;

    public final String problem, remedy;

    private BadInput(String file, long line, long record, String problem, String remedy) {
        super(problem);
        this.file = file;
        this.line = line;
        this.record = record;
        this.problem = problem;
        this.remedy = remedy;
    }

    public static BadInput inFile(String file, String problem, String remedy) {
        return new BadInput(file, 0, 0, problem, remedy);
    }

    public static BadInput atLine(String file, long line, String problem, String remedy) {
        return new BadInput(file, line, 0, problem, remedy);
    }

    public static BadInput atRecord(String file, long record, String problem, String remedy) {
        return new BadInput(file, 0, record, problem, remedy);
    }
}
