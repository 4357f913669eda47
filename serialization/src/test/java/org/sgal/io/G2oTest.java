package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.sgal.io.Graphs.ALL_TAGS;
import static org.sgal.io.Graphs.assertAdvises;
import static org.sgal.io.Graphs.assertCodes;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Graphs.assertRefused;
import static org.sgal.io.Graphs.chi2;
import static org.sgal.io.Graphs.losses;
import static org.sgal.io.Graphs.only;
import static org.sgal.io.Graphs.read;
import static org.sgal.io.Graphs.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sgal.factors.RelativePose;
import org.sgal.factors.TimeOffset;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Finding;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.io.GraphOptions.Information;
import org.sgal.io.GraphOptions.ToroOrder;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

class G2oTest {
    private static final String EDGE = "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n";
    private static final String UNIT_6 = " 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n";

    @Test
    void everyTagIsWrittenBackAsItWasRead() throws IOException {
        GraphFile file = read(ALL_TAGS);
        assertEquals(List.of(), file.warnings());
        assertEquals(ALL_TAGS, text(file, GraphFormat.G2O));
    }

    @Test
    void aCrossTermOfXAndPitchLandsThereAtHalfItsSize() throws IOException {
        Noise noise = read(ALL_TAGS).graph().factors().get(2).noise();
        assertEquals(1.5, noise.information(0, 4));
        assertEquals(125, noise.information(4, 4));
        GraphOptions asGtsam = GraphOptions.defaults().withInformation(Information.ROTATION_VECTOR);
        assertEquals(3, read(ALL_TAGS, asGtsam).graph().factors().get(2).noise().information(0, 4));
    }

    @Test
    void aLandmarkIsSeenFromItsSensorOffset() throws IOException {
        // The sensor stands at (1, 2, 0) and looks along y, so that the point is 3 ahead of it.
        GraphFile file = read("""
                EDGE_SE3_TRACKXYZ 0 1 7 3 0 0.5 1 0 0 1 0 4
                VERTEX_SE3:QUAT 0 1 0 0 0 0 0 1
                VERTEX_TRACKXYZ 1 1 5 0
                PARAMS_SE3OFFSET 7 0 2 0 0 0 0.707 0.707
                """);
        assertEquals(1, chi2(file), 1e-12);
    }

    @Test
    void theOrderOfLinesDoesNotMatter() throws IOException {
        List<String> lines = new ArrayList<>(ALL_TAGS.lines().toList());
        GraphFile expected = read(ALL_TAGS);
        for (int seed = 0; seed < 20; seed++) {
            Collections.shuffle(lines, new Random(seed));
            GraphFile shuffled = read(String.join("\n", lines));
            assertEquals(expected.values(), shuffled.values());
            assertEquals(
                    new HashSet<>(expected.graph().factors()),
                    new HashSet<>(shuffled.graph().factors()));
        }
    }

    @Test
    void missingVerticesComeFromATreeThatPrefersOdometry() throws IOException {
        GraphFile file = read("EDGE_SE2 0 2 9 9 0 1 0 0 1 0 1\n" + EDGE + "EDGE_SE2 2 1 -2 0 0 1 0 0 1 0 1\n"
                + "EDGE_SE2_XY 2 9 0 4 1 0 1\nEDGE_SE2 5 6 7 0 0 1 0 0 1 0 1\nFIX 6");
        assertEquals(6, file.guessedValues());
        assertEquals(Vector3.of(3, 0, 0), value(file, 2).position());
        assertEquals(Vector3.of(3, 4, 0), value(file, 9).position());
        assertEquals(-7, value(file, 5).position().x());
        assertEquals(Components.PLANAR_POINT, file.values().components(key(9)));
        assertCodes(read("VERTEX_SE2 1 5 0 0\n" + EDGE).findings(), FileCode.VALUES_GUESSED);
    }

