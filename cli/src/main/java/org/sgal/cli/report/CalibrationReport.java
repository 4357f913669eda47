package org.sgal.cli.report;

import java.util.Comparator;
import java.util.List;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Evidence;
import org.sgal.cli.calibrate.CalibrationOutput;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.report.Chart.Style;

/** The page of a calibration: for each sensor, the result and the evidence behind it. */
public final class CalibrationReport {
    private static final String TIME = "time in the reference's log (s)";

    private CalibrationReport() {}

    /** Adds one sensor. Whatever a failed calibration did find is shown too, since that explains the failure. */
    public static void add(Page page, CalibrationOutput output, List<String> warnings) {
        Calibration result = output.result();
        Evidence evidence = result.evidence();
        String[] verdictAndValues = output.text().split("\n  ", 2);
        page.heading(String.valueOf(output.sensor().getFileName()))
                .verdict(
                        result.status() == Calibration.Status.CONVERGED ? ExitCode.OK : ExitCode.DOUBTFUL,
                        verdictAndValues[0]);
        if (verdictAndValues.length > 1) {
            page.columns(verdictAndValues[1].replace("\n  ", "\n"));
        }
        page.warnings(warnings);
        if (!evidence.referenceSpeed().isEmpty() || !evidence.sensorSpeed().isEmpty()) {
            page.charts(List.of(speeds("Angular speed before alignment", evidence, 0)));
        }
        if (result.hasEstimate()) {
            page.charts(List.of(speeds("Angular speed after alignment", evidence, evidence.alignment())));
        }
        if (!evidence.correlation().isEmpty()) {
            page.charts(List.of(correlation(result)));
        }
        if (!evidence.rotationResiduals().isEmpty()) {
            page.charts(List.of(
                    new Chart("Rotation residuals", TIME, "degrees")
                            .add("rotation", Style.DOTS, signal(evidence.rotationResiduals(), 0, 180 / Math.PI)),
                    new Chart("Translation residuals", TIME, "mm")
                            .add("translation", Style.DOTS, signal(evidence.translationResiduals(), 0, 1000))));
        }
    }

    private static Chart speeds(String title, Evidence evidence, double shift) {
        return new Chart(title, TIME, "rad/s")
                .add("reference", Style.MAIN, signal(evidence.referenceSpeed(), 0, 1))
                .add("sensor", Style.SECOND, signal(evidence.sensorSpeed(), shift, 1));
    }

    private static Chart correlation(Calibration result) {
        List<Evidence.Point> curve = result.evidence().correlation();
        return new Chart("Correlation of the angular speeds", "time offset (s)", "correlation")
                .add("correlation", Style.MAIN, signal(curve, 0, 1))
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

    private static Points signal(List<Evidence.Point> series, double shift, double scale) {
        return Points.ofSignal(
                series.stream().mapToDouble(point -> point.seconds() + shift).toArray(),
                series.stream().mapToDouble(point -> point.value() * scale).toArray());
    }
}
