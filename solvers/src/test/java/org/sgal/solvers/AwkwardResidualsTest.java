package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.solvers.SummaryAssertions.assertCause;

import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.sgal.factors.RelativePose;
import org.sgal.factors.VectorPrior;
import org.sgal.graph.BinaryResidual;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.UndefinedResidualException;
import org.sgal.graph.Values;
import org.sgal.lie.Manifold;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Users' residuals with edges, bounds, noisy derivatives and extreme weights get the right answer, or no success. */
class AwkwardResidualsTest {
    private static final Symbol<RealVector> P = Symbol.of('p', RealVector.SPACE);
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Noise UNIT = Noise.ofSigmas(1);

    @Test
    void aSolveThatIsPinnedAtTheEdgeOfADomainHasNotConverged() {
        UnaryResidual<RealVector> residual = UnaryResidual.of(2, v -> {
            if (v.get(0) <= 0) throw new UndefinedResidualException("it is not positive");
            return new double[] {v.get(0) + 1, v.get(1) - 100};
        });
        var graph = new FactorGraph().add(residual, Noise.ofSigmas(1, 1), P.at(0));
        Summary summary = LevenbergMarquardt.withDefaults()
                .solve(graph, new Values().insert(P.at(0), RealVector.of(0.1, 0)))
                .summary();
        assertEquals(Status.NO_PROGRESS, summary.status());
        assertCause(SolverCode.DOMAIN_BOUNDARY, 0, summary);
        assertTrue(summary.message().contains("it is not positive"), "the residual's own reason");

        var outside = new Values().insert(P.at(0), RealVector.of(-1, 0));
        assertTrue(assertThrows(IllegalArgumentException.class, () -> LinearSystem.of(graph, outside))
                .getMessage()
                .contains("it is not positive"));
    }

    @Test
    void aBoundThatTheStartDoesNotReachIsNoReasonToAnchor() {
        UnaryResidual<SGal3> wall =
                UnaryResidual.of(1, f -> new double[] {Math.max(0, f.position().x() - 3)});
        var graph = new FactorGraph()
                .add(RelativePose.planar(5, 0, 0), Noise.ofSigma(3, 0.1), X.at(0), X.at(1))
                .add(wall, UNIT, X.at(1));
        var start = new Values()
                .insert(X.at(0), SGal3.IDENTITY, Components.PLANAR)
                .insert(X.at(1), SGal3.IDENTITY, Components.PLANAR);
        assertEquals(
                0,
                graph.chi2(LevenbergMarquardt.withDefaults().solve(graph, start).values()),
                1e-9);
    }

    @Test
    void lambdasAtMapCoordinatesLeaveAFreeDirectionFree() {
        Random random = new Random(1);
        for (int trial = 0; trial < 10; trial++) {
            Values values = new Values();
            SGal3 pose = SGal3.ofPosition(Vector3.of(5e5, 5e6, 0));
            for (int k = 0; k < 6; k++) {
                pose = pose.compose(Samples.frame(random).pose());
                values.insert(X.at(k), pose, Components.POSE);
            }
            FactorGraph ring = new FactorGraph();
            for (int k = 0; k < 6; k++) {
                SGal3 z = values.get(X.at(k)).between(values.get(X.at((k + 1) % 6)));
                BinaryResidual<SGal3, SGal3> edge = BinaryResidual.of(6, (a, b) -> {
                    double[] error = new double[6];
                    Components.POSE.select(a.between(b).minus(z), error);
                    return error;
                });
                ring.add(edge, Noise.ofSigma(6, 0.05), X.at(k), X.at((k + 1) % 6));
            }
            assertEquals(
                    List.of(),
                    Marginalization.of(ring, values, values.keys().subList(1, 6))
                            .marginalFactors());
            Marginalization half =
                    Marginalization.of(ring, values, values.keys().subList(1, 4));
            var root = ((MarginalResidual) half.marginalFactors().get(0).residual()).root();
            assertEquals(6, MatrixFeatures_DDRM.rank(root, 1e-14));
            assertEquals(List.of(), half.warnings());
        }
    }

