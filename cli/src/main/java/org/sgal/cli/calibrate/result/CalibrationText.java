package org.sgal.cli.calibrate.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.ClockEstimate;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.PoseSigmas;
import org.sgal.calibration.WeakDirection;
import org.sgal.cli.calibrate.result.CalibratedRig.Axes;
import org.sgal.cli.console.Text;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/**
 * One sensor's result for people: a verdict, and rows that state the signs as equations. A result that must not be used
 * has a question mark before each row, and no matrix that could be copied.
 */
public final class CalibrationText {
    private static final double DEGREES = 180 / Math.PI;
    private static final Vector3 ONES = Vector3.of(1, 1, 1);

    private final CalibratedRig rig;
    private final LengthUnit unit;
    private final CalibratedRig.Sensor sensor;
    private final Calibration result;
    private final List<String> rows = new ArrayList<>();

    public CalibrationText(CalibratedRig rig, CalibratedRig.Sensor sensor) {
        this.rig = rig;
        unit = rig.unit();
        this.sensor = sensor;
        result = sensor.result();
        if (!result.hasEstimate()) return;
        addClock();
        addExtrinsics();
        result.world().ifPresent(this::addWorld);
        addResiduals(ResidualStatistics.ofPoses(result, unit), "");
        sensor.imus().forEach(this::addImu);
        if (result.imus().size() == 1 && result.imus().getFirst().hasAccelerometer()) {
            row(
                    "gravity",
                    numbers(result.imus().getFirst().gravity().toArray(), 3) + " m/s^2 in the trajectory's world");
        }
    }

    /** The status with its causes, and what a result that converged leaves uncertain. */
    public static String status(CalibratedRig.Sensor sensor) {
        Calibration result = sensor.result();
        String causes = result.causes().stream().map(Text::words).collect(Collectors.joining(", "));
        String status = Text.words(result.status()) + (causes.isEmpty() ? "" : " (" + causes + ")");
        if (!sensor.isTrusted()) return "FAILED, " + status;
        List<String> unobservable = new ArrayList<>(), weak = new ArrayList<>();
        for (Part part : result.unobservable().stream()
                .map(WeakDirection::part)
                .distinct()
                .toList()) {
            long hidden = sensor.unobservableDirections(part);
            boolean whole = sensor.lacks(part) || (part != Part.POSITION && part != Part.ROTATION);
            String name = switch (part) {
                case POSITION -> "translation";
                case ROTATION -> "rotation";
                case TIME -> "time offset";
                default -> "scale";
            };
            if (hidden == 0) weak.add(name);
            else unobservable.add(whole ? name : "part of the " + name);
        }
        return status
                + (unobservable.isEmpty() ? "" : "; unobservable: " + String.join(", ", unobservable))
                + (weak.isEmpty() ? "" : "; weakly observable: " + String.join(", ", weak));
    }

    public String verdict() {
        return sensor.log().name() + " against " + rig.reference().name() + ": " + status(sensor)
                + (!result.hasEstimate()
                        ? "; there is no estimate"
                        : sensor.isTrusted() ? "" : "; do not use these values");
    }

