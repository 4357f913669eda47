package org.sgal.factors;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Jacobian;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * A preintegrated IMU measurement between two states: the rows {@code [ρ ν φ]} of {@code Log((Υ Exp(B (b − b₀)))⁻¹ Γ)}. Γ is
 * {@code Fi⁻¹Fj} as seen in free fall: for states that are Υ's duration T apart, less {@code Ciᵀg T} in v and
 * {@code Ciᵀg T²/2} in r. If the states' times are free, add a {@link TimeOffset} of T.
 *
 * <p>The variables are i, j, the bias b (the gyroscope's three numbers, then the accelerometer's) and gravity g in the
 * world's axes, such as {@code 0 0 −9.81}. {@link ImuPreintegration} makes the measurement and its noise.
 *
 * @param increment Υ
 * @param bias b₀, the bias that was subtracted from the samples
 * @param biasJacobian B, 9×6, row by row
 */
public record ImuMotion(SGal3 increment, RealVector bias, RealVector biasJacobian) implements Residual {
    static final int ROWS = 9;
    static final int BIASES = 6;
    /** The velocities have the same relative error as the duration. */
    private static final double DURATION_TOLERANCE = 1e-3;

    private static final Components MEASURED = Components.NAVIGATION;

    /** Refuses vectors of other lengths. */
    public ImuMotion {
        Require.dimension("an IMU's bias", bias, BIASES);
        Require.dimension("the Jacobian by an IMU's bias", biasJacobian, ROWS * BIASES);
    }

    /** Υ as it would be with another bias, to first order. */
    public SGal3 increment(RealVector otherBias) {
        return increment.plus(correction(otherBias));
    }

    /**
     * The state j at which the error is zero: the prediction from the state i by dead reckoning.
     *
     * @param currentBias b, applied to first order
     * @param gravity g, in the world's axes
     */
    public SGal3 predict(SGal3 i, RealVector currentBias, RealVector gravity) {
        return i.compose(freeFall(gravityInBody(i, gravity)).between(increment(currentBias)));
    }

    /** The factor on the states i and j, the bias and gravity. */
    public Factor factor(Noise noise, Key<SGal3> i, Key<SGal3> j, Key<RealVector> biasKey, Key<RealVector> gravity) {
        return new Factor(this, noise, Loss.NONE, List.of(i, j, biasKey, gravity));
    }

    @Override
    public int dimension() {
        return ROWS;
    }

    @Override
    public List<Class<?>> variableTypes() {
        return Require.framesThenVectors(2, 2);
    }

    @Override
    public Optional<String> caveat(List<Key<?>> keys, Values values) {
        for (Key<?> key : keys.subList(0, 2)) {
            if (!values.isFixed(key) && values.components(key).contains(SGal3.IOTA)) {
                return Optional.empty();
            }
        }
        double start = ((SGal3) values.get(keys.get(0))).time(), end = ((SGal3) values.get(keys.get(1))).time();
        return Math.abs(end - start - increment.time()) <= DURATION_TOLERANCE * increment.time() + 2 * Math.ulp(end)
                ? Optional.empty()
                : Optional.of("lasts " + increment.time() + " s, but its states are held at the times " + start
                        + " and " + end
                        + "; give each state its time, or integrate from one state's time to the other's");
    }

    @Override
    public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
        SGal3 i = (SGal3) values.get(0), relative = i.between((SGal3) values.get(1));
        double duration = increment.time();
        Vector3 down = gravityInBody(i, (RealVector) values.get(3));
        SGal3 inertial = freeFall(down).compose(relative);
        SGal3Tangent correction = correction((RealVector) values.get(2));
        SGal3 mismatch = increment.plus(correction).between(inertial);
        SGal3Tangent e = mismatch.log();
        MEASURED.select(e, error);
        if (jacobians == null) {
            return;
        }
        JacobianBlock byInertial = jacobians.get(1).set(SGal3Jacobian.log(e), MEASURED);
        JacobianBlock byFirst = jacobians.get(0).set(byInertial).times(SGal3Jacobian.betweenByFirst(relative));
        JacobianBlock byFall =
                new JacobianBlock(ROWS, SGal3.DIMENSION).set(byInertial).times(SGal3Jacobian.composeByFirst(inertial));
        SO3 attitude = i.rotation();
        for (int row = 0; row < ROWS; row++) {
            Vector3 byDown = byFall.getVector(row, SGal3.RHO)
                    .times(duration * duration / 2)
                    .minus(byFall.getVector(row, SGal3.NU).times(duration));
            byFirst.set(row, SGal3.PHI, byFirst.getVector(row, SGal3.PHI).plus(byDown.cross(down)));
            jacobians.get(3).set(row, 0, attitude.act(byDown));
        }
        JacobianBlock byCorrection = byFall.set(byInertial)
                .times(SGal3Jacobian.betweenByFirst(mismatch))
                .times(SGal3Jacobian.exp(correction));
        for (int row = 0; row < ROWS; row++) {
            for (int k = 0; k < BIASES; k++) {
                double sum = 0;
                for (int inner = 0; inner < ROWS; inner++) {
                    sum += byCorrection.get(row, inner) * biasJacobian.get(inner * BIASES + k);
                }
                jacobians.get(2).set(row, k, sum);
            }
        }
    }

    private static Vector3 gravityInBody(SGal3 state, RealVector gravity) {
        Require.dimension("gravity", gravity, 3);
        return state.rotation().inverse().act(Vector3.fromArray(gravity.toArray(), 0));
    }

    /** The change of frame that removes gravity from a relative state. */
    private SGal3 freeFall(Vector3 gravity) {
        double duration = increment.time();
        return SGal3.ofAnisotropic(gravity.times(-duration), gravity.times(duration * duration / 2), 0);
    }

    private SGal3Tangent correction(RealVector otherBias) {
        Require.dimension("an IMU's bias", otherBias, BIASES);
        double[] xi = new double[SGal3.DIMENSION];
        for (int row = 0; row < ROWS; row++) {
            for (int k = 0; k < BIASES; k++) {
                xi[row] += biasJacobian.get(row * BIASES + k) * (otherBias.get(k) - bias.get(k));
            }
        }
        return SGal3Tangent.of(xi);
    }
}
