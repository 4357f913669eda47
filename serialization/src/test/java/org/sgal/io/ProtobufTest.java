package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.sgal.io.Graphs.assertCodes;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Graphs.assertRefused;
import static org.sgal.io.Graphs.assertSameGraph;
import static org.sgal.io.Graphs.bytes;
import static org.sgal.io.Graphs.losses;
import static org.sgal.io.Graphs.read;
import static org.sgal.io.Graphs.text;

import com.google.protobuf.Any;
import com.google.protobuf.TextFormat;
import com.google.protobuf.TypeRegistry;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.JacobianBlock;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.UnaryResidual;
import org.sgal.graph.Values;
import org.sgal.io.example.HeightMessage;
import org.sgal.io.internal.schema.Schema;
import org.sgal.lie.SGal3;

class ProtobufTest {
    private static final String TWO_FRAMES = "variables { key: 0 frame {} }\nvariables { key: 1 frame { time: 2 } }\n";

    private final GraphFile sample = EveryFactor.file();

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void roundTripsAreExact(GraphFormat format) throws IOException {
        GraphFile again = read(bytes(sample, format));
        assertSameGraph(sample, again);
        assertEquals(sample.summary(), again.summary());
        assertEquals(List.of(), again.warnings());
        assertArrayEquals(bytes(sample, format), bytes(again, format));
    }

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void theSamplesOfVersion1StillMeanTheSame(GraphFormat format) throws IOException {
        try (InputStream in = getClass().getResourceAsStream("version1." + format.extension())) {
            GraphFile stored = read(in.readAllBytes());
            assertSameGraph(sample, stored);
            assertEquals(sample.summary(), stored.summary());
        }
    }

    @Test
    void theSampleHasEveryMeasurementOfVersion1AndEqualNoiseOnce() throws IOException {
        var missing = EnumSet.complementOf(EnumSet.of(Schema.Factor.MeasurementCase.MEASUREMENT_NOT_SET));
        missing.removeIf(measurement -> measurement.getNumber() > Schema.Factor.GRAVITY_MAGNITUDE_FIELD_NUMBER);
        message().getFactorsList().forEach(factor -> missing.remove(factor.getMeasurementCase()));
        assertEquals(EnumSet.noneOf(Schema.Factor.MeasurementCase.class), missing);
        assertEquals(
                sample.graph().factors().stream().map(f -> f.noise()).distinct().count(),
                message().getNoiseModelsCount());
    }

    @Test
    void everyEncodingIsOnePlainMessageToProtobufItself() throws IOException {
        TypeRegistry types =
                TypeRegistry.newBuilder().add(HeightMessage.getDescriptor()).build();
        var fromText = Schema.Graph.newBuilder();
        TextFormat.Parser.newBuilder().setTypeRegistry(types).build().merge(text(sample, GraphFormat.TEXT), fromText);
        assertEquals(message().build(), fromText.build());
        var fromJson = Schema.Graph.newBuilder();
        JsonFormat.parser().usingTypeRegistry(types).merge(text(sample, GraphFormat.JSON), fromJson);
        assertEquals(message().getFactors(0), fromJson.getFactors(0));
        assertSameGraph(
                sample, read(JsonFormat.printer().usingTypeRegistry(types).print(message())));
        assertSameGraph(
                sample, read(TextFormat.printer().usingTypeRegistry(types).printToString(message())));
    }

    @ParameterizedTest
    @EnumSource(value = GraphFormat.class, mode = EnumSource.Mode.EXCLUDE, names = "BAL")
    void theLargestIdsStayExactAndNoLocaleChangesAByte(GraphFormat format) throws IOException {
        GraphFile file = read("EDGE_SE2 6989586621679009792 6989586621679009793 1234.5 0 0 1 0 0 1 0 1\n"
                + "EDGE_SE2 6989586621679009793 18446744073709551615 1 0 0 1 0 0 1 0 1");
        byte[] english = bytes(file, format);
        assertEquals(
                "[a0, a1, 18446744073709551615]", read(english).values().keys().toString());
        Locale original = Locale.getDefault();
        try {
            for (String language : List.of("de-DE", "ar-EG", "tr-TR")) {
                Locale.setDefault(Locale.forLanguageTag(language));
                assertArrayEquals(english, bytes(read(english), format));
            }
        } finally {
            Locale.setDefault(original);
        }
    }

