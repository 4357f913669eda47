package org.sgal.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sgal.calibration.WeakDirection;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.report.Chart.Style;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/** Draws where each sensor sits on the reference body and where its axes point, in two views. A reference of positions has no axes to draw in. */
final class RigDrawing {
    private static final String AXES = "xyz";
    private static final List<Style> AXIS_STYLES = List.of(Style.AXIS_X, Style.AXIS_Y, Style.AXIS_Z);
    private static final double CENTIMETRES = 100;

    /** A rig whose sensors are closer than this, in metres, is drawn as if it were this wide. */
    private static final double LEAST_SIZE = 0.05;

    private record Place(String name, SGal3 pose, boolean hasAxes) {}

    private final List<Place> places = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final double axisLength;
    private final String unit;

    RigDrawing(CalibratedRig rig) {
        unit = " (" + rig.unit().hundredth() + ")";
        places.add(new Place(rig.reference().name() + " (reference)", SGal3.IDENTITY, true));
        rig.sensors().forEach(this::add);
        axisLength = places.stream()
                        .mapToDouble(place -> place.pose.position().norm())
                        .reduce(LEAST_SIZE, Math::max)
                / 4;
    }

    private void add(CalibratedRig.Sensor sensor) {
        String name = sensor.log().name();
        if (!sensor.isTrusted()) {
            notes.add(name + " has no trusted result and is not drawn.");
            return;
        }
        if (sensor.axes() != CalibratedRig.Axes.REFERENCE) {
            return;
        }
        Vector3 position = sensor.result().mounting().position();
        for (WeakDirection weak : sensor.result().unobservable()) {
            if (!weak.hidden() || weak.part() != Part.POSITION) continue;
            Vector3 axis = Vector3.of(
                    weak.direction().get(0),
                    weak.direction().get(1),
                    weak.direction().get(2));
            position = position.minus(axis.times(axis.dot(position)));
        }
        places.add(new Place(
                name, SGal3.ofPose(sensor.result().mounting().rotation(), position), !sensor.lacks(Part.ROTATION)));
        if (sensor.lacks(Part.POSITION)) {
            notes.add("The position of " + name + " is unobservable, and drawn as zero.");
        } else if (sensor.unobservableDirections(Part.POSITION) > 0) {
            notes.add("A part of the position of " + name + " is unobservable, and drawn as zero.");
        }
    }

    /** Adds nothing if no sensor can be drawn. */
    void addTo(Page page) {
        if (places.size() == 1) return;
        Chart first = view("The rig, seen from the reference's +z", 1);
        notes.forEach(first::note);
        page.charts(List.of(first, view("The rig, seen from the reference's −y", 2)));
    }

    /** The reference's x points right, and its axis {@code up} points up. */
    private Chart view(String title, int up) {
        Chart chart = new Chart(title, "x" + unit, AXES.charAt(up) + unit).equalAxes();
        for (int axis = 0; axis < 3; axis++) {
            var lines = new Points();
            for (Place place : places) {
                Vector3 tip = place.pose
                        .position()
                        .plus(place.pose.rotation().inverse().row(axis).times(axisLength));
                if (place.hasAxes) line(lines, place.pose.position(), tip, up);
            }
            chart.add(AXES.charAt(axis) + " axes", AXIS_STYLES.get(axis), lines);
        }
        var arms = new Points();
        places.forEach(place -> line(arms, Vector3.ZERO, place.pose.position(), up));
        chart.add("lever arms", Style.FAINT, arms);
        Map<Vector3, String> labels = new LinkedHashMap<>();
        for (Place place : places) {
            Vector3 seen =
                    Vector3.of(place.pose.position().x(), place.pose.position().get(up), 0);
            // Names that would cover each other stand one above the other.
            Vector3 spot = labels.keySet().stream()
                    .filter(other -> other.minus(seen).norm() < axisLength / 4)
                    .findFirst()
                    .orElse(seen);
            labels.merge(spot, place.name, (earlier, later) -> earlier + "\n" + later);
        }
        labels.forEach((spot, name) ->
                chart.add(name, Style.NAMED, new Points().add(CENTIMETRES * spot.x(), CENTIMETRES * spot.y())));
        return coveringLabels(chart, labels.keySet());
    }

    /** Leaves room around the outermost sensors for their names. */
    private Chart coveringLabels(Chart chart, Set<Vector3> spots) {
        var x = spots.stream().mapToDouble(spot -> CENTIMETRES * spot.x()).summaryStatistics();
        var y = spots.stream().mapToDouble(spot -> CENTIMETRES * spot.y()).summaryStatistics();
        double room = CENTIMETRES * axisLength;
        return chart.covering(x.getMin() - room, x.getMax() + room, y.getMin() - room, y.getMax() + room);
    }

    private static void line(Points lines, Vector3 from, Vector3 to, int up) {
        lines.add(CENTIMETRES * from.x(), CENTIMETRES * from.get(up))
                .add(CENTIMETRES * to.x(), CENTIMETRES * to.get(up))
                .lift();
    }
}
