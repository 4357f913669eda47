package org.sgal.io.internal.g2o;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Noise;
import org.sgal.graph.Setting;
import org.sgal.io.FileCode;
import org.sgal.io.GraphOptions;
import org.sgal.io.GraphOptions.PlanarMatrix;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.NoiseModels;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Row;

/** Reads the matrices of one tag's edges. Most lines repeat a recent matrix, and those are not parsed again. */
final class InformationReader {
    /** Odometry and loop closures often take turns. */
    private static final int REMEMBERED = 2;

    /** RTAB-Map's types of link are whole numbers below this. */
    private static final int LINK_TYPES = 100;

    /** A matrix as lines spell it, until the end of the file settles the order of its entries. */
    static final class Matrix {
        private double[] entries;
        private @Nullable Noise noise;
        private boolean clamped;
        private boolean fitsOnlyToro;

        private Matrix(double[] entries) {
            this.entries = entries;
        }
    }

    /** What follows an edge's measurement. */
    private enum Tail {
        NOTHING,
        MATRIX,
        MATRIX_AND_LINK_TYPE
    }

    /** The lines that have one kind of tail. */
    private static final class Lines {
        long count;
        long first;
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
    private record Parsed(byte[] text, Matrix matrix, Tail tail) {}

    private static final double[] NO_ENTRIES = {};

    private final Tag tag;
    private final GraphOptions options;
    private final NoiseModels models;
    private final Warnings warnings;
    private final @Nullable Parsed[] recent = new Parsed[REMEMBERED];
    private final List<double[]> planarEntries = new ArrayList<>();
    private final Map<Tail, Lines> tails = new EnumMap<>(Tail.class);
    private InformationLayout layout;
    private int oldest;
    private boolean orderInDoubt;

    InformationReader(Tag tag, GraphOptions options, NoiseModels models, Warnings warnings) {
        this.tag = tag;
        this.options = options;
        this.layout = new InformationLayout(tag, options);
        this.models = models;
        this.warnings = warnings;
        this.orderInDoubt = tag == Tag.TORO_EDGE3 && options.toroOrder().isEmpty();
    }

    /** The matrix of a row that is split at least up to it. */
    Matrix read(Row row) throws InputException {
        boolean unsplit = row.count() == tag.leadingCells();
        Parsed parsed = null;
        for (Parsed candidate : recent) {
            if (unsplit && candidate != null && row.restEquals(candidate.text)) parsed = candidate;
        }
        if (parsed == null) {
            parsed = parse(row);
            if (unsplit) {
                recent[oldest] = parsed;
                oldest = (oldest + 1) % REMEMBERED;
            }
        }
        Lines lines = linesWith(parsed.tail);
        if (lines.count++ == 0) lines.first = row.line();
        if (parsed.tail == Tail.NOTHING) {
            warnings.tally(
                    FileCode.INFORMATION_ASSUMED,
                    "line " + row.line(),
                    "an edge has no information matrix, and got unit information");
        } else if (parsed.tail == Tail.MATRIX_AND_LINK_TYPE) {
            warnings.tally(
                    FileCode.UNUSED_DATA_SKIPPED,
                    "line " + row.line(),
                    "an edge's last column was taken for RTAB-Map's link type and skipped");
        }
        return parsed.matrix;
    }

    private Parsed parse(Row row) throws InputException {
        byte[] text = row.rest();
        int found = row.splitUpTo(Integer.MAX_VALUE);
        if (found == tag.leadingCells()) return new Parsed(text, new Matrix(NO_ENTRIES), Tail.NOTHING);
        boolean typed = found == tag.cells() + 1 && isLinkType(row.peek(found - 1));
        if (!typed) Records.requireCells(row, tag);
        double[] entries = new double[tag.informationCells()];
        for (int k = 0; k < entries.length; k++) entries[k] = row.number(tag.leadingCells() + k);
        for (int k = 0; tag.hasSigmas() && k < entries.length; k++) {
            if (!(entries[k] > 0))
                throw row.cellError(tag.leadingCells() + k, "is not positive", "give a standard deviation");
        }
        if (tag.hasTwoPlanarOrders()) planarEntries.add(entries);
        if (orderInDoubt && InformationLayout.dependsOnOrder(entries)) {
            orderInDoubt = false;
            warnings.add(
                    FileCode.MATRIX_CONVENTION_ASSUMED,
                    "EDGE3's information was read with translation first, as g2o and RTAB-Map do; TORO and GTSAM"
                            + " take rotation first; choose with ",
                    Setting.of("GraphOptions.withToroOrder"));
        }
        return new Parsed(text, new Matrix(entries), typed ? Tail.MATRIX_AND_LINK_TYPE : Tail.MATRIX);
    }