    @Test
    void aFileCutAtAnyByteIsRefused() throws IOException {
        GraphFile solved = read(Graphs.ALL_TAGS).withSummary(sample.summary().orElseThrow());
        var extended = Schema.Graph.parseFrom(bytes(solved, GraphFormat.BINARY)).toBuilder()
                .setUnknownFields(extra(1));
        byte[] whole = bytes(read(extended.build().toByteArray()), GraphFormat.BINARY);
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThrows(InputException.class, () -> read(cut), "cut at " + length);
        }
        assertMentions(refusal(new byte[0]), "in:", "no vertex");
        assertMentions(refusal(Arrays.copyOf(whole, whole.length - 1)), "in: record ", "cut short");
        assertMentions(refusal(message().removeFactors(22).build().toByteArray()), "counts 23 factors", "has 22");
    }

    @Test
    void unknownFieldsSurviveNewValuesAndLosses() throws IOException {
        Schema.Graph.Builder extended = message().setUnknownFields(extra(1));
        extended.getHeaderBuilder().setUnknownFields(extra(2));
        extended.getNoiseModelsBuilder(1).setUnknownFields(extra(3));
        extended.getVariablesBuilder(1).getFrameBuilder().getRotationBuilder().setUnknownFields(extra(4));
        extended.getFactorsBuilder(0)
                .setUnknownFields(extra(5))
                .getBetweenBuilder()
                .setUnknownFields(extra(6));
        GraphFile file = read(extended.build().toByteArray());
        assertSameGraph(sample, file);

        Key<SGal3> moved = Key.of(extended.getVariables(1).getKey(), SGal3.GROUP);
        FactorGraph robust = new FactorGraph();
        file.graph().factors().forEach(factor -> robust.add(factor.withLoss(Loss.huber(1))));
        GraphFile solved =
                file.withGraph(robust).withValues(file.values().copy().update(moved, SGal3.ofTime(9)));
        Schema.Graph written = Schema.Graph.parseFrom(bytes(solved, GraphFormat.BINARY));
        assertEquals(extra(1), written.getUnknownFields());
        assertEquals(extra(2), written.getHeader().getUnknownFields());
        assertEquals(extra(3), written.getNoiseModels(1).getUnknownFields());
        assertEquals(extra(4), written.getVariables(1).getFrame().getRotation().getUnknownFields());
        assertEquals(extra(5), written.getFactors(0).getUnknownFields());
        assertEquals(extra(6), written.getFactors(0).getBetween().getUnknownFields());
        assertSameGraph(solved, read(written.toByteArray()));
        assertCodes(losses(solved, GraphFormat.JSON), FileCode.UNKNOWN_FIELDS_DROPPED);
    }

    @Test
    void aLaterVersionNamesBoth() throws IOException {
        Schema.Graph.Builder later = message();
        later.getHeaderBuilder().setFormatVersion(4);
        assertMentions(refusal(later.build().toByteArray()), "version 4", "version 3");
        assertRefused("{\"header\": {\"novelty\": 1, \"formatVersion\": 7}}", "version 7", "version 3");
    }

    @Test
    void aFactorWithNoCodecIsNamed() throws IOException {
        Schema.Graph.Builder foreign = message();
        foreign.getFactorsBuilder(22).setCustom(Any.newBuilder().setTypeUrl("type.googleapis.com/acme.Range"));
        assertMentions(refusal(foreign.build().toByteArray()), "factor 22", "acme.Range", "FactorCodec");
        assertRefused(
                text(sample, GraphFormat.JSON).replace("example.Height", "acme.R"), "acme.RMessage;", "FactorCodec");
        assertRefused(
                text(sample, GraphFormat.TEXT).replace("example.Height", "acme.R"), "acme.RMessage;", "FactorCodec");

        record Unlisted() implements UnaryResidual<SGal3> {
            @Override
            public int dimension() {
                return 1;
            }

            @Override
            public void evaluate(SGal3 x, double[] error, JacobianBlock dx) {}
        }
        Key<SGal3> key = Key.of(0, SGal3.GROUP);
        GraphFile file = GraphFile.of(
                new FactorGraph().add(new Unlisted(), Noise.ofSigmas(1), key),
                new Values().insert(key, SGal3.IDENTITY));
        assertMentions(assertThrows(InputException.class, () -> bytes(file, GraphFormat.BINARY)), "Unlisted");
    }

    @Test
    void handWrittenFilesMayHaveAnyOrderAndInlineNoise() throws IOException {
        GraphFile file = read("""
                # Factors first.
                factors { keys: [0, 1] noise { sigmas: 0.5 } time_offset { seconds: 1 } }
                factors: [{ keys: [0, 1] noise_index: 0 time_offset { seconds: 3 } }]
                noise_models { sigmas: 0.5 }
                """ + TWO_FRAMES);
        assertEquals(8, Graphs.chi2(file));
        assertSame(
                file.graph().factors().get(0).noise(),
                file.graph().factors().get(1).noise());
        GraphFile bare = read("{\"variables\": [{\"key\": 6989586621679009793, \"frame\": {}}]}");
        assertEquals("[a1]", bare.values().keys().toString());
        assertCodes(
                read(TWO_FRAMES + "noise_models { information: [1, 2, 1] }").findings(), FileCode.INFORMATION_CLAMPED);
    }

    @Test
    void faultsNameTheirLineAndCause() {
        assertRefused(TWO_FRAMES + "variables { key: 1 frame {} }", "line 2", "line 3");
        assertRefused(TWO_FRAMES + "variables { key: 2 }", "in:3:", "no value");
        assertRefused("variables {\n frame {\n postion {} } }", "in:3:", "postion");
        assertRefused("variables { frame { time: nan } }", "in:1:", "time", "not a finite");
        assertRefused("variables { frame { rotation {} } }", "quaternion is zero");
        assertRefused(TWO_FRAMES + "factors { keys: [0, 5] noise { sigmas: 1 } time_offset {} }", "in:3:", "key 5");
        assertRefused(TWO_FRAMES + "factors { keys: [0, 1] noise { sigmas: 1 } between {} }", "10 rows", "has 1");
        assertRefused(
                TWO_FRAMES + "factors { keys: 0 noise { sigmas: 1 } time_offset {} }",
                "takes [SGal3, SGal3] but has keys of [SGal3]");
        assertRefused(
                TWO_FRAMES + "factors { keys: 0 noise { sigmas: 1 } vector_prior { values: 1 } }",
                "takes [RealVector] but has keys of [SGal3]");
        assertRefused(TWO_FRAMES + "factors { keys: [0, 1] time_offset {} }", "no noise");
        assertRefused(TWO_FRAMES + "factors { keys: [0, 1] noise_index: 0 time_offset {} }", "0 noise models");
        assertRefused(TWO_FRAMES + "noise_models { sigmas: 0 }", "in:3:", "positive");
        assertRefused("{\"variables\": [{\n\"frame\": {}\n\"key\": 1}]}", "in:3:");
        assertRefused("{\"variables\": [{\"key\": 1, \"key\": 2}]}", "twice");
        assertRefused("{\"name\": \"a package\"}", "in:1:");
    }

    private Schema.Graph.Builder message() throws IOException {
        return Schema.Graph.parseFrom(bytes(sample, GraphFormat.BINARY)).toBuilder();
    }

    private static UnknownFieldSet extra(int value) {
        return UnknownFieldSet.newBuilder()
                .addField(
                        900, UnknownFieldSet.Field.newBuilder().addVarint(value).build())
                .build();
    }

    private static String refusal(byte[] bytes) {
        return assertThrows(InputException.class, () -> read(bytes)).getMessage();
    }
}
