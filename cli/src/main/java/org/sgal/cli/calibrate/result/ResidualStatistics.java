package org.sgal.cli.calibrate.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.Evidence;
import org.sgal.calibration.ImuSample;

/** The lengths of one kind of residual, in the unit in which they are shown. An RMS far above the median means outliers. */
public record ResidualStatistics(String name, String unit, int count, double rms, double median, double max) {
    /** Those of the positions and the orientations, as far as the two logs measure them. */
    public static List<ResidualStatistics> ofPoses(Calibration result, LengthUnit unit) {
        List<ResidualStatistics> all = new ArrayList<>();
        Evidence evidence = result.evidence();
        add(all, "translation", unit.thousandth(), evidence.translationResiduals(), point -> 1000 * point.value());
        add(all, "rotation", "deg", evidence.rotationResiduals(), point -> Math.toDegrees(point.value()));
        return all;
    }

    /** Those of the gyroscope and, if it was used, the accelerometer. */
    public static List<ResidualStatistics> ofImu(CalibratedRig.Imu imu) {
        List<ResidualStatistics> all = new ArrayList<>();
        List<ImuSample> samples = imu.samples();
        add(
                all,
                "gyro",
                "rad/s",
                samples,
                s -> s.angularRate().minus(s.predictedAngularRate()).norm());
        if (imu.estimate().hasAccelerometer()) {
            add(
                    all,
                    "accel",
                    "m/s^2",
                    samples,
                    s -> s.acceleration().minus(s.predictedAcceleration()).norm());
        }
        return all;
    }

    private static <T> void add(
            List<ResidualStatistics> all, String name, String unit, List<T> series, ToDoubleFunction<T> length) {
        double[] values =
                series.stream().mapToDouble(length).filter(Double::isFinite).toArray();
        if (values.length == 0) return;
        double rms = Math.sqrt(Arrays.stream(values).map(value -> value * value).sum() / values.length);
        all.add(new ResidualStatistics(
                name,
                unit,
                values.length,
                rms,
                median(values),
                Arrays.stream(values).max().orElseThrow()));
    }

    static double median(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        int count = sorted.length;
        return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
    }
}
