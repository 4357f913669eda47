package org.sgal.io.internal.g2o;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.sgal.graph.Factor;
import org.sgal.graph.FactorGraph;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.io.FileCode;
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
import org.sgal.lie.Vector3;
import org.sgal.lie.internal.Frames;

/** Reads g2o, TORO and their dialects, whose tags do not clash, in one pass and with their lines in any order. */
public final class G2oReader {
    /** From here to the end of int64 nanoseconds, a vertex's time is a date, and the graph gets an epoch. */
    private static final double FIRST_DATE = 1e6;

    private static final double LAST_DATE = 9e9;

    private final String file;
    private final GraphOptions options;
    private final Warnings warnings;
    private final Records records;
    private final Row row;
    private final Vertices vertices;
    private final NoiseModels noiseModels = new NoiseModels();
    private final Map<Tag, InformationReader> information = new EnumMap<>(Tag.class);
    private final Queue<Edge> edges = new ArrayDeque<>();
    private final Offsets offsets;
    private final Switches switches;
    private final Planes planes = new Planes();
    private boolean epochChosen;
    private long epochSeconds;

    private G2oReader(Source source, GraphOptions options, Warnings warnings) {
        this.file = source.name();
        this.options = options;
        this.warnings = warnings;
        records = new Records(source, warnings);
        row = records.row();
        vertices = new Vertices(file, warnings);
        offsets = new Offsets(file);
        switches = new Switches(warnings);
    }

    public static GraphContent read(Source source, GraphOptions options, Warnings warnings) throws IOException {
        return new G2oReader(source, options, warnings).read();
    }

    private GraphContent read() throws IOException {
        long lastLine = 0;
        for (Tag tag = records.next(); tag != null; tag = records.next()) {
            if (tag.dimension > 0) readEdge(tag);
            else readOther(tag);
            lastLine = row.line();
            Limits.requireRoom(
                    file,
                    edges.size()
                            + vertices.size()
                            + offsets.size()
                            + switches.size()
                            + planes.ids().size());
        }
        records.finish(options.skipUnknownTags());
        if (vertices.size() == 0) {
            throw InputException.inFile(file, "holds no vertex and no edge", "give a g2o, TORO or protobuf graph");
        }
        for (InformationReader reader : information.values()) reader.finish(lastLine);
        Set<Long> noVariables = new HashSet<>(records.skippedVertices());
        noVariables.addAll(planes.ids());
        return vertices.finish(buildGraph(), noVariables, switches);
    }

    private FactorGraph buildGraph() throws InputException {
        FactorGraph graph = new FactorGraph(epochSeconds * Stamps.NANOS_PER_SECOND);
        EdgeFactors factors = new EdgeFactors(vertices, offsets, switches, noiseModels, warnings);
        for (Edge edge = edges.poll(); edge != null; edge = edges.poll()) {
            if (edge.tag.hasOwnPointIds()) {
                edge.keys =
                        List.of(edge.keys.get(0), vertices.useLandmark(edge.reference, edge.tag.needs(1), edge.line));
            }
            Noise noise = informationOf(edge.tag).noiseOf(edge);
            if (edge.tag == Tag.HDL_PLANE) addPlaneEdge(graph, factors, edge, noise);
            else graph.add(factors.of(edge, noise));
        }
        offsets.warnOfLost(warnings);
        switches.warnOfUnused();
        return graph;
    }

    private void addPlaneEdge(FactorGraph graph, EdgeFactors factors, Edge edge, Noise noise) throws InputException {
        Planes.Plane plane = planes.get(edge.reference);
        List<Factor> priors =
                plane != null && vertices.isFixed(edge.reference) ? factors.ofPlane(edge, noise, plane) : List.of();
        for (Factor prior : priors) graph.add(prior);
        if (!priors.isEmpty()) return;
        String problem = "sgal has a factor for EDGE_SE3_PLANE only if a VERTEX_PLANE and a FIX give its plane,"
                + " and its information is diagonal and equal for both angles";
        if (!options.skipUnknownTags()) {
            throw InputException.of(file, edge.line, problem, Records.SKIP_THEM);
        }
        warnings.tally(FileCode.UNKNOWN_TAG_SKIPPED, "line " + edge.line, "an edge was skipped: " + problem);
    }

