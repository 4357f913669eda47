package org.sgal.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.sgal.cli.console.Text;
import org.sgal.cli.report.Chart.Style;
import org.sgal.cli.solve.Solved;
import org.sgal.graph.Factor;
import org.sgal.graph.Key;
import org.sgal.graph.Role;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.FactorFit;

/** Draws a graph's frames, landmarks, cameras, closures and covariances, thinned so that a large graph still opens at once. */
final class GraphMap {
    private static final int MOST_FRAMES = 20_000;
    private static final int MOST_LINKS = 5_000;
    private static final int MOST_ELLIPSES = 100;
    private static final int MOST_CAMERAS = 100;
    /** More landmarks than this get small dots. */
    private static final int MOST_LARGE_DOTS = 500;
    /** A camera's size, as a fraction of the map's. */
    private static final double CAMERA_SIZE = 0.02;

    private static final int ELLIPSE_CORNERS = 32;
    /** The radius, in standard deviations, that holds 95 % of a Gaussian in the plane. */
    private static final double RADIUS = Math.sqrt(-2 * Math.log(0.05));

    /** A centre, and the Cholesky factor {@code [a 0; b c]} of the covariance, which maps a circle onto the ellipse. */
    private record Ellipse(double x, double y, double a, double b, double c) {
        /** The longer side of the box around it. */
        double width() {
            return 2 * RADIUS * Math.max(a, Math.hypot(b, c));
        }
    }

    private final Solved solved;
    private final List<Key<?>> frames = new ArrayList<>();
    private final List<Key<?>> landmarks = new ArrayList<>();
    private final List<Camera> cameras;
    private final Set<Long> joinedToNext = new HashSet<>();
    private final List<Factor> closures = new ArrayList<>();
    private final List<Factor> rejected = new ArrayList<>();

    GraphMap(Solved solved) {
        this.solved = solved;
        cameras = Camera.allIn(solved.input().graph());
        for (Key<?> key : solved.values().keys()) {
            if (isPlaced(key)) {
                (isLandmark(key) ? landmarks : frames).add(key);
            }
        }
        frames.sort(Comparator.comparing(Key::id, Long::compareUnsigned));
        sortFactors();
    }

    /** A factor between neighbours in the order of keys is the trajectory itself; any other is a closure. */
    private void sortFactors() {
        Values values = solved.values();
        int[] rank = new int[values.size()];
        for (int i = 0; i < frames.size(); i++) {
            rank[values.indexOf(frames.get(i))] = i + 1;
        }
        Set<Integer> outliers = new HashSet<>();
        for (FactorFit outlier : solved.summary().outliers()) {
            outliers.add(outlier.index());
        }
        int index = 0;
        for (Factor factor : solved.input().graph().factors()) {
            boolean outlier = outliers.contains(index++);
            List<Key<?>> keys = factor.keys();
            if (keys.size() < 2 || !isPlaced(keys.get(0)) || !isPlaced(keys.get(1))) {
                continue;
            }
            int from = rank[values.indexOf(keys.get(0))];
            int to = rank[values.indexOf(keys.get(1))];
            if (outlier) {
                rejected.add(factor);
            } else if (from > 0 && to > 0 && Math.abs(from - to) == 1) {
                joinedToNext.add(keys.get(from < to ? 0 : 1).id());
            } else if (from > 0 && to > 0) {
                closures.add(factor);
            }
        }
    }

    private boolean isPlaced(Key<?> key) {
        return key.type().equals(SGal3.GROUP) && solved.values().role(key).isInWorld();
    }

    private boolean isLandmark(Key<?> key) {
        return solved.values().role(key) == Role.LANDMARK;
    }

    boolean isEmpty() {
        return frames.isEmpty() && landmarks.isEmpty();
    }

    /** Whether a view from the side would show anything. */
    boolean hasHeight() {
        var heights = Stream.concat(frames.stream(), landmarks.stream())
                .mapToDouble(key -> position(solved.values(), key).z())
                .summaryStatistics();
        return heights.getMax() - heights.getMin() > 1e-6;
    }

    /** @param up the axis that points up the page: 1 for a view from above, 2 for one from the side */
    Chart before(int up) {
        return trajectory("Before", solved.input().values(), up, Style.SECOND);
    }

