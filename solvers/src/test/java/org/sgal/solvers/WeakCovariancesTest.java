package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.MixedGraph.BIAS;
import static org.sgal.solvers.Spiral.X;

import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.Between;
import org.sgal.factors.RandomWalk;
import org.sgal.factors.RelativePose;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SGal3Tangent;

/** Covariances of graphs whose normal matrix is singular, or too ill-conditioned for a Cholesky factorization. */
class WeakCovariancesTest {
    private static final double SIGMA = 0.01;
    private static final double INFINITE = Double.POSITIVE_INFINITY;
    private static final RelativePose AHEAD = RelativePose.planar(1, 0, 0);

    private final FactorGraph graph = new FactorGraph();
    private final Values values = new Values();

    /** Hides a residual's kind, so that the graph's shape proves nothing. */
    private record Custom(Residual inner) implements Residual {
        @Override
        public int dimension() {
            return inner.dimension();
        }

        @Override
        public void evaluate(List<?> values, double[] error, @Nullable List<JacobianBlock> jacobians) {
            inner.evaluate(values, error, jacobians);
        }
    }

    @Test
    void aStraightChainOfTwentyThousandPosesHasItsTrueSigmas() {
        addChain(Components.PLANAR, AHEAD.measurement(), AHEAD, 20_000, -1);
        Marginals marginals = Marginals.of(graph, values);
        DMatrixRMaj last = marginals.covariance(X.at(19_999));
        assertEquals(16_328, Math.sqrt(last.get(1, 1)), 1);
        assertEquals(1.414, Math.sqrt(last.get(2, 2)), 1e-3);
        assertEquals(List.of(), marginals.warnings());
    }

    @ParameterizedTest
    @FieldSource("org.sgal.solvers.Spiral#SUBGROUPS")
    void chainsMatchThePropagatedNoise(Components subgroup) {
        double[] rates = {30, 0.2, 0.1, 0.01, 0, 0.02, 1e-4, 2e-5, 1e-4, 0.1};
        for (int k = 0; k < rates.length; k++) {
            rates[k] = subgroup.contains(k) ? rates[k] : 0;
        }
        SGal3 step = SGal3.exp(SGal3Tangent.of(rates));
        Residual residual = subgroup.equals(Components.ALL) ? Between.of(step) : new RelativePose(step, subgroup);
        addChain(subgroup, step, residual, 4000, -1);
        assertPropagates(subgroup, step, 4000);
    }

    @Test
    void aChainOfCustomFactorsIsWeakAndNotFree() {
        SGal3 step = SGal3.ofPlanarPose(100, 0, 0);
        addChain(Components.PLANAR, step, new Custom(new RelativePose(step, Components.PLANAR)), 5000, -1);
        values.fix(X.at(0));
        assertPropagates(Components.PLANAR, step, 5000);
    }

