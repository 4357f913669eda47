package org.sgal.calibration.internal.sensors;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

/** A rig's factor graph in the making. Each measurement has a time, so that a segment of them can be left out. */
public final class RigGraph {
    final Keys keys;
    final Values start = new Values();
    private final List<Term> terms = new ArrayList<>();

    private final List<Key<?>> constants = new ArrayList<>();
    private final Map<Key<RealVector>, Integer> corrections = new LinkedHashMap<>();

    /**
     * One factor.
     *
     * @param time on the body's clock, or NaN for a prior on constants
     * @param corrected the same factor with the corrections that it depends on
     * @param isSample whether it is a sample of a log, and not a prior or a model of drift
     */
    public record Term(double time, SensorModel sensor, Factor factor, Factor corrected, boolean isSample) {
        public boolean isPrior() {
            return Double.isNaN(time);
        }
    }

    RigGraph(Keys keys) {
        this.keys = keys;
    }

    /** The body's own extrinsics, which is added when a factor first needs it. */
    Key<SGal3> origin() {
        if (!start.contains(keys.origin())) {
            start.insert(keys.origin(), SGal3.IDENTITY, Components.MOUNTING).fix(keys.origin());
        }
        return keys.origin();
    }

    void addSample(double time, SensorModel sensor, Factor factor, Factor corrected) {
        terms.add(new Term(time, sensor, factor, corrected, true));
    }

    void add(double time, SensorModel sensor, Residual residual, Noise noise, Loss loss, List<Key<?>> variables) {
        Factor factor = new Factor(residual, noise, loss, variables);
        terms.add(new Term(time, sensor, factor, factor, false));
    }

    void addPrior(SensorModel sensor, Residual residual, Noise noise, Key<?>... variables) {
        add(Double.NaN, sensor, residual, noise, Loss.NONE, List.of(variables));
    }

    /** Names a variable that holds for the whole log. */
    void addConstant(Key<?> key) {
        constants.add(key);
    }

    void addCorrection(Key<RealVector> key, int dimension) {
        corrections.put(key, dimension);
        constants.add(key);
    }

    /** The priors on the constants. */
    public List<Factor> priors() {
        return terms.stream().filter(Term::isPrior).map(Term::factor).toList();
    }

    public List<Term> terms() {
        return terms;
    }

    /** The variables that hold for the whole log, the corrections among them. */
    public List<Key<?>> constants() {
        return constants;
    }

    public Values start() {
        return start;
    }

    public FactorGraph factors(long epochNanos) {
        FactorGraph graph = new FactorGraph(epochNanos);
        terms.forEach(term -> graph.add(term.factor));
        return graph;
    }

    /** These values, and a zero for each correction. */
    public Values withCorrections(Values values) {
        Values all = values.copy();
        corrections.forEach((key, dimension) -> all.insert(key, RealVector.of(new double[dimension])));
        return all;
    }
}
