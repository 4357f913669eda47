package org.sgal.cli.calibrate;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.WeakDirection;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Text;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/** One sensor's result, for people and as JSON. */
public record CalibrationOutput(Path reference, Path sensor, Calibration result, boolean scaled) {
    private static final double DEGREES = 180 / Math.PI;

    /** Without an estimate, every number is null. */
    public Json json(List<String> warnings) {
        boolean known = result.hasEstimate();
        Json json = new Json()
                .put("sensor", sensor)
                .put("reference", reference)
                .put("status", Text.jsonName(result.status()))
                .put("time_offset", known ? result.timeOffset() : null)
                .put("time_offset_sigma", known ? result.timeOffsetSigma() : null)
                .put("translation", known ? result.mounting().position() : null)
                .put("translation_sigma", known ? result.translationSigma() : null)
                .put("quaternion_xyzw", known ? quaternion() : null)
                .put("rotation_sigma", known ? result.rotationSigma() : null);
        if (scaled) {
            json.put("scale", known ? result.scale() : null).put("scale_sigma", result.scaleSigma());
        }
        result.imu().ifPresent(imu -> json.put("gyro_bias", imu.gyroBias())
                .put("accel_bias", imu.accelBias())
                .put("gravity", imu.gravity())
                .put(
                        "imu_noise",
                        new Json()
                                .put("gyroscope_noise_density", imu.noise().gyroscopeDensity())
                                .put("accelerometer_noise_density", imu.noise().accelerometerDensity())
                                .put("gyroscope_random_walk", imu.noise().gyroscopeRandomWalk())
                                .put("accelerometer_random_walk", imu.noise().accelerometerRandomWalk())));
        return json.put(
                        "chi2",
                        known ? result.graph().graph().chi2(result.graph().values()) : null)
                .put("rival_offsets", result.rivalOffsets())
                .put("warnings", warnings)
                .put(
                        "unobservable",
                        result.unobservable().stream().map(this::json).toList());
    }

    /** Several lines, which state the signs as equations. */
    public String text() {
        String status = Text.words(result.status());
        StringBuilder text = new StringBuilder(sensor + " against " + reference + ": " + status);
        if (!result.hasEstimate()) {
            return text.append(", so there is no estimate").toString();
        }
        text.append(result.status() == Calibration.Status.CONVERGED ? "" : "; do not trust these values");
        double offset = result.timeOffset();
        row(
                text,
                "time offset",
                "t_reference = t_sensor " + (offset < 0 ? "- " : "+ ") + Text.fixed(Math.abs(offset), 6) + " s"
                        + sigma("ms", 1000, result.timeOffsetSigma()));
        row(text, "mounting", "p_reference = R p_sensor + translation");
        row(
                text,
                "translation",
                numbers(result.mounting().position(), 4) + " m"
                        + sigma("mm", 1000, result.translationSigma().toArray()));
        row(
                text,
                "R as x y z w",
                numbers(quaternion(), 6)
                        + sigma("deg", DEGREES, result.rotationSigma().toArray()));
        if (scaled) {
            row(
                    text,
                    "scale",
                    Text.significant(result.scale(), 6) + " m per unit" + sigma("m", 1, result.scaleSigma()));
        }
        result.imu().ifPresent(imu -> {
            row(text, "gyro bias", numbers(imu.gyroBias(), 5) + " rad/s");
            row(text, "accel bias", numbers(imu.accelBias(), 3) + " m/s^2");
            row(text, "gravity", numbers(imu.gravity(), 3) + " m/s^2 in the trajectory's world");
        });
        return text.toString();
    }

    private Json json(WeakDirection weak) {
        return new Json()
                .put("variable", weak.part() == Part.VALUE ? "scale" : "mounting")
                .put("part", Text.jsonName(weak.part()))
                .put("direction", weak.direction())
                .put("hidden", weak.hidden())
                .put("remedy", weak.remedy());
    }

    /** Of the two that mean the same rotation, the one whose w is not negative. */
    private double[] quaternion() {
        double[] q = result.mounting().rotation().quaternion();
        return Arrays.stream(q).map(value -> q[3] < 0 ? -value : value).toArray();
    }

    private static void row(StringBuilder text, String label, String value) {
        text.append("\n  ")
                .append(label)
                .append(" ".repeat(14 - label.length()))
                .append(value);
    }

    private static String numbers(Vector3 vector, int decimals) {
        return numbers(vector.toArray(), decimals);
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
