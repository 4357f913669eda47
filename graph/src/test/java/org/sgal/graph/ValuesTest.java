package org.sgal.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;

class ValuesTest {
    private static final Symbol<SGal3> X = Symbol.of('x', SGal3.GROUP);
    private static final Key<RealVector> K = Symbol.of('k', RealVector.SPACE).at(0);

    private static Values described() {
        return new Values()
                .insert(X.at(0), SGal3.IDENTITY, Components.POSE)
                .declare(X.at(0), Role.EXTRINSICS)
                .fix(X.at(0))
                .insert(K, RealVector.of(1, 2, 3, 4))
                .hold(K, 3, 2);
    }

    @Test
    void anUndeclaredRoleFollowsFromTheFreeComponents() {
        Map.of(
                        Components.ALL, Role.STATE,
                        Components.NAVIGATION, Role.STATE,
                        Components.POSE, Role.STATE,
                        Components.PLANAR, Role.STATE,
                        Components.POINT, Role.LANDMARK,
                        Components.PLANAR_POINT, Role.LANDMARK,
                        Components.TIME, Role.CLOCK,
                        Components.MOUNTING, Role.EXTRINSICS)
                .forEach((free, role) -> assertEquals(
                        role,
                        new Values()
                                .insert(X.at(0), SGal3.IDENTITY, free)
                                .fix(X.at(0))
                                .role(X.at(0))));
        assertEquals(Role.PARAMETER, described().role(K));
    }

    @Test
    void selectionAndMergingKeepRolesHeldEntriesAndFixing() {
        Values merged = new Values().insert(X.at(5), SGal3.IDENTITY).insertAll(described());
        assertEquals(Role.EXTRINSICS, merged.role(X.at(0)));
        assertArrayEquals(new int[] {2, 3}, merged.heldEntries(K));
        assertTrue(merged.isFixed(X.at(0)));
        assertFalse(merged.isFixed(X.at(5)));
        assertEquals(described(), merged.select(List.of(X.at(0), K)));
        assertEquals(described(), merged.remove(X.at(5)));
    }

    @Test
    void declaringInACopyLeavesTheOriginal() {
        Values original = described(),
                copy = original.copy().declare(K, Role.LANDMARK).hold(K);
        assertEquals(described(), original);
        assertNotEquals(original, copy);
        assertEquals(0, copy.heldEntries(K).length);
    }

    @Test
    void aRefusedMergeChangesNothing() {
        Values values = described(),
                other = new Values().insert(X.at(1), SGal3.IDENTITY).insert(K, RealVector.of(5, 6, 7, 8));
        assertThrows(IllegalArgumentException.class, () -> values.insertAll(other));
        assertThrows(IllegalArgumentException.class, () -> values.updateAll(other));
        assertEquals(described(), values);
        values.updateAll(other.remove(X.at(1)));
        assertEquals(described().update(K, RealVector.of(5, 6, 7, 8)), values);
    }

    @Test
    void aHeldEntryMustExist() {
        assertThrows(IllegalArgumentException.class, () -> described().hold(K, 4));
        assertThrows(IllegalArgumentException.class, () -> described().update(K, RealVector.of(1, 2, 3)));
    }

    @Test
    void graphsMergeOnlyWithOneEpoch() {
        UnaryResidual<RealVector> first = UnaryResidual.of(1, k -> new double[] {k.get(0)});
        FactorGraph a = new FactorGraph(7).add(first, Noise.ofSigmas(1), K);
        FactorGraph b = new FactorGraph(7).add(first, Noise.ofSigmas(0.5), K);
        assertEquals(5, a.addAll(b).chi2(described()));
        assertThrows(IllegalArgumentException.class, () -> a.addAll(new FactorGraph(8)));
    }
}
