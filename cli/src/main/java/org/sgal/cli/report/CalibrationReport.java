package org.sgal.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Evidence;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.calibrate.result.CalibrationText;
import org.sgal.cli.calibrate.result.SampleIntervals;
import org.sgal.cli.console.Text;
import org.sgal.cli.report.Chart.Style;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;

/** The page of a calibration: the rig, and for each sensor the result and the plots behind it. */
public final class CalibrationReport {
    static final String TIME = "time since the start of the reference (s)";

    /** What a sensor's log was correlated by. */
    private record Speed(String title, String unit) {
        static Speed of(CalibratedRig rig, CalibratedRig.Sensor sensor) {
            boolean againstPositions = rig.reference().samples() instanceof PositionLog;
            if (sensor.log().samples() instanceof PositionLog
                    || (againstPositions && rig.sensors().size() == 1)) return new Speed("Speed", "m/s");
            // A log that turns may be matched to another sensor's instead.
            return againstPositions
                    ? new Speed("Speed", "m/s against positions, else rad/s")
                    : new Speed("Angular speed", "rad/s");
        }
    }

    private final CalibratedRig rig;
    private final Page page;

    private CalibrationReport(CalibratedRig rig) {
        this.rig = rig;
        int failed = rig.failed().size();
        String what = failed == 0
                ? "Calibration"
                : failed < rig.sensors().size() ? "Partly failed calibration" : "Failed calibration";
        page = new Page(what + " against " + rig.reference().path());
    }

    public static Page of(CalibratedRig rig) {
        var report = new CalibrationReport(rig);
        if (rig.sensors().size() > 1) report.addOverview();
        rig.sensors().forEach(report::add);
        report.addSampleIntervals();
        return report.page;
    }

    private void addOverview() {
        if (!rig.failed().isEmpty())
            page.verdict(Tone.ALARM, "The calibration FAILED for " + String.join(", ", rig.failed()));
        page.table(overview());
        page.findings(rig.reference().findings());
        new RigDrawing(rig).addTo(page);
    }

    /** Red for a failure, and yellow for a result with a weak or unobservable direction. */
    private static Tone tone(CalibratedRig.Sensor sensor) {
        if (!sensor.isTrusted()) return Tone.BAD;
        return sensor.result().unobservable().isEmpty() ? Tone.GOOD : Tone.DOUBTFUL;
    }

    private Table overview() {
        var table = new Table(
                "Sensors", "Log", "Status", "Time offset (s)", "Clock drift (ppm)", "Clock steps", "Warnings");
        for (CalibratedRig.Sensor sensor : rig.sensors()) {
            Calibration result = sensor.result();
            boolean trusted = sensor.isTrusted();
            table.markedRow(
                    tone(sensor),
                    sensor.log().name(),
                    CalibrationText.status(sensor),
                    trusted ? Text.fixed(result.timeOffset(), 6) : "",
                    trusted ? Text.significant(1e6 * result.clock().drift(), 3) : "",
                    trusted ? result.clock().steps().size() : "",
                    sensor.findings().size());
        }
        return table;
    }

    /** Whatever a failed calibration did find is shown too, since that explains the failure. */
    private void add(CalibratedRig.Sensor sensor) {
        Calibration result = sensor.result();
        var text = new CalibrationText(rig, sensor);
        if (rig.sensors().size() > 1) page.heading(sensor.log().name());
        page.verdict(sensor.isTrusted() ? tone(sensor) : Tone.ALARM, text.verdict());
        page.findings(rig.sensors().size() > 1 ? sensor.findings() : rig.findings(sensor));
        if (result.hasEstimate()) page.columns(String.join("\n", text.rows()));
        if (rig.sensors().size() == 1) new RigDrawing(rig).addTo(page);
        addResiduals(result.evidence());
        if (result.hasEstimate() && result.timeOffsetSigma() > 0) page.charts(List.of(OffsetChart.of(rig, sensor)));
        sensor.imus().forEach(imu -> new ImuCharts(rig, imu).addTo(page));
        addSpeeds(sensor);
        if (!result.evidence().correlation().isEmpty()) page.charts(List.of(correlation(result)));
    }

