package example.sim3;

import org.sgal.lie.Manifold;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A similarity, {@code p ↦ s R p + t}: the pose and the scale of a single camera's keyframe. A step {@code [ρ φ σ]} puts
 * {@code (Exp φ, ρ, exp σ)} on the right. That agrees with the group's exponential to first order, which is all that a
 * solver and a covariance need.
 */
public record Sim3(SO3 rotation, Vector3 translation, double scale) {
    public static final int RHO = 0, PHI = 3, SIGMA = 6, DIMENSION = 7;
    public static final Sim3 IDENTITY = new Sim3(SO3.IDENTITY, Vector3.ZERO, 1);
    public static final Manifold<Sim3> GROUP =
            Manifold.of(Sim3.class, "similarity", DIMENSION, Sim3::plus, Sim3::minus, Sim3::toArray, Sim3::fromArray);

    public Sim3 {
        if (scale < 0) throw new IllegalArgumentException("the scale " + scale + " is negative; correct it");
    }

    public Sim3 compose(Sim3 other) {
        Vector3 moved = rotation.act(other.translation).times(scale).plus(translation);
        return new Sim3(rotation.compose(other.rotation), moved, scale * other.scale);
    }

    /** {@code this⁻¹ other}. */
    public Sim3 between(Sim3 other) {
        Vector3 seen =
                rotation.inverse().act(other.translation.minus(translation)).times(1 / scale);
        return new Sim3(rotation.between(other.rotation), seen, other.scale / scale);
    }

    private Sim3 plus(double[] step) {
        return compose(
                new Sim3(SO3.exp(Vector3.fromArray(step, PHI)), Vector3.fromArray(step, RHO), Math.exp(step[SIGMA])));
    }

    private double[] minus(Sim3 origin) {
        Sim3 relative = origin.between(this);
        Vector3 rho = relative.translation, phi = relative.rotation.log();
        return new double[] {rho.x(), rho.y(), rho.z(), phi.x(), phi.y(), phi.z(), Math.log(relative.scale)};
    }

    private double[] toArray() {
        double[] q = rotation.quaternion();
        return new double[] {translation.x(), translation.y(), translation.z(), q[0], q[1], q[2], q[3], scale};
    }

    private static Sim3 fromArray(double[] x) {
        return new Sim3(SO3.ofQuaternion(x[3], x[4], x[5], x[6]), Vector3.fromArray(x, 0), x[7]);
    }
}
