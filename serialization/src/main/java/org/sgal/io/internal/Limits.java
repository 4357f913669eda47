package org.sgal.io.internal;

/** The most that a reader accepts. Each is far above real use and is listed in docs/file-format.md. */
public final class Limits {
    /** Bytes in a line of g2o, TORO or a log. */
    public static final int LINE_BYTES = 4 << 20;

    /** Bytes in one header, summary, noise model, variable or factor of a protobuf file in any encoding. */
    public static final int RECORD_BYTES = 4 << 20;

    /** Characters in a number. */
    public static final int NUMBER_LENGTH = 1000;

    /** Cells of a log's row that are looked at to tell its format. */
    public static final int COLUMNS = 1000;

    /** Brackets open at once in JSON and text format. */
    public static final int NESTING = 64;

    /** Rows of a noise model, entries of a vector, and keys of a factor. */
    public static final int DIMENSION = 256;

    /** Variables, factors or noise models in a graph, and samples in a log. */
    public static final int COUNT = 100_000_000;

    /** The size of a coordinate or a measurement. Chi2 multiplies several, and must stay finite. */
    public static final double MAGNITUDE = 1e40;

    private Limits() {}
}
