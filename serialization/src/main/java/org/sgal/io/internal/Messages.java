package org.sgal.io.internal;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Phrases that errors and warnings share. */
public final class Messages {
    private static final int QUOTED_LENGTH = 40;
    private static final int REASON_LENGTH = 300;

    private Messages() {}

    /** A piece of a user's file, in quotes, shortened and safe to print on a terminal. */
    public static String quote(String text) {
        return "'" + printable(text, QUOTED_LENGTH) + "'";
    }

    /** "1 line" or "3 lines". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** Why something failed, without the exception's class or the path that the caller names anyway. */
    public static String reason(Throwable failure) {
        if (failure instanceof NoSuchFileException) return "no such file";
        if (failure instanceof AccessDeniedException) return "permission denied";
        String text = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
        if (text == null || text.isBlank()) return failure.getClass().getSimpleName();
        String line = text.strip().lines().findFirst().orElse("");
        return printable(line.endsWith(".") ? line.substring(0, line.length() - 1) : line, REASON_LENGTH);
    }

    /** Text that is shortened to a length, with each control character replaced. */
    public static String printable(String text, int maxLength) {
        StringBuilder shown = new StringBuilder();
        for (int i = 0; i < Math.min(text.length(), maxLength); i++) {
            shown.append(Character.isISOControl(text.charAt(i)) ? '?' : text.charAt(i));
        }
        return text.length() > maxLength ? shown + "..." : shown.toString();
    }
}
