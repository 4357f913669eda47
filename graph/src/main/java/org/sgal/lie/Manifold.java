package org.sgal.lie;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A kind of variable and the way it is updated. {@link SGal3#GROUP} and {@link RealVector#SPACE} are built in, and
 * {@link #of} makes another. Keep each in a constant: keys tell kinds apart by identity.
 *
 * <p>For small steps δ, {@code plus(x, 0)} is x, {@code minus(plus(x, δ), x)} is δ, and {@code fromArray(toArray(x))}
 * is x. {@code JacobianChecker.verify(manifold, x)} tests these laws. Values must be immutable.
 *
 * @param <T> the class of its values
 */
public abstract class Manifold<T> {
    private final Class<T> type;
    private final String name;
    private final BiFunction<T, T, double[]> minus;
    private final Function<T, double[]> toArray;
    private final Function<double[], T> fromArray;

    /** For a kind whose dimension differs from value to value. The arguments are those of {@link #of}. */
    protected Manifold(
            Class<T> type,
            String name,
            BiFunction<T, T, double[]> minus,
            Function<T, double[]> toArray,
            Function<double[], T> fromArray) {
        if ((type == SGal3.class && !(this instanceof OfFrames))
                || (type == RealVector.class && !(this instanceof OfVectors))) {
            throw new IllegalArgumentException("the manifold " + name + " cannot have values of "
                    + type.getSimpleName() + ", since factors on that class have Jacobians for the built-in step;"
                    + " wrap the value in a record of your own");
        }
        this.type = type;

        this.name = name;
        this.minus = minus;
        this.toArray = toArray;
        this.fromArray = fromArray;
    }

    /**
     * A kind of variable of your own.
     *
     * @param type a class of your own, not {@code SGal3} or {@code RealVector}
     * @param name what messages call such a variable
     * @param dimension the length of a tangent vector
     * @param plus the value moved along a tangent vector
     * @param minus the tangent vector at the second value that leads to the first
     * @param toArray the value's numbers, which may be more than the dimension but are always as many
     * @param fromArray the value of such numbers
     */
    public static <T> Manifold<T> of(
            Class<T> type,
            String name,
            int dimension,
            BiFunction<T, double[], T> plus,
            BiFunction<T, T, double[]> minus,
            Function<T, double[]> toArray,
            Function<double[], T> fromArray) {
        if (dimension < 1) {
            throw new IllegalArgumentException("the dimension of a " + name + " must be at least 1, not " + dimension);
        }
        return new Manifold<T>(type, name, minus, toArray, fromArray) {
            @Override
            public int dimension(T value) {
                return dimension;
            }

            @Override
            public T plus(T value, double... step) {
                Checks.length("a step", step, dimension);
                return plus.apply(value, step);
            }
        };
    }

    /** The class of its values. */
    public final Class<T> type() {
        return type;
    }

    /** The length of a tangent vector at this value. */
    public abstract int dimension(T value);

    /** The value moved along a tangent vector, such as {@code F Exp(δ)} or {@code x + δ}. */
    public abstract T plus(T value, double... step);

    /** The tangent vector at the origin that leads to the value, such as {@code Log(origin⁻¹ F)}. */
    public final double[] minus(T value, T origin) {
        return minus.apply(value, origin);
    }

    /** The value's numbers. */
    public final double[] toArray(T value) {
        return toArray.apply(value);
    }

    /** The value of the numbers that {@link #toArray} gave. */
    public final T fromArray(double... numbers) {
        return fromArray.apply(numbers);
    }

    @Override
    public final String toString() {
        return name;
    }

    static final class OfFrames extends Manifold<SGal3> {
        OfFrames() {
            super(
                    SGal3.class,
                    "frame",
                    (value, origin) -> value.minus(origin).components,
                    SGal3::toArray,
                    numbers -> SGal3.fromArray(numbers, 0));
        }

        @Override
        public int dimension(SGal3 value) {
            return SGal3.DIMENSION;
        }

        @Override
        public SGal3 plus(SGal3 value, double... step) {
            return value.plus(SGal3Tangent.of(step));
        }
    }

    static final class OfVectors extends Manifold<RealVector> {
        OfVectors() {
            super(
                    RealVector.class,
                    "vector",
                    (value, origin) -> sum(value, -1, origin.toArray()),
                    RealVector::toArray,
                    RealVector::of);
        }

        @Override
        public int dimension(RealVector value) {
            return value.dimension();
        }

        @Override
        public RealVector plus(RealVector value, double... step) {
            return RealVector.of(sum(value, 1, step));
        }

        private static double[] sum(RealVector value, double sign, double[] other) {
            double[] sum = value.toArray();
            Checks.length("a step of this vector", other, sum.length);
            Arrays.setAll(sum, k -> sum[k] + sign * other[k]);
            return sum;
        }
    }
}
