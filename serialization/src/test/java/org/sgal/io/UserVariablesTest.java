package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.sgal.io.Graphs.assertCodes;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Graphs.assertRefused;
import static org.sgal.io.Graphs.assertSameGraph;
import static org.sgal.io.Graphs.bytes;
import static org.sgal.io.Graphs.read;
import static org.sgal.io.Graphs.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Symbol;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.io.internal.schema.Schema;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

class UserVariablesTest {
    private static final Key<SGal3> FIRST = Key.of(0, SGal3.GROUP), SECOND = Key.of(1, SGal3.GROUP);
    private static final Symbol<Heading> H = Symbol.of('h', Heading.CIRCLE);
    private static final String HEADING = "custom { [type.googleapis.com/google.protobuf.DoubleValue] { value: %s } }";

    /** The graph in the samples of format version 2. Never change it. */
    private final GraphFile sample = GraphFile.of(
            new FactorGraph().add(RelativePose.of(SGal3.IDENTITY), Noise.ofSigma(6, 0.5), FIRST, SECOND),
            new Values()
                    .insert(FIRST, SGal3.IDENTITY, Components.POSE)
                    .insert(H.at(0), new Heading(0.1 + 0.2))
                    .insert(SECOND, SGal3.ofPosition(Vector3.of(1, 2, 3)), Components.POSE)
                    .insert(H.at(1), new Heading(0))
                    .fix(H.at(1)));

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void roundTripsAreExact(GraphFormat format) throws IOException {
        GraphFile again = read(bytes(sample, format));
        assertSameGraph(sample, again);
        assertEquals(List.of(), again.warnings());
    }

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void theSamplesOfVersion2StillMeanTheSame(GraphFormat format) throws IOException {
        try (InputStream in = getClass().getResourceAsStream("version2." + format.extension())) {
            assertSameGraph(sample, read(in.readAllBytes()));
        }
    }

    @Test
    void onlyAFileThatNeedsVersion2HasIt() throws IOException {
        assertEquals(2, message(sample).getHeader().getFormatVersion());
        try (InputStream in = getClass().getResourceAsStream("version1.pb")) {
            assertEquals(Schema.Graph.parseFrom(in), message(EveryFactor.file()).build());
        }
    }

    @Test
    void aKindWithNoCodecIsNamed() throws IOException {
        var foreign = message(sample);
        foreign.getVariablesBuilder(1).getCustomBuilder().setTypeUrl("type.googleapis.com/acme.Plane");
        assertMentions(
                assertThrows(InputException.class, () -> read(foreign.build().toByteArray())),
                "record 4",
                "variable h0",
                "acme.Plane",
                "VariableCodec");
        for (GraphFormat format : List.of(GraphFormat.JSON, GraphFormat.TEXT)) {
            assertRefused(
                    text(sample, format).replace("google.protobuf.DoubleValue", "acme.Plane"),
                    "variable type acme.Plane;",
                    "VariableCodec");
        }
        var twin = GraphFile.of(new FactorGraph(), new Values().insert(Key.of(7, Heading.circle()), new Heading(1)));
        assertMentions(refusalToWrite(twin), "variable 7", "'heading'", "VariableCodec");
    }

    @Test
    void badValuesNameTheirPlace() {
        assertRefused("variables { key: 3 " + HEADING.formatted(4) + " }", "in:1: variable 3", "past π; wrap it");
        assertRefused("variables { " + HEADING.formatted("nan") + " }", "the heading", "not a finite");
        assertRefused("variables { kind: POSE " + HEADING.formatted(1) + " }", "only a frame");
        assertRefused(
                "variables { " + HEADING.formatted(1)
                        + " }\nfactors { keys: 0 noise { sigmas: [1, 1, 1] } position {} }",
                "in:2:",
                "takes [SGal3] but has keys of [Heading]");
    }

    @ParameterizedTest
    @EnumSource(names = {"G2O", "TORO"})
    void aPoseGraphLeavesThemOutAndSaysSo(GraphFormat format) throws IOException {
        var out = new ByteArrayOutputStream();
        assertCodes(sample.save(out, format, GraphOptions.defaults()), FileCode.VARIABLE_DROPPED);
        assertEquals(List.of(FIRST, SECOND), read(out.toByteArray()).values().keys());
        assertEquals(2, format.variablesWritten(sample.graph(), sample.values()));
    }

    @Test
    void aLambdaCannotBeStored() {
        UnaryResidual<Heading> north = UnaryResidual.of(1, heading -> new double[] {heading.radians()});
        GraphFile file = sample.withGraph(new FactorGraph().add(north, Noise.ofSigmas(1), H.at(0)));
        assertMentions(refusalToWrite(file), "factor 0", "lambda cannot be stored", "FactorCodec");
    }

    @Test
    void aFactorThatIsUndefinedAtTheStoredValuesLoads() throws IOException {
        GraphFile file = GraphFile.of(
                new FactorGraph().add(new Height(0), Noise.ofSigmas(1), FIRST),
                new Values().insert(FIRST, SGal3.ofPosition(Vector3.of(0, 0, -1e8))));
        assertSameGraph(file, read(bytes(file, GraphFormat.BINARY)));
    }

    @Test
    void everyMeasurementOfTheSchemaHasAnEntry() {
        for (var field : Schema.Factor.getDescriptor()
                .findFieldByName("custom")
                .getContainingOneof()
                .getFields()) {
            try {
                read("variables { frame {} } factors { keys: 0 noise { sigmas: 1 } " + field.getName() + " {} }");
            } catch (InputException e) {
                assertFalse(e.problem().contains("no measurement of a known type"), field.getName());
            }
        }
    }

    private static InputException refusalToWrite(GraphFile file) {
        return assertThrows(InputException.class, () -> bytes(file, GraphFormat.BINARY));
    }

    private static Schema.Graph.Builder message(GraphFile file) throws IOException {
        return Schema.Graph.parseFrom(bytes(file, GraphFormat.BINARY)).toBuilder();
    }
}