    @Test
    void aFactorThatIsLostBesideAStiffOneIsReported() {
        BinaryResidual<RealVector, RealVector> step =
                BinaryResidual.of(1, (a, b) -> new double[] {b.get(0) - a.get(0)});
        Values values = new Values();
        for (int k = 0; k < 4; k++) values.insert(P.at(k), RealVector.of(0));
        for (double sigma : new double[] {1e-5, 1e-10}) {
            var chain = new FactorGraph()
                    .add(step, UNIT, P.at(0), P.at(1))
                    .add(step, Noise.ofSigmas(sigma), P.at(1), P.at(2))
                    .add(step, UNIT, P.at(2), P.at(3));
            Marginalization ends = Marginalization.of(chain, values, List.of(P.at(1), P.at(2)));
            double coupling =
                    LinearSystem.of(ends.graph(), ends.values()).information().get(0, 1);
            assertEquals(sigma > 1e-9, Math.abs(coupling + 0.5) < 1e-6);
            assertEquals(sigma > 1e-9, ends.warnings().isEmpty());
        }
    }

    @Test
    void aMarginalRefusesAMinusThatDoesNotUndoPlus() {
        var swapped = Manifold.of(
                Double.class,
                "number",
                1,
                (x, d) -> x + d[0],
                (x, origin) -> new double[] {origin - x},
                x -> new double[] {x},
                a -> a[0]);
        Key<Double> n = Key.of(0, swapped);
        var graph = new FactorGraph()
                .add(VectorPrior.of(RealVector.of(1)), UNIT, P.at(0))
                .add(BinaryResidual.of(1, (RealVector a, Double b) -> new double[] {b - a.get(0)}), UNIT, P.at(0), n);
        var values = new Values().insert(P.at(0), RealVector.of(0)).insert(n, 0.0);
        assertTrue(assertThrows(
                        IllegalArgumentException.class, () -> Marginalization.of(graph, values, List.of(P.at(0))))
                .getMessage()
                .contains("JacobianChecker.verify"));
    }

    @Test
    void aMarginalRefusesWhatIsNoSumOfSquares() {
        var point = new Values().insert(P.at(0), RealVector.of(1, 2));
        for (double[] h : new double[][] {{1, 3, 3, 1}, {2, 0, 1, 2}, {1, 0, 0, 0}}) {
            assertThrows(
                    IllegalArgumentException.class,
                    () -> MarginalResidual.factorOf(point, DMatrixRMaj.wrap(2, 2, h), new double[] {0, 5}, 1));
        }
    }

    @Test
    void aPlusThatChangesItsArgumentStillGivesTheRightCovariance() {
        Key<double[]> key = Key.of(
                0,
                Manifold.of(
                        double[].class,
                        "array",
                        1,
                        (x, step) -> {
                            x[0] += step[0];
                            return x;
                        },
                        (x, origin) -> new double[] {x[0] - origin[0]},
                        x -> x,
                        x -> x));
        var graph = new FactorGraph().add(UnaryResidual.of(1, (double[] x) -> new double[] {x[0] - 3}), UNIT, key);
        assertEquals(
                1,
                Marginals.of(graph, new Values().insert(key, new double[] {3}))
                        .covariance(key)
                        .get(0),
                1e-9);
    }

    @Test
    void aManifoldThatPacksOnlyPartOfAValueIsRefused() {
        record Length(double count, double unit) {}
        Key<Length> key = Key.of(
                0,
                Manifold.of(
                        Length.class,
                        "length",
                        1,
                        (x, step) -> new Length(x.count + step[0], x.unit),
                        (x, origin) -> new double[] {x.count - origin.count},
                        x -> new double[] {x.count},
                        a -> new Length(a[0], 1)));
        var graph = new FactorGraph()
                .add(UnaryResidual.of(1, (Length x) -> new double[] {x.count * x.unit - 3}), UNIT, key);
        var start = new Values().insert(key, new Length(1, 10));
        assertTrue(assertThrows(
                        IllegalArgumentException.class,
                        () -> LevenbergMarquardt.withDefaults().solve(graph, start))
                .getMessage()
                .contains("toArray and fromArray of the manifold length"));
    }

    @Test
    void aCovarianceThatRestsOnAWrongJacobianHasAWarning() {
        record TooSteep() implements UnaryResidual<RealVector> {
            @Override
            public int dimension() {
                return 1;
            }

            @Override
            public void evaluate(RealVector x, double[] error, @Nullable JacobianBlock dx) {
                error[0] = x.get(0);
                if (dx != null) dx.set(0, 0, 2);
            }
        }
        var graph = new FactorGraph().add(new TooSteep(), UNIT, P.at(0));
        var findings = Marginals.of(graph, new Values().insert(P.at(0), RealVector.of(0)))
                .findings();
        assertEquals(SolverCode.WRONG_JACOBIAN, findings.getFirst().code());
    }
}
