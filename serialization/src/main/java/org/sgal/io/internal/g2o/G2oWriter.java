package org.sgal.io.internal.g2o;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.factors.Between;
import org.sgal.factors.Landmark;
import org.sgal.factors.PosePrior;
import org.sgal.factors.RelativePose;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Residual;
import org.sgal.graph.Values;
import org.sgal.io.GraphOptions;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Stamps;
import org.sgal.io.internal.text.TextWriter;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** Writes g2o or TORO, with each id defined before its use, and warns of all that the format cannot hold. */
public final class G2oWriter {
    private static final Tag[] G2O_VERTICES = {
        Tag.VERTEX_SGAL3, Tag.VERTEX_SE3, Tag.VERTEX_SE2, Tag.VERTEX_TRACKXYZ, Tag.VERTEX_XY
    };
    private static final Tag[] TORO_VERTICES = {Tag.TORO_VERTEX3, Tag.TORO_VERTEX2};

    private record Edge(Tag tag, SGal3 measurement, SGal3 sensor) {}

    /** The matrix that a tag had last, ready to be written again. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
    private record Spelled(InformationLayout layout, Noise noise, byte[] text) {}

    private final GraphContent content;
    private final Values values;
    private final boolean toro;
    private final GraphOptions options;
    private final Warnings warnings;
    private final TextWriter out;
    private final @Nullable Tag[] vertexTags;
    private final Map<SGal3, Integer> offsets = new HashMap<>();
    private final Map<Tag, Spelled> lastInformation = new EnumMap<>(Tag.class);
    private final double[] numbers = new double[Frames.SIZE];

    public G2oWriter(GraphContent content, boolean toro, GraphOptions options, OutputStream out, Warnings warnings) {
        this.content = content;
        this.values = content.values();
        this.toro = toro;
        this.options = options;
        this.warnings = warnings;
        this.out = new TextWriter(out, ' ');
        this.vertexTags = new Tag[values.size()];
    }

    public void write() throws IOException {
        for (int i = 0; i < values.size(); i++) writeVertex(i);
        for (int i = 0; i < content.graph().size(); i++) writeFactor(i);
        out.flush();
    }

    private void writeVertex(int index) throws IOException {
        Key<?> key = values.keys().get(index);
        Components free = values.components(key);
        if (!(values.get(key) instanceof SGal3 frame)) {
            lose("a vector variable was left out", key.toString());
            return;
        }
        Tag tag = vertexTag(frame, free);
        if (tag == null) {
            lose("a variable that is no pose was left out", key.toString());
            return;
        }
        boolean fixed = values.isFixed(key) || free.count() == 0;
        if (!tag.layout.holds(frame)) lose("a frame's velocity and time were left out", key.toString());
        else if (!fixed && !tag.layout.components().equals(free)) {
            lose("a frame that was free in only some components is now a plain " + tag.text, key.toString());
        }
        vertexTags[index] = tag;
        out.cell(tag.text).id(key.id());
        long epoch = content.graph().epochNanos();
        if (tag == Tag.VERTEX_SGAL3 && epoch != 0) {
            BigDecimal time = Stamps.seconds(epoch).add(BigDecimal.valueOf(frame.time()));
            out.numbers(frame.toArray(), 0, Frames.TIME).cell(time.toPlainString());
        } else {
            writeFrame(tag, frame);
        }
        out.endLine();
        if (fixed) out.cell(Tag.FIX.text).id(key.id()).endLine();
    }

    /** The smallest kind of vertex that has the free components and can spell the value. */
    private @Nullable Tag vertexTag(SGal3 frame, Components free) {
        Tag[] tags = toro ? TORO_VERTICES : G2O_VERTICES;
        // A frame with no free component does not tell its kind, and the largest serves every edge.
        if (free.count() == 0) return tags[0];
        for (int k = tags.length - 1; k >= 0; k--) {
            if (Vertex.serves(tags[k].layout.components(), free) && tags[k].layout.holds(frame)) return tags[k];
        }
        return toro && Vertex.isPoint(free) ? null : tags[0];
    }

