package org.sgal.lie;

import java.util.List;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.sgal.lie.internal.SymmetricMatrices;

/**
 * An uncertain frame: {@code F = mean · Exp(ξ)} with the right covariance of ξ, or the same distribution as
 * {@code F = Exp(ξ) · mean} with the left one. Covariances are 10×10 and may be semidefinite. Products propagate them
 * to first order. It is immutable.
 */
public final class SGal3Gaussian {
    private static final int SIZE = SGal3.DIMENSION;
    private static final int MAX_MEAN_STEPS = 100;
    private static final double MEAN_TOLERANCE = 1e-12;

    private final SGal3 mean;
    private final DMatrixRMaj right;

    /** A matrix S with {@code S Sᵀ} the right covariance. */
    private final DMatrixRMaj root;

    private SGal3Gaussian(SGal3 mean, DMatrixRMaj right, DMatrixRMaj root) {
        this.mean = mean;
        this.right = right;
        this.root = root;
    }

    /** With noise on the right, in the body's own axes. */
    public static SGal3Gaussian ofRight(SGal3 mean, DMatrixRMaj covariance) {
        return of(mean, checked(covariance));
    }

    /** With noise on the left, in the world's axes. */
    public static SGal3Gaussian ofLeft(SGal3 mean, DMatrixRMaj covariance) {
        DMatrixRMaj left = checked(covariance), toRight = mean.inverse().adjoint();
        return new SGal3Gaussian(mean, transform(toRight, left), CommonOps_DDRM.mult(toRight, squareRoot(left), null));
    }

    /** The frame about which two or more samples' logarithms sum to zero, with their unbiased covariance. */
    public static SGal3Gaussian ofSamples(List<SGal3> samples) {
        if (samples.size() < 2) {
            throw new IllegalArgumentException("a covariance needs at least 2 samples, not " + samples.size());
        }
        SGal3 mean = samples.get(0);
        for (int step = 0; step < MAX_MEAN_STEPS; step++) {
            SGal3Tangent sum = SGal3Tangent.ZERO;
            for (SGal3 sample : samples) {
                sum = sum.plus(sample.minus(mean));
            }
            SGal3Tangent shift = sum.times(1.0 / samples.size());
            mean = mean.plus(shift);
            if (CommonOps_DDRM.elementMaxAbs(column(shift)) < MEAN_TOLERANCE) {
                break;
            }
        }
        DMatrixRMaj covariance = new DMatrixRMaj(SIZE, SIZE);
        for (SGal3 sample : samples) {
            DMatrixRMaj xi = column(sample.minus(mean));
            CommonOps_DDRM.multAddTransB(xi, xi, covariance);
        }
        CommonOps_DDRM.divide(covariance, samples.size() - 1.0);
        return of(mean, covariance);
    }

    /** The mean. */
    public SGal3 mean() {
        return mean;
    }

    /** The covariance of {@code Log(mean⁻¹ F)}. */
    public DMatrixRMaj rightCovariance() {
        return right.copy();
    }

    /** The covariance of {@code Log(F mean⁻¹)}. */
    public DMatrixRMaj leftCovariance() {
        return transform(mean.adjoint(), right);
    }

    /** The product with an independent frame. */
    public SGal3Gaussian compose(SGal3Gaussian other) {
        DMatrixRMaj carried = transform(other.mean.inverse().adjoint(), right);
        return of(mean.compose(other.mean), CommonOps_DDRM.add(carried, other.right, null));
    }

    /** The inverse. */
    public SGal3Gaussian inverse() {
        return of(mean.inverse(), leftCovariance());
    }

    /** {@code F⁻¹G} for an independent G. */
    public SGal3Gaussian between(SGal3Gaussian other) {
        return between(other, new DMatrixRMaj(SIZE, SIZE));
    }

    /**
     * {@code F⁻¹G} for frames that are correlated, as those of one graph are.
     *
     * @param cross the covariance of F's right error, in its rows, with G's, in its columns
     */
    public SGal3Gaussian between(SGal3Gaussian other, DMatrixRMaj cross) {
        Checks.square("a cross-covariance", cross, SIZE);
        DMatrixRMaj carry = other.mean.between(mean).adjoint();
        DMatrixRMaj shared = CommonOps_DDRM.mult(carry, cross, null);
        CommonOps_DDRM.addEquals(shared, CommonOps_DDRM.transpose(shared, null));
        DMatrixRMaj covariance = CommonOps_DDRM.add(transform(carry, right), other.right, null);
        CommonOps_DDRM.subtractEquals(covariance, shared);
        return of(mean.between(other.mean), covariance);
    }

    /** Draws a frame. */
    public SGal3 sample(RandomGenerator random) {
        DMatrixRMaj white = new DMatrixRMaj(SIZE, 1);
        for (int k = 0; k < SIZE; k++) {
            white.set(k, random.nextGaussian());
        }
        return mean.plus(SGal3Tangent.of(CommonOps_DDRM.mult(root, white, null).data));
    }

    /** The 4×4 covariance of {@code F.act(event)}, in the order x, y, z, t, about {@code mean().act(event)}. */
    public DMatrixRMaj eventCovariance(Event event) {
        return transform(SGal3Jacobian.actByFrame(mean, event), right);
    }

    @Override
    public String toString() {
        return "SGal3Gaussian[" + mean + "]";
    }

    private static SGal3Gaussian of(SGal3 mean, DMatrixRMaj right) {
        return new SGal3Gaussian(mean, right, squareRoot(right));
    }

    private static DMatrixRMaj checked(DMatrixRMaj covariance) {
        Checks.square("a frame's covariance", covariance, SIZE);
        double[] whole =
                SymmetricMatrices.fromUpperTriangle(SymmetricMatrices.upperTriangle("a covariance", covariance), SIZE);
        SymmetricMatrices.requireSemidefinite("the covariance", whole, SIZE);
        return DMatrixRMaj.wrap(SIZE, SIZE, whole);
    }

    /** From the eigenvectors of the correlation matrix, so that a small or zero variance stays so beside large ones. */
    private static DMatrixRMaj squareRoot(DMatrixRMaj covariance) {
        double[] sigma = new double[SIZE];
        DMatrixRMaj correlation = new DMatrixRMaj(SIZE, SIZE), root = new DMatrixRMaj(SIZE, SIZE);
        for (int k = 0; k < SIZE; k++) {
            sigma[k] = Math.sqrt(Math.max(0, covariance.get(k, k)));
        }
        for (int k = 0; k < SIZE * SIZE; k++) {
            double scale = sigma[k / SIZE] * sigma[k % SIZE];
            correlation.set(k, scale > 0 ? Math.max(-1, Math.min(1, covariance.get(k) / scale)) : 0);
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = SymmetricMatrices.eigen(correlation);
        for (int axis = 0; axis < SIZE; axis++) {
            double length = Math.sqrt(Math.max(0, eigen.getEigenvalue(axis).real));
            for (int k = 0; k < SIZE; k++) {
                root.set(k, axis, sigma[k] * length * eigen.getEigenVector(axis).get(k));
            }
        }
        return root;
    }

    /** {@code A Σ Aᵀ}, exactly symmetric. */
    private static DMatrixRMaj transform(DMatrixRMaj a, DMatrixRMaj covariance) {
        DMatrixRMaj product = CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(a, covariance, null), a, null);
        return CommonOps_DDRM.add(0.5, product, 0.5, CommonOps_DDRM.transpose(product, null), null);
    }

    private static DMatrixRMaj column(SGal3Tangent xi) {
        return DMatrixRMaj.wrap(SIZE, 1, xi.toArray());
    }
}
