package org.sgal.calibration.internal.uncertainty;

import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.checks.FindingText;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.Parameter;
import org.sgal.calibration.internal.pairwise.Regression;
import org.sgal.calibration.internal.pairwise.Regressors;
import org.sgal.calibration.internal.pairwise.RigEdge;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.graph.Finding;

/**
 * The errors that last all through two logs, which no jackknife over time can see. Each axis of a sensor has its own:
 * a skew, a scale factor, a delay. So the residuals are clustered by axis as well as by time, and the variance of an
 * estimate is the sum of the two cluster-robust variances (Davezies, D'Haultfœuille and Guyonvarch, 2021). Their ratio
 * comes from the pair's regression, and is applied to the graph's jackknife.
 *
 * @param ratio the variance between axes over that between blocks of time, as a mean over the extrinsics and the offset.
 *     It is at least 1, which noise alone gives.
 * @param disputed the parameter on which the axes disagree most, if that is significant
 */
public record SystematicError(double ratio, Optional<Parameter> disputed) {
    public static SystematicError of(RigEdge edge) {
        Pair pair = edge.pair();
        Set<Parameter> free = Parameter.rigid(pair);
        free.addAll(Parameter.applicable(pair, Parameter.OFFSET));
        Regression regression = Regression.of(pair, edge.alignment().estimate(), free, Regressors.MEAN);
        double[] betweenAxes = regression.varianceBetweenAxes(new BitSet());
        Replicates<double[]> overTime = regression.replicates(new BitSet());
        double sum = 0, largest = -1;
        int count = 0;
        Parameter worst = Parameter.ROTATION;
        for (Parameter parameter :
                Parameter.applicable(pair, Parameter.ROTATION, Parameter.TRANSLATION, Parameter.OFFSET)) {
            for (int k = 0; k < parameter.dimension; k++) {
                int column = regression.column(parameter) + k;
                double variance = overTime.independentVariance(step -> step[column]),
                        ratio = variance > 0 ? betweenAxes[column] / variance : 0;
                sum += ratio;
                count++;
                worst = ratio > largest ? parameter : worst;
                largest = Math.max(largest, ratio);
            }
        }
        boolean significant = new Significance(Math.sqrt(largest), 1, regression.blockCount() - 1).exceeds(0, count);

        return new SystematicError(Math.max(1, sum / count), significant ? Optional.of(worst) : Optional.empty());
    }

    /** The factor by which it widens a sigma. */
    public double factor() {
        return Math.sqrt(1 + ratio);
    }

    /** Adds it to the covariance of {@link Sigmas}. It has no direction, so each axis gets that of the median axis. */
    void addTo(DMatrixRMaj covariance) {
        for (int first : new int[] {Sigmas.TRANSLATION, Sigmas.ROTATION}) {
            DMatrixRMaj block = CommonOps_DDRM.extract(covariance, first, first + 3, first, first + 3);
            double variance =
                    ratio * Algebra.along(block, Algebra.principalAxes(block).get(1));
            for (int k = first; k < first + 3; k++) covariance.add(k, k, variance);
        }
        covariance.add(Sigmas.OFFSET, Sigmas.OFFSET, ratio * covariance.get(Sigmas.OFFSET, Sigmas.OFFSET));
    }

    /** The cause of the wider sigmas, if the axes disagree by significantly more than noise. */
    Optional<Finding> finding() {
        if (disputed.isEmpty()) {
            return Optional.empty();
        }
        String cause = switch (disputed.get()) {
            case OFFSET -> "the offset, as when they have different delays";
            case TRANSLATION -> "the translation, as when the rig bends or its positions are distorted";
            default -> "the rotation, as when a sensor's axes are not at right angles";
        };
        return Optional.of(Finding.of(
                        CalibrationCode.SYSTEMATIC_ERROR,
                        "the sigmas are " + FindingText.fixed(factor() / Math.sqrt(2), 1)
                                + " times as wide as noise alone would make them, because the axes disagree on " + cause
                                + "; calibrate the sensors' intrinsics")
                .with("factor", factor() / Math.sqrt(2)));
    }
}
