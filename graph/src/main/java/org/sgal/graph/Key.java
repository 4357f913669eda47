package org.sgal.graph;

import org.jspecify.annotations.Nullable;
import org.sgal.lie.Manifold;

/**
 * The name of a variable: 64 unsigned bits, with the variable's type. A key whose top byte is an ASCII letter prints
 * as that letter and the number in the other 56 bits, like {@code x12}; any other prints as its number.
 *
 * @param <T> the class of the variable's value
 * @param id the 64 bits
 * @param type {@code SGal3.GROUP}, {@code RealVector.SPACE} or a manifold of your own
 */
public record Key<T>(long id, Manifold<T> type) {
    static final int INDEX_BITS = 56;
    static final long MAX_INDEX = (1L << INDEX_BITS) - 1;

    /** The key with these bits. */
    public static <T> Key<T> of(long id, Manifold<T> type) {
        return new Key<>(id, type);
    }

    /**
     * The bits of a printed key, such as {@code x12} or {@code 18446744073709551615}.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static long parseId(String text) {
        try {
            return !text.isEmpty() && isLetter(text.charAt(0))
                    ? idOf(text.charAt(0), Long.parseLong(text.substring(1)))
                    : Long.parseUnsignedLong(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    "'" + text + "' is no key: write a letter and a number, like x12, or a number below 2^64", e);
        }
    }

    static long idOf(char letter, long index) {
        if (index < 0 || index > MAX_INDEX) {
            throw new IllegalArgumentException("the index " + index + " of " + letter + " must be from 0 to 2^56 - 1");
        }
        return (long) letter << INDEX_BITS | index;
    }

    static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Manifolds are compared by identity.
    public boolean equals(@Nullable Object other) {
        return other instanceof Key<?> key && id == key.id && type == key.type;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    @Override
    public String toString() {
        int letter = (int) (id >>> INDEX_BITS);
        return isLetter(letter) ? (char) letter + Long.toString(id & MAX_INDEX) : Long.toUnsignedString(id);
    }
}
