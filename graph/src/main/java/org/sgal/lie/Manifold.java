package org.sgal.lie;

import java.util.Arrays;

/**
 * A kind of variable and the way it is updated. There are two: {@link SGal3#GROUP} and {@link RealVector#SPACE}.
 *
 * @param <T> the class of its values
 */
public abstract sealed class Manifold<T> {
    private final Class<T> type;
    private final String name;

    private Manifold(Class<T> type, String name) {
        this.type = type;
        this.name = name;
    }

    /** The class of its values. */
    public final Class<T> type() {
        return type;
    }

    /** The length of a tangent vector at this value. */
    public abstract int dimension(T value);

    /** The value moved along a tangent vector: {@code F Exp(δ)} or {@code x + δ}. */
    public abstract T plus(T value, double... step);

    @Override
    public final String toString() {
        return name;
    }

    static final class OfFrames extends Manifold<SGal3> {
        OfFrames() {
            super(SGal3.class, "frame");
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
            super(RealVector.class, "vector");
        }

        @Override
        public int dimension(RealVector value) {
            return value.dimension();
        }

        @Override
        public RealVector plus(RealVector value, double... step) {
            double[] sum = value.toArray();
            Checks.length("a step of this vector", step, sum.length);
            Arrays.setAll(sum, k -> sum[k] + step[k]);
            return RealVector.of(sum);
        }
    }
}
