package org.sgal.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.sgal.factors.Prior;
import org.sgal.factors.StampedMotion;
import org.sgal.factors.StampedPose;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** A pair's factor graph in the making. Each measurement has a time, so that a stretch of them can be left out. */
final class Problem {
    /** How firmly a direction that the motion hides is held, in metres or radians. */
    private static final double HOLD = 1e-5;

    final Keys keys;
    final Values start = new Values();
    private final boolean scaled;
    private final List<Factor> priors = new ArrayList<>();
    private final List<Timed> measurements = new ArrayList<>();

    /** A factor with the body's time at which it starts. */
    record Timed(double time, Factor factor) {}

    /** The error of a pose factor, in the sensor's unit of length. */
    record Fit(double time, PoseError error) {}

    Problem(Keys keys, Estimate x, boolean scaled, Excitation excitation) {
        this.keys = keys;
        this.scaled = scaled;
        start.insert(keys.mounting(), x.mounting(), Components.MOUNTING);
        if (scaled) {
            start.insert(keys.scale(), RealVector.of(x.scale()));
        }
        if (excitation.scaleHidden()) {
            addPrior(new Factor(
                    VectorPrior.of(RealVector.of(x.scale())),
                    Noise.ofSigmas(HOLD * x.scale()),
                    Loss.NONE,
                    List.of(keys.scale())));
        }
        DMatrixRMaj information = new DMatrixRMaj(SGal3.DIMENSION, SGal3.DIMENSION);
        int held = hold(information, SGal3.RHO, x, Excitation.hidden(excitation.position()))
                + hold(information, SGal3.PHI, x, Excitation.hidden(excitation.rotation()));
        if (held > 0) {
            addPrior(new Factor(
                    Prior.of(x.mounting()), Noise.ofInformation(information), Loss.NONE, List.of(keys.mounting())));
        }
    }

    private static int hold(DMatrixRMaj information, int part, Estimate x, List<Vector3> bodyAxes) {
        for (Vector3 axis : bodyAxes) {
            Vector3 own = x.rotation().inverse().act(axis);
            Algebra.addOuter(information, part, 1 / (HOLD * HOLD), own, own);
        }
        return bodyAxes.size();
    }

    void addPrior(Factor factor) {
        priors.add(factor);
    }

    void add(double time, Factor factor) {
        measurements.add(new Timed(time, factor));
    }

    /** The keys of a pose factor: these frames, the mounting, perhaps the world and perhaps the scale. */
    List<Key<?>> poseKeys(List<Key<SGal3>> frames, boolean ownWorld) {
        List<Key<?>> all = new ArrayList<>(frames);
        all.add(keys.mounting());
        if (ownWorld) {
            all.add(keys.world());
        }
        if (scaled) {
            all.add(keys.scale());
        }
        return all;
    }

    List<Factor> priors() {
        return priors;
    }

    /** In order of time. */
    List<Timed> measurements() {
        return measurements;
    }

    FactorGraph graph() {
        FactorGraph graph = new FactorGraph();
        measurements.forEach(m -> graph.add(m.factor));
        priors.forEach(graph::add);
        return graph;
    }

    /** The factors of the sensor's poses, in order of time. */
    List<Timed> poses() {
        return measurements.stream()
                .filter(m -> m.factor.residual() instanceof StampedPose || m.factor.residual() instanceof StampedMotion)
                .toList();
    }

    List<Fit> fits(Values values) {
        return poses().stream()
                .map(m -> {
                    double[] e = m.factor.error(values);
                    return new Fit(
                            m.time,
                            new PoseError(
                                    Vector3.fromArray(e, 3).norm(),
                                    Vector3.fromArray(e, 0).norm()));
                })
                .toList();
    }

    /** The estimate in solved values. The biases are means over the log. */
    Estimate estimate(Values values) {
        Vector3 gyro = Vector3.ZERO, accel = Vector3.ZERO, gravity = Vector3.ZERO;
        int biases = 0;
        for (; values.contains(keys.bias(biases)); biases++) {
            double[] bias = values.get(keys.bias(biases)).toArray();
            gyro = gyro.plus(Vector3.fromArray(bias, 0));
            accel = accel.plus(Vector3.fromArray(bias, 3));
        }
        if (values.contains(keys.gravity())) {
            gravity = Vector3.fromArray(values.get(keys.gravity()).toArray(), 0);
        }
        double share = 1.0 / Math.max(biases, 1),
                scale = scaled ? values.get(keys.scale()).get(0) : 1;
        return new Estimate(values.get(keys.mounting()), scale, gyro.times(share), accel.times(share), gravity);
    }
}
