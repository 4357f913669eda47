package org.sgal.cli.calibrate.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.ClockEstimate;
import org.sgal.calibration.ImuEstimate;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Text;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/** One sensor's result for people: a verdict, and rows that state the signs as equations. */
public final class CalibrationText {
    private static final double DEGREES = 180 / Math.PI;
    private static final int LABEL_WIDTH = 14;
    private static final Vector3 ONES = Vector3.of(1, 1, 1);

    private final Path reference;
    private final LengthUnit unit;
    private final CalibratedRig.Sensor sensor;
    private final Calibration result;
    private final List<String> rows = new ArrayList<>();

    public CalibrationText(CalibratedRig rig, CalibratedRig.Sensor sensor) {
        reference = rig.reference();
        unit = rig.unit();
        this.sensor = sensor;
        result = sensor.result();
        if (result.hasEstimate()) {
            addClock();
            addMounting();
            result.world()
                    .ifPresent(world -> row(
                            "world",
                            numbers(world.position().toArray(), 4) + " " + unit.name() + ", "
                                    + numbers(CalibrationJson.quaternion(world), 6) + " in the reference's world"));
            result.imus().forEach(this::addImu);
        }
    }

    public String verdict() {
        String causes = result.causes().stream().map(Text::words).collect(Collectors.joining(", "));
        return sensor.name() + " against " + reference + ": " + Text.words(result.status())
                + (causes.isEmpty() ? "" : " (" + causes + ")")
                + (!result.hasEstimate()
                        ? ", so there is no estimate"
                        : sensor.code() == ExitCode.OK ? "" : "; do not trust these values");
    }

    /** None without an estimate. */
    public List<String> rows() {
        return List.copyOf(rows);
    }

    @Override
    public String toString() {
        return verdict() + rows.stream().map(row -> "\n  " + row).collect(Collectors.joining());
    }

    private void addClock() {
        double offset = result.timeOffset();
        ClockEstimate clock = result.clock();
        row(
                "time offset",
                "t_reference = t_sensor " + (offset < 0 ? "- " : "+ ") + Text.fixed(Math.abs(offset), 6) + " s"
                        + (result.timeOffsetSigma() == 0 ? "  (held)" : sigma("ms", 1000, result.timeOffsetSigma()))
                        + (clock.drift() == 0 && clock.steps().isEmpty()
                                ? ""
                                : " at t_sensor = " + Text.fixed(clock.offsetAt(), 3)));
        if (clock.drift() != 0) {
            row(
                    "clock drift",
                    "the offset grows by " + Text.fixed(1e6 * clock.drift(), 1) + " ppm"
                            + sigma("ppm", 1e6, clock.driftSigma()));
        }
        for (ClockEstimate.Step step : clock.steps()) {
            row(
                    "clock step",
                    "the offset changes by " + Text.fixed(step.size(), 6) + " s at t_sensor = "
                            + Text.fixed(step.at(), 3));
        }
    }

    private void addMounting() {
        double[] sigmas = result.translationSigma().toArray();
        row("mounting", "p_reference = R p_sensor + translation");
        row(
                "translation",
                sensor.hidesAll(Part.POSITION)
                        ? "hidden"
                        : numbers(result.mounting().position().toArray(), 4) + " " + unit.name()
                                + (unit.isMetre() ? sigma("mm", 1000, sigmas) : sigma(unit.name(), 1, sigmas)));
        row(
                "R as x y z w",
                sensor.hidesAll(Part.ROTATION)
                        ? "hidden"
                        : numbers(CalibrationJson.quaternion(result.mounting()), 6)
                                + sigma("deg", DEGREES, result.rotationSigma().toArray()));
        if (sensor.showsScale()) {
            row(
                    "scale",
                    Text.significant(result.scale(), 6) + " " + unit.name() + " per unit"
                            + sigma(unit.name(), 1, result.scaleSigma()));
        }
    }

    private void addImu(ImuEstimate imu) {
        String whose = result.imus().size() == 1 ? "" : imu.isReference() ? ", of the reference" : ", of the sensor";
        row("gyro bias", numbers(imu.gyroBias().toArray(), 5) + " rad/s" + whose);
        addScale("gyro scale", imu.gyroScale(), whose);
        if (!imu.hasAccelerometer()) return;
        row("accel bias", numbers(imu.accelBias().toArray(), 3) + " m/s^2" + whose);
        addScale("accel scale", imu.accelScale(), whose);
        if (result.imus().size() == 1)
            row("gravity", numbers(imu.gravity().toArray(), 3) + " m/s^2 in the trajectory's world");
    }

    private void addScale(String label, Vector3 scale, String whose) {
        if (!scale.equals(ONES)) row(label, numbers(scale.toArray(), 4) + " true per logged" + whose);
    }

    private void row(String label, String value) {
        rows.add(label + " ".repeat(LABEL_WIDTH - label.length()) + value);
    }

    private static String numbers(double[] values, int decimals) {
        return Arrays.stream(values).mapToObj(v -> Text.fixed(v, decimals)).collect(Collectors.joining(" "));
    }

    private static String sigma(String unit, double perUnit, double... sigmas) {
        return Arrays.stream(sigmas)
                .mapToObj(sigma -> Text.significant(sigma * perUnit, 2))
                .collect(Collectors.joining(" ", "  (sigma ", " " + unit + ")"));
    }
}
