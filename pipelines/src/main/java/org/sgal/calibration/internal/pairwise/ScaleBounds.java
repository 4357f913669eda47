package org.sgal.calibration.internal.pairwise;

import java.util.BitSet;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.sgal.calibration.internal.signal.Algebra;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.lie.Vector3;

/**
 * The scale of a pair by the forward and the reverse regression. Noise in the sensor biases the first low and noise in
 * the body biases the second high, so the true scale lies between them.
 *
 * @param sigma the relative sigma of the reverse regression
 * @param leverChange the change of the translation for a relative change of the scale of 1, in the body's axes
 */
public record ScaleBounds(double forward, double reverse, double sigma, Vector3 leverChange) {
    public static ScaleBounds of(Pair pair, PairEstimate x) {
        Regression ahead = Regression.of(pair, x, Parameter.rigid(pair), Regressors.SENSOR),
                back = Regression.of(pair, x, Parameter.rigid(pair), Regressors.BODY);
        int column = ahead.column(Parameter.SCALE);
        Replicates<double[]> reversed = back.replicates(new BitSet());
        double forward = x.scale() * (1 + ahead.step(new BitSet())[column]), step = reversed.whole()[column];
        double[] change =
                Algebra.newtonStep(ahead.information(), new DMatrixRMaj(ahead.size(), 1), 0, Map.of(column, 1.0));
        // The reverse regression finds the factor on the body's moves.
        return new ScaleBounds(
                forward,
                step < 1 ? x.scale() / (1 - step) : forward,
                reversed.sigma(replicate -> replicate[column]),
                Vector3.fromArray(ahead.part(Parameter.TRANSLATION, change), 0));
    }

    /** The relative sigma at which the 95 % interval around an estimate reaches both bounds. */
    public double bias(double estimate) {
        return Math.max(Math.abs(forward / estimate - 1), Math.abs(reverse / estimate - 1)) / Replicates.SIGMAS_95;
    }
}