    private void readEdge(Tag tag) throws InputException {
        if (row.splitUpTo(tag.leadingCells()) < tag.leadingCells()) Records.requireCells(row, tag);
        InformationReader.Matrix matrix = informationOf(tag).read(row);
        Edge edge = new Edge(tag, row.line(), readNumbers(tag), matrix);
        Key<SGal3> from = tag == Tag.EDGE_POINTXYZ_PRIOR
                ? vertices.usePosition(row.id(1), edge.line)
                : vertices.use(row.id(1), tag.needs(0), edge.line);
        // Such a point gets its key at the end, when it is known whether a pose has its id.
        int ends = tag.hasOwnPointIds() ? 1 : tag.purpose.vertices;
        if (ends == 1) {
            edge.keys = List.of(from);
        } else {
            Key<SGal3> to = vertices.use(row.id(2), tag.needs(1), edge.line);
            if (to.equals(from))
                warnings.tally(FileCode.SELF_EDGE, "line " + row.line(), "an edge joins a vertex to itself");
            edge.keys = List.of(from, to);
        }
        if (tag.ids > ends) edge.reference = row.id(ends + 1);
        if (tag.offsets == 2) edge.secondOffset = row.id(ends + 2);
        if (tag.purpose == Tag.Purpose.MAX_MIXTURE) {
            edge.nullWeight = row.number(ends + 1);
            if (!(edge.nullWeight > 0 && edge.nullWeight < 1)) {
                throw row.cellError(ends + 1, "is not between 0 and 1", "give the weight of the null hypothesis");
            }
        }
        edges.add(edge);
    }

    private void readOther(Tag tag) throws InputException {
        if (tag == Tag.FIX && row.splitUpTo(Integer.MAX_VALUE) > 1) {
            for (int cell = 1; cell < row.count(); cell++) vertices.fix(row.id(cell), row);
        } else if (tag == Tag.TORO_EQUIV) {
            warnings.tally(
                    FileCode.UNUSED_DATA_SKIPPED,
                    "line " + row.line(),
                    "TORO's EQUIV was skipped: its two vertices stay separate");
        } else if (tag.purpose == Tag.Purpose.ATTACHMENT) {
            warnings.tally(
                    FileCode.UNUSED_DATA_SKIPPED,
                    "line " + row.line(),
                    tag.text + " was skipped: it holds data that constrains nothing");
        } else {
            Records.requireCells(row, tag);
            long id = row.id(1);
            double[] numbers = readNumbers(tag);
            switch (tag.purpose) {
                case OFFSET -> offsets.define(id, tag.format.toFrame(numbers), row);
                case PLANE -> {
                    planes.define(id, Planes.Plane.of(numbers), row);
                    warnings.tally(
                            FileCode.FACTOR_REPLACED,
                            "line " + row.line(),
                            "a plane was left out as a vertex; only its edges use it");
                }
                case SWITCH_PRIOR -> switches.readPrior(row);
                case SWITCH -> switches.declare(row);
                default -> vertices.define(id, tag, tag.format.toFrame(numbers), row);
            }
        }
    }

    private double[] readNumbers(Tag tag) throws InputException {
        int first = tag.firstNumber();
        double[] numbers = new double[tag.format.numbers];
        for (int k = 0; k < numbers.length; k++) numbers[k] = row.number(first + k);
        if (tag == Tag.VERTEX_SGAL3) numbers[Frames.TIME] = sinceEpoch(numbers[Frames.TIME], first + Frames.TIME);
        int quaternion = tag.format.quaternionAt();
        if (quaternion >= 0 && !Rotations.isNearUnit(numbers, quaternion)) {
            if (!Rotations.isUsable(numbers, quaternion)) {
                throw row.error(Rotations.ZERO_QUATERNION, Rotations.WRITE_IDENTITY);
            }
            warnings.tally(FileCode.QUATERNION_NORMALIZED, "line " + row.line(), Rotations.NORMALIZED);
        }
        for (int k = 0; k < tag.format.directions(); k++) {
            if (Vector3.fromArray(numbers, 3 * k).norm() < Float.MIN_NORMAL) {
                throw row.cellError(first + 3 * k, "starts a direction that is zero", "give a unit vector");
            }
        }
        return numbers;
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
}
