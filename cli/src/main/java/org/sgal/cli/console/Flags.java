package org.sgal.cli.console;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;

/** Words the libraries' findings for the command line: each option that they advise becomes its flag. */
public final class Flags {
    /** The flag of each method that a {@link Setting} may name. */
    public static final Map<String, String> BY_METHOD = Map.ofEntries(
            entry("LogOptions.withReading", "--quaternion"),
            entry("LogOptions.withAngles", "--angles"),
            entry("LogOptions.withTimeUnit", "--time-unit"),
            entry("LogOptions.withTimes", "--times"),
            entry("LogOptions.withColumns", "--columns"),
            entry("LogOptions.withBody", "--body"),
            entry("Trajectory.of", "--body"),
            entry("GraphOptions.withInformation", "--information"),
            entry("GraphOptions.withToroOrder", "--toro-order"),
            entry("GraphOptions.withSkipUnknownTags", "--skip-unknown-tags"),
            entry("GraphOptions.withPlanarOrder", "--planar-order"),
            entry("GraphOptions.withPlanarMatrix", "--planar-matrix"),
            entry("GraphOptions.withRenumber", "--renumber"),
            entry("Recording.topics", "'sgal topics'"),
            entry("RecordingOptions.withReceiveTimes", "--receive-times"),
            entry("RecordingOptions.withAccelerationsInG", "--accelerations-in-g"),
            entry("SolverOptions.withMaxIterations", "--max-iterations"),
            entry("SolverOptions.withInitialization", "--init"),
            entry("SolverOptions.withOutlierRejection", "--reject-outliers"),
            entry("SmootherOptions.withLag", "--lag"),
            entry("SmootherOptions.withWindow", "--window"),
            entry("Calibrator.withScale", "--scale"),
            entry("Calibrator.withOffset", "--offset"),
            entry("Calibrator.withMaxOffset", "--max-offset"),
            entry("Calibrator.withImuNoise", "--imu-noise"));

    private Flags() {}

    public static String message(Finding finding) {
        return finding.message(Flags::of);
    }

    /** The message of an exception, with flags for the options that it advises. */
    public static String message(Throwable thrown) {
        return thrown instanceof Finding.Source source
                ? message(source.finding())
                : String.valueOf(thrown.getMessage());
    }

    public static List<String> messages(List<Finding> findings) {
        return findings.stream().map(Flags::message).toList();
    }

    /** The flag with its value, or the Java call of an option that has no flag. */
    public static String of(Setting setting) {
        String flag = BY_METHOD.get(setting.method());
        if (flag == null) {
            return setting.toString();
        }
        return switch (setting.value().orElse(true)) {
            case Boolean _ -> flag;
            case Enum<?> constant -> flag + " " + Text.spelling(constant);
            case Object value -> flag + " " + value;
        };
    }
}
