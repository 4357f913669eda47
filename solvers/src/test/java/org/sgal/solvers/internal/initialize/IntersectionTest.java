package org.sgal.solvers.internal.initialize;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.lie.Vector3;
import org.sgal.solvers.internal.initialize.Intersection.Estimate;
import org.sgal.solvers.internal.initialize.Intersection.Side;

class IntersectionTest {
    private static final Vector3 POINT = Vector3.of(3, -7, 4);
    private static final List<Vector3> FLAT =
            List.of(Vector3.ZERO, Vector3.of(12, 0, 0), Vector3.of(0, 6, 0), Vector3.of(9, 5, 0));

    @Test
    void rangesFromCentresThatSpanSpaceGiveOnePosition() {
        Intersection ranges = ranges(FLAT, Side.BEST);
        Vector3 raised = Vector3.of(4, 2, 2);
        ranges.addRange(raised, POINT.minus(raised).norm(), false, 1e4);
        assertAt(POINT, ranges.estimate());
        assertTrue(ranges.estimate().unique());
        assertFalse(ranges.hasMirrorImage(POINT));
    }

    @Test
    void rangesFromAPlaneGiveTwoMirrorImages() {
        assertAt(POINT, ranges(FLAT, Side.ABOVE).estimate());
        assertAt(Vector3.of(3, -7, -4), ranges(FLAT, Side.BELOW).estimate());
        assertTrue(ranges(FLAT, Side.BEST).hasMirrorImage(POINT));
    }

    @Test
    void planarRangesFromALineAreNotUniqueAndFollowTheGivenSide() {
        Intersection ranges = new Intersection(Vector3.of(0, -1, 0), true, Side.BEST);
        for (int x = 0; x < 3; x++) {
            ranges.addRange(Vector3.of(x, 0, 0), Math.hypot(3 - x, 7), true, 1e4);
        }
        assertAt(Vector3.of(3, -7, 0), ranges.estimate());
        assertFalse(ranges.estimate().unique());
    }

    @Test
    void raysWithParallaxGiveOnePosition() {
        Intersection rays = new Intersection(Vector3.ZERO, false, Side.BEST);
        FLAT.forEach(origin -> rays.addRay(origin, direction(origin), false, 1e4));
        assertAt(POINT, rays.estimate());
        assertTrue(rays.estimate().unique());
    }

    @Test
    void aSingleRayKeepsTheGivenDistanceUntilARangeIsAdded() {
        Intersection ray = new Intersection(Vector3.of(2, 0, 0), false, Side.BEST);
        ray.addRay(Vector3.ZERO, direction(Vector3.ZERO), false, 1e4);
        assertAt(direction(Vector3.ZERO).times(2), ray.estimate());
        assertFalse(ray.estimate().unique());
        ray.addRange(Vector3.ZERO, POINT.norm(), false, 1e4);
        assertAt(POINT, ray.estimate());
        assertTrue(ray.estimate().unique());
    }

    private static Intersection ranges(List<Vector3> centres, Side side) {
        Intersection ranges = new Intersection(Vector3.ZERO, false, side);
        centres.forEach(centre -> ranges.addRange(centre, POINT.minus(centre).norm(), false, 1e4));
        return ranges;
    }

    private static Vector3 direction(Vector3 origin) {
        return POINT.minus(origin).times(1 / POINT.minus(origin).norm());
    }

    private static void assertAt(Vector3 expected, Estimate estimate) {
        assertEquals(0, expected.minus(estimate.position()).norm(), 1e-9, estimate.toString());
    }
}
