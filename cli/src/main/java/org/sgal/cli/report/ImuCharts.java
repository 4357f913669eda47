package org.sgal.cli.report;

import java.util.List;
import java.util.function.Function;
import org.sgal.calibration.ImuSample;
import org.sgal.cli.calibrate.result.CalibratedRig;
import org.sgal.cli.report.Chart.Style;
import org.sgal.lie.Vector3;

/** An IMU's measured and predicted readings, their differences, and its biases over time. */
final class ImuCharts {
    private static final List<Style> AXIS_STYLES = List.of(Style.SIGNAL_X, Style.SIGNAL_Y, Style.SIGNAL_Z);

    private final CalibratedRig.Imu imu;
    private final double[] times;

    ImuCharts(CalibratedRig rig, CalibratedRig.Imu imu) {
        this.imu = imu;
        times = imu.samples().stream()
                .mapToDouble(sample -> rig.skippedSeconds() + sample.seconds())
                .toArray();
    }

    void addTo(Page page) {
        if (times.length == 0) return;
        add(page, "Gyroscope", "rad/s", ImuSample::angularRate, ImuSample::predictedAngularRate, ImuSample::gyroBias);
        if (imu.estimate().hasAccelerometer()) {
            add(
                    page,
                    "Accelerometer",
                    "m/s²",
                    ImuSample::acceleration,
                    ImuSample::predictedAcceleration,
                    ImuSample::accelBias);
        }
    }

    private void add(
            Page page,
            String part,
            String unit,
            Function<ImuSample, Vector3> measured,
            Function<ImuSample, Vector3> predicted,
            Function<ImuSample, Vector3> bias) {
        Chart readings = chart(part + " of " + imu.log().name() + ": measured and predicted", unit, measured)
                .note(
                        "Each value is the mean between two states. The prediction comes from the estimated motion and bias.");
        for (int axis = 0; axis < 3; axis++) readings.add("predicted", Style.PREDICTED, signal(predicted, axis));
        page.charts(List.of(readings));
        page.charts(List.of(
                chart(
                        part + ": measured minus predicted",
                        unit,
                        s -> measured.apply(s).minus(predicted.apply(s))),
                chart(part + " bias", unit, bias)));
    }

    private Chart chart(String title, String unit, Function<ImuSample, Vector3> vector) {
        var chart = new Chart(title, CalibrationReport.TIME, unit);
        for (int axis = 0; axis < 3; axis++) {
            chart.add("xyz".substring(axis, axis + 1), AXIS_STYLES.get(axis), signal(vector, axis));
        }
        return chart;
    }

    private Points signal(Function<ImuSample, Vector3> vector, int axis) {
        return Points.ofSignal(
                times,
                imu.samples().stream()
                        .mapToDouble(s -> vector.apply(s).get(axis))
                        .toArray());
    }
}
