package example.sphere;

import org.sgal.lie.Manifold;
import org.sgal.lie.Vector3;

/** A point on the unit sphere: three numbers with two degrees of freedom. A step is two angles in radians. */
public record Direction(Vector3 unit) {
    public static final Manifold<Direction> SPHERE = Manifold.of(
            Direction.class,
            "direction",
            2,
            Direction::plus,
            Direction::minus,
            direction -> direction.unit.toArray(),
            numbers -> new Direction(Vector3.fromArray(numbers, 0)));

    public Direction {
        if (Math.abs(unit.norm() - 1) > 1e-9) {
            throw new IllegalArgumentException("a direction has the length " + unit.norm() + "; make it 1");
        }
    }

    /** The direction of any vector but zero. */
    public static Direction of(Vector3 vector) {
        return new Direction(vector.times(1 / vector.norm()));
    }

    /** The two axes of a step. No choice is smooth on the whole sphere, and none needs to be. */
    public Vector3[] tangents() {
        Vector3 aside = Math.abs(unit.z()) < 0.7 ? Vector3.of(0, 0, 1) : Vector3.of(1, 0, 0);
        Vector3 first = of(aside.cross(unit)).unit;
        return new Vector3[] {first, unit.cross(first)};
    }

    /** Moves along a great circle. */
    private Direction plus(double[] step) {
        double angle = Math.hypot(step[0], step[1]);
        if (angle == 0) return this;
        Vector3[] axes = tangents();
        Vector3 along = axes[0].times(step[0]).plus(axes[1].times(step[1]));
        return of(unit.times(Math.cos(angle)).plus(along.times(Math.sin(angle) / angle)));
    }

    private double[] minus(Direction origin) {
        Vector3[] axes = origin.tangents();
        double x = unit.dot(axes[0]), y = unit.dot(axes[1]);
        double sine = Math.hypot(x, y), angle = Math.atan2(sine, unit.dot(origin.unit));
        return sine == 0 ? new double[] {angle, 0} : new double[] {x * angle / sine, y * angle / sine};
    }
}
