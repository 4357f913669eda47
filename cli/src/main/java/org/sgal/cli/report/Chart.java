package org.sgal.cli.report;

import java.util.ArrayList;
import java.util.List;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Text;

/** A plot in two dimensions. */
public final class Chart {
    /** How a series is drawn. The colours and widths are in {@code report.js}. */
    public enum Style {
        MAIN,
        SECOND,
        LINKS,
        ALARM,
        OUTLINE,
        MARKED,
        DOTS,
        LANDMARKS,
        CLOUD,
        CAMERAS,
        HIGHLIGHT,
        AXIS_X,
        AXIS_Y,
        AXIS_Z,
        SIGNAL_X,
        SIGNAL_Y,
        SIGNAL_Z,
        PREDICTED,
        FAINT,
        /** A point with the series' name beside it, and no entry in the legend. */
        NAMED
    }

    private final Json json;
    private final List<Json> series = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    public Chart(String title, String xLabel, String yLabel) {
        json = new Json().put("title", title).put("x", xLabel).put("y", yLabel);
        json.put("series", series).put("notes", notes);
    }

    /** Gives both axes one scale, as a map needs. */
    public Chart equalAxes() {
        json.put("equalAxes", true);
        return this;
    }

    /** Shows at least this rectangle, so that several maps can be compared. */
    public Chart covering(double minX, double maxX, double minY, double maxY) {
        json.put("covering", new double[] {minX, maxX, minY, maxY});
        return this;
    }

    /** Includes zero in the vertical axis, so that a tiny scatter does not fill the plot. */
    Chart fromZero() {
        json.put("fromZero", true);
        return this;
    }

    Chart logarithmic() {
        json.put("logarithmic", true);
        return this;
    }

    /** A remark under the plot. */
    Chart note(String text) {
        notes.add(text);
        return this;
    }

    /** Adds a series, unless it is empty. */
    public Chart add(String name, Style style, Points points) {
        if (!points.isEmpty()) {
            series.add(points.describe(new Json().put("name", name).put("style", Text.spelling(style))));
        }
        return this;
    }

    Json json() {
        return json;
    }
}
