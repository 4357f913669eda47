package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.internal.model.Rig;
import org.sgal.calibration.internal.model.RigGraph;
import org.sgal.calibration.internal.model.SensorModel;
import org.sgal.calibration.internal.model.WorldSensor;
import org.sgal.factors.PosePrior;
import org.sgal.graph.Factor;
import org.sgal.graph.StampedResidual;
import org.sgal.graph.Values;
import org.sgal.lie.Vector3;

/** How well a solved graph fits one sensor's factors. */
final class Fits {
    /** Against the reference's time. */
    final List<Evidence.Point> turns = new ArrayList<>(), moves = new ArrayList<>();

    double chi2;
    private double weights;
    private double curvatures;

    /** By the log's index. */
    static Map<Integer, Fits> of(Rig rig, RigGraph graph, Values values) {
        Map<Integer, Fits> all = new HashMap<>();
        for (RigGraph.Term term : graph.terms()) {
            all.computeIfAbsent(term.sensor().log().index(), any -> new Fits()).add(term, values, rig.sensor(0));
        }
        return all;
    }

    private void add(RigGraph.Term term, Values values, SensorModel reference) {
        Factor factor = term.factor();
        double[] error = factor.error(values);
        double squares = factor.noise().chi2(error), weight = factor.loss().weight(squares);
        chi2 += factor.loss().cost(squares);
        if ((factor.residual() instanceof StampedResidual || factor.residual() instanceof PosePrior)
                && term.sensor() instanceof WorldSensor sensor) {
            weights += weight;
            curvatures += weight + 2 * (factor.loss().weight(1.001 * squares) - weight) / 0.001 / error.length;
            double time = reference.ownTime(term.time());
            if (sensor.turns()) {
                turns.add(new Evidence.Point(
                        time, Vector3.fromArray(error, error.length - 3).norm()));
            }
            if (sensor.moves()) {
                moves.add(new Evidence.Point(
                        time,
                        Vector3.fromArray(Arrays.copyOf(error, 3), 0).norm()
                                * sensor.placement().scale()));
            }
        }
    }

    /** A robust loss curves less than its weight says, so a Newton step with the weights falls short by this factor. */
    double shortfall() {
        return curvatures > 0 ? weights / curvatures : 1;
    }
}
