package org.sgal.calibration.internal.statistics;

import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The test behind every extra parameter and every diagnosis: Student's t-test of a minimum effect (Hodges and Lehmann,
 * 1954), with Bonferroni's correction for the number of hypotheses. Real sensors are never perfect, so a test against
 * zero would find every error in a long enough log.
 *
 * @param value the estimated effect
 * @param standardError of the value
 * @param degreesOfFreedom of the standard error
 */
public record Significance(double value, double standardError, double degreesOfFreedom) {
    /** The probability that a family of tests reports an effect that is no larger than its minimum. */
    public static final double FALSE_ALARM_RATE = 0.01;

    /** Whether the size of the effect exceeds a minimum, if this is one of so many hypotheses. */
    public boolean exceeds(double minimum, int hypotheses) {
        return statistic(minimum)
                > TDistribution.of(Math.max(1, degreesOfFreedom))
                        .inverseSurvivalProbability(FALSE_ALARM_RATE / (2 * hypotheses));
    }

    /** The number of standard errors by which the size of the effect exceeds a minimum. */
    public double statistic(double minimum) {
        return (Math.abs(value) - minimum) / Math.max(standardError, Double.MIN_NORMAL);
    }

    /** The difference from an independent estimate, with the lower bound of Welch's degrees of freedom. */
    public Significance minus(Significance other) {
        return new Significance(
                value - other.value,
                Math.hypot(standardError, other.standardError),
                Math.min(degreesOfFreedom, other.degreesOfFreedom));
    }

    /** Whether one RMS error is over {@link MinimumEffect#ERROR_RATIO} times another, if each is of so many independent numbers. */
    public static boolean isLarger(double error, double other, double count, int hypotheses) {
        // The logarithm of an RMS of n normal numbers has the variance 1 / (2 n).
        return error > other
                && new Significance(Math.log(error / other), Math.sqrt(1 / count), count)
                        .exceeds(Math.log(MinimumEffect.ERROR_RATIO), hypotheses);
    }
}
