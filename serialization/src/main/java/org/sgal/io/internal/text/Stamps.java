package org.sgal.io.internal.text;

import java.math.BigDecimal;
import org.sgal.io.InputException;

/** Times as decimal text, with every digit: a double steps by 238 ns at today's dates. */
public final class Stamps {
    public static final long NANOS_PER_SECOND = 1_000_000_000L;

    /** 146 years. Within it, the difference of any two stamps in nanoseconds fits in a long. */
    public static final double LATEST_SECONDS = 4.6e9;

    private Stamps() {}

    /** The cell's exact value. */
    public static BigDecimal exact(Row row, int cell) throws InputException {
        // An exponent such as -999999999 would make every sum a billion digits long.
        return Math.abs(row.number(cell)) < 1e-30
                ? BigDecimal.ZERO
                : new BigDecimal(NumberParser.plain(row.text(cell)));
    }

    public static BigDecimal seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9);
    }
}
