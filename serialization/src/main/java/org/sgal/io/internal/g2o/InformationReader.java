package org.sgal.io.internal.g2o;

import org.jspecify.annotations.Nullable;
import org.sgal.graph.Noise;
import org.sgal.io.GraphOptions;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.NoiseModels;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Row;

/** Reads the information of one tag's edges. Most lines repeat a recent matrix, and those are not parsed again. */
final class InformationReader {
    /** Odometry and loop closures often take turns. */
    private static final int REMEMBERED = 2;

    @SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
    private record Parsed(byte[] text, Noise noise, boolean clamped) {}

    private final Tag tag;
    private final InformationLayout layout;
    private final NoiseModels models;
    private final Warnings warnings;
    private final @Nullable Parsed[] recent = new Parsed[REMEMBERED];
    private int oldest;
    private boolean orderInDoubt;

    InformationReader(Tag tag, GraphOptions options, NoiseModels models, Warnings warnings) {
        this.tag = tag;
        this.layout = new InformationLayout(tag, options);
        this.models = models;
        this.warnings = warnings;
        this.orderInDoubt = tag == Tag.TORO_EDGE3 && options.toroOrder().isEmpty();
    }

    /** The noise of a row that is split up to its information. */
    Noise read(Row row) throws InputException {
        Parsed parsed = null;
        for (Parsed candidate : recent) {
            if (candidate != null && row.restEquals(candidate.text)) parsed = candidate;
        }
        if (parsed == null) {
            parsed = parse(row);
            recent[oldest] = parsed;
            oldest = (oldest + 1) % REMEMBERED;
        }
        if (parsed.clamped) warnings.tally(NoiseModels.CLAMPED, "line " + row.line());
        return parsed.noise;
    }

    private Parsed parse(Row row) throws InputException {
        byte[] text = row.rest();
        Records.requireCells(row, tag);
        double[] triangle = new double[tag.informationCells()];
        for (int k = 0; k < triangle.length; k++) triangle[layout.place(k)] = row.number(tag.leadingCells() + k);
        if (orderInDoubt && InformationLayout.dependsOnOrder(triangle)) {
            orderInDoubt = false;
            warnings.add("EDGE3's information was read with translation first, as g2o does; TORO and GTSAM take"
                    + " rotation first; choose with --toro-order translation-first or rotation-first");
        }
        try {
            return new Parsed(text, models.share(layout.toNoise(triangle)), false);
        } catch (IllegalArgumentException indefinite) {
            return new Parsed(text, models.share(clamp(triangle, row)), true);
        }
    }

    private Noise clamp(double[] triangle, Row row) throws InputException {
        try {
            return layout.toNoise(NoiseModels.clamp(triangle));
        } catch (IllegalArgumentException e) {
            throw row.error(Messages.reason(e), "correct the information matrix");
        }
    }
}
