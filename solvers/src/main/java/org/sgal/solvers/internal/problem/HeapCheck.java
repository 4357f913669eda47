package org.sgal.solvers.internal.problem;

import java.util.Locale;
import org.sgal.solvers.TooLargeException;

/** Refuses work that the heap cannot hold, before it starts. */
public final class HeapCheck {
    private static final double MEBIBYTE = 1 << 20;
    private static final double GIBIBYTE = 1 << 30;

    /** Collectors need room to work in, and some keep a third of the heap for young objects. */
    private static final double HEADROOM = 1.6;

    private HeapCheck() {}

    /** Throws unless this many more bytes are free. */
    public static void require(String what, long bytes, String otherRemedy) {
        if (bytes > available()) {
            // Garbage counts as used until it is collected.
            System.gc();
            if (bytes > available()) {
                throw refusal(what, bytes, otherRemedy);
            }
        }
    }

    /** The error for bytes that this heap did not grant. */
    public static TooLargeException refusal(String what, long bytes, String otherRemedy) {
        long limit = Runtime.getRuntime().maxMemory();
        long heap = (long) Math.ceil(HEADROOM * ((double) bytes + limit - available()) / GIBIBYTE);
        return new TooLargeException(
                what + " needs " + size(bytes) + ", but the heap has " + size(available()) + " free; grant more with"
                        + " -Xmx" + heap + "g (in JAVA_OPTS for the sgal command), or " + otherRemedy,
                bytes);
    }

    /** The error for a matrix that no heap would help. */
    public static TooLargeException beyondArrays(String what, long bytes, String remedy) {
        return new TooLargeException(
                what + " needs " + size(bytes) + " of memory, and one Java array holds 16 GiB whatever -Xmx grants; "
                        + remedy,
                bytes);
    }

    private static long available() {
        Runtime runtime = Runtime.getRuntime();
        return runtime.maxMemory() - (runtime.totalMemory() - runtime.freeMemory());
    }

    private static String size(long bytes) {
        return bytes >= GIBIBYTE
                ? String.format(Locale.ROOT, "%.1f GiB", bytes / GIBIBYTE)
                : String.format(Locale.ROOT, "%.0f MiB", bytes / MEBIBYTE);
    }
}
