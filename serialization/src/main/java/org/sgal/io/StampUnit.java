package org.sgal.io;

import java.util.concurrent.TimeUnit;

/** The unit of a log's stamps. */
public enum StampUnit {
    /** Seconds. */
    S(TimeUnit.SECONDS),
    /** Milliseconds. */
    MS(TimeUnit.MILLISECONDS),
    /** Microseconds. */
    US(TimeUnit.MICROSECONDS),
    /** Nanoseconds. */
    NS(TimeUnit.NANOSECONDS);

    private final TimeUnit unit;

    StampUnit(TimeUnit unit) {
        this.unit = unit;
    }

    /** One unit in nanoseconds. */
    public long nanos() {
        return unit.toNanos(1);
    }
}