    private Lines linesWith(Tail tail) {
        Lines lines = tails.get(tail);
        if (lines == null) {
            lines = new Lines();
            tails.put(tail, lines);
        }
        return lines;
    }

    private static boolean isLinkType(double number) {
        return number >= 0 && number < LINK_TYPES && number == Math.rint(number);
    }

    /** Call at the end of the file. A dialect holds for a whole file, so a line that stands out is damaged. */
    void finish(long lastRecordLine) throws InputException {
        Lines plain = linesWith(Tail.MATRIX), typed = linesWith(Tail.MATRIX_AND_LINK_TYPE);
        if (linesWith(Tail.NOTHING).first == lastRecordLine && plain.count + typed.count > 0) {
            throw Records.wrongCells(warnings.file(), lastRecordLine, tag, tag.leadingCells());
        }
        if (typed.count > 0 && typed.count < plain.count) {
            throw Records.wrongCells(warnings.file(), typed.first, tag, tag.cells() + 1);
        }
        if (!planarEntries.isEmpty() && options.planarOrder().isEmpty()) {
            layout = new InformationLayout(
                    tag, options.withPlanarOrder(PlanarOrders.choose(tag, planarEntries, warnings)));
        }
        planarEntries.clear();
    }

    /** Call after {@link #finish}. */
    Noise noiseOf(Edge edge) throws InputException {
        Matrix matrix = edge.matrix;
        Noise noise = matrix.noise;
        if (noise == null) {
            try {
                noise = models.share(toNoise(matrix));
            } catch (IllegalArgumentException e) {
                throw layout.form() == PlanarMatrix.COVARIANCE
                        ? InputException.of(
                                warnings.file(),
                                edge.line,
                                "the covariance of " + tag.text + " is not positive definite",
                                List.of(
                                        "correct it, or say what the numbers are with ",
                                        Setting.of("GraphOptions.withPlanarMatrix"),
                                        " and ",
                                        Setting.of("GraphOptions.withPlanarOrder")))
                        : InputException.atLine(
                                warnings.file(), edge.line, Messages.reason(e), "correct the information matrix");
            }
            matrix.noise = noise;
            matrix.entries = NO_ENTRIES;
        }
        if (matrix.clamped) warnings.tally(FileCode.INFORMATION_CLAMPED, "line " + edge.line, NoiseModels.CLAMPED);
        if (matrix.fitsOnlyToro) {
            warnings.tally(
                    FileCode.MATRIX_CONVENTION_ASSUMED,
                    "line " + edge.line,
                    "EDGE_SE2's matrix was read row by row, but fits only TORO's order (xx xy yy tt xt yt);"
                            + " if that is meant, rename the tag to EDGE2");
        }
        if (tag == Tag.GTSAM_ODOMETRY
                && options.planarMatrix().isEmpty()
                && noise.information(2, 2) * Math.PI * Math.PI < 1) {
            warnings.tally(
                    FileCode.MATRIX_CONVENTION_ASSUMED,
                    "line " + edge.line,
                    "read as a covariance, as GTSAM does, ODOMETRY's heading has a sigma above 180 degrees;"
                            + " iSAM writes square-root-information; choose with ",
                    Setting.of("GraphOptions.withPlanarMatrix"));
        }
        return noise;
    }

    private Noise toNoise(Matrix matrix) {
        if (matrix.entries.length == 0) return layout.toNoise(layout.identity());
        if (tag.hasSigmas()) return Noise.ofSigmas(matrix.entries);
        double[] triangle = layout.toTriangle(matrix.entries);
        try {
            return layout.toNoise(triangle);
        } catch (IllegalArgumentException indefinite) {
            if (layout.form() != PlanarMatrix.INFORMATION) throw indefinite;
            matrix.clamped = true;
            matrix.fitsOnlyToro = tag == Tag.EDGE_SE2 && PlanarOrders.fitsToro(matrix.entries);
            return layout.toNoise(NoiseModels.clamp(triangle));
        }
    }
}
