package org.sgal.solvers.internal.cholesky.numeric;

import org.sgal.solvers.internal.cholesky.ordering.EliminationTree;
import org.sgal.solvers.internal.cholesky.symbolic.Panels;
import org.sgal.solvers.internal.cholesky.symbolic.RowPattern;

/** Forward and back substitution with one panel of a factor whose diagonal is stored inverted. */
final class Substitution {
    /** The rows of a wide panel are taken in bands that stay in the cache while all strips pass over them. */
    private static final int BAND = 48;

    private final RowPattern pattern;
    private final Panels panels;
    private final StripSubstitution strips;

    Substitution(RowPattern pattern, double[] values) {
        this.pattern = pattern;
        panels = pattern.panels;
        strips = new StripSubstitution(values, pattern.rows);
    }

    /** Solves for the panel's unknowns and subtracts them from all later rows, reading the factor in one sweep. */
    void forward(int panel, double[] x) {
        solveDownTo(panel, panels.height[panel], x);
    }

    /** Forward substitution with bitwise equal sums that writes only the panel's own unknowns, so that threads can share x. */
    void forwardGathering(int panel, double[] x, Schedule.Progress progress) {
        for (int update = pattern.updateStart[panel]; update < pattern.updateStart[panel + 1]; update++) {
            int source = pattern.updateSource[update];
            int top = pattern.updateRow[update];
            progress.await(source);
            subtractFromRows(source, top, top + pattern.updateColumns[update], x);
        }
        solveDownTo(panel, panels.width(panel), x);
    }

    /** Solves for the panel's unknowns from the later ones. The lowest rows are known first, so it begins with those. */
    void backward(int panel, double[] x, Schedule.Progress progress) {
        int width = panels.width(panel);
        int list = pattern.rowStart[panel];
        int height = panels.height[panel];
        for (; height > width + BAND; height -= BAND) {
            progress.await(panels.containing(pattern.rows[list + height - BAND]));
            int start = pattern.address[panel] + (height - BAND) * width;
            for (int from = 0, strip; from < width; from += strip) {
                strip = Strips.widest(width - from);
                strips.pull(
                        strip,
                        start + from,
                        width,
                        list + height - BAND,
                        list + height,
                        panels.firstColumn[panel] + from,
                        x);
            }
        }
        if (pattern.parent[panel] != EliminationTree.NONE) {
            progress.await(pattern.parent[panel]);
        }
        backward(panel, width, height, x);
    }

    /** Solves for the panel's first {@code count} unknowns, from its first {@code height} rows. */
    void backward(int panel, int count, int height, double[] x) {
        int width = panels.width(panel);
        int list = pattern.rowStart[panel];
        for (int end = count, strip; end > 0; end -= strip) {
            strip = Strips.widest(end);
            int from = end - strip;
            int corner = pattern.address[panel] + from * (width + 1);
            int first = panels.firstColumn[panel] + from;
            strips.pull(strip, corner + strip * width, width, list + end, list + height, first, x);
            strips.backward(strip, corner, width, first, x);
        }
    }

    private void solveDownTo(int panel, int height, double[] x) {
        int width = panels.width(panel);
        int list = pattern.rowStart[panel];
        int band = Math.min(height, Math.max(width, BAND));
        for (int from = 0, strip; from < width; from += strip) {
            strip = Strips.widest(width - from);
            int corner = pattern.address[panel] + from * (width + 1);
            int first = panels.firstColumn[panel] + from;
            strips.forward(strip, corner, width, first, x);
            strips.push(strip, corner + strip * width, width, list + from + strip, list + band, first, x);
        }
        for (; band < height; band += BAND) {
            subtractFromRows(panel, band, Math.min(height, band + BAND), x);
        }
    }

    private void subtractFromRows(int panel, int fromRow, int toRow, double[] x) {
        int width = panels.width(panel);
        int list = pattern.rowStart[panel];
        int start = pattern.address[panel] + fromRow * width;
        for (int from = 0, strip; from < width; from += strip) {
            strip = Strips.widest(width - from);
            strips.push(strip, start + from, width, list + fromRow, list + toRow, panels.firstColumn[panel] + from, x);
        }
    }
}
