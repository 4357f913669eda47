package org.sgal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.sgal.io.Graphs.assertRefused;
import static org.sgal.io.Graphs.read;
import static org.sgal.io.Graphs.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sgal.factors.Bearing;
import org.sgal.factors.BearingRange;
import org.sgal.factors.CameraModel;
import org.sgal.factors.LeverArmPosition;
import org.sgal.factors.Orientation;
import org.sgal.factors.Projection;
import org.sgal.factors.Range;
import org.sgal.factors.StampedOrientation;
import org.sgal.factors.StampedPosition;
import org.sgal.factors.StampedProjection;
import org.sgal.factors.Velocity;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.lie.RealVector;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.testing.Samples;

/** Cameras, bearings, ranges and the measurements of one part of a frame, in files. */
class SensorFactorsTest {
    private static final String POLAR = """
            VERTEX_SE2 0 0 0 0
            VERTEX_SE2 1 2 0 0
            BR 0 7 1.5707963267948966 3 0.125 0.5
            EDGE_BEARING_SE2_XY 0 8 0.7853981633974483 100
            EDGE_BEARING_SE2_XY 1 8 2.356194490192345 100
            """;

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void protobufKeepsEveryBit(GraphFormat format) throws IOException {
        Graphs.assertSameGraph(sample(), read(Graphs.bytes(sample(), format)));
    }

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "JSON", "TEXT"})
    void theStoredMeasurementsOfVersion2StillMeanTheSame(GraphFormat format) throws IOException {
        try (InputStream in = getClass().getResourceAsStream("version2-measurements." + format.extension())) {
            Graphs.assertSameGraph(sample(), read(in.readAllBytes()));
        }
    }

    /** The graph in the files version2-measurements, as release 5ef3f37 writes them. Never change it. */
    private static GraphFile sample() {
        SGal3 sensor = SGal3.fromArray(new double[] {0.1, -0.2, 0.3, 0, 0.6, 0, 0.8, 0, 0, 0, 0}, 0);
        Vector3 v = Vector3.of(0.1 + 0.2, -2, 1.5);
        List<Residual> residuals = new ArrayList<>(List.of(
                Range.of(0),
                new Range(2, sensor, true),
                new Bearing(v, SGal3.IDENTITY, true),
                new Bearing(v, sensor, false),
                new BearingRange(v, 0, SGal3.IDENTITY, true),
                new BearingRange(v, 2, sensor, false),
                LeverArmPosition.of(v, sensor.position()),
                new LeverArmPosition(v, v, true),
                StampedPosition.of(1, v).inOwnWorld(),
                StampedPosition.planar(2, 3, 4).withScale(),
                Velocity.of(v),
                Velocity.inBody(v),
                Orientation.of(sensor.rotation()),
                StampedOrientation.of(1, SO3.IDENTITY),
                StampedOrientation.of(1, sensor.rotation()).inOwnWorld()));
        for (CameraModel model : EnumSet.range(CameraModel.PINHOLE, CameraModel.BAL)) {
            double[] pixel = Arrays.copyOf(v.toArray(), model.dimension());
            residuals.addAll(List.of(
                    Projection.of(model, pixel),
                    Projection.of(model, pixel).withMounting(),
                    StampedProjection.of(0, model, pixel),
                    StampedProjection.of(1, model, pixel).withRollingShutter()));
        }
        FactorGraph graph = new FactorGraph();
        Values values = new Values();
        for (Residual residual : residuals) {
            int first = values.size();
            for (Class<?> type : residual.variableTypes()) {
                if (type == SGal3.class)
                    values.insert(
                            Key.of(values.size(), SGal3.GROUP),
                            SGal3.ofTranslation(
                                    Vector3.of(0, 0, values.size() - first == pointSlot(residual) ? 5 : 0),
                                    values.size() - first));
                else
                    values.insert(
                            Key.of(values.size(), RealVector.SPACE), lens(length(residual, values.size() - first)));
            }
            graph.add(new Factor(
                    residual,
                    Noise.ofSigma(residual.dimension(), 1),
                    Loss.NONE,
                    values.keys().subList(first, values.size())));
        }
        return GraphFile.of(graph, values);
    }

    private static RealVector lens(int length) {
        return RealVector.of(Arrays.copyOf(new double[] {2, 3}, length));
    }

    private static int pointSlot(Residual residual) {
        return residual.variableTypes().lastIndexOf(SGal3.class);
    }

    private static int length(Residual residual, int slot) {
        CameraModel model = residual instanceof Projection p
                ? p.model()
                : residual instanceof StampedProjection s && slot == 4 ? s.model() : null;
        return model == null
                ? 1
                : switch (model) {
                    case PINHOLE -> 4;
                    case STEREO -> 5;
                    case BAL -> 3;
                    default -> 8;
                };
    }

    @Test
    void pointsStartWhereBearingsAndRangesPutThem() throws IOException {
        GraphFile file = read(POLAR);
        Samples.assertClose(SGal3.ofPosition(Vector3.of(0, 3, 0)), file.values().get(Key.of(7, SGal3.GROUP)), 1e-14);
        Samples.assertClose(SGal3.ofPosition(Vector3.of(1, 1, 0)), file.values().get(Key.of(8, SGal3.GROUP)), 1e-14);
        assertEquals(Noise.ofSigmas(0.125, 0.5), file.graph().factors().get(0).noise());
    }

    @Test
    void g2oKeepsBearingsAndRanges() throws IOException {
        GraphFile file = read(POLAR + "VERTEX_XY 7 1 2\nVERTEX_XY 8 3 1");
        assertEquals(Graphs.chi2(file), Graphs.chi2(read(text(file, GraphFormat.G2O))), 1e-10);
        assertRefused(POLAR.replace("0.125", "0"), "in:3:", "standard deviation");
        assertRefused(POLAR.replace(" 0.125", ""), "in:3:", "2 standard deviations");
    }
}