    /** None without an estimate. */
    public List<String> rows() {
        return List.copyOf(rows);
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

    private void addExtrinsics() {
        boolean translation = !sensor.lacks(Part.POSITION), rotation = !sensor.lacks(Part.ROTATION);
        if (translation || rotation) {
            row(
                    "extrinsics",
                    sensor.axes() == Axes.REFERENCE
                            ? "p_reference = R p_sensor + translation"
                            : "the translation leads from the reference's point to the sensor's");
        }
        if (translation) {
            String axes = switch (sensor.axes()) {
                case REFERENCE -> rig.reference().name();
                case SENSOR -> sensor.log().name();
                case BODY -> "the IMU, or else the densest log of poses";
            };
            row(
                    "translation",
                    length(result.mounting().position()) + " in the axes of " + axes
                            + lengthSigma(result.translationSigma()));
        }
        if (rotation) {
            row(
                    "R as x y z w",
                    numbers(CalibrationJson.quaternion(result.mounting()), 6) + angleSigma(result.rotationSigma()));
        }
        if (rotation && sensor.isTrusted()) addMatrix(translation);
        if (sensor.showsScale()) {
            row(
                    "scale",
                    Text.significant(result.scale(), 6) + " " + unit.name() + " per unit"
                            + sigma(unit.name(), 1, result.scaleSigma()));
        }
    }

    private void addMatrix(boolean hasTranslation) {
        double[][] matrix = CalibrationJson.matrix(result.mounting());
        for (int r = 0; r < 4; r++) {
            var line = new StringBuilder();
            for (int c = 0; c < 4; c++) {
                line.append(" %9s".formatted(c == 3 && r < 3 && !hasTranslation ? "?" : Text.fixed(matrix[r][c], 6)));
            }
            row(r == 0 ? "T_ref_sensor" : "", line.substring(1));
        }
    }

    private void addWorld(SGal3 world) {
        Optional<PoseSigmas> sigmas = result.worldSigmas();
        row(
                "world origin",
                length(world.position()) + " in the reference's world"
                        + sigmas.map(s -> lengthSigma(s.translation())).orElse(""));
        row(
                "world x y z w",
                numbers(CalibrationJson.quaternion(world), 6)
                        + sigmas.map(s -> angleSigma(s.rotation())).orElse(""));
    }

    private void addResiduals(List<ResidualStatistics> kinds, String whose) {
        for (ResidualStatistics kind : kinds) {
            row(
                    "residual RMS",
                    "%s %s %s  (median %s, max %s)%s"
                            .formatted(
                                    kind.name(),
                                    Text.significant(kind.rms(), 3),
                                    kind.unit(),
                                    Text.significant(kind.median(), 3),
                                    Text.significant(kind.max(), 3),
                                    whose));
        }
    }

    private void addImu(CalibratedRig.Imu shown) {
        ImuEstimate imu = shown.estimate();
        String whose = result.imus().size() == 1 && (rig.sensors().size() == 1 || !imu.isReference())
                ? ""
                : ", of " + shown.log().name();
        addResiduals(ResidualStatistics.ofImu(shown), whose);
        row("gyro bias", numbers(imu.gyroBias().toArray(), 5) + " rad/s" + whose);
        addScale("gyro scale", imu.gyroScale(), whose);
        if (!imu.hasAccelerometer()) return;
        row("accel bias", numbers(imu.accelBias().toArray(), 3) + " m/s^2" + whose);
        addScale("accel scale", imu.accelScale(), whose);
    }

    private void addScale(String label, Vector3 scale, String whose) {
        if (!scale.equals(ONES)) row(label, numbers(scale.toArray(), 4) + " true per logged" + whose);
    }

    private void row(String label, String value) {
        rows.add("%s %-14s%s".formatted(sensor.isTrusted() ? " " : "?", label, value));
    }

    private String length(Vector3 vector) {
        return numbers(vector.toArray(), 4) + " " + unit.name();
    }

    private String lengthSigma(Vector3 sigmas) {
        return unit.isMetre() ? sigma("mm", 1000, sigmas.toArray()) : sigma(unit.name(), 1, sigmas.toArray());
    }

    private String angleSigma(Vector3 sigmas) {
        return sigma("deg", DEGREES, sigmas.toArray());
    }

    /** Empty where the model or the offset may be wrong, since a sigma would then understate the error. */
    private String sigma(String unitName, double perUnit, double... sigmas) {
        if (!sensor.isTrusted() && result.status() != Calibration.Status.NOT_CONVERGED) return "";
        return Arrays.stream(sigmas)
                .mapToObj(sigma -> Text.significant(sigma * perUnit, 2))
                .collect(Collectors.joining(" ", "  (sigma ", " " + unitName + ")"));
    }

    private static String numbers(double[] values, int decimals) {
        return Arrays.stream(values).mapToObj(v -> Text.fixed(v, decimals)).collect(Collectors.joining(" "));
    }
}
