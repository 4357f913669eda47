package org.sgal.io;

import java.io.IOException;
import org.sgal.io.internal.BadInput;
import org.sgal.io.internal.text.Source;

/**
 * A file that cannot be used as it is. The message is written for the user and has the form {@code file:line:
 * problem; remedy}, with {@code record N} in place of the line for a binary file.
 */
public final class InputException extends IOException {
    private static final long serialVersionUID = 1;

    private final String file;
    private final long line;
    private final long record;
    private final String problem;
    private final String remedy;

    private InputException(String place, String file, long line, long record, String problem, String remedy) {
        super(place + ": " + problem + "; " + remedy);
        this.file = file;
        this.line = line;
        this.record = record;
        this.problem = problem;
        this.remedy = remedy;
    }

    /** A fault of the file as a whole. */
    public static InputException inFile(String file, String problem, String remedy) {
        return new InputException(file, file, 0, 0, problem, remedy);
    }

    /** A fault on a line of a text file, counted from 1. */
    public static InputException atLine(String file, long line, String problem, String remedy) {
        return new InputException(file + ":" + line, file, line, 0, problem, remedy);
    }

    /** A fault in a top-level record of a binary file, counted from 1. */
    public static InputException atRecord(String file, long record, String problem, String remedy) {
        return new InputException(file + ": record " + record, file, 0, record, problem, remedy);
    }

    /** What the user is told of a failure in reading or writing the file of this name. */
    static InputException of(String name, IOException failure) {
        if (failure instanceof InputException told) return told;
        BadInput bad = Source.explain(name, failure);
        InputException error = bad.line > 0
                ? atLine(bad.file, bad.line, bad.problem, bad.remedy)
                : bad.record > 0
                        ? atRecord(bad.file, bad.record, bad.problem, bad.remedy)
                        : inFile(bad.file, bad.problem, bad.remedy);
        error.setStackTrace(bad.getStackTrace());
        error.initCause(bad.getCause());
        return error;
    }

    /** The file's name as the caller gave it. */
    public String file() {
        return file;
    }

    /** The line, counted from 1, or 0 if the fault is not on one line. */
    public long line() {
        return line;
    }

    /** The record of a binary file, counted from 1, or 0 if the fault is not in one record. */
    public long record() {
        return record;
    }

    /** What is wrong. */
    public String problem() {
        return problem;
    }

    /** What the user can do about it. */
    public String remedy() {
        return remedy;
    }
}
