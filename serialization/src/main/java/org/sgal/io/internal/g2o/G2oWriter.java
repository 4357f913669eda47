package org.sgal.io.internal.g2o;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Loss;
import org.sgal.graph.Noise;
import org.sgal.graph.Values;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.g2o.Dialect.MatrixKind;
import org.sgal.io.internal.g2o.StoredForms.StoredEdge;
import org.sgal.io.internal.text.Stamps;
import org.sgal.io.internal.text.TextWriter;
import org.sgal.lie.SGal3;
import org.sgal.lie.internal.Frames;

/** Writes g2o or TORO, with each id defined before its use, and warns of all that the format cannot hold. */
public final class G2oWriter {
    private record Offset(Tag tag, SGal3 pose) {}

    /** The matrix that a tag had last, ready to be written again. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
    private record Spelled(InformationLayout layout, Noise noise, byte[] text) {}

    private final GraphContent content;
    private final Values values;
    private final boolean toro;
    private final Dialect dialect;
    private final Warnings warnings;
    private final TextWriter out;
    private final StoredForms forms;

    /** The ids of the written vertices in order, if they are renumbered. They are stored so that they sort as unsigned. */
    private final long @Nullable [] sortedIds;

    private final Map<Offset, Integer> offsets = new HashMap<>();
    private final Map<Tag, Spelled> lastInformation = new EnumMap<>(Tag.class);
    private final double[] numbers = new double[Frames.SIZE];

    public G2oWriter(GraphContent content, boolean toro, Dialect dialect, OutputStream out, Warnings warnings) {
        this.content = content;
        this.values = content.values();
        this.toro = toro;
        this.dialect = dialect;
        this.warnings = warnings;
        this.out = new TextWriter(out, ' ');
        this.forms = new StoredForms(values, toro);
        this.sortedIds = dialect.renumber()
                ? values.keys().stream()
                        .filter(key -> forms.vertex(key) != null)
                        .mapToLong(key -> key.id() + Long.MIN_VALUE)
                        .sorted()
                        .toArray()
                : null;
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
            lose("a " + key.type() + " variable was left out", key.toString());
            return;
        }
        Tag tag = forms.vertex(key);
        if (tag == null) {
            lose("a variable that is no pose was left out", key.toString());
            return;
        }
        boolean fixed = values.isFixed(key) || free.count() == 0;
        if (!tag.coordinates.holds(frame)) lose("a frame's velocity and time were left out", key.toString());
        else if (!fixed && !tag.coordinates.components().equals(free)) {
            lose("a frame that was free in only some components is now a plain " + tag.text, key.toString());
        }
        long id = idOf(key);
        if (id != key.id())
            out.cell("# vertex").id(id).cell("was").cell(key.toString()).endLine();
        if (id < 0 || id > Integer.MAX_VALUE) {
            warnings.tally(
                    program() + " will not load an id above " + Integer.MAX_VALUE
                            + "; number the vertices from 0 with --renumber",
                    key.toString());
        }
        if (tag == Tag.VERTEX_SGAL3) {
            warnings.tally("g2o will not load VERTEX_SGAL3 or its edges, as the tag is sgal's own", key.toString());
        }
        out.cell(tag.text).id(id);
        long epoch = content.graph().epochNanos();
        if (tag == Tag.VERTEX_SGAL3 && epoch != 0) {
            BigDecimal time = Stamps.seconds(epoch).add(BigDecimal.valueOf(frame.time()));
            out.numbers(frame.toArray(), 0, Frames.TIME).cell(time.toPlainString());
        } else {
            writeFrame(tag, frame);
        }
        out.endLine();
        if (fixed) out.cell(Tag.FIX.text).id(id).endLine();
    }

    private long idOf(Key<?> key) {
        return sortedIds == null ? key.id() : Arrays.binarySearch(sortedIds, key.id() + Long.MIN_VALUE);
    }

    private void writeFactor(int index) throws IOException {
        Factor factor = content.graph().factors().get(index);
        StoredEdge edge = forms.edge(factor);
        if (edge == null) {
            lose(
                    "a factor of type " + factor.residual().getClass().getSimpleName() + " was left out",
                    "factor " + index);
            return;
        }
        Tag tag = edge.tag();
        if (factor.loss().kind() != Loss.Kind.NONE) lose("a robust loss was left out", "factor " + index);
        warnOfOtherReaders(tag, factor, index);
        int offset = tag.offsets > 0 ? idOf(new Offset(tag.offsetTag(), edge.sensor())) : 0;
        out.cell(tag.text);
        for (Key<?> key : factor.keys()) out.id(idOf(key));
        if (tag.offsets > 0) out.id(offset);
        writeFrame(tag, edge.measurement());
        out.cell(information(tag, edge.noise())).endLine();
    }

    /** sgal lets a larger kind of vertex stand in for the one that an edge needs, and other programs do not. */
    private void warnOfOtherReaders(Tag edge, Factor factor, int index) {
        for (int end = 0; end < factor.keys().size(); end++) {
            Tag vertex = forms.vertex(factor.keys().get(end));
            if (vertex != null
                    && vertex != Tag.VERTEX_SGAL3
                    && !vertex.coordinates.components().equals(edge.needs(end))) {
                warnings.tally(
                        program() + " will not load " + edge.text + " on a " + vertex.text
                                + ", as it does not mix 2D and 3D; sgal will",
                        "factor " + index);
                break;
            }
        }
        if (edge == Tag.GTSAM_BR) {
            warnings.tally("g2o will not load BR, as the tag is GTSAM's; sgal will", "factor " + index);
        }
        if (edge == Tag.TORO_EDGE2 && dialect.planarMatrix().orElse(MatrixKind.INFORMATION) != MatrixKind.INFORMATION) {
            warnings.tally("EDGE2 was written with information; read it without --planar-matrix", "factor " + index);
        }
    }

    private int idOf(Offset offset) throws IOException {
        Integer known = offsets.get(offset);
        if (known != null) return known;
        int id = offsets.size();
        offsets.put(offset, id);
        out.cell(offset.tag.text).id(id);
        writeFrame(offset.tag, offset.pose);
        out.endLine();
        return id;
    }

    private void writeFrame(Tag tag, SGal3 frame) throws IOException {
        tag.coordinates.fromFrame(frame, numbers);
        out.numbers(numbers, 0, tag.coordinates.numbers);
    }

    private byte[] information(Tag tag, Noise noise) throws IOException {
        Spelled last = lastInformation.get(tag);
        if (last == null || !last.noise.equals(noise)) {
            InformationLayout layout = last == null ? new InformationLayout(tag, dialect) : last.layout;
            last = new Spelled(
                    layout, noise, TextWriter.spell(tag.hasSigmas() ? sigmas(noise) : layout.fromNoise(noise), ' '));
            lastInformation.put(tag, last);
        }
        return last.text;
    }

    private static double[] sigmas(Noise noise) {
        double[] sigmas = new double[noise.dimension()];
        Arrays.setAll(sigmas, row -> 1 / Math.sqrt(noise.information(row, row)));
        return sigmas;
    }

    private String program() {
        return toro ? "TORO" : "g2o";
    }

    private void lose(String what, String place) {
        warnings.tally(what + ", as " + program() + " cannot hold it; write .pb to keep it", place);
    }
}
