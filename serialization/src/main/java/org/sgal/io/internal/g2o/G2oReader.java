package org.sgal.io.internal.g2o;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sgal.factors.Between;
import org.sgal.factors.Landmark;
import org.sgal.factors.PosePrior;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.io.GraphOptions;
import org.sgal.io.InputException;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.NoiseModels;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Rotations;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;
import org.sgal.io.internal.text.Stamps;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** Reads g2o and TORO, whose tags do not clash, in one pass and with their lines in any order. */
public final class G2oReader {
    /** From here to the end of int64 nanoseconds, a vertex's time is a date, and the graph gets an epoch. */
    private static final double FIRST_DATE = 1e6;

    private static final double LAST_DATE = 9e9;

    private record Offset(SGal3 pose, long line) {}

    /** An edge whose sensor offset may be defined further down. */
    private record OffsetUse(int factor, Tag tag, SGal3 measurement, long offset, long line) {}

    private final String file;
    private final GraphOptions options;
    private final Warnings warnings;
    private final Records records;
    private final Row row;
    private final Vertices vertices;
    private final NoiseModels noiseModels = new NoiseModels();
    private final Map<Tag, InformationReader> information = new EnumMap<>(Tag.class);
    private final List<Factor> factors = new ArrayList<>();
    private final Map<Long, Offset> offsets = new HashMap<>();
    private final List<OffsetUse> offsetUses = new ArrayList<>();
    private final double[] numbers = new double[Frames.SIZE];
    private boolean epochChosen;
    private long epochSeconds;

    private G2oReader(Source source, GraphOptions options, Warnings warnings) {
        this.file = source.name();
        this.options = options;
        this.warnings = warnings;
        records = new Records(source, warnings);
        row = records.row();
        vertices = new Vertices(file, warnings);
    }

    public static GraphContent read(Source source, GraphOptions options, Warnings warnings) throws IOException {
        return new G2oReader(source, options, warnings).read();
    }

    private GraphContent read() throws IOException {
        for (Tag tag = records.next(); tag != null; tag = records.next()) {
            if (tag.dimension > 0) readEdge(tag);
            else readOther(tag);
            Limits.requireRoom(file, factors.size() + vertices.size());
        }
        records.finish(options.skipUnknownTags());
        if (vertices.size() == 0) {
            throw InputException.inFile(file, "holds no vertex and no edge", "give a g2o, TORO or protobuf graph");
        }
        attachOffsets();
        FactorGraph graph = new FactorGraph(epochSeconds * Stamps.NANOS_PER_SECOND);
        for (Factor factor : factors) graph.add(factor);
        return vertices.finish(graph);
    }

    private void readEdge(Tag tag) throws InputException {
        if (row.splitUpTo(tag.leadingCells()) < tag.leadingCells()) Records.requireCells(row, tag);
        Noise noise = informationOf(tag).read(row);
        SGal3 measurement = readFrame(tag);
        Key<SGal3> from = vertices.use(row.id(1), Vertex.neededAtStart(tag), row);
        List<Key<?>> keys;
        if (tag == Tag.EDGE_SE3_PRIOR) {
            keys = List.of(from);
        } else {
            Key<SGal3> to = vertices.use(row.id(2), tag.layout.components(), row);
            if (to.equals(from)) warnings.tally("an edge joins a vertex to itself", "line " + row.line());
            keys = List.of(from, to);
        }
        if (tag.hasOffset())
            offsetUses.add(new OffsetUse(factors.size(), tag, measurement, row.id(tag.ids), row.line()));
        factors.add(new Factor(residual(tag, measurement, SGal3.IDENTITY), noise, Loss.NONE, keys));
    }

    private static Residual residual(Tag tag, SGal3 measurement, SGal3 sensor) {
        if (tag == Tag.EDGE_SGAL3) return Between.of(measurement);
        if (tag == Tag.EDGE_SE3_PRIOR) return PosePrior.of(measurement, sensor);
        if (tag.seesPoint()) return new Landmark(measurement.position(), sensor, tag.layout.components());
        return new RelativePose(measurement, tag.layout.components());
    }

    private void readOther(Tag tag) throws InputException {
        if (tag == Tag.FIX && row.splitUpTo(Integer.MAX_VALUE) > 1) {
            for (int cell = 1; cell < row.count(); cell++) vertices.fix(row.id(cell), row);
        } else if (tag == Tag.TORO_EQUIV) {
            warnings.tally("TORO's EQUIV was skipped: its two vertices stay separate", "line " + row.line());
        } else {
            Records.requireCells(row, tag);
            if (tag == Tag.PARAMS_SE3OFFSET) defineOffset(row.id(1), readFrame(tag));
            else vertices.define(row.id(1), tag, readFrame(tag), row);
        }
    }

    private SGal3 readFrame(Tag tag) throws InputException {
        int first = 1 + tag.ids;
        Arrays.fill(numbers, 0);
        for (int k = 0; k < tag.layout.numbers; k++) numbers[k] = row.number(first + k);
        if (tag == Tag.VERTEX_SGAL3) numbers[Frames.TIME] = sinceEpoch(numbers[Frames.TIME], first + Frames.TIME);
        if (tag.layout.hasQuaternion() && !Rotations.isNearUnit(numbers, Frames.QUATERNION)) {
            if (!Rotations.isUsable(numbers, Frames.QUATERNION)) {
                throw row.error(Rotations.ZERO_QUATERNION, Rotations.WRITE_IDENTITY);
            }
            warnings.tally(Rotations.NORMALIZED, "line " + row.line());
        }
        return tag.layout.toFrame(numbers);
    }

    /** The first vertex's whole seconds become the epoch, which is taken off every time before it is rounded. */
    private double sinceEpoch(double time, int cell) throws InputException {
        if (!epochChosen && Math.abs(time) >= FIRST_DATE && Math.abs(time) <= LAST_DATE) epochSeconds = (long) time;
        epochChosen = true;
        if (epochSeconds == 0) return time;
        return Stamps.exact(row, cell)
                .subtract(BigDecimal.valueOf(epochSeconds))
                .doubleValue();
    }

    private InformationReader informationOf(Tag tag) {
        InformationReader reader = information.get(tag);
        if (reader == null) {
            reader = new InformationReader(tag, options, noiseModels, warnings);
            information.put(tag, reader);
        }
        return reader;
    }

    private void defineOffset(long id, SGal3 pose) throws InputException {
        Offset earlier = offsets.putIfAbsent(id, new Offset(pose, row.line()));
        if (earlier != null && !Vertices.sameNumbers(earlier.pose, pose)) {
            throw row.error(
                    "offset " + Long.toUnsignedString(id) + " is defined on line " + earlier.line
                            + " and again, differently, on line " + row.line(),
                    "remove one of them, or give it another id");
        }
    }

    private void attachOffsets() throws InputException {
        for (OffsetUse use : offsetUses) {
            Offset offset = offsets.get(use.offset);
            if (offset == null) {
                String id = Long.toUnsignedString(use.offset);
                throw InputException.atLine(
                        file,
                        use.line,
                        "no line defines the sensor offset " + id,
                        "for a sensor at the body's origin, add 'PARAMS_SE3OFFSET " + id + " 0 0 0 0 0 0 1'");
            }
            Factor draft = factors.get(use.factor);
            Residual residual = residual(use.tag, use.measurement, offset.pose);
            factors.set(use.factor, new Factor(residual, draft.noise(), Loss.NONE, draft.keys()));
        }
    }
}
