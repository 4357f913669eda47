package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Graphs.assertCodes;
import static org.sgal.io.Graphs.assertRefused;
import static org.sgal.io.Graphs.assertSameGraph;
import static org.sgal.io.Graphs.bytes;
import static org.sgal.io.Graphs.losses;
import static org.sgal.io.Graphs.read;

import java.io.IOException;
import java.io.InputStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sgal.factors.Direction;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.MarginalResidual;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.io.internal.schema.Schema;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** What format version 3 adds. */
class RolesInFilesTest {
    private static final Key<SGal3> POSE = Key.of(0, SGal3.GROUP);
    private static final Key<RealVector> VECTOR = Key.of(1, RealVector.SPACE);
    private static final Direction GRAVITY = Direction.of(Vector3.of(0, 0, -1), Vector3.of(0, 0.6, -0.8));

    private final Values plain =
            new Values().insert(POSE, SGal3.IDENTITY, Components.POSE).insert(VECTOR, RealVector.of(1, 2, 3));

    /** The graph in the files version3. Never change it. */
    static GraphFile sample() {
        Key<Heading> heading = Key.of(2, Heading.CIRCLE);
        return GraphFile.of(
                new FactorGraph().add(GRAVITY, Noise.ofSigma(3, 0.5), POSE),
                new Values()
                        .insert(POSE, SGal3.IDENTITY, Components.POSE)
                        .declare(POSE, Role.EXTRINSICS)
                        .insert(VECTOR, RealVector.of(1, 2, 3))
                        .hold(VECTOR, 0, 2)
                        .insert(heading, new Heading(1))
                        .declare(heading, Role.STATE));
    }

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void theSamplesOfVersion3StillMeanTheSame(GraphFormat format) throws IOException {
        try (InputStream in = getClass().getResourceAsStream("version3." + format.extension())) {
            assertSameGraph(sample(), read(in.readAllBytes()));
        }
        assertSameGraph(sample(), read(bytes(sample(), format)));
    }

    @ParameterizedTest
    @EnumSource(Role.class)
    void aRoleRaisesTheVersionOnlyWhereItDiffersFromTheInferredOne(Role role) throws IOException {
        GraphFile file = GraphFile.of(new FactorGraph(), plain.declare(POSE, role));
        assertEquals(role == Role.STATE ? 1 : 3, version(file));
        assertEquals(role, read(bytes(file, GraphFormat.BINARY)).values().role(POSE));
    }

    @Test
    void heldEntriesAndDirectionsRaiseTheVersion() throws IOException {
        assertEquals(3, version(GraphFile.of(new FactorGraph().add(GRAVITY, Noise.ofSigma(3, 1), POSE), plain)));
        assertEquals(3, version(GraphFile.of(new FactorGraph(), plain.hold(VECTOR, 1))));
    }

    @Test
    void aMarginalKeepsTheRolesThatChoseItsCoordinates() throws IOException {
        Values declared = plain.copy().declare(POSE, Role.EXTRINSICS);
        Factor prior = MarginalResidual.factorOf(declared, CommonOps_DDRM.identity(9), new double[9], 1)
                .orElseThrow();
        GraphFile file = GraphFile.of(new FactorGraph().add(prior), plain);
        assertEquals(3, version(file));
        assertSameGraph(file, read(bytes(file, GraphFormat.TEXT)));
    }

    @Test
    void badRolesAndEntriesAreRefused() {
        assertRefused("variables { vector { values: 1 } held_entries: 1 }", "in:1:", "entries 0 to 0");
        assertRefused("variables { frame {} held_entries: 0 }", "in:1:", "only a vector");
        // Some versions of protobuf refuse an unknown number in text format themselves, but none does in JSON.
        assertRefused("{\"variables\": [{\"frame\": {}, \"role\": 9}]}", "in:1:", "role is not known");
    }

    @Test
    void otherFormatsReportWhatTheyCannotHold() throws IOException {
        Values landmark = plain.remove(VECTOR).declare(POSE, Role.LANDMARK);
        assertCodes(losses(GraphFile.of(new FactorGraph(), landmark), GraphFormat.G2O), FileCode.ROLE_DROPPED);
        assertCodes(losses(GraphFile.of(new FactorGraph(), landmark), GraphFormat.TORO), FileCode.ROLE_DROPPED);

        GraphFile scene = read(BalTest.SCENE);
        scene.values()
                .hold(Key.of(Key.parseId("k0"), RealVector.SPACE), 1)
                .declare(Key.of(Key.parseId("c1"), SGal3.GROUP), Role.EXTRINSICS);
        assertCodes(losses(scene, GraphFormat.BAL), FileCode.HELD_ENTRIES_DROPPED, FileCode.ROLE_DROPPED);
        assertTrue(FileCode.ROLE_DROPPED.losesData() && FileCode.HELD_ENTRIES_DROPPED.losesData());
    }

    @Test
    void aConstantLandmarkIsWrittenAsAPoint() throws IOException {
        Values values =
                new Values().insert(POSE, SGal3.IDENTITY, Components.NONE).declare(POSE, Role.LANDMARK);
        Values again = read(bytes(GraphFile.of(new FactorGraph(), values), GraphFormat.G2O))
                .values();
        assertEquals(Role.LANDMARK, again.role(POSE));
        assertTrue(again.isFixed(POSE));
    }

    private static int version(GraphFile file) throws IOException {
        return Schema.Graph.parseFrom(bytes(file, GraphFormat.BINARY))
                .getHeader()
                .getFormatVersion();
    }
}
