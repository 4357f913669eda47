package org.sgal.cli.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.ClockEstimate;
import org.sgal.calibration.Evidence;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.console.Text;
import org.sgal.cli.report.Chart.Style;
import org.sgal.io.SensorLog;

/** A sensor's clock offset over time: the fitted drift and steps, and the estimate from each segment of the logs alone. */
final class OffsetChart {
    private static final double SIGMAS_OF_95_PERCENT = 1.96;

    private OffsetChart() {}

    static Chart of(CalibratedRig rig, CalibratedRig.Sensor sensor) {
        Calibration result = sensor.result();
        ClockEstimate clock = result.clock();
        SensorLog log = sensor.log().samples();
        double first = log.stampNanos(0) / 1e9, last = log.stampNanos(log.size() - 1) / 1e9;
        double origin = rig.startNanos() / 1e9 - result.timeOffset();
        var local = new Points();
        for (Evidence.Point point : clock.localOffsets()) {
            local.add(point.seconds() - origin, 1000 * (point.value() - result.timeOffset()));
        }
        // The logs may overlap in part, and the segments show where.
        var span = clock.localOffsets().stream()
                .mapToDouble(Evidence.Point::seconds)
                .summaryStatistics();
        boolean spans = span.getCount() > 1;
        List<Double> corners =
                new ArrayList<>(List.of(spans ? span.getMin() : first, clock.offsetAt(), spans ? span.getMax() : last));
        clock.steps().forEach(step -> corners.addAll(List.of(step.at(), Math.nextUp(step.at()))));
        Collections.sort(corners);
        Points fitted = new Points(), bounds = new Points();
        corners.forEach(stamp -> fitted.add(stamp - origin, 1000 * clock.changeAt(stamp)));
        for (int side : new int[] {-1, 1}) {
            for (double stamp : corners) {
                double fromDrift = clock.drift() == 0 ? 0 : clock.driftSigma() * (stamp - clock.offsetAt());
                double margin = SIGMAS_OF_95_PERCENT * Math.hypot(result.timeOffsetSigma(), fromDrift);
                bounds.add(stamp - origin, 1000 * (clock.changeAt(stamp) + side * margin));
            }
            bounds.lift();
        }
        return new Chart("Time offset over time", CalibrationReport.TIME, "ms")
                .add("estimate", Style.MAIN, fitted)
                .add("95 % interval", Style.OUTLINE, sensor.isTrusted() ? bounds : new Points())
                .add("each segment alone", Style.LANDMARKS, local)
                .note("Zero is the offset of " + Text.fixed(result.timeOffset(), 6) + " s.");
    }
}
