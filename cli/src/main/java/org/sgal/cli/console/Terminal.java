package org.sgal.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.sgal.graph.Finding;

/** A command's streams: its input, its results, and its warnings and progress. Writes UTF-8, from any thread. */
public final class Terminal {
    private static final String ERASE_LINE = "\r\033[K";

    private final InputStream in;
    private final OutputStream out;
    private final OutputStream err;
    private final int columns;
    private boolean statusShown;

    /** @param columns the width of the screen behind {@code err}, or 0 if it is a file or a pipe */
    public Terminal(OutputStream out, OutputStream err, int columns) {
        this(InputStream.nullInputStream(), out, err, columns);
    }

    /** A terminal that also has a standard input. */
    public Terminal(InputStream in, OutputStream out, OutputStream err, int columns) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.columns = columns;
    }

    /** The streams of this process. Java cannot tell whether standard error is a terminal, so the launcher does. */
    public static Terminal ofProcess() {
        return new Terminal(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                Integer.getInteger("sgal.columns", 0));
    }

    /** Prints one line of the result, with any control character escaped. */
    public void println(String line) {
        print(Text.printable(line) + "\n");
    }

    /** Prints one line of JSON. */
    public void println(Json object) {
        print(object + "\n");
    }

    /** Prints text of our own as it is, colours included. */
    public void print(String text) {
        print(text.getBytes(UTF_8));
    }

    public InputStream input() {
        return in;
    }

    /** Standard output, for results that are no text. */
    public OutputStream output() {
        return new OutputStream() {
            @Override
            public void write(int value) {
                print(new byte[] {(byte) value});
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                print(Arrays.copyOfRange(bytes, offset, offset + length));
            }
        };
    }

    private synchronized void print(byte[] bytes) {
        clearStatus();
        try {
            out.write(bytes);
        } catch (IOException e) {
            // A reader such as "head" that has seen enough is no reason to leave files unwritten.
            if (!"Broken pipe".equals(e.getMessage())) {
                throw new UncheckedIOException(
                        new IOException("cannot write to standard output: " + e.getMessage(), e));
            }
        }
    }

    /** Prints a remark that is no part of the result. */
    public synchronized void note(String line) {
        clearStatus();
        writeError(Text.printable(line) + "\n");
    }

    /** Prints a finding, with flags for the options that it advises. */
    public void warn(Finding finding) {
        note("warning: " + Flags.message(finding));
    }

    public void warn(List<Finding> findings) {
        findings.forEach(this::warn);
    }

    public void error(String message) {
        note("error: " + message);
    }

    /** Prints a failure. Only a bug's stack trace takes several lines. */
    public void error(Failure failure) {
        if (failure.code() == ExitCode.BUG)
            ("error: " + failure.message()).replace("\t", "    ").lines().forEach(this::note);
        else error(failure.message());
    }

    /** A bar over so many steps, or over an unknown number if that is negative. Close it when the work ends. */
    public Progress progress(String task, long steps) {
        return new Progress(this, task, steps).schedule();
    }

    int columns() {
        return columns;
    }

    synchronized void showStatus(String line) {
        writeError(ERASE_LINE + Text.printable(line));
        statusShown = true;
    }

    synchronized void clearStatus() {
        if (statusShown) {
            writeError(ERASE_LINE);
            statusShown = false;
        }
    }

    private void writeError(String text) {
        try {
            err.write(text.getBytes(UTF_8));
        } catch (IOException e) {
            // There is nowhere left to say so, and the results may still get through.
        }
    }
}
