package org.sgal.calibration.internal.sensors;

import java.util.ArrayList;
import java.util.List;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.ImuSample;
import org.sgal.graph.Factor;
import org.sgal.graph.Values;

/** The residuals of one sensor's samples in a solved graph. Times are on the reference's clock. */
public final class Residuals {
    private final SensorModel reference;
    private final List<Evidence.Point> rotations = new ArrayList<>(), translations = new ArrayList<>();
    private final List<ImuSample> imuSamples = new ArrayList<>();
    private double chi2;
    private double weights;
    private double curvatures;

    public Residuals(Rig rig, int log, RigGraph graph, Values values) {
        reference = rig.sensor(0);
        for (RigGraph.Term term : graph.terms()) {
            if (term.sensor().log().index() == log) {
                chi2 += term.factor()
                        .loss()
                        .cost(term.factor().noise().chi2(term.factor().error(values)));
                term.sensor().report(term, values, this);
            }
        }
    }

    /** A part that the log lacks is NaN. */
    void addPose(double time, double angle, double distance) {
        if (!Double.isNaN(angle)) rotations.add(new Evidence.Point(reference.ownTime(time), angle));
        if (!Double.isNaN(distance)) translations.add(new Evidence.Point(reference.ownTime(time), distance));
    }

    void addImu(ImuSample s) {
        imuSamples.add(new ImuSample(
                reference.ownTime(s.seconds()),
                s.angularRate(),
                s.predictedAngularRate(),
                s.acceleration(),
                s.predictedAcceleration(),
                s.gyroBias(),
                s.accelBias()));
    }

    void addLoss(Factor factor, double[] error) {
        double squares = factor.noise().chi2(error), weight = factor.loss().weight(squares), step = 1e-3;
        weights += weight;
        curvatures += weight + 2 * (factor.loss().weight((1 + step) * squares) - weight) / step / error.length;
    }

    public List<Evidence.Point> rotations() {
        return rotations;
    }

    public List<Evidence.Point> translations() {
        return translations;
    }

    public List<ImuSample> imuSamples() {
        return imuSamples;
    }

    /** The cost of all the sensor's factors. */
    public double chi2() {
        return chi2;
    }

    /** A robust loss curves less than its weight says, so a Newton step with the weights is too short by this factor (Huber, 1981). */
    public double lossCorrection() {
        return curvatures > 0 ? weights / curvatures : 1;
    }
}