    Chart after(int up) {
        List<Ellipse> ellipses = ellipses(up);
        double reduction = reduction(ellipses, up);
        String times = Text.significant(reduction, 1);
        Chart chart = trajectory("After", solved.values(), up, Style.MAIN)
                .add("loop closures", Style.LINKS, links(closures, up))
                .add("rejected", Style.ALARM, links(rejected, up))
                .add(
                        "95 % ellipses" + (reduction > 1 ? " / " + times : ""),
                        Style.OUTLINE,
                        outlines(ellipses, reduction));
        if (reduction > 1) {
            chart.note("The ellipses are larger than the map, so they are drawn " + times + " times smaller.");
        }
        noteThinning(chart, closures.size(), MOST_LINKS, "loop closures");
        noteThinning(chart, rejected.size(), MOST_LINKS, "rejected factors");
        noteThinning(chart, solved.covariances().size(), MOST_ELLIPSES, "ellipses");
        return chart;
    }

    private Chart trajectory(String title, Values values, int up, Style style) {
        var line = new Points();
        var dots = new Points();
        int stride = stride(frames.size(), MOST_FRAMES);
        boolean starts = true;
        for (int i = 0; i < frames.size(); i++) {
            boolean ends = !joinedToNext.contains(frames.get(i).id());
            if (i % stride == 0 || starts != ends) {
                add(starts && ends ? dots : line, position(values, frames.get(i)), up);
            }
            if (ends && !starts) {
                line.lift();
            }
            starts = ends;
        }
        List<Vector3> near = nearLandmarks(values);
        var points = new Points();
        thinned(near, MOST_FRAMES).forEach(place -> add(points, place, up));
        Chart chart = new Chart(title + ", " + viewName(up), "x (m)", "xyz".charAt(up) + " (m)")
                .equalAxes()
                .add("trajectory", style, line)
                .add("single frames", Style.DOTS, dots)
                .add("landmarks", near.size() > MOST_LARGE_DOTS ? Style.CLOUD : Style.LANDMARKS, points)
                .add("cameras", Style.CAMERAS, frustums(values, near, up));
        noteThinning(chart, frames.size(), MOST_FRAMES, "frames");
        noteThinning(chart, near.size(), MOST_FRAMES, "landmarks");
        noteThinning(chart, cameras.size(), MOST_CAMERAS, "cameras");
        if (near.size() < landmarks.size()) {
            chart.note("Landmarks too far away to be drawn: " + (landmarks.size() - near.size()) + ".");
        }
        return chart;
    }

    /** In a scene of cameras, y is as often the vertical as z is. */
    private String viewName(int up) {
        if (cameras.isEmpty()) {
            return up == 1 ? "from above" : "from the side";
        }
        return up == 1 ? "along z" : "along y";
    }

    /**
     * A camera sees points out to infinity, and those would shrink the map to a dot. So it then ends at twice the
     * distance from the frames' middle that holds all frames and nine in ten landmarks.
     */
    private List<Vector3> nearLandmarks(Values values) {
        List<Vector3> places =
                landmarks.stream().map(key -> position(values, key)).toList();
        if (cameras.isEmpty() || frames.isEmpty() || places.isEmpty()) {
            return places;
        }
        Vector3 middle = frames.stream()
                .map(key -> position(values, key))
                .reduce(Vector3.ZERO, Vector3::plus)
                .times(1.0 / frames.size());
        double[] distances = places.stream()
                .mapToDouble(place -> place.minus(middle).norm())
                .sorted()
                .toArray();
        double reach = frames.stream()
                .mapToDouble(key -> position(values, key).minus(middle).norm())
                .reduce(distances[(distances.length - 1) * 9 / 10], Math::max);
        return places.stream()
                .filter(place -> place.minus(middle).norm() <= 2 * reach)
                .toList();
    }

    private Points frustums(Values values, List<Vector3> near, int up) {
        var points = new Points();
        double size = cameras.isEmpty() ? 0 : CAMERA_SIZE * extent(values, near, up);
        for (Camera camera : thinned(cameras, MOST_CAMERAS)) {
            camera.frustum(values, size).forEach(corner -> add(points, corner, up));
            points.lift();
        }
        return points;
    }

