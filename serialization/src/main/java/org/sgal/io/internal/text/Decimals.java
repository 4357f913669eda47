package org.sgal.io.internal.text;

import java.math.BigInteger;

/**
 * Scales by powers of ten with one 64-bit multiplication, which is several times faster than the JDK's conversions and
 * allocates nothing. Where those bits cannot decide the rounding, the callers fall back on the JDK.
 */
final class Decimals {
    /** The table covers powers of ten up to this, in both directions. */
    static final int RANGE = 64;

    private static final double[] EXACT_POWERS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    /** Each power of ten as its leading 64 bits, rounded down, times a power of two. Short numbers never load it. */
    private static final class Powers {
        static final long[] BITS = new long[2 * RANGE + 1];
        static final int[] SHIFT = new int[2 * RANGE + 1];

        static {
            BigInteger power = BigInteger.ONE;
            for (int k = 0; k <= RANGE; k++, power = power.multiply(BigInteger.TEN)) {
                int length = power.bitLength();
                BITS[RANGE - k] =
                        BigInteger.ONE.shiftLeft(length + 63).divide(power).longValue();
                SHIFT[RANGE - k] = -(length + 63);
                BITS[RANGE + k] = power.shiftRight(length - 64).longValue();
                SHIFT[RANGE + k] = length - 64;
            }
        }
    }

    private Decimals() {}

    /** The double nearest to the unsigned {@code digits} times 10^{@code exponent}, or NaN if that is not certain. */
    static double toDouble(long digits, int exponent) {
        if (digits == 0) return 0;
        if (digits >>> 53 == 0 && Math.abs(exponent) < EXACT_POWERS.length) {
            // Both operands are exact, so the one rounding is the right one.
            return exponent < 0 ? digits / EXACT_POWERS[-exponent] : digits * EXACT_POWERS[exponent];
        }
        if (Math.abs(exponent) > RANGE) return Double.NaN;
        int lead = Long.numberOfLeadingZeros(digits);
        long product = multiplyHigh(digits << lead, Powers.BITS[RANGE + exponent]);
        int spare = product < 0 ? 11 : 10;
        long half = 1L << (spare - 1);
        long remainder = product & (2 * half - 1);
        // Two truncations leave the true product less than two units above this one.
        if (remainder == half || remainder == half - 1) return Double.NaN;
        long mantissa = (product >>> spare) + (remainder > half ? 1 : 0);
        long biasedExponent = Powers.SHIFT[RANGE + exponent] + 64L - lead + spare + 1075;
        // The mantissa's leading one, or its carry, adds to the exponent's field.
        return Double.longBitsToDouble(((biasedExponent - 1) << 52) + mantissa);
    }

    /** A positive normal {@code value} times 10^{@code exponent}, within two units. The result must be below 2^62. */
    static long scale(double value, int exponent) {
        long mantissa = (Double.doubleToRawLongBits(value) << 11) | Long.MIN_VALUE;
        long product = multiplyHigh(mantissa, Powers.BITS[RANGE + exponent]);
        return product >>> -(Math.getExponent(value) + 1 + Powers.SHIFT[RANGE + exponent]);
    }

    /** The upper half of the unsigned product of two numbers whose top bits are set. */
    private static long multiplyHigh(long a, long b) {
        return Math.multiplyHigh(a, b) + a + b;
    }
}
