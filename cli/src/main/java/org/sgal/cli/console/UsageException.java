package org.sgal.cli.console;

/** Flags or arguments that cannot work. The message gives the cause and the remedy. */
public final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }
}
