package org.sgal.graph;

import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.internal.SymmetricMatrices;

/**
 * Gaussian noise on a residual, as its information matrix Ω. It is immutable, and many factors may share it. Ω may
 * be semidefinite: the factor then says nothing along some directions.
 */
public final class Noise {
    /** What the numbers of a noise model mean. */
    public enum Form {
        /** One standard deviation per row. */
        SIGMAS,
        /** The upper triangle of the covariance, row by row. */
        COVARIANCE,
        /** The upper triangle of the information matrix, row by row. */
        INFORMATION
    }

    private final Form form;
    private final int dimension;
    private final double[] information;
    private final boolean definite;

    /** Null for the form INFORMATION, whose numbers stand in the matrix. */
    private final double @Nullable [] parameters;

    private Noise(Form form, int dimension, double[] information, boolean definite, double @Nullable [] parameters) {
        this.form = form;
        this.dimension = dimension;
        this.information = information;
        this.definite = definite;
        this.parameters = parameters;
    }

    /** Isotropic noise: one standard deviation for all rows. */
    public static Noise ofSigma(int dimension, double sigma) {
        double[] sigmas = new double[Math.max(dimension, 0)];
        Arrays.fill(sigmas, sigma);
        return ofSigmas(sigmas);
    }

    /** One positive standard deviation per row. An infinite one leaves its row out. */
    public static Noise ofSigmas(double... sigmas) {
        int n = sigmas.length;
        if (n == 0) {
            throw new IllegalArgumentException("a noise model needs at least one row");
        }
        double[] information = new double[n * n];
        boolean definite = true;
        for (int k = 0; k < n; k++) {
            double weight = 1 / (sigmas[k] * sigmas[k]);
            if (!(sigmas[k] > 0) || weight == Double.POSITIVE_INFINITY) {
                throw new IllegalArgumentException("sigma " + k + " is " + sigmas[k]
                        + " but must be positive; to hold a variable exactly, fix it in the values");
            }
            information[k * n + k] = weight;
            definite &= weight > 0;
        }
        return new Noise(Form.SIGMAS, n, information, definite, sigmas.clone());
    }

    /** From a symmetric, positive definite covariance. */
    public static Noise ofCovariance(DMatrixRMaj covariance) {
        return of(Form.COVARIANCE, SymmetricMatrices.upperTriangle("a covariance", covariance));
    }

    /** From a symmetric, positive semidefinite information matrix. */
    public static Noise ofInformation(DMatrixRMaj information) {
        return of(Form.INFORMATION, SymmetricMatrices.upperTriangle("an information matrix", information));
    }

    /** The inverse of {@link #form()} and {@link #parameters()}. */
    public static Noise of(Form form, double... parameters) {
        if (form == Form.SIGMAS) {
            return ofSigmas(parameters);
        }
        int n = SymmetricMatrices.sizeOfTriangle(parameters.length);
        double[] matrix = SymmetricMatrices.fromUpperTriangle(parameters, n);
        boolean definite = SymmetricMatrices.isDefinite(matrix, n);
        if (form == Form.COVARIANCE) {
            if (!definite) {
                throw new IllegalArgumentException("the covariance is not positive definite; to leave a direction"
                        + " unconstrained give semidefinite information, and to hold one exactly fix the variable");
            }
            return new Noise(form, n, SymmetricMatrices.inverse(matrix, n), true, parameters.clone());
        }
        if (!definite) {
            SymmetricMatrices.requireSemidefinite("the information matrix", matrix, n);
        }
        return new Noise(form, n, matrix, definite, null);
    }

    /** The form in which it was given. */
    public Form form() {
        return form;
    }

    /** The numbers with which it was given; see {@link Form}. */
    public double[] parameters() {
        return parameters != null ? parameters.clone() : SymmetricMatrices.upperTriangle(information, dimension);
    }

    /** The number of rows. */
    public int dimension() {
        return dimension;
    }

    /** Whether it weighs every direction of the residual. */
    public boolean isDefinite() {
        return definite;
    }

    /** A copy of Ω. */
    public DMatrixRMaj information() {
        return DMatrixRMaj.wrap(dimension, dimension, information.clone());
    }

    /** Writes Ω, row by row, to the start of an array. */
    public void copyInformation(double[] out) {
        System.arraycopy(information, 0, out, 0, information.length);
    }

    /** One entry of Ω. */
    public double information(int row, int column) {
        return information[Objects.checkIndex(row, dimension) * dimension + Objects.checkIndex(column, dimension)];
    }

    /** {@code eᵀΩe}, from the first {@link #dimension()} entries of the error. */
    public double chi2(double... error) {
        // Sizes that are literals let the loops unroll.
        double sum = switch (dimension) {
            case 2 -> quadraticForm(2, error);
            case 3 -> quadraticForm(3, error);
            case 6 -> quadraticForm(6, error);
            default -> quadraticForm(dimension, error);
        };
        // Rounding can take a semidefinite form just below zero.
        return Math.max(sum, 0);
    }

    private double quadraticForm(int size, double[] error) {
        double sum = 0;
        for (int row = 0; row < size; row++) {
            double weighted = 0;
            for (int column = 0; column < size; column++) {
                weighted += information[row * size + column] * error[column];
            }
            sum += error[row] * weighted;
        }
        return sum;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Noise noise
                && form == noise.form
                && Arrays.equals(parameters, noise.parameters)
                && Arrays.equals(information, noise.information);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(parameters != null ? parameters : information);
    }

    @Override
    public String toString() {
        return "Noise[" + form + " " + Arrays.toString(parameters()) + "]";
    }
}
