package org.sgal.lie;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.testing.Samples.assertClose;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

class GroupLawsTest {
    private static final String SEED = "1";
    private static final int TRIES = 500;
    private static final double TOLERANCE = 1e-11;

    /** Angles from none to nearly a half turn. */
    @Provide
    Arbitrary<SGal3Tangent> tangents() {
        Arbitrary<double[]> numbers = Arbitraries.doubles()
                .between(-1.75, 1.75)
                .ofScale(6)
                .array(double[].class)
                .ofSize(SGal3.DIMENSION);
        return Combinators.combine(numbers, Arbitraries.of(0, 1e-9, 1e-4, 0.05, 1.0, 1.0))
                .as((xi, turn) -> {
                    SGal3Tangent whole = SGal3Tangent.of(xi);
                    return SGal3Tangent.of(
                            whole.rho(), whole.nu(), whole.phi().times(turn.doubleValue()), whole.iota());
                });
    }

    @Provide
    Arbitrary<SGal3> frames() {
        return tangents().map(SGal3::exp);
    }

    @Property(seed = SEED, tries = TRIES)
    void composingMultipliesMatrices(@ForAll("frames") SGal3 a, @ForAll("frames") SGal3 b) {
        assertClose(product(a.matrix(), b.matrix()), a.compose(b).matrix(), TOLERANCE);
    }

    @Property(seed = SEED, tries = TRIES)
    void composingIsAssociative(@ForAll("frames") SGal3 a, @ForAll("frames") SGal3 b, @ForAll("frames") SGal3 c) {
        assertClose(a.compose(b).compose(c), a.compose(b.compose(c)), TOLERANCE);
    }

    @Property(seed = SEED, tries = TRIES)
    void inversesUndo(@ForAll("frames") SGal3 a, @ForAll("frames") SGal3 b) {
        assertClose(SGal3.IDENTITY, a.compose(a.inverse()), TOLERANCE);
        assertClose(a, SGal3.IDENTITY.compose(a), TOLERANCE);
        assertClose(a.inverse().compose(b), a.between(b), TOLERANCE);
    }

    @Property(seed = SEED, tries = TRIES)
    void logUndoesExp(@ForAll("tangents") SGal3Tangent xi) {
        assertArrayEquals(xi.toArray(), SGal3.exp(xi).log().toArray(), TOLERANCE);
        assertEquals(xi, SGal3Tangent.vee(xi.wedge()));
    }

    @Property(seed = SEED, tries = TRIES)
    void theAdjointConjugates(@ForAll("frames") SGal3 a, @ForAll("tangents") SGal3Tangent xi) {
        SGal3Tangent moved = SGal3Tangent.of(product(a.adjoint(), new DMatrixRMaj(xi.toArray())).data);
        assertClose(a.compose(SGal3.exp(xi)).compose(a.inverse()), SGal3.exp(moved), TOLERANCE);
    }

    @Property(seed = SEED, tries = TRIES)
    void theLeftJacobianIsTheAdjointTimesTheRight(@ForAll("tangents") SGal3Tangent xi) {
        assertClose(xi.leftJacobian(), product(SGal3.exp(xi).adjoint(), xi.rightJacobian()), TOLERANCE);
        assertClose(CommonOps_DDRM.identity(10), product(xi.leftJacobian(), xi.leftJacobianInverse()), TOLERANCE);
    }

    @Property(seed = SEED, tries = TRIES)
    void theBracketIsTheCommutator(@ForAll("tangents") SGal3Tangent a, @ForAll("tangents") SGal3Tangent b) {
        DMatrixRMaj commutator =
                CommonOps_DDRM.subtract(product(a.wedge(), b.wedge()), product(b.wedge(), a.wedge()), null);
        assertArrayEquals(commutator.data, a.bracket(b).wedge().data, TOLERANCE);
        assertArrayEquals(a.bracket(b).toArray(), product(a.ad(), new DMatrixRMaj(b.toArray())).data, TOLERANCE);
    }

    @Property(seed = SEED, tries = TRIES)
    void intervalsAndSimultaneousDistancesAreInvariant(@ForAll("frames") SGal3 a) {
        Event first = Event.of(1, 2, 3, 4), beside = Event.of(1, 5, 7, 4), later = Event.of(0, 0, 0, 6.5);
        assertEquals(2.5, a.act(first).intervalTo(a.act(later)), TOLERANCE);
        assertEquals(5, a.act(first).distanceTo(a.act(beside)), TOLERANCE);
    }

    @Property(seed = SEED, tries = TRIES)
    void interpolationFollowsTheGeodesic(@ForAll("frames") SGal3 a, @ForAll("tangents") SGal3Tangent xi) {
        assertClose(a.plus(xi.times(0.3)), a.interpolate(a.plus(xi), 0.3), TOLERANCE);
    }

    private static DMatrixRMaj product(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.mult(a, b, null);
    }
}