    @Test
    void aHingeInALongChainFreesOnlyWhatSwings() {
        addChain(Components.PLANAR, AHEAD.measurement(), AHEAD, 20_000, 5000);
        Marginals marginals = Marginals.of(graph, values);
        assertEquals("[x5000: rotation]", marginals.unobservable().toString());
        for (int k = 1; k < 20_000; k++) {
            DMatrixRMaj covariance = marginals.covariance(X.at(k));
            assertEquals(k * SIGMA * SIGMA, covariance.get(0, 0), 1e-6);
            assertEquals(k > 5000, covariance.get(1, 1) == INFINITE, "y of " + k);
            assertEquals(k < 5000 ? k * SIGMA * SIGMA : INFINITE, covariance.get(2, 2), 1e-6);
        }
        assertEquals(List.of(), marginals.warnings());
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 5000})
    void allFreePairsHaveInfiniteVariance(int pairs) {
        Random random = new Random(1);
        for (int k = 0; k < 2 * pairs; k += 2) {
            values.insert(BIAS.at(k), RealVector.of(0)).insert(BIAS.at(k + 1), RealVector.of(0));
            graph.add(
                    RandomWalk.of(1),
                    Noise.ofSigma(1, Math.exp(5 * random.nextGaussian())),
                    BIAS.at(k),
                    BIAS.at(k + 1));
        }
        values.insert(BIAS.at(2L * pairs), RealVector.of(0));
        graph.add(VectorPrior.of(RealVector.of(0)), Noise.ofSigma(1, 3), BIAS.at(2L * pairs));
        Marginals marginals = Marginals.of(graph, values);
        for (int k = 0; k < 2 * pairs; k++) {
            assertEquals(INFINITE, marginals.covariance(BIAS.at(k)).get(0, 0));
        }
        assertEquals(9, marginals.covariance(BIAS.at(2L * pairs)).get(0, 0), 1e-12);
        assertEquals(pairs, marginals.unobservable().size());
        assertEquals(List.of(), marginals.warnings());
    }

    @Test
    void manyHingedArmsOnOneBodyAreAllFree() {
        int arms = 300, length = 6;
        Random random = new Random(2);
        values.insert(X.at(0), SGal3.IDENTITY, Components.PLANAR).fix(X.at(0));
        values.insert(X.at(1), AHEAD.measurement(), Components.PLANAR);
        graph.add(AHEAD, Noise.ofSigma(3, SIGMA), X.at(0), X.at(1));
        for (int k = 2; k < 2 + arms * length; k++) {
            boolean hinge = (k - 2) % length == 0;
            RelativePose step = RelativePose.planar(50 * random.nextGaussian(), 50, random.nextGaussian());
            int from = hinge ? 1 : k - 1;
            values.insert(X.at(k), values.get(X.at(from)).compose(step.measurement()), Components.PLANAR);
            graph.add(step, Noise.ofSigmas(SIGMA, SIGMA, hinge ? INFINITE : SIGMA), X.at(from), X.at(k));
        }
        Marginals marginals = Marginals.of(graph, values);
        assertEquals(arms, marginals.unobservable().size());
        assertEquals(SIGMA * SIGMA, marginals.covariance(X.at(1)).get(2, 2), 1e-9);
        for (int k = 2; k < 2 + arms * length; k++) {
            DMatrixRMaj covariance = marginals.covariance(X.at(k));
            assertEquals(INFINITE, covariance.get(2, 2));
            assertEquals((k - 2) % length != 0, covariance.get(0, 0) == INFINITE, "x of " + k);
        }
    }

    @Test
    void theDiagnosisCountsEveryHingeOfACurvedChain() {
        RelativePose step = RelativePose.planar(1, 0, 0.01);
        values.insert(X.at(0), SGal3.IDENTITY, Components.PLANAR);
        for (int k = 1; k < 6000; k++) {
            values.insert(X.at(k), values.get(X.at(k - 1)).compose(step.measurement()), Components.PLANAR);
            graph.add(step, Noise.ofSigmas(SIGMA, SIGMA, k % 20 == 10 ? INFINITE : SIGMA), X.at(k - 1), X.at(k));
        }
        assertEquals(300, Diagnosis.of(graph, values).unobservable().size());
    }

    @Test
    void aTightLinkOnALoosePriorIsRightOrComesWithAWarning() {
        for (int digits = 2; digits <= 20; digits++) {
            FactorGraph linked = new FactorGraph()
                    .add(AHEAD, Noise.ofSigma(3, 1), X.at(0), X.at(1))
                    .add(AHEAD, Noise.ofSigma(3, Math.pow(10, -digits)), X.at(1), X.at(2));
            Values poses = new Values();
            for (int k = 0; k < 3; k++) {
                poses.insert(X.at(k), SGal3.ofPlanarPose(k, 0, 0), Components.PLANAR);
            }
            Marginals marginals = Marginals.of(linked, poses);
            assertEquals(digits > 12, !marginals.warnings().isEmpty(), digits + " digits");
            if (digits <= 12) {
                assertEquals(2, marginals.covariance(X.at(2)).get(1, 1), 1e-3);
            } else {
                assertEquals(
                        SmootherCode.COVARIANCE_IMPRECISE,
                        marginals.findings().getFirst().code());
                assertTrue(marginals.findings().getFirst().subject().matches("x[12]"));
            }
        }
    }

    @Test
    void aStiffPairLeavesTheOtherCovariancesOfAMixedGraphAsTheyWere() {
        Spiral spiral = MixedGraph.ofEveryKind(14);
        DMatrixRMaj expected = new Dense(spiral.graph, spiral.guess).inverse();
        Key<?>[] keys = spiral.guess.keys().subList(1, spiral.guess.size()).toArray(new Key<?>[0]);
        spiral.guess.insert(BIAS.at(2), RealVector.of(0, 0));
        spiral.graph.add(RandomWalk.of(2), Noise.ofSigma(2, 1e-10), BIAS.at(1), BIAS.at(2));
        assertCovariance(expected, Marginals.of(spiral.graph, spiral.guess).joint(keys));
    }

    /** The factor that leads to the hinge says nothing about the heading. */
    private void addChain(Components subgroup, SGal3 step, Residual residual, int frames, int hinge) {
        Noise noise = Noise.ofSigma(subgroup.count(), SIGMA);
        values.insert(X.at(0), SGal3.IDENTITY, subgroup);
        for (int k = 1; k < frames; k++) {
            values.insert(X.at(k), values.get(X.at(k - 1)).compose(step), subgroup);
            Noise own = k == hinge ? Noise.ofSigmas(SIGMA, SIGMA, INFINITE) : noise;
            graph.add(new Factor(residual, own, Loss.NONE, List.of(X.at(k - 1), X.at(k))));
        }
    }

    /** Compares every frame, and the middle one jointly with the last, with a Kalman filter's predictions. */
    private void assertPropagates(Components subgroup, SGal3 step, int frames) {
        Marginals marginals = Marginals.of(graph, values);
        assertEquals(List.of(), marginals.unobservable());
        assertEquals(List.of(), marginals.warnings());
        int[] rows = subgroup.indices();
        int size = rows.length;
        DMatrixRMaj carry = CommonOps_DDRM.extract(step.inverse().adjoint(), rows, size, rows, size, null);
        DMatrixRMaj expected = new DMatrixRMaj(size, size),
                cross = expected,
                joint = new DMatrixRMaj(2 * size, 2 * size);
        for (int k = 1; k < frames; k++) {
            expected = CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(carry, expected, null), carry, null);
            CommonOps_DDRM.addEquals(expected, SIGMA * SIGMA, CommonOps_DDRM.identity(size));
            assertCovariance(expected, marginals.covariance(X.at(k)));
            cross = k == frames / 2 ? expected : CommonOps_DDRM.mult(carry, cross, null);
            if (k == frames / 2) {
                CommonOps_DDRM.insert(expected, joint, 0, 0);
            }
        }
        CommonOps_DDRM.insert(cross, joint, size, 0);
        CommonOps_DDRM.insert(expected, joint, size, size);
        assertCovariance(joint, marginals.joint(X.at(frames / 2), X.at(frames - 1)));
    }

    private static void assertCovariance(DMatrixRMaj expected, DMatrixRMaj actual) {
        for (int i = 0; i < expected.numRows; i++) {
            for (int j = 0; j <= i; j++) {
                assertEquals(
                        expected.get(i, j),
                        actual.get(i, j),
                        1e-4 * Math.sqrt(expected.get(i, i) * expected.get(j, j)));
            }
        }
    }
}
