package org.sgal.lie.internal;

/**
 * The coefficients {@code c_k = Σ_n (−θ²)ⁿ / (2n + k)!}, from which every closed form of the group is built.
 *
 * <p>They obey {@code c_k = 1/k! − θ² c_(k+2)}. Climbing from sine and cosine cancels at small angles, so there the
 * two highest are summed as series and the rest follow by descent.
 */
public final class AngleSeries {
    private static final double SHORT_SERIES_LIMIT = 0.01;
    private static final double SERIES_LIMIT = 2;
    private static final int SHORT_SERIES_TERMS = 5;
    private static final int SERIES_TERMS = 10;
    private static final double[] INVERSE_FACTORIAL = inverseFactorials(2 * SERIES_TERMS + 5);

    public double c1, c2, c3, c4, c5, c6;

    public void set(double angleSquared) {
        if (angleSquared < SERIES_LIMIT) {
            descend(angleSquared, angleSquared < SHORT_SERIES_LIMIT ? SHORT_SERIES_TERMS : SERIES_TERMS);
        } else {
            climb(angleSquared);
        }
    }

    /** {@code (1 − (θ/2) cot(θ/2)) / θ²}, the weight of {@code Φ²} in {@code D⁻¹}. */
    public double cotangentTerm() {
        return (c3 - 2 * c4) / (2 * c2);
    }

    private void descend(double s, int terms) {
        double odd = 0, even = 0;
        for (int k = 2 * terms + 3; k >= 5; k -= 2) {
            odd = INVERSE_FACTORIAL[k] - s * odd;
            even = INVERSE_FACTORIAL[k + 1] - s * even;
        }
        c5 = odd;
        c6 = even;
        c3 = 1.0 / 6 - s * c5;
        c4 = 1.0 / 24 - s * c6;
        c1 = 1 - s * c3;
        c2 = 0.5 - s * c4;
    }

    private void climb(double s) {
        double angle = Math.sqrt(s);
        double halfSine = Math.sin(angle / 2);
        c1 = Math.sin(angle) / angle;
        c2 = 2 * halfSine * halfSine / s;
        c3 = (1 - c1) / s;
        c4 = (0.5 - c2) / s;
        c5 = (1.0 / 6 - c3) / s;
        c6 = (1.0 / 24 - c4) / s;
    }

    private static double[] inverseFactorials(int count) {
        double[] inverse = new double[count];
        double factorial = 1;
        for (int k = 0; k < count; k++) {
            inverse[k] = 1 / factorial;
            factorial *= k + 1;
        }
        return inverse;
    }
}
