package org.sgal.io;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;

/**
 * A file that cannot be used as it is. The message is written for the user and has the form {@code file:line:
 * problem; remedy}, with {@code record N} in place of the line for a binary file.
 */
public final class InputException extends IOException implements Finding.Source {
    private static final long serialVersionUID = 1;

    private final String file;
    private final long line;
    private final long record;
    private final String problem;
    private final String remedy;
    private final transient @Nullable Finding finding;

    private InputException(String place, String file, long line, long record, Object problem, Object remedy) {
        super(text(List.of(place, ": ", problem, "; ", remedy)));
        this.finding = Finding.of(FileCode.INVALID_INPUT, place, ": ", problem, "; ", remedy);
        this.file = file;
        this.line = line;
        this.record = record;
        this.problem = text(problem);
        this.remedy = text(remedy);
    }

    private static String text(Object piece) {
        return Finding.of(FileCode.INVALID_INPUT, piece).message();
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

    /**
     * A fault whose text may advise a {@link Setting}.
     *
     * @param line the line, or 0 for the file as a whole
     * @param problem a piece of a message, as {@link Finding#of} takes it
     * @param remedy another such piece, for example {@code List.of("choose with ", setting)}
     */
    public static InputException of(String file, long line, Object problem, Object remedy) {
        return new InputException(line > 0 ? file + ":" + line : file, file, line, 0, problem, remedy);
    }

    /** The message with its advised settings, and with the line or the record among its numbers. */
    @Override
    public Finding finding() {
        // Serialization drops the typed form.
        Finding whole = finding != null ? finding : Finding.of(FileCode.INVALID_INPUT, String.valueOf(getMessage()));
        Finding placed = line > 0 ? whole.with("line", line) : record > 0 ? whole.with("record", record) : whole;
        return placed.about(file);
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
