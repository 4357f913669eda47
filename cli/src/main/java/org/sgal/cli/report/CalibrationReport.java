package org.sgal.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Evidence;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.calibrate.result.CalibrationText;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Text;
import org.sgal.cli.report.Chart.Style;
import org.sgal.io.PositionLog;

/** The page of a calibration: the rig, and for each sensor the result and the evidence behind it. */
public final class CalibrationReport {
    private static final String TIME = "time in the reference's log (s)";

    /** What a sensor's log was correlated by. */
    private record Speed(String title, String unit) {
        static Speed of(CalibratedRig rig, CalibratedRig.Sensor sensor) {
            boolean againstPositions = rig.referenceLog() instanceof PositionLog;
            if (sensor.log() instanceof PositionLog
                    || (againstPositions && rig.sensors().size() == 1)) return new Speed("Speed", "m/s");
            // A log that turns may be matched to another sensor's instead.
            return againstPositions
                    ? new Speed("Speed", "m/s against positions, else rad/s")
                    : new Speed("Angular speed", "rad/s");
        }
    }

    private CalibrationReport() {}

    public static Page of(CalibratedRig rig) {
        Page page = new Page("Calibration against " + rig.reference())
                .findings(rig.referenceLog().findings());
        if (rig.sensors().size() > 1) page.table(overview(rig));
        if (rig.sensors().stream().anyMatch(sensor -> sensor.code() == ExitCode.OK))
            page.charts(new RigDrawing(rig).views());
        rig.sensors().forEach(sensor -> add(page, rig, sensor));
        return page;
    }

    private static Table overview(CalibratedRig rig) {
        var table = new Table(
                "Sensors", "Log", "Status", "Time offset (s)", "Clock drift (ppm)", "Clock steps", "Warnings");
        for (CalibratedRig.Sensor sensor : rig.sensors()) {
            Calibration result = sensor.result();
            boolean known = result.hasEstimate();
            table.markedRow(
                    sensor.code(),
                    sensor.name(),
                    Text.words(result.status()),
                    known ? Text.fixed(result.timeOffset(), 6) : "",
                    known ? Text.significant(1e6 * result.clock().drift(), 3) : "",
                    known ? result.clock().steps().size() : "",
                    sensor.findings().size());
        }
        return table;
    }

    /** Whatever a failed calibration did find is shown too, since that explains the failure. */
    private static void add(Page page, CalibratedRig rig, CalibratedRig.Sensor sensor) {
        Calibration result = sensor.result();
        Evidence evidence = result.evidence();
        var text = new CalibrationText(rig, sensor);
        page.heading(String.valueOf(sensor.name().getFileName())).verdict(sensor.code(), text.verdict());
        if (result.hasEstimate()) page.columns(String.join("\n", text.rows()));
        page.findings(sensor.findings());
        if (result.hasEstimate() && result.timeOffsetSigma() > 0) page.charts(List.of(OffsetChart.of(sensor)));
        Speed speed = Speed.of(rig, sensor);
        if (!evidence.referenceSpeed().isEmpty() || !evidence.sensorSpeed().isEmpty()) {
            page.charts(List.of(speeds(speed, "before", evidence, evidence.sensorSpeed())));
            if (result.hasEstimate()) page.charts(List.of(speeds(speed, "after", evidence, aligned(rig, result))));
        }
        if (!evidence.correlation().isEmpty()) {
            page.charts(List.of(correlation(result)));
        }
        List<Chart> residuals = new ArrayList<>();
        if (!evidence.rotationResiduals().isEmpty()) {
            residuals.add(new Chart("Rotation residuals", TIME, "degrees")
                    .add("rotation", Style.DOTS, signal(evidence.rotationResiduals(), 180 / Math.PI)));
        }
        if (!evidence.translationResiduals().isEmpty()) {
            residuals.add(new Chart("Translation residuals", TIME, rig.unit().thousandth())
                    .add("translation", Style.DOTS, signal(evidence.translationResiduals(), 1000)));
        }
        if (!residuals.isEmpty()) page.charts(residuals);
    }

    private static Chart speeds(Speed speed, String when, Evidence evidence, List<Evidence.Point> ofSensor) {
        return new Chart(speed.title + " " + when + " alignment", TIME, speed.unit)
                .add("reference", Style.MAIN, signal(evidence.referenceSpeed(), 1))
                .add("sensor", Style.SECOND, signal(ofSensor, 1));
    }

    /** The sensor's speed on the reference's clock, with the drift and the steps taken out too. */
    private static List<Evidence.Point> aligned(CalibratedRig rig, Calibration result) {
        double firstStamp = rig.referenceLog().stampNanos(0) / 1e9 - result.timeOffset();
        return result.evidence().sensorSpeed().stream()
                .map(point -> {
                    double time = point.seconds() + result.evidence().alignment();
                    return new Evidence.Point(time + result.clock().changeAt(firstStamp + time), point.value());
                })
                .toList();
    }

    private static Chart correlation(Calibration result) {
        List<Evidence.Point> curve = result.evidence().correlation();
        return new Chart("Correlation of the speeds", "time offset (s)", "correlation")
                .add("correlation", Style.MAIN, signal(curve, 1))
                .add(
                        "estimate",
                        Style.HIGHLIGHT,
                        marks(curve, result.hasEstimate() ? List.of(result.timeOffset()) : List.of()))
                .add("rival offsets", Style.LANDMARKS, marks(curve, result.rivalOffsets()));
    }

    private static Points marks(List<Evidence.Point> curve, List<Double> offsets) {
        var marks = new Points();
        for (double offset : offsets) {
            curve.stream()
                    .min(Comparator.comparingDouble(point -> Math.abs(point.seconds() - offset)))
                    .ifPresent(nearest -> marks.add(offset, nearest.value()));
        }
        return marks;
    }

    private static Points signal(List<Evidence.Point> series, double scale) {
        return Points.ofSignal(
                series.stream().mapToDouble(Evidence.Point::seconds).toArray(),
                series.stream().mapToDouble(point -> point.value() * scale).toArray());
    }
}
