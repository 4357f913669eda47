package org.sgal.cli.calibrate.result;

import java.util.Map;
import java.util.regex.Pattern;
import org.sgal.cli.calibrate.result.CalibratedRig.Log;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Text;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;

/**
 * Words the options that a finding advises for one log as flags with that log's name, so that they can be pasted and
 * apply to no other log.
 *
 * @param several whether the run has other sensors
 */
record Remedies(Log reference, Log sensor, boolean several) {
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./:=,@+-]+");

    /** A copy whose message has flags, and whose subject is the log's path. */
    Finding worded(Finding finding) {
        return reworded(finding, (several ? sensor.name() + ": " : "") + finding.message(this::flag))
                .about((finding.subject().equals("reference") ? reference : sensor).path());
    }

    /** A copy with another message. */
    static Finding reworded(Finding finding, String message) {
        Finding copy = Finding.of(finding.code(), message).about(finding.subject());
        for (Map.Entry<String, Number> number : finding.numbers().entrySet()) {
            copy = copy.with(number.getKey(), number.getValue());
        }
        return copy;
    }

    private String flag(Setting setting) {
        if (setting.subject().isEmpty()) return Flags.of(setting);
        boolean ofReference = setting.subject().equals("reference");
        String log = (ofReference ? reference : sensor).name();
        String value = setting.value()
                .map(any -> any instanceof Enum<?> constant ? Text.spelling(constant) : any.toString())
                .orElse("");
        return switch (setting.method()) {
            case "GyroscopeLog.of" -> "--gyro-only " + quoted(log);
            case "SensorLog.negate" -> "--negate " + quoted(log + "=" + value);
            case "LogOptions.withAngles" -> "--angles " + quoted(log + "=" + value);
            case String method
            when ofReference && method.equals("LogOptions.withReading") -> "--reference-quaternion " + value;
            default -> Flags.of(setting.to(several || ofReference ? quoted(log + "=" + value) : value));
        };
    }

    /** As a POSIX shell takes it for one word. */
    private static String quoted(String word) {
        return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