    private void writeFactor(int index) throws IOException {
        Factor factor = content.graph().factors().get(index);
        Edge edge = toro ? toroEdge(factor.residual()) : g2oEdge(factor.residual());
        if (edge == null || !edge.tag.layout.holds(edge.measurement) || !fitsVertices(edge.tag, factor)) {
            lose(
                    "a factor of type " + factor.residual().getClass().getSimpleName() + " was left out",
                    "factor " + index);
            return;
        }
        if (factor.loss().kind() != Loss.Kind.NONE) lose("a robust loss was left out", "factor " + index);
        int offset = edge.tag.hasOffset() ? offsetOf(edge.sensor) : 0;
        out.cell(edge.tag.text);
        for (Key<?> key : factor.keys()) out.id(key.id());
        if (edge.tag.hasOffset()) out.id(offset);
        writeFrame(edge.tag, edge.measurement);
        out.cell(information(edge.tag, factor.noise())).endLine();
    }

    private static @Nullable Edge g2oEdge(Residual residual) {
        if (residual instanceof Between between) return new Edge(Tag.EDGE_SGAL3, between.measurement(), SGal3.IDENTITY);
        if (residual instanceof RelativePose pose) {
            return new Edge(pose.dimension() == 3 ? Tag.EDGE_SE2 : Tag.EDGE_SE3, pose.measurement(), SGal3.IDENTITY);
        }
        if (residual instanceof PosePrior prior && prior.dimension() == 6) {
            return new Edge(Tag.EDGE_SE3_PRIOR, prior.pose(), prior.sensor());
        }
        if (residual instanceof Landmark landmark) {
            SGal3 seen = SGal3.ofPosition(landmark.position());
            if (landmark.dimension() == 3) return new Edge(Tag.EDGE_SE3_TRACKXYZ, seen, landmark.sensor());
            if (landmark.sensor().equals(SGal3.IDENTITY)) return new Edge(Tag.EDGE_SE2_XY, seen, SGal3.IDENTITY);
        }
        return null;
    }

    private static @Nullable Edge toroEdge(Residual residual) {
        if (!(residual instanceof RelativePose pose)) return null;
        return new Edge(pose.dimension() == 3 ? Tag.TORO_EDGE2 : Tag.TORO_EDGE3, pose.measurement(), SGal3.IDENTITY);
    }

    private boolean fitsVertices(Tag edge, Factor factor) {
        for (int k = 0; k < factor.keys().size(); k++) {
            Tag vertex = vertexTags[values.indexOf(factor.keys().get(k))];
            Components needed = k == 0 ? Vertex.neededAtStart(edge) : edge.layout.components();
            if (vertex == null || !Vertex.serves(vertex.layout.components(), needed)) return false;
        }
        return true;
    }

    private int offsetOf(SGal3 sensor) throws IOException {
        Integer known = offsets.get(sensor);
        if (known != null) return known;
        int id = offsets.size();
        offsets.put(sensor, id);
        out.cell(Tag.PARAMS_SE3OFFSET.text).id(id);
        writeFrame(Tag.PARAMS_SE3OFFSET, sensor);
        out.endLine();
        return id;
    }

    private void writeFrame(Tag tag, SGal3 frame) throws IOException {
        tag.layout.fromFrame(frame, numbers);
        out.numbers(numbers, 0, tag.layout.numbers);
    }

    private byte[] information(Tag tag, Noise noise) throws IOException {
        Spelled last = lastInformation.get(tag);
        if (last == null || !last.noise.equals(noise)) {
            InformationLayout layout = last == null ? new InformationLayout(tag, options) : last.layout;
            last = new Spelled(layout, noise, TextWriter.spell(layout.fromNoise(noise), ' '));
            lastInformation.put(tag, last);
        }
        return last.text;
    }

    private void lose(String what, String place) {
        warnings.tally(what + ", as " + (toro ? "TORO" : "g2o") + " cannot hold it; write .pb to keep it", place);
    }
}