    private Points links(List<Factor> factors, int up) {
        var points = new Points();
        for (Factor factor : thinned(factors, MOST_LINKS)) {
            add(points, position(solved.values(), factor.keys().get(0)), up);
            add(points, position(solved.values(), factor.keys().get(1)), up);
            points.lift();
        }
        return points;
    }

    private List<Ellipse> ellipses(int up) {
        List<Ellipse> ellipses = new ArrayList<>();
        for (Map.Entry<Key<?>, DMatrixRMaj> marginal :
                thinned(List.copyOf(solved.covariances().entrySet()), MOST_ELLIPSES)) {
            if (isPlaced(marginal.getKey()) && solved.values().get(marginal.getKey()) instanceof SGal3 frame) {
                int[] free = solved.values().components(marginal.getKey()).indices();
                double[] x = positionRow(frame, free, 0);
                double[] y = positionRow(frame, free, up);
                DMatrixRMaj covariance = marginal.getValue();
                double a = Math.sqrt(product(x, covariance, x));
                double b = a > 0 ? product(x, covariance, y) / a : 0;
                double c = Math.sqrt(Math.max(0, product(y, covariance, y) - b * b));
                ellipses.add(new Ellipse(frame.position().x(), frame.position().get(up), a, b, c));
            }
        }
        return ellipses;
    }

    /** 1 if no ellipse is wider than the map. Otherwise the power of ten that makes the widest fit into half of it. */
    private double reduction(List<Ellipse> ellipses, int up) {
        double map = extent(solved.values(), nearLandmarks(solved.values()), up);
        double widest = ellipses.stream()
                .mapToDouble(Ellipse::width)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        return map > 0 && widest > map ? Math.pow(10, Math.ceil(Math.log10(2 * widest / map))) : 1;
    }

    /** The longer side of the map. */
    private double extent(Values values, List<Vector3> near, int up) {
        double longest = 0;
        for (int axis : new int[] {0, up}) {
            var range = Stream.concat(frames.stream().map(key -> position(values, key)), near.stream())
                    .mapToDouble(place -> place.get(axis))
                    .summaryStatistics();
            longest = Math.max(longest, range.getMax() - range.getMin());
        }
        return longest;
    }

    private static Points outlines(List<Ellipse> ellipses, double reduction) {
        var points = new Points();
        for (Ellipse ellipse : ellipses) {
            for (int corner = 0; corner <= ELLIPSE_CORNERS; corner++) {
                double cos = RADIUS / reduction * Math.cos(2 * Math.PI * corner / ELLIPSE_CORNERS);
                double sin = RADIUS / reduction * Math.sin(2 * Math.PI * corner / ELLIPSE_CORNERS);
                points.add(ellipse.x + ellipse.a * cos, ellipse.y + ellipse.b * cos + ellipse.c * sin);
            }
            points.lift();
        }
        return points;
    }

    /** How a world coordinate of the position follows the free components: {@code δr = C ρ + v ι}. */
    private static double[] positionRow(SGal3 frame, int[] free, int axis) {
        double[] row = new double[free.length];
        for (int i = 0; i < free.length; i++) {
            if (free[i] < SGal3.NU) {
                row[i] = frame.rotation().row(axis).get(free[i]);
            } else if (free[i] == SGal3.IOTA) {
                row[i] = frame.velocity().get(axis);
            }
        }
        return row;
    }

    /** Skips zero weights, since an unobservable component has an infinite variance. */
    private static double product(double[] left, DMatrixRMaj matrix, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            for (int j = 0; j < right.length; j++) {
                sum += left[i] * right[j] == 0 ? 0 : left[i] * matrix.get(i, j) * right[j];
            }
        }
        return sum;
    }

    private static Vector3 position(Values values, Key<?> key) {
        return ((SGal3) values.get(key)).position();
    }

    private static void add(Points points, Vector3 position, int up) {
        points.add(position.x(), position.get(up));
    }

    private static int stride(int count, int most) {
        return (count - 1) / most + 1;
    }

    private static <T> List<T> thinned(List<T> all, int most) {
        List<T> some = new ArrayList<>();
        for (int i = 0; i < all.size(); i += stride(all.size(), most)) {
            some.add(all.get(i));
        }
        return some;
    }

    private static void noteThinning(Chart chart, int count, int most, String things) {
        if (count > most) {
            chart.note("One in " + stride(count, most) + " of the " + count + " " + things + " is drawn.");
        }
    }
}
