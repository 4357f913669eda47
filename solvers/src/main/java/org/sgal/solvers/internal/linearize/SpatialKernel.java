package org.sgal.solvers.internal.linearize;

import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Exponential;
import org.sgal.lie.internal.Frames;
import org.sgal.lie.internal.TangentMap;

/** SE(3) for the dimension 6 and SGal(3) for 10. Products with J and A skip their zero and repeated blocks. */
final class SpatialKernel extends RelativeKernel {
    private final boolean galilean;
    private final Exponential exponential = new Exponential();
    private final TangentMap jacobian = new TangentMap();
    private final TangentMap adjoint = new TangentMap();
    private final double[] relative = new double[Frames.SIZE];
    private final double[] mismatch = new double[Frames.SIZE];
    private final double[] error = new double[SGal3.DIMENSION];
    private final double[] weighted = new double[SGal3.DIMENSION];
    private final double[] half = new double[SGal3.DIMENSION * SGal3.DIMENSION];

    SpatialKernel(int dimension, double slack) {
        super(dimension, slack);
        galilean = dimension == SGal3.DIMENSION;
    }

    @Override
    double chi2(double[] state, int i, int j, double[] measurements, int at) {
        if (galilean) {
            Frames.between(state, i, state, j, relative, 0);
            Frames.between(measurements, at, relative, 0, mismatch, 0);
            exponential.log(mismatch, 0, error);
            return weigh(10);
        }
        Frames.poseBetween(state, i, state, j, relative, 0);
        Frames.poseBetween(measurements, at, relative, 0, mismatch, 0);
        exponential.poseLog(mismatch, 0, error);
        return weigh(6);
    }

    @Override
    void differentiate() {
        if (galilean) {
            exponential.logJacobian(error, jacobian);
            adjoint.setInverseAdjoint(relative, 0);
        } else {
            exponential.poseLogJacobian(error, jacobian);
            adjoint.setPoseInverseAdjoint(relative, 0);
        }
        transposedProduct(weighted, 1, jacobian, gradientJ);
        transposedProduct(gradientJ, 1, adjoint, gradientI);
    }

    @Override
    void multiply() {
        transposedProduct(information, dimension, jacobian, half);
        transposedProduct(half, dimension, jacobian, blockJ);
        transposedProduct(blockJ, dimension, adjoint, cross);
        transposedProduct(cross, dimension, adjoint, blockI);
    }

    /** The size is passed as a literal so that the loops unroll. */
    private double weigh(int size) {
        double chi2 = 0;
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int column = 0; column < size; column++) {
                sum += information[row * size + column] * error[column];
            }
            weighted[row] = sum;
            chi2 += sum * error[row];
        }
        return chi2;
    }

    private void transposedProduct(double[] x, int rows, TangentMap map, double[] out) {
        if (galilean) {
            map.transposedProduct(x, 0, rows, out);
        } else {
            map.poseTransposedProduct(x, 0, rows, out);
        }
    }
}
