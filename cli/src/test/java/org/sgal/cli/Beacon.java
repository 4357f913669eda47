package org.sgal.cli;

import com.google.protobuf.DoubleValue;
import com.google.protobuf.ListValue;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.io.FactorCodec;
import org.sgal.io.VariableCodec;
import org.sgal.lie.Manifold;
import org.sgal.lie.SGal3;

/** A user's own variable and a factor on it, with their codecs. */
public record Beacon(double x, double y) {
    static final Manifold<Beacon> PLANE = Manifold.of(
            Beacon.class,
            "beacon",
            2,
            (beacon, step) -> new Beacon(beacon.x + step[0], beacon.y + step[1]),
            (beacon, origin) -> new double[] {beacon.x - origin.x, beacon.y - origin.y},
            beacon -> new double[] {beacon.x, beacon.y},
            numbers -> new Beacon(numbers[0], numbers[1]));

    public record Range(double metres) implements BinaryResidual<SGal3, Beacon> {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void evaluate(SGal3 body, Beacon beacon, double[] error, JacobianBlock byBody, JacobianBlock byBeacon) {
            if (beacon.y > 100) throw new UndefinedResidualException("the beacon is out of reach");
            error[0] = Math.hypot(
                            beacon.x - body.position().x(),
                            beacon.y - body.position().y())
                    - metres;
        }
    }

    public static final class Codec implements VariableCodec<Beacon, ListValue> {
        @Override
        public Manifold<Beacon> manifold() {
            return PLANE;
        }

        @Override
        public ListValue prototype() {
            return ListValue.getDefaultInstance();
        }

        @Override
        public ListValue encode(Beacon beacon) {
            var list = ListValue.newBuilder();
            for (double number : PLANE.toArray(beacon)) list.addValuesBuilder().setNumberValue(number);
            return list.build();
        }

        @Override
        public Beacon decode(ListValue list) {
            return new Beacon(
                    list.getValues(0).getNumberValue(), list.getValues(1).getNumberValue());
        }
    }

    public static final class RangeCodec implements FactorCodec<Range, DoubleValue> {
        @Override
        public Class<Range> residualType() {
            return Range.class;
        }

        @Override
        public DoubleValue prototype() {
            return DoubleValue.getDefaultInstance();
        }

        @Override
        public DoubleValue encode(Range range) {
            return DoubleValue.of(range.metres);
        }

        @Override
        public Range decode(DoubleValue message) {
            return new Range(message.getValue());
        }
    }
}
