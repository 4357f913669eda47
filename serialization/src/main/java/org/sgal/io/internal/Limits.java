package org.sgal.io.internal;

import org.sgal.io.InputException;

/** The most that a reader accepts. Each is far above real use and is listed in docs/file-format.md. */
public final class Limits {
    /** Bytes in a line of g2o, TORO or a log. */
    public static final int LINE_BYTES = 4 << 20;

    /** Bytes in one summary, noise model or variable of a protobuf file in any encoding. */
    public static final int RECORD_BYTES = 4 << 20;

    /** Bytes in one update of a stream. */
    public static final int UPDATE_BYTES = 64 << 20;

    /** Bytes of blank lines and comments in a row. */
    public static final int GAP_BYTES = 64 << 20;

    /** Bytes that one byte of gzip may expand to. Real graphs stay below 10, and the most regular near 100. */
    public static final int GZIP_RATIO = 200;

    /** Bytes by which any stretch of gzip may exceed that ratio, so that no small file is refused. */
    public static final int GZIP_SLACK_BYTES = 8 << 20;

    /** Characters in a number. */
    public static final int NUMBER_LENGTH = 1000;

    /** Cells of a log's row that are looked at to tell its format. */
    public static final int COLUMNS = 1000;

    /** Brackets open at once in JSON and text format. */
    public static final int NESTING = 64;

    /** Rows of a noise model, entries of a vector, and keys of a factor. */
    public static final int DIMENSION = 256;

    /** Variables, factors and noise models together in a graph, and samples in a log. */
    public static final int COUNT = 100_000_000;

    /** The size of a coordinate or a measurement. Chi2 multiplies several, and must stay finite. */
    public static final double MAGNITUDE = 1e40;

    /** A little more than a variable, a factor or a sample takes while it is read. */
    private static final int HEAP_BYTES_PER_RECORD = 320;

    private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();

    /** Bytes in a factor or a header. A marginal prior, and a stream's numbering, grow as far as the heap allows. */
    public static final int LARGE_RECORD_BYTES = Math.clamp(HEAP_BYTES / 4, UPDATE_BYTES, 1 << 30);

    private Limits() {}

    /** The number of records that a reader accepts in this heap. */
    public static long maxRecords() {
        return Math.min(COUNT, HEAP_BYTES / HEAP_BYTES_PER_RECORD);
    }

    /** Refuses one record too many. A collector that is left to find the heap full first struggles for minutes. */
    public static void requireRoom(String file, long records) throws InputException {
        if (records > HEAP_BYTES / HEAP_BYTES_PER_RECORD) throw outOfMemory(file);
        if (records > COUNT)
            throw InputException.inFile(file, "holds more than the limit of " + COUNT + " records", "split it");
    }

    /** The refusal of a file that keeps every limit and is still too much for this JVM. */
    public static InputException outOfMemory(String file) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return InputException.inFile(
                file,
                "the content does not fit in the Java heap of " + megabytes + " MB",
                "grant more, for example with JAVA_OPTS=-Xmx" + (megabytes / 256 + 1) + "g");
    }
}
