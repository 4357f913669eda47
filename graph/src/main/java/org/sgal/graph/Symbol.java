package org.sgal.graph;

import org.sgal.lie.Manifold;

/**
 * A family of keys that share a letter: {@code Symbol.of('x', SGal3.GROUP).at(12)} is {@code x12}.
 *
 * @param <T> the class of the variables' values
 */
public final class Symbol<T> {
    private final char letter;
    private final Manifold<T> type;

    private Symbol(char letter, Manifold<T> type) {
        this.letter = letter;
        this.type = type;
    }

    /** The family of an ASCII letter. */
    public static <T> Symbol<T> of(char letter, Manifold<T> type) {
        if (!Key.isLetter(letter)) {
            throw new IllegalArgumentException("a symbol must be a letter from a to z or A to Z, not '" + letter + "'");
        }
        return new Symbol<>(letter, type);
    }

    /** The key with this index, from 0 to 2⁵⁶ − 1. */
    public Key<T> at(long index) {
        return Key.of(Key.idOf(letter, index), type);
    }

    @Override
    public String toString() {
        return String.valueOf(letter);
    }
}
