package org.sgal.cli.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sgal.cli.console.Text;
import org.sgal.cli.live.Replayed;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/** The page of one replay. */
public final class ReplayReport {
    private static final int MOST_FRAMES = 20_000;

    private ReplayReport() {}

    public static Page of(String input, Replayed replayed) {
        Page page = new Page(input)
                .verdict(replayed.code(), "last step: " + Text.words(replayed.status()))
                .facts(
                        "Steps",
                        Integer.toString(replayed.frames().size()),
                        "Factors",
                        Integer.toString(replayed.input().graph().size()),
                        "Final chi2",
                        Text.significant(replayed.chi2(), 7),
                        "Seconds",
                        Text.fixed(replayed.seconds(), 3),
                        "Median step, ms",
                        Text.significant(1e3 * replayed.stepQuantile(0.5), 3),
                        "99 % of steps, ms",
                        Text.significant(1e3 * replayed.stepQuantile(0.99), 3),
                        "Longest step, ms",
                        Text.significant(1e3 * replayed.stepQuantile(1), 3))
                .findings(replayed.findings());
        List<Key<?>> frames = replayed.frames();
        double[] steps =
                IntStream.rangeClosed(1, frames.size()).asDoubleStream().toArray();
        double[] millis = Arrays.stream(replayed.stepSeconds())
                .map(seconds -> 1e3 * seconds)
                .toArray();
        Chart times = new Chart("Time of each step", "step", "ms")
                .add("step", Chart.Style.MAIN, Points.ofSignal(steps, millis))
                .note("Early steps include Java's compiling.");
        if (!frames.stream().allMatch(key -> key.type().equals(SGal3.GROUP))) {
            return page.charts(List.of(times));
        }
        page.charts(paths(replayed, 1));
        var heights = frames.stream()
                .mapToDouble(key -> position(replayed.last(), key).z())
                .summaryStatistics();
        if (heights.getMax() - heights.getMin() > 1e-6) {
            page.charts(paths(replayed, 2));
        }
        double[] corrections = frames.stream()
                .mapToDouble(key -> position(replayed.last(), key)
                        .minus(position(replayed.live(), key))
                        .norm())
                .toArray();
        return page.charts(List.of(
                times,
                new Chart("How far later steps moved each frame", "step", "m")
                        .add("distance", Chart.Style.MAIN, Points.ofSignal(steps, corrections))));
    }

    /** @param up the axis that points up the page: 1 for a view from above, 2 for one from the side */
    private static List<Chart> paths(Replayed replayed, int up) {
        var across = new DoubleSummaryStatistics();
        var upwards = new DoubleSummaryStatistics();
        for (Values values : List.of(replayed.live(), replayed.last())) {
            for (Key<?> key : replayed.frames()) {
                across.accept(position(values, key).x());
                upwards.accept(position(values, key).get(up));
            }
        }
        List<Chart> charts = List.of(
                path("Live", Chart.Style.SECOND, replayed.frames(), replayed.live(), up)
                        .note("Each frame as it was when new."),
                path("Final", Chart.Style.MAIN, replayed.frames(), replayed.last(), up)
                        .note("Each frame's last estimate."));
        charts.forEach(chart -> chart.covering(across.getMin(), across.getMax(), upwards.getMin(), upwards.getMax()));
        return charts;
    }

    private static Chart path(String title, Chart.Style style, List<Key<?>> frames, Values values, int up) {
        int stride = (frames.size() - 1) / MOST_FRAMES + 1;
        // The top byte of a key tells the body.
        Map<Long, List<Key<?>>> bodies = frames.stream().collect(Collectors.groupingBy(key -> key.id() >>> 56));
        var line = new Points();
        for (List<Key<?>> body : bodies.values()) {
            for (int k = 0; k < body.size(); k += stride) {
                Vector3 position = position(values, body.get(k));
                line.add(position.x(), position.get(up));
            }
            line.lift();
        }
        Chart chart = new Chart(
                        title + (up == 1 ? ", from above" : ", from the side"), "x (m)", "xyz".charAt(up) + " (m)")
                .equalAxes()
                .add("trajectory", style, line);
        return stride == 1 ? chart : chart.note("One in " + stride + " of the " + frames.size() + " frames is drawn.");
    }

    private static Vector3 position(Values values, Key<?> key) {
        return ((SGal3) values.get(key)).position();
    }
}
