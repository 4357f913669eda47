package org.sgal.lie;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A variable that is a plain list of numbers, such as a bias, gravity or a scale. */
public final class RealVector {
    /** The type of a key whose variable is a vector. */
    public static final Manifold<RealVector> SPACE = new Manifold.OfVectors();

    private final double[] values;

    private RealVector(double[] values) {
        this.values = values;
    }

    /** A vector of at least one finite number. */
    public static RealVector of(double... values) {
        if (values.length == 0) {
            throw new IllegalArgumentException("a vector needs at least one number");
        }
        Checks.finite("a vector", values);
        return new RealVector(values.clone());
    }

    /** The number of entries. */
    public int dimension() {
        return values.length;
    }

    /** One entry. */
    public double get(int index) {
        return values[index];
    }

    /** A copy of the entries. */
    public double[] toArray() {
        return values.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RealVector vector && Arrays.equals(values, vector.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return Arrays.toString(values);
    }
}
