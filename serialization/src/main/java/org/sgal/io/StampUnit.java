package org.sgal.io;

/** The unit of a log's stamps. */
public enum StampUnit {
    /** Seconds. */
    S(9),
    /** Milliseconds. */
    MS(6),
    /** Microseconds. */
    US(3),
    /** Nanoseconds. */
    NS(0);

    private final int digits;

    StampUnit(int digits) {
        this.digits = digits;
    }

    /** One unit in nanoseconds. */
    public long nanos() {
        return (long) Math.pow(10, digits);
    }
}
