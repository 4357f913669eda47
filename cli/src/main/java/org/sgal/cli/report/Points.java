package org.sgal.cli.report;

import gnu.trove.list.array.TFloatArrayList;
import org.sgal.cli.console.Json;

/** The points of a series. They are floats from the first point on, which is short and still exact enough at UTM. */
public final class Points {
    private static final int MOST_BUCKETS = 3000;

    private final TFloatArrayList offsets = new TFloatArrayList();
    private boolean placed;
    private double originX;
    private double originY;

    /** A signal. A long one keeps the lowest and the highest sample of each stretch, so that no peak is lost. */
    static Points ofSignal(double[] x, double[] y) {
        var points = new Points();
        int stretch = x.length / MOST_BUCKETS + 1;
        for (int start = 0; start < x.length; start += stretch) {
            int low = start;
            int high = start;
            for (int i = start + 1; i < Math.min(start + stretch, x.length); i++) {
                low = y[i] < y[low] ? i : low;
                high = y[i] > y[high] ? i : high;
            }
            points.add(x[Math.min(low, high)], y[Math.min(low, high)]);
            if (low != high) {
                points.add(x[Math.max(low, high)], y[Math.max(low, high)]);
            }
        }
        return points;
    }

    /** Points that are kept as they are, for an axis that spans many powers of ten. */
    static Points fromZero() {
        var points = new Points();
        points.placed = true;
        return points;
    }

    /** Adds a point; one that is not finite interrupts the line. */
    public Points add(double x, double y) {
        if (!Double.isFinite(x) || !Double.isFinite(y)) {
            return lift();
        }
        if (!placed) {
            placed = true;
            originX = x;
            originY = y;
        }
        offsets.add((float) (x - originX));
        offsets.add((float) (y - originY));
        return this;
    }

    /** Lifts the pen: the next point starts a new line. */
    Points lift() {
        if (!isEmpty()) {
            offsets.add(Float.NaN);
            offsets.add(Float.NaN);
        }
        return this;
    }

    boolean isEmpty() {
        return offsets.isEmpty();
    }

    Json describe(Json series) {
        return series.put("origin", new double[] {originX, originY}).put("offsets", offsets.toArray());
    }
}
