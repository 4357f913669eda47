package org.sgal.io;

import com.google.protobuf.DoubleValue;
import org.sgal.lie.Manifold;

/** A user's own variable, with its codec. */
public record Heading(double radians) {
    static final Manifold<Heading> CIRCLE = circle();

    public Heading {
        if (Math.abs(radians) > Math.PI) throw new IllegalArgumentException("the heading is past π; wrap it");
    }

    static Manifold<Heading> circle() {
        return Manifold.of(
                Heading.class,
                "heading",
                1,
                (heading, step) -> new Heading(wrap(heading.radians + step[0])),
                (heading, origin) -> new double[] {wrap(heading.radians - origin.radians)},
                heading -> new double[] {heading.radians},
                numbers -> new Heading(numbers[0]));
    }

    private static double wrap(double angle) {
        return Math.IEEEremainder(angle, 2 * Math.PI);
    }

    public static final class Codec implements VariableCodec<Heading, DoubleValue> {
        @Override
        public Manifold<Heading> manifold() {
            return CIRCLE;
        }

        @Override
        public DoubleValue prototype() {
            return DoubleValue.getDefaultInstance();
        }

        @Override
        public DoubleValue encode(Heading heading) {
            return DoubleValue.of(heading.radians);
        }

        @Override
        public Heading decode(DoubleValue message) {
            return new Heading(message.getValue());
        }
    }
}