    @Test
    void equalNoiseModelsAreOneObject() throws IOException {
        var factors = read(EDGE + "EDGE_SE2 1 2 1 0 0 1.0 0 0 1 0 1e0").graph().factors();
        assertSame(factors.get(0).noise(), factors.get(1).noise());
    }

    @Test
    void indefiniteInformationIsClampedAndSemidefiniteIsKept() throws IOException {
        GraphFile file = read(EDGE + "EDGE_SE2 0 1 1 0 0 1 2 0 1 0 1\n".repeat(2));
        assertEquals(
                2L,
                only(file.findings(), FileCode.INFORMATION_CLAMPED).numbers().get("count"));
        assertArrayEquals(
                new double[] {1.5, 1.5, 0, 1.5, 0, 1},
                file.graph().factors().get(1).noise().parameters(),
                1e-14);
        assertEquals(List.of(), read("EDGE_SE2 0 1 1 0 0 5 0 0 5 0 0").warnings());
    }

    @Test
    void quaternionsAreNormalizedWarnedOfOrRefused() throws IOException {
        GraphFile rounded = read("VERTEX_SE3:QUAT 0 0 0 0 0 0 0.707 0.707");
        assertEquals(Math.sqrt(0.5), value(rounded, 0).rotation().quaternion()[3], 1e-15);
        assertEquals(List.of(), rounded.warnings());
        assertCodes(read("VERTEX_SE3:QUAT 0 0 0 0 0 0 0 2").findings(), FileCode.QUATERNION_NORMALIZED);
        assertRefused("\nVERTEX_SE3:QUAT 0 0 0 0 0 0 0 0", "in:2:", "quaternion is zero");
    }

    @Test
    void contradictionsNameBothLines() throws IOException {
        assertRefused("VERTEX_SE2 4 0 0 0\n\nVERTEX_SE2 4 1 0 0", "vertex 4", "line 1", "line 3");
        assertRefused("VERTEX_XY 1 0 0\n" + EDGE, "in:2:", "line 1", "2D point");
        assertRefused(EDGE + "EDGE_SE2_XY 0 1 1 1 1 0 1", "in:2:", "line 1");
        assertRefused(EDGE + "FIX 3", "in:2:", "vertex 3");
        assertRefused("EDGE_SE3_PRIOR 0 2 0 0 0 0 0 0 1" + UNIT_6, "in:1:", "PARAMS_SE3OFFSET 2");
        assertCodes(read("VERTEX_SE2 4 0 0 0\nVERTEX_SE2 4 -0 0 0").findings(), FileCode.DUPLICATE_VERTEX);
    }

    @Test
    void aWrongNumberOfFieldsNamesBothCounts() {
        assertRefused(EDGE + "EDGE_SE2 0 1 1 0 0", "in:2:", "needs 11", "has 5", "information");
        assertRefused(EDGE + "EDGE_SE2 0 1 1 0 0 1 0 0 1 0", "in:2:", "needs 11", "has 10");
        assertRefused("VERTEX_SE2 0 1 1 0 0", "needs 4", "has 5");
        assertRefused("FIX", "needs 1", "has 0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nan", "inf", "-Infinity", "1e999", "1e60", "x"})
    void whatIsNoFiniteNumberNamesLineAndField(String number) {
        assertRefused(EDGE + "VERTEX_SE2 0 0 " + number + " 0", "in:2:", "field 4", number);
    }

    @Test
    void unknownTagsAreCountedAndSkippedOnlyOnRequest() throws IOException {
        String text = EDGE + "EDGE_RANGE 0 1 2 1\nEDGE_RANGE 1 0 2 1\nEQUIV 0 1";
        assertRefused(text, "in:2:", "'EDGE_RANGE' on 2 lines", "GraphOptions.withSkipUnknownTags");
        GraphFile file = read(text, GraphOptions.defaults().withSkipUnknownTags(true));
        assertEquals(1, file.graph().size());
        assertCodes(file.findings(), FileCode.UNKNOWN_TAG_SKIPPED, FileCode.UNUSED_DATA_SKIPPED);
        assertEquals(Map.of("count", 2L, "line", 2L), file.findings().getFirst().numbers());
    }

