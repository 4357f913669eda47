package org.sgal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.solvers.SummaryAssertions.codes;

import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.sgal.factors.Landmark;
import org.sgal.factors.Range;
import org.sgal.factors.RelativePose;
import org.sgal.factors.StampedPosition;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** Small exact graphs whose result fits, and may yet be wrong. */
class RangesAndStampsTest {
    private static final Symbol<SGal3> FRAME = Symbol.of('x', SGal3.GROUP);
    private static final Key<SGal3> POINT = Symbol.of('p', SGal3.GROUP).at(0);
    private static final Vector3 PLACE = Vector3.of(3, 7, 2);
    private static final Noise METRES = Noise.ofSigma(1, 0.05);

    private final FactorGraph graph = new FactorGraph();
    private final Values guess = new Values();

    @Test
    void rangesFromAStraightPathLeaveTheSideOpen() {
        drive(0, Components.PLANAR_POINT, this::rangeInThePlane);
        assertWarns(SolverCode.MIRROR_AMBIGUITY);
    }

    @Test
    void rangesFromABendSettleIt() {
        drive(0.2, Components.PLANAR_POINT, this::rangeInThePlane);
        assertFinds(Vector3.of(3, 7, 0));
    }

    @Test
    void rangesFromAFlatPathLeaveAboveAndBelowOpen() {
        drive(0.2, Components.POINT, (frame, seen) -> graph.add(Range.of(seen.norm()), METRES, frame, POINT));
        assertEquals(
                2,
                Math.abs(assertWarns(SolverCode.MIRROR_AMBIGUITY)
                        .get(POINT)
                        .position()
                        .z()),
                1e-6);
    }

    @Test
    void aPlanarPoseAndNotAPointInSpaceIsTheAnchor() {
        drive(
                0.2,
                Components.POINT,
                (frame, seen) -> graph.add(Landmark.of(seen), Noise.ofSigma(3, 0.1), frame, POINT));
        assertFinds(PLACE);
    }

    @Test
    void aTagIsPlacedByBeaconsThatComeSecondInTheirRanges() {
        guess.insert(POINT, SGal3.IDENTITY, Components.PLANAR_POINT);
        for (int k = 0; k < 3; k++) {
            Vector3 beacon = Vector3.of(5 * k, k == 1 ? 3 : 2, 0);
            guess.insert(FRAME.at(k), SGal3.ofPosition(beacon), Components.PLANAR_POINT)
                    .fix(FRAME.at(k));
            graph.add(Range.planar(Math.hypot(3 - beacon.x(), 7 - beacon.y())), METRES, POINT, FRAME.at(k));
        }
        assertFinds(Vector3.of(3, 7, 0));
    }

    @Test
    void aStampFromAnotherEpochIsNamed() {
        Key<SGal3> mounting = Symbol.of('m', SGal3.GROUP).at(0);
        guess.insert(FRAME.at(0), SGal3.IDENTITY)
                .fix(FRAME.at(0))
                .insert(FRAME.at(1), SGal3.ofTime(1), Components.POINT)
                .insert(mounting, SGal3.IDENTITY, Components.MOUNTING)
                .fix(mounting);
        graph.add(new Factor(
                StampedPosition.of(1000.5, PLACE),
                Noise.ofSigma(3, 1),
                Loss.NONE,
                List.of(FRAME.at(0), FRAME.at(1), mounting)));
        assertWarns(SolverCode.RESIDUAL_CAVEAT);
    }

    /** Twelve planar steps, each with a look at the point. All values start at the origin. */
    private void drive(double turn, Components ofPoint, BiConsumer<Key<SGal3>, Vector3> look) {
        RelativePose step = RelativePose.planar(1, 0, turn);
        guess.insert(POINT, SGal3.IDENTITY, ofPoint);
        SGal3 pose = SGal3.IDENTITY;
        for (int k = 0; k < 12; k++, pose = pose.compose(step.measurement())) {
            guess.insert(FRAME.at(k), SGal3.IDENTITY, Components.PLANAR);
            if (k > 0) {
                graph.add(step, Noise.ofSigma(3, 0.005), FRAME.at(k - 1), FRAME.at(k));
            }
            look.accept(FRAME.at(k), pose.between(SGal3.ofPosition(PLACE)).position());
        }
    }

    private void rangeInThePlane(Key<SGal3> frame, Vector3 seen) {
        graph.add(Range.planar(Math.hypot(seen.x(), seen.y())), METRES, frame, POINT);
    }

    private void assertFinds(Vector3 place) {
        Solution solution = LevenbergMarquardt.withDefaults().solve(graph, guess);
        assertEquals(List.of(), solution.summary().warnings());
        assertEquals(0, solution.values().get(POINT).position().minus(place).norm(), 1e-6);
    }

    private Values assertWarns(SolverCode code) {
        Solution solution = LevenbergMarquardt.withDefaults().solve(graph, guess);
        Summary summary = solution.summary();
        assertEquals(0, summary.finalChi2(), 1e-9);
        assertEquals(List.of(code), codes(summary), summary.brief());
        return solution.values();
    }
}
