package example.sphere;

import org.sgal.io.VariableCodec;
import org.sgal.lie.Manifold;
import org.sgal.lie.Vector3;

/** Stores a Direction as its message in sphere.proto. */
public final class DirectionCodec implements VariableCodec<Direction, DirectionMessage> {
    @Override
    public Manifold<Direction> manifold() {
        return Direction.SPHERE;
    }

    @Override
    public DirectionMessage prototype() {
        return DirectionMessage.getDefaultInstance();
    }

    @Override
    public DirectionMessage encode(Direction direction) {
        Vector3 unit = direction.unit();
        return DirectionMessage.newBuilder()
                .setX(unit.x())
                .setY(unit.y())
                .setZ(unit.z())
                .build();
    }

    @Override
    public Direction decode(DirectionMessage message) {
        return new Direction(Vector3.of(message.getX(), message.getY(), message.getZ()));
    }
}
