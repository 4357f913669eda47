package org.sgal.io.internal;

import java.nio.file.Path;
import java.util.Locale;

/** Reads extensions in any letter case, and through a final {@code .gz}. */
public final class FileNames {
    private static final String GZIP = ".gz";

    private FileNames() {}

    public static boolean isGzip(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(GZIP);
    }

    /** The file that holds the stamps of a log with none of its own. */
    public static Path timesOf(Path log) {
        return log.resolveSibling(log.getFileName() + ".times");
    }

    /** The extension in lower case and without its dot, or the empty string. */
    public static String extension(String name) {
        String plain = isGzip(name) ? name.substring(0, name.length() - GZIP.length()) : name;
        int dot = plain.lastIndexOf('.');
        boolean inLastPart = dot > Math.max(plain.lastIndexOf('/'), plain.lastIndexOf('\\'));
        return inLastPart ? plain.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
    }
}