    private void addResiduals(Evidence evidence) {
        List<Chart> charts = new ArrayList<>();
        if (!evidence.translationResiduals().isEmpty()) {
            charts.add(new Chart("Translation residuals", TIME, rig.unit().thousandth())
                    .fromZero()
                    .add(
                            "translation",
                            Style.DOTS,
                            signal(evidence.translationResiduals(), rig.skippedSeconds(), 1000)));
        }
        if (!evidence.rotationResiduals().isEmpty()) {
            charts.add(new Chart("Rotation residuals", TIME, "degrees")
                    .fromZero()
                    .add(
                            "rotation",
                            Style.DOTS,
                            signal(evidence.rotationResiduals(), rig.skippedSeconds(), 180 / Math.PI)));
        }
        if (!charts.isEmpty()) page.charts(charts);
    }

    private void addSpeeds(CalibratedRig.Sensor sensor) {
        Evidence evidence = sensor.result().evidence();
        if (evidence.referenceSpeed().isEmpty() && evidence.sensorSpeed().isEmpty()) return;
        Speed speed = Speed.of(rig, sensor);
        List<Chart> charts = new ArrayList<>(List.of(speeds(speed, "before", evidence, evidence.sensorSpeed())));
        if (sensor.result().hasEstimate()) charts.add(speeds(speed, "after", evidence, aligned(sensor.result())));
        page.charts(charts);
    }

    private Chart speeds(Speed speed, String when, Evidence evidence, List<Evidence.Point> ofSensor) {
        return new Chart(speed.title + " " + when + " alignment", TIME, speed.unit)
                .add("reference", Style.MAIN, signal(evidence.referenceSpeed(), rig.skippedSeconds(), 1))
                .add("sensor", Style.SECOND, signal(ofSensor, rig.skippedSeconds(), 1));
    }

    /** The sensor's speed on the reference's clock, corrected for the drift and the steps too. */
    private List<Evidence.Point> aligned(Calibration result) {
        double firstStamp = rig.reference().samples().stampNanos(0) / 1e9 - result.timeOffset();
        return result.evidence().sensorSpeed().stream()
                .map(point -> {
                    double time = point.seconds() + result.evidence().alignment();
                    return new Evidence.Point(time + result.clock().changeAt(firstStamp + time), point.value());
                })
                .toList();
    }

    private void addSampleIntervals() {
        List<Chart> charts = new ArrayList<>();
        addSampleIntervals(charts, rig.reference(), TIME, rig.skippedSeconds());
        for (CalibratedRig.Sensor sensor : rig.sensors()) {
            double start =
                    sensor.log().samples().stampNanos(0) / 1e9 + sensor.result().timeOffset() - rig.startNanos() / 1e9;
            if (sensor.result().hasEstimate()) addSampleIntervals(charts, sensor.log(), TIME, start);
            else addSampleIntervals(charts, sensor.log(), "time since the start of this log (s)", 0);
        }
        if (!charts.isEmpty()) page.heading("Sample intervals").charts(charts);
    }

    private static void addSampleIntervals(List<Chart> charts, CalibratedRig.Log log, String axis, double start) {
        if (log.samples().size() < 2) return;
        SensorLog samples = log.samples();
        SampleIntervals intervals = SampleIntervals.of(samples);
        double[] times = new double[samples.size() - 1], milliseconds = new double[times.length];
        for (int k = 0; k < times.length; k++) {
            times[k] = start + (samples.stampNanos(k) - samples.stampNanos(0)) / 1e9;
            milliseconds[k] = 1000 * intervals.after(k);
        }
        charts.add(new Chart(log.name(), axis, "ms")
                .fromZero()
                .add("interval", Style.DOTS, Points.ofSignal(times, milliseconds))
                .note("%s samples. Median %s ms (%s Hz), longest %s ms."
                        .formatted(
                                samples.size(),
                                Text.significant(1000 * intervals.median(), 3),
                                Text.significant(1 / intervals.median(), 3),
                                Text.significant(1000 * intervals.longest(), 3))));
    }

    private static Chart correlation(Calibration result) {
        List<Evidence.Point> curve = result.evidence().correlation();
        return new Chart("Correlation of the speeds", "time offset (s)", "correlation")
                .add("correlation", Style.MAIN, signal(curve, 0, 1))
                .add(
                        "estimate",
                        Style.HIGHLIGHT,
                        marks(curve, result.hasEstimate() ? List.of(result.timeOffset()) : List.of()))
                .add("other offsets that fit", Style.LANDMARKS, marks(curve, result.rivalOffsets()));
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

    private static Points signal(List<Evidence.Point> series, double shift, double scale) {
        return Points.ofSignal(
                series.stream().mapToDouble(point -> point.seconds() + shift).toArray(),
                series.stream().mapToDouble(point -> point.value() * scale).toArray());
    }
}
