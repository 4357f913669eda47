package org.sgal.cli.calibrate.result;

import java.util.Arrays;
import java.util.Optional;
import org.sgal.calibration.Calibration;
import org.sgal.calibration.ClockEstimate;
import org.sgal.calibration.ImuEstimate;
import org.sgal.calibration.PoseSigmas;
import org.sgal.calibration.ResidualRms;
import org.sgal.calibration.WeakDirection;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Text;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;
import org.sgal.solvers.Unobservable.Part;

/** One sensor's result as a line of JSON. Without an estimate, every number is null. */
public final class CalibrationJson {
    private CalibrationJson() {}

    public static Json of(CalibratedRig rig, CalibratedRig.Sensor sensor) {
        Calibration result = sensor.result();
        ClockEstimate clock = result.clock();
        boolean known = result.hasEstimate();
        Json json = new Json()
                .put("sensor", sensor.log().path())
                .put("reference", rig.reference().path())
                .put("status", Text.jsonName(result.status()))
                .put("time_offset", known ? result.timeOffset() : null)
                .put("time_offset_sigma", known ? result.timeOffsetSigma() : null)
                .put("time_offset_at", known ? clock.offsetAt() : null)
                .put("clock_drift", known ? clock.drift() : null)
                .put("clock_drift_sigma", known ? clock.driftSigma() : null)
                .put(
                        "clock_steps",
                        clock.steps().stream()
                                .map(step -> new Json().put("at", step.at()).put("size", step.size()))
                                .toList())
                .put("translation", known ? result.mounting().position() : null)
                .put("translation_sigma", known ? result.translationSigma() : null)
                .put("quaternion_xyzw", known ? quaternion(result.mounting()) : null)
                .put("rotation_sigma", known ? result.rotationSigma() : null)
                .put("translation_axes", known ? Text.jsonName(sensor.axes()) : null)
                .put("matrix", known ? matrix(result.mounting()) : null)
                .put("residual_rms", known ? of(result.residualRms()) : null);
        if (sensor.showsScale()) {
            json.put("scale", known ? result.scale() : null).put("scale_sigma", known ? result.scaleSigma() : null);
        }
        result.world().ifPresent(world -> json.put("world", world(world, result.worldSigmas())));
        result.imu().ifPresent(imu -> putImu(json, imu));
        result.imus().stream().skip(1).forEach(imu -> json.put("reference_imu", putImu(new Json(), imu)));
        return json.put("chi2", known ? result.chi2() : null)
                .put("rival_offsets", result.rivalOffsets())
                .put("causes", result.causes().stream().map(Text::jsonName).toList())
                .putFindings(rig.findings(sensor))
                .put(
                        "unobservable",
                        result.unobservable().stream().map(CalibrationJson::of).toList());
    }

    /** Of the two that mean the same rotation, the one whose w is not negative. */
    static double[] quaternion(SGal3 pose) {
        double[] q = pose.rotation().quaternion();
        return Arrays.stream(q).map(value -> q[3] < 0 ? -value : value).toArray();
    }

    /** The rows of the homogeneous 4×4 matrix. */
    static double[][] matrix(SGal3 pose) {
        double[][] rows = {{}, {}, {}, {0, 0, 0, 1}};
        for (int k = 0; k < 3; k++) {
            Vector3 row = pose.rotation().row(k);
            rows[k] = new double[] {row.x(), row.y(), row.z(), pose.position().get(k)};
        }
        return rows;
    }

    private static Json world(SGal3 world, Optional<PoseSigmas> sigmas) {
        return new Json()
                .put("translation", world.position())
                .put("translation_sigma", sigmas.map(PoseSigmas::translation).orElse(null))
                .put("quaternion_xyzw", quaternion(world))
                .put("rotation_sigma", sigmas.map(PoseSigmas::rotation).orElse(null))
                .put("matrix", matrix(world));
    }

    private static Json of(ResidualRms rms) {
        return new Json()
                .put("translation", rms.translation())
                .put("rotation", rms.rotation())
                .put("angular_rate", rms.angularRate())
                .put("acceleration", rms.acceleration());
    }

    private static Json putImu(Json json, ImuEstimate imu) {
        boolean accelerometer = imu.hasAccelerometer();
        Json noise = new Json()
                .put("gyroscope_noise_density", imu.noise().gyroscopeDensity())
                .put("accelerometer_noise_density", accelerometer ? imu.noise().accelerometerDensity() : null)
                .put("gyroscope_random_walk", imu.noise().gyroscopeRandomWalk())
                .put("accelerometer_random_walk", accelerometer ? imu.noise().accelerometerRandomWalk() : null);
        return json.put("gyro_bias", imu.gyroBias())
                .put("gyro_scale", imu.gyroScale())
                .put("accel_bias", accelerometer ? imu.accelBias() : null)
                .put("accel_scale", accelerometer ? imu.accelScale() : null)
                .put("gravity", accelerometer ? imu.gravity() : null)
                .put("imu_noise", noise);
    }

    private static Json of(WeakDirection weak) {
        return new Json()
                .put("variable", weak.part() == Part.VALUE ? "scale" : "mounting")
                .put("part", Text.jsonName(weak.part()))
                .put("direction", weak.direction())
                .put("hidden", weak.hidden())
                .put("remedy", weak.remedy());
    }
}
