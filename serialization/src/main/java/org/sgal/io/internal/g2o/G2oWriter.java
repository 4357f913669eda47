package org.sgal.io.internal.g2o;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.factors.Direction;
import org.sgal.graph.Components;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Noise;
import org.sgal.graph.Role;
import org.sgal.graph.Setting;
import org.sgal.graph.Values;
import org.sgal.io.FileCode;
import org.sgal.io.GraphOptions;
import org.sgal.io.GraphOptions.PlanarMatrix;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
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
    private record FormattedMatrix(InformationLayout layout, Noise noise, byte[] text) {}

    private final GraphContent content;
    private final Values values;
    private final boolean toro;
    private final GraphOptions options;
    private final Warnings warnings;
    private final TextWriter out;
    private final StoredForms forms;

    /** The ids of the written vertices in order, if they are renumbered. They are stored so that they sort as unsigned. */
    private final long @Nullable [] sortedIds;

    private final Map<Offset, Integer> offsets = new HashMap<>();
    private final Map<Tag, FormattedMatrix> lastInformation = new EnumMap<>(Tag.class);
    private final double[] numbers = new double[Frames.SIZE];

    public G2oWriter(GraphContent content, boolean toro, GraphOptions options, OutputStream out, Warnings warnings) {
        this.content = content;
        this.values = content.values();
        this.toro = toro;
        this.options = options;
        this.warnings = warnings;
        this.out = new TextWriter(out, ' ');
        this.forms = new StoredForms(values, toro);
        this.sortedIds = options.renumber()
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
            lose(FileCode.VARIABLE_DROPPED, "a " + key.type() + " variable was left out", key.toString());
            return;
        }
        Tag tag = forms.vertex(key);
        if (tag == null) {
            lose(FileCode.VARIABLE_DROPPED, "a variable that is no pose was left out", key.toString());
            return;
        }
        boolean fixed = values.isFixed(key) || free.count() == 0;
        if (!tag.format.holds(frame))
            lose(FileCode.VARIABLE_DROPPED, "a frame's velocity and time were left out", key.toString());
        else if (!fixed && !tag.format.components().equals(free)) {
            lose(
                    FileCode.CONSTRAINT_DROPPED,
                    "a frame that was free in only some components is now a plain " + tag.text,
                    key.toString());
        }
        Role role = values.role(key);
        if (role != Role.infer(key.type(), free) && role != Role.infer(key.type(), tag.format.components())) {
            lose(FileCode.ROLE_DROPPED, "a declared role was left out", key.toString());
        }
        long id = idOf(key);
        if (id != key.id())
            out.cell("# vertex").id(id).cell("was").cell(key.toString()).endLine();
        if (id < 0 || id > Integer.MAX_VALUE) {
            warnings.tally(
                    FileCode.NOT_PORTABLE,
                    key.toString(),
                    program() + " will not load an id above " + Integer.MAX_VALUE
                            + "; number the vertices from 0 with ",
                    Setting.of("GraphOptions.withRenumber").to(true));
        }
        if (tag == Tag.VERTEX_SGAL3) {
            warnings.tally(
                    FileCode.NOT_PORTABLE,
                    key.toString(),
                    "g2o will not load VERTEX_SGAL3 or its edges, as the tag is sgal's own");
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
                    FileCode.FACTOR_DROPPED,
                    "a factor of type " + factor.residual().getClass().getSimpleName() + " was left out",
                    "factor " + index);
            return;
        }
        Tag tag = edge.tag();
        if (factor.loss().isRobust()) lose(FileCode.LOSS_DROPPED, "a robust loss was left out", "factor " + index);
        warnOfOtherReaders(tag, factor, index);
        int offset = tag.offsets > 0 ? idOf(new Offset(tag.offsetTag(), edge.sensor())) : 0;
        out.cell(tag.text);
        for (Key<?> key : factor.keys()) out.id(idOf(key));
        if (tag.offsets > 0) out.id(offset);
        if (factor.residual() instanceof Direction(var inWorld, var inBody)) {
            out.numbers(inWorld.toArray(), 0, 3);
            out.numbers(inBody.toArray(), 0, 3);
        } else {
            writeFrame(tag, edge.measurement());
        }
        out.cell(information(tag, edge.noise())).endLine();
    }

    /** sgal lets a larger kind of vertex stand in for the one that an edge needs, and other programs do not. */
    private void warnOfOtherReaders(Tag edge, Factor factor, int index) {
        for (int end = 0; end < factor.keys().size(); end++) {
            Tag vertex = forms.vertex(factor.keys().get(end));
            if (vertex != null
                    && vertex != Tag.VERTEX_SGAL3
                    && !vertex.format.components().equals(edge.needs(end))) {
                warnings.tally(
                        FileCode.NOT_PORTABLE,
                        "factor " + index,
                        program() + " will not load " + edge.text + " on a " + vertex.text
                                + ", as it does not mix 2D and 3D; sgal will");
                break;
            }
        }
        if (edge == Tag.GTSAM_BR || edge == Tag.HDL_PRIORVEC) {
            String owner = edge == Tag.GTSAM_BR ? "GTSAM" : "hdl_graph_slam";
            warnings.tally(
                    FileCode.NOT_PORTABLE,
                    "factor " + index,
                    "g2o will not load " + edge.text + ", as the tag is " + owner + "'s; sgal will");
        }
        if (edge == Tag.TORO_EDGE2
                && options.planarMatrix().orElse(PlanarMatrix.INFORMATION) != PlanarMatrix.INFORMATION) {
            warnings.tally(
                    FileCode.NOT_PORTABLE,
                    "factor " + index,
                    "EDGE2 was written with information; read it without ",
                    Setting.of("GraphOptions.withPlanarMatrix"));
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
        tag.format.fromFrame(frame, numbers);
        out.numbers(numbers, 0, tag.format.numbers);
    }

    private byte[] information(Tag tag, Noise noise) throws IOException {
        FormattedMatrix last = lastInformation.get(tag);
        if (last == null || !last.noise.equals(noise)) {
            InformationLayout layout = last == null ? new InformationLayout(tag, options) : last.layout;
            last = new FormattedMatrix(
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

    private void lose(FileCode code, String what, String place) {
        warnings.tally(code, place, what + ", as " + program() + " cannot hold it; write .pb to keep it");
    }
}
