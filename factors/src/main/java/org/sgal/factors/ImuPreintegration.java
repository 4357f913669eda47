package org.sgal.factors;

import static org.sgal.factors.ImuMotion.BIASES;
import static org.sgal.factors.ImuMotion.ROWS;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;
import org.sgal.lie.Vector3;

/**
 * Preintegrates an IMU's samples into one {@link ImuMotion}: {@code Υ = Π Exp(dt [0 a ω 1])}, which is exact for rates that
 * hold during each step. Not safe for concurrent changes.
 */
public final class ImuPreintegration {
    private final ImuNoise densities;
    private final RealVector bias;
    private SGal3 increment = SGal3.IDENTITY;
    private DMatrixRMaj byBias = new DMatrixRMaj(SGal3.DIMENSION, BIASES);
    private DMatrixRMaj covariance = new DMatrixRMaj(SGal3.DIMENSION, SGal3.DIMENSION);

    /** Starts with no samples. The bias is the best guess so far: the gyroscope's, then the accelerometer's. */
    public ImuPreintegration(ImuNoise noise, RealVector bias) {
        Require.dimension("an IMU's bias", bias, BIASES);
        this.densities = noise;
        this.bias = bias;
    }

    /** Adds a step during which the IMU read this angular rate (rad/s) and this specific force (m/s²). */
    public ImuPreintegration add(double seconds, Vector3 angularRate, Vector3 acceleration) {
        Require.positive("the duration of an IMU's sample", seconds);
        double[] b = bias.toArray();
        SGal3Tangent xi = SGal3Tangent.of(
                        Vector3.ZERO,
                        acceleration.minus(Vector3.fromArray(b, 3)),
                        angularRate.minus(Vector3.fromArray(b, 0)),
                        1)
                .times(seconds);
        SGal3 step = SGal3.exp(xi);
        DMatrixRMaj transition = step.inverse().adjoint(), byStep = xi.rightJacobian();
        increment = increment.compose(step);
        byBias = CommonOps_DDRM.mult(transition, byBias, null);
        covariance = CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(transition, covariance, null), transition, null);
        for (int k = 0; k < BIASES; k++) {
            int column = k < 3 ? SGal3.PHI + k : SGal3.NU + k - 3;
            double density = k < 3 ? densities.gyroscopeDensity() : densities.accelerometerDensity();
            for (int row = 0; row < ROWS; row++) {
                double effect = seconds * byStep.get(row, column);
                byBias.add(row, k, -effect);
                for (int other = 0; effect != 0 && other < ROWS; other++) {
                    covariance.add(row, other, density * density * effect * byStep.get(other, column));
                }
            }
        }
        // White noise also varies within the step. Without this, one step alone would have a singular covariance.
        double within = densities.accelerometerDensity() * seconds;
        for (int row = SGal3.RHO; row < SGal3.NU; row++) {
            covariance.add(row, row, within * within * seconds / 12);
        }
        return this;
    }

    /** The measurement so far. */
    public ImuMotion motion() {
        return new ImuMotion(increment, bias, RealVector.of(Arrays.copyOf(byBias.data, ROWS * BIASES)));
    }

    /** The propagated noise of {@link #motion()}, once there is a sample. */
    public Noise noise() {
        if (increment.time() == 0) {
            throw new IllegalStateException("the preintegration is empty; add a sample first");
        }
        DMatrixRMaj symmetric = new DMatrixRMaj(ROWS, ROWS);
        for (int row = 0; row < ROWS; row++) {
            for (int column = 0; column < ROWS; column++) {
                symmetric.set(row, column, (covariance.get(row, column) + covariance.get(column, row)) / 2);
            }
        }
        return Noise.ofCovariance(symmetric);
    }

    /** The measurement and its noise on these variables. */
    public Factor factor(Key<SGal3> i, Key<SGal3> j, Key<RealVector> bias, Key<RealVector> gravity) {
        return motion().factor(noise(), i, j, bias, gravity);
    }

    /** The state after the samples so far, from the state before them and gravity in the world's axes. */
    public SGal3 predict(SGal3 state, RealVector gravity) {
        return predict(state, bias, gravity);
    }

    /** The state after the samples so far, corrected to first order for a newer estimate of the bias. */
    public SGal3 predict(SGal3 state, RealVector currentBias, RealVector gravity) {
        return motion().predict(state, currentBias, gravity);
    }
}
