package org.sgal.solvers.internal.sparse;

/** Forward and back substitution with one panel of a factor whose diagonal is stored inverted. */
final class Substitution {
    private final Pattern pattern;
    private final Panels panels;
    private final double[] values;
    private final int[] rows;

    Substitution(Pattern pattern, double[] values) {
        this.pattern = pattern;
        this.values = values;
        panels = pattern.panels;
        rows = pattern.rows;
    }

    /** Solves for the panel's unknowns and subtracts them from all later rows, reading the factor in one sweep. */
    void forward(int panel, double[] x) {
        forwardTriangle(panel, x);
        subtractFromRows(panel, panels.width(panel), panels.height[panel], x);
    }

    /** The same sums in the same order, but written only to the panel's own unknowns, so that threads can share x. */
    void forwardGathering(int panel, double[] x, Schedule.Progress progress) {
        for (int update = pattern.updateStart[panel]; update < pattern.updateStart[panel + 1]; update++) {
            int source = pattern.updateSource[update];
            int top = pattern.updateRow[update];
            progress.await(source);
            subtractFromRows(source, top, top + pattern.updateColumns[update], x);
        }
        forwardTriangle(panel, x);
    }

    /** Solves for the panel's unknowns once all later ones are known. */
    void backward(int panel, double[] x) {
        subtractFromColumns(panel, x);
        backwardTriangle(panel, panels.width(panel), x);
    }

    /** Solves for the panel's first {@code count} unknowns, from whose right sides all later ones are subtracted. */
    void backwardTriangle(int panel, int count, double[] x) {
        double[] v = values;
        int width = panels.width(panel);
        int first = panels.firstColumn[panel];
        for (int i = count - 1, row = pattern.address[panel] + i * width; i >= 0; i--, row -= width) {
            double solved = x[first + i] * v[row + i];
            x[first + i] = solved;
            for (int k = 0; k < i; k++) {
                x[first + k] -= solved * v[row + k];
            }
        }
    }

    private void forwardTriangle(int panel, double[] x) {
        double[] v = values;
        int width = panels.width(panel);
        int first = panels.firstColumn[panel];
        for (int i = 0, row = pattern.address[panel]; i < width; i++, row += width) {
            double sum = 0;
            for (int k = 0; k < i; k++) {
                sum += v[row + k] * x[first + k];
            }
            x[first + i] = v[row + i] == 0 ? 0 : (x[first + i] - sum) * v[row + i];
        }
    }

    private void subtractFromRows(int panel, int from, int to, double[] x) {
        double[] v = values;
        int width = panels.width(panel);
        int first = panels.firstColumn[panel];
        int at = pattern.rowStart[panel] + from;
        int end = pattern.rowStart[panel] + to;
        int r0 = pattern.address[panel] + from * width;
        for (; at + 4 <= end; at += 4, r0 += 4 * width) {
            int r1 = r0 + width, r2 = r1 + width, r3 = r2 + width;
            double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
            for (int k = 0; k < width; k++) {
                double known = x[first + k];
                s0 += v[r0 + k] * known;
                s1 += v[r1 + k] * known;
                s2 += v[r2 + k] * known;
                s3 += v[r3 + k] * known;
            }
            x[rows[at]] -= s0;
            x[rows[at + 1]] -= s1;
            x[rows[at + 2]] -= s2;
            x[rows[at + 3]] -= s3;
        }
        for (; at < end; at++, r0 += width) {
            double sum = 0;
            for (int k = 0; k < width; k++) {
                sum += v[r0 + k] * x[first + k];
            }
            x[rows[at]] -= sum;
        }
    }

    private void subtractFromColumns(int panel, double[] x) {
        double[] v = values;
        int width = panels.width(panel);
        int first = panels.firstColumn[panel];
        int at = pattern.rowStart[panel] + width;
        int end = pattern.rowStart[panel] + panels.height[panel];
        int r0 = pattern.address[panel] + width * width;
        for (; at + 4 <= end; at += 4, r0 += 4 * width) {
            int r1 = r0 + width, r2 = r1 + width, r3 = r2 + width;
            double x0 = x[rows[at]], x1 = x[rows[at + 1]], x2 = x[rows[at + 2]], x3 = x[rows[at + 3]];
            for (int k = 0; k < width; k++) {
                x[first + k] -= v[r0 + k] * x0 + v[r1 + k] * x1 + v[r2 + k] * x2 + v[r3 + k] * x3;
            }
        }
        for (; at < end; at++, r0 += width) {
            double known = x[rows[at]];
            for (int k = 0; k < width; k++) {
                x[first + k] -= v[r0 + k] * known;
            }
        }
    }
}
