package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.Spiral.X;
import static org.sgal.testing.Samples.assertClose;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.sgal.factors.Position;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;

class MarginalsTest {
    @Test
    void aHeadingThatOneFixLeavesFreeHasNoFiniteVariance() {
        Symbol<SGal3> x = Symbol.of('x', SGal3.GROUP);
        FactorGraph graph = new FactorGraph()
                .add(RelativePose.planar(1, 0, 0), Noise.ofSigma(3, 1), x.at(0), x.at(1))
                .add(Position.planar(0, 0), Noise.ofSigma(2, 1), x.at(0));
        Values values = new Values()
                .insert(x.at(0), SGal3.IDENTITY, Components.PLANAR)
                .insert(x.at(1), SGal3.ofPlanarPose(1, 0, 0), Components.PLANAR);
        Marginals marginals = Marginals.of(graph, values);
        double free = Double.POSITIVE_INFINITY;
        assertArrayEquals(new double[] {2, 0, 0, 0, free, 0, 0, 0, free}, marginals.covariance(x.at(1)).data, 1e-9);
        assertEquals("[x0: rotation]", marginals.unobservable().toString());
    }

    @Test
    void equalADenseInverse() {
        List<Spiral> graphs = new ArrayList<>(List.of(MixedGraph.ofEveryKind(14)));
        Spiral.SUBGROUPS.forEach(subgroup -> graphs.add(MixedGraph.of(subgroup, 14)));
        for (Spiral spiral : graphs) {
            Dense dense = new Dense(spiral.graph, spiral.guess);
            DMatrixRMaj inverse = dense.inverse();
            Marginals marginals = Marginals.of(spiral.graph, spiral.guess);
            List<Key<?>> free = spiral.guess.keys().subList(1, spiral.guess.size());
            for (Key<?> key : free) {
                DMatrixRMaj covariance = marginals.covariance(key);
                int from = dense.offsets.get(key), to = from + covariance.numRows;
                assertClose(CommonOps_DDRM.extract(inverse, from, to, from, to), covariance, 1e-7);
            }
            assertClose(inverse, marginals.joint(free.toArray(new Key<?>[0])), 1e-7);
            assertEquals(0, CommonOps_DDRM.elementMaxAbs(marginals.covariance(X.at(0))));
        }
    }

    @Test
    void matchTheErrorsOfSimulatedGraphs() {
        int graphs = 200, frames = 25;
        double sum = 0;
        for (int seed = 0; seed < graphs; seed++) {
            Spiral spiral = new Spiral(Components.ALL, frames, 6, 0.005, 7919L * seed);
            Values solved = LevenbergMarquardt.withDefaults()
                    .solve(spiral.graph, spiral.guess)
                    .values();
            Marginals marginals = Marginals.of(spiral.graph, solved, 1);
            for (int k = 1; k < frames; k++) {
                double[] error =
                        spiral.truth.get(X.at(k)).minus(solved.get(X.at(k))).toArray();
                sum += Noise.ofCovariance(marginals.covariance(X.at(k))).chi2(error);
            }
        }
        assertEquals(10, sum / (graphs * (frames - 1)), 0.6);
    }

    @Test
    void anUnobservableComponentHasInfiniteVariance() {
        Values values = new Values()
                .insert(X.at(0), SGal3.IDENTITY, Components.PLANAR)
                .insert(X.at(1), SGal3.ofPlanarPose(1, 0, 0), Components.PLANAR);
        Noise noHeading = Noise.ofSigmas(0.5, 0.5, Double.POSITIVE_INFINITY);
        Marginals marginals =
                Marginals.of(new FactorGraph().add(RelativePose.planar(1, 0, 0), noHeading, X.at(0), X.at(1)), values);
        assertEquals(0.25, marginals.covariance(X.at(1)).get(0, 0), 1e-12);
        assertEquals(Double.POSITIVE_INFINITY, marginals.covariance(X.at(1)).get(2, 2));
        assertEquals("[x1: rotation]", marginals.unobservable().toString());
    }

    @Test
    void aLongChainGivesItsMarginalsButRefusesItsWholeJoint() {
        int frames = 50_000;
        FactorGraph circling = new FactorGraph();
        Values values = new Values().insert(X.at(0), SGal3.IDENTITY, Components.PLANAR);
        RelativePose step = RelativePose.planar(1, 0, 0.1);
        for (int k = 1; k < frames; k++) {
            values.insert(X.at(k), values.get(X.at(k - 1)).compose(step.measurement()), Components.PLANAR);
            circling.add(step, Noise.ofSigma(3, 0.01), X.at(k - 1), X.at(k));
        }
        Marginals marginals = Marginals.of(circling, values);
        assertEquals(1e-4 * (frames - 1), marginals.covariance(X.at(frames - 1)).get(2, 2), 1e-3);
        TooLargeException refusal = assertThrows(
                TooLargeException.class, () -> marginals.joint(values.keys().toArray(new Key<?>[0])));
        assertTrue(refusal.getMessage().contains("150000 rows needs 167.6 GiB"), refusal.getMessage());
    }
}
