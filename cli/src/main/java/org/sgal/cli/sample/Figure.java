package org.sgal.cli.sample;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.Styler.ChartTheme;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.cli.report.Chart;
import org.sgal.cli.report.Page;
import org.sgal.cli.report.Points;
import org.sgal.io.AtomicFile;
import org.sgal.lie.Event;

/** Clouds of events side by side in the x-y plane, all on one scale, as a picture or a page. */
public final class Figure {
    private static final int PANEL_PIXELS = 480;

    private final List<EventCloud> clouds;
    private final double left;
    private final double bottom;
    private final double side;

    public Figure(List<EventCloud> clouds) {
        this.clouds = clouds;
        DoubleSummaryStatistics x = extent(clouds, 0);
        DoubleSummaryStatistics y = extent(clouds, 1);
        side = Math.max(1e-3, Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin()));
        left = (x.getMin() + x.getMax() - side) / 2;
        bottom = (y.getMin() + y.getMax() - side) / 2;
    }

    private static DoubleSummaryStatistics extent(List<EventCloud> clouds, int axis) {
        return clouds.stream()
                .flatMap(cloud -> cloud.samples().stream())
                .mapToDouble(event -> event.position().get(axis))
                .summaryStatistics();
    }

    public static void checkWritable(Path file) throws IOException {
        if (!isPicture(file) && !Page.isNamed(file)) {
            throw new UsageException(file + ": a plot's name must end in .png or .html");
        }
        AtomicFile.checkWritable(file);
    }

    private static boolean isPicture(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".png");
    }

    public void write(Path file) throws IOException {
        if (isPicture(file)) {
            BufferedImage picture = picture(file);
            AtomicFile.write(file, out -> ImageIO.write(picture, "png", out));
        } else {
            page().write(file);
        }
    }

    private BufferedImage picture(Path file) {
        System.setProperty("java.awt.headless", "true");
        try {
            var picture = new BufferedImage(clouds.size() * PANEL_PIXELS, PANEL_PIXELS, BufferedImage.TYPE_INT_RGB);
            Graphics2D pen = picture.createGraphics();
            for (EventCloud cloud : clouds) {
                panel(cloud).paint(pen, PANEL_PIXELS, PANEL_PIXELS);
                pen.translate(PANEL_PIXELS, 0);
            }
            pen.dispose();
            return picture;
        } catch (LinkageError | InternalError e) {
            throw new UsageException(file + ": this Java cannot draw text (" + e
                    + "); install fontconfig and a font, or plot to an .html file");
        }
    }

    private XYChart panel(EventCloud cloud) {
        var chart = new XYChart(PANEL_PIXELS, PANEL_PIXELS, ChartTheme.Matlab);
        chart.setTitle(title(cloud));
        chart.setXAxisTitle("x (m)");
        chart.setYAxisTitle("y (m)");
        var style = chart.getStyler();
        style.setDefaultSeriesRenderStyle(XYSeriesRenderStyle.Scatter).setMarkerSize(5);
        style.setXAxisMin(left).setXAxisMax(left + side).setYAxisMin(bottom).setYAxisMax(bottom + side);
        style.setLocale(Locale.ROOT).setLegendVisible(false);
        scatter(chart, "samples", cloud.samples(), new Color(21, 101, 192, 110));
        scatter(chart, "without noise", List.of(cloud.nominal()), new Color(255, 90, 0));
        return chart;
    }

    private static void scatter(XYChart chart, String name, List<Event> events, Color colour) {
        double[] x = events.stream().mapToDouble(e -> e.position().x()).toArray();
        double[] y = events.stream().mapToDouble(e -> e.position().y()).toArray();
        chart.addSeries(name, x, y).setMarker(SeriesMarkers.CIRCLE).setMarkerColor(colour);
    }

    private Page page() {
        List<Chart> panels = new ArrayList<>();
        for (EventCloud cloud : clouds) {
            panels.add(new Chart(title(cloud), "x (m)", "y (m)")
                    .equalAxes()
                    .covering(left, left + side, bottom, bottom + side)
                    .add("samples", Chart.Style.DOTS, points(cloud.samples()))
                    .add("without noise", Chart.Style.HIGHLIGHT, points(List.of(cloud.nominal()))));
        }
        return new Page("An event under an uncertain frame").charts(panels);
    }

    private static Points points(List<Event> events) {
        var points = new Points();
        events.forEach(
                event -> points.add(event.position().x(), event.position().y()));
        return points;
    }

    private static String title(EventCloud cloud) {
        return cloud.timeSigma() == 0
                ? "No noise in time"
                : "Time sigma " + Text.significant(cloud.timeSigma(), 4) + " s";
    }
}
