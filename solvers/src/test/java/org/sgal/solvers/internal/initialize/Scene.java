package org.sgal.solvers.internal.initialize;

import java.util.List;
import java.util.Random;
import org.sgal.factors.Between;
import org.sgal.factors.Range;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.linearize.Objective;
import org.sgal.solvers.internal.parallel.Workers;
import org.sgal.solvers.internal.problem.Problem;
import org.sgal.solvers.internal.problem.Variables;
import org.sgal.testing.Samples;

/** A graph with known true values, and the objects that the stages of the initialization take. */
final class Scene {
    static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    static final Symbol<SGal3> L = Symbol.of('l', SGal3.GROUP);
    static final List<Components> SUBGROUPS = List.of(Components.PLANAR, Components.POSE, Components.ALL);

    final FactorGraph graph = new FactorGraph();
    final Values truth = new Values();

    /** The identity for every variable. */
    final Values given = new Values();

    final Random random = new Random(1);
    private final Components subgroup;

    /** A random walk with large turns, from the identity. It has no factors yet. */
    Scene(Components subgroup, int poses) {
        this.subgroup = subgroup;
        SGal3 pose = SGal3.IDENTITY;
        for (int k = 0; k < poses; k++) {
            truth.insert(X.at(k), pose, subgroup);
            given.insert(X.at(k), SGal3.IDENTITY, subgroup);
            pose = pose.plus(Samples.tangent(random, 1, subgroup));
        }
    }

    /** Adds exact measurements between all poses that are this many steps apart. */
    Scene connect(int steps) {
        for (int k = steps; given.contains(X.at(k)); k++) {
            add(k - steps, k, relative(k - steps, k), Noise.ofSigma(subgroup.count(), 0.01));
        }
        return this;
    }

    Scene fixFirst() {
        given.fix(X.at(0));
        return this;
    }

    SGal3 relative(int i, int j) {
        return truth.get(X.at(i)).between(truth.get(X.at(j)));
    }

    void add(int i, int j, SGal3 measurement, Noise noise) {
        Residual residual =
                subgroup.equals(Components.ALL) ? Between.of(measurement) : new RelativePose(measurement, subgroup);
        graph.add(new Factor(residual, noise, Loss.NONE, List.of(X.at(i), X.at(j))));
    }

    /** Adds a point, and exact ranges to it from all poses after they are moved into another world frame. */
    void addRangedPoint(int index, Vector3 position, SGal3 world) {
        truth.insert(L.at(index), SGal3.ofPosition(position), Components.POINT);
        given.insert(L.at(index), SGal3.IDENTITY, Components.POINT);
        for (int k = 0; given.contains(X.at(k)); k++) {
            double range =
                    world.compose(truth.get(X.at(k))).position().minus(position).norm();
            graph.add(Range.of(range), Noise.ofSigma(1, 0.01), X.at(k), L.at(index));
        }
    }

    Objective objective() {
        return new Objective(Problem.of(graph.factors(), new Variables(given)), new Workers(1));
    }

    /** A new array with the given values. */
    double[] state() {
        return new Variables(given).givenState();
    }

    SGal3 get(double[] state, Key<SGal3> key) {
        return new Variables(given).toValues(state).get(key);
    }

    /** Checks all poses against the truth, moved into another world frame. */
    void assertPoses(SGal3 world, double[] state, double tolerance) {
        for (int k = 0; given.contains(X.at(k)); k++) {
            Samples.assertClose(world.compose(truth.get(X.at(k))), get(state, X.at(k)), tolerance);
        }
    }
}
