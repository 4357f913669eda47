package org.sgal.calibration.internal.checks;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sgal.calibration.CalibrationCode;
import org.sgal.calibration.internal.pairwise.Alignment;
import org.sgal.calibration.internal.pairwise.Pair;
import org.sgal.calibration.internal.pairwise.Parameter;
import org.sgal.calibration.internal.pairwise.Regression;
import org.sgal.calibration.internal.pairwise.Regressors;
import org.sgal.calibration.internal.signal.Signal;
import org.sgal.calibration.internal.statistics.MinimumEffect;
import org.sgal.calibration.internal.statistics.Replicates;
import org.sgal.calibration.internal.statistics.Significance;
import org.sgal.graph.Finding;

/** Finds extrinsics that change during the logs, by comparing those before each block of time with those after it. */
public final class ExtrinsicsChange {
    /** Fewer blocks on a side give no standard error. */
    private static final int MIN_SIDE = 3;

    private ExtrinsicsChange() {}

    /** The warning, with a time that counts from the start of this log. The pair's body has so many metres in its unit. */
    public static Optional<Finding> of(Alignment alignment, Signal log, double unit) {
        Pair pair = alignment.pair();
        if (pair.stations()) {
            return Optional.empty();
        }
        Regression regression = Regression.of(pair, alignment.estimate(), Parameter.rigid(pair), Regressors.SENSOR);
        Map<Integer, Double> minima = new TreeMap<>();
        for (int axis = 0; axis < 3; axis++) {
            // For positions the rotation is that of their world, which may drift.
            if (pair.turns()) minima.put(regression.column(Parameter.ROTATION) + axis, MinimumEffect.ANGLE);
            if (pair.moves()) minima.put(regression.column(Parameter.TRANSLATION) + axis, MinimumEffect.LENGTH / unit);
        }
        int blocks = regression.blockCount(), hypotheses = minima.size() * (blocks - 2 * MIN_SIDE), best = -1;
        double largest = 0;
        // The block that holds a slip is left out, since it would add to the scatter of its side.
        for (int split = MIN_SIDE; split + MIN_SIDE < blocks; split++) {
            Replicates<double[]> early = regression.replicates(0, split, new BitSet()),
                    late = regression.replicates(split + 1, blocks, new BitSet());
            for (Map.Entry<Integer, Double> minimum : minima.entrySet()) {
                Significance change =
                        late.test(step -> step[minimum.getKey()]).minus(early.test(step -> step[minimum.getKey()]));
                if (change.statistic(minimum.getValue()) > largest && change.exceeds(minimum.getValue(), hypotheses)) {
                    largest = change.statistic(minimum.getValue());
                    best = split;
                }
            }
        }
        if (best < 0) {
            return Optional.empty();
        }
        int[] starts = pair.starts(alignment.estimate().offset(), pair.seconds());
        double time = alignment.secondsInto(
                log, pair.sensor().times().at(starts[(int) ((best + 0.5) * starts.length / blocks)]));
        return Optional.of(Finding.of(
                        CalibrationCode.EXTRINSICS_CHANGE,
                        "the extrinsics change about " + FindingText.fixed(time, 0)
                                + " s into the sensor's log, as when a sensor slips, and the result may hold for neither part; fasten the sensors, or cut the log there and calibrate each part")
                .with("time", time));
    }
}