    @Test
    void toroHasItsOwnOrdersOfInformation() throws IOException {
        Noise planar =
                read("EDGE 0 1 1 0 0 50 1 60 70 2 3").graph().factors().get(0).noise();
        assertArrayEquals(new double[] {50, 1, 2, 60, 3, 70}, planar.parameters());
        String spatial = "EDGE3 0 1 1 0 0 0 0 0 10 0 0 0 7 0 20 0 0 0 0 30 0 0 0 40 0 0 50 0 60";
        assertAdvises(only(read(spatial).findings(), FileCode.MATRIX_CONVENTION_ASSUMED), "GraphOptions.withToroOrder");
        assertEquals(7, read(spatial).graph().factors().get(0).noise().information(0, 4));
        GraphFile swapped = read(spatial, GraphOptions.defaults().withToroOrder(ToroOrder.ROTATION_FIRST));
        assertEquals(40, swapped.graph().factors().get(0).noise().information(0, 0));
        assertEquals(7, swapped.graph().factors().get(0).noise().information(3, 1));
        assertEquals(List.of(), swapped.warnings());
    }

    @Test
    void toroAnglesSurviveAPitchOfARightAngle() throws IOException {
        for (double pitch : new double[] {0.3, -1.2, Math.PI / 2, -Math.PI / 2, Math.PI / 2 - 1e-9}) {
            SGal3 pose = SGal3.ofPose(SO3.ofRollPitchYaw(2.5, pitch, -1.9), Vector3.of(1, 2, 3));
            GraphFile file = GraphFile.of(new FactorGraph(), new Values().insert(key(0), pose, Components.POSE));
            Samples.assertClose(pose, value(read(text(file, GraphFormat.TORO)), 0), 1e-14);
        }
    }

    @Test
    void timesNearTodayKeepTheirDigits() throws IOException {
        String late = ALL_TAGS.replace(" 0 0 0.25\n", " 0 0 1700000000.250000001\n")
                .replace(" 0 1.25\n", " 0 1.700000001250000001e9\n");
        GraphFile file = read(late);
        assertEquals(1_700_000_000_000_000_000L, file.graph().epochNanos());
        assertEquals(0.250000001, value(file, 6).time());
        assertEquals(chi2(read(ALL_TAGS)), chi2(file), 1e-12);
        assertMentions(text(file, GraphFormat.G2O), " 1700000001.250000001\n");
    }

    @Test
    void whatTheFormatCannotHoldIsNamed() throws IOException {
        Values values = new Values()
                .insert(key(0), SGal3.IDENTITY)
                .insert(key(1), SGal3.IDENTITY)
                .insert(key(2), SGal3.IDENTITY, Components.TIME)
                .insert(Key.of(3, RealVector.SPACE), RealVector.of(1));
        FactorGraph graph = new FactorGraph()
                .add(TimeOffset.of(1), Noise.ofSigmas(1), key(0), key(1))
                .add(RelativePose.of(SGal3.IDENTITY), Noise.ofSigma(6, 1), Loss.huber(1), key(0), key(1));
        var out = new ByteArrayOutputStream();
        List<Finding> losses = GraphFile.of(graph, values).save(out, GraphFormat.G2O, GraphOptions.defaults());
        for (FileCode code : List.of(
                FileCode.VARIABLE_DROPPED,
                FileCode.FACTOR_DROPPED,
                FileCode.LOSS_DROPPED,
                FileCode.CONSTRAINT_DROPPED)) {
            assertTrue(losses.stream().anyMatch(loss -> loss.code() == code && loss.losesData()), code.id());
        }
        assertTrue(read(out.toByteArray()).graph().factors().get(0).residual() instanceof RelativePose);
    }

    private static Key<SGal3> key(long id) {
        return Key.of(id, SGal3.GROUP);
    }

    private static SGal3 value(GraphFile file, long id) {
        return file.values().get(key(id));
    }
}
