package org.sgal.cli.calibrate.result;

import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Text;
import org.sgal.graph.Finding;
import org.sgal.graph.Setting;

/**
 * Words the options that a finding advises for one log as flags with that log's name, so that they can be pasted and
 * reach no other log.
 *
 * @param several whether the run has other sensors
 */
record Remedies(Path reference, Path sensor, boolean several) {
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./:=,@+-]+");

    /** A copy whose message has flags, and whose subject is the log's name. */
    Finding worded(Finding finding) {
        Finding worded = Finding.of(finding.code(), several ? sensor + ": " : "", finding.message(this::flag))
                .about(finding.subject().equals("reference") ? reference : sensor);
        for (Map.Entry<String, Number> number : finding.numbers().entrySet()) {
            worded = worded.with(number.getKey(), number.getValue());
        }
        return worded;
    }

    private String flag(Setting setting) {
        if (setting.subject().isEmpty()) return Flags.of(setting);
        boolean ofReference = setting.subject().equals("reference");
        Path log = ofReference ? reference : sensor;
        String value = setting.value()
                .map(any -> any instanceof Enum<?> constant ? Text.spelling(constant) : any.toString())
                .orElse("");
        return switch (setting.method()) {
            case "GyroscopeLog.of" -> "--gyro-only " + quoted(log.toString());
            case "SensorLog.negate" -> "--negate " + quoted(log + "=" + value);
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
