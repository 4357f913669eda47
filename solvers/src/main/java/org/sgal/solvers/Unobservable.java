package org.sgal.solvers;

import java.util.List;
import java.util.Locale;
import org.sgal.graph.Key;

/**
 * A direction in which a variable, perhaps with others, can move at no cost. Solvers leave it at its initial value.
 *
 * @param variable the variable
 * @param part the part of it that moves
 * @param direction a unit vector: three numbers in the variable's own axes, one for time, or one per entry of a vector
 */
public record Unobservable(Key<?> variable, Part part, List<Double> direction) {
    /** The parts of a variable. */
    public enum Part {
        /** ρ of an element of SGal(3). */
        POSITION,
        /** ν of an element of SGal(3). */
        VELOCITY,
        /** φ of an element of SGal(3). */
        ROTATION,
        /** ι of an element of SGal(3). */
        TIME,
        /** The entries of a vector. */
        VALUE
    }

    /** Copies the direction. */
    public Unobservable {
        direction = List.copyOf(direction);
    }

    /** Like {@code x3: velocity}. */
    @Override
    public String toString() {
        return variable + ": " + part.name().toLowerCase(Locale.ROOT);
    }
}
