package org.sgal.cli.console;

/** Flags or arguments that cannot work. The message gives the cause and the remedy. */
public final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }

    /** Refuses a flag's value outside its range. */
    public static void requireWithin(int least, int most, int value, String flag) {
        if (value < least || value > most) {
            String range = most == Integer.MAX_VALUE ? least + " or more" : "from " + least + " to " + most;
            throw new UsageException(flag + " is " + value + " but must be " + range);
        }
    }
}
