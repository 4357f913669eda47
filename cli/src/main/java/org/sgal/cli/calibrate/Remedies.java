package org.sgal.cli.calibrate;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the logs' names into the flags that a warning advises, so that they can be pasted and reach no other log. */
final class Remedies {
    private static final Pattern BY_ROLE =
            Pattern.compile("(--[a-z-]+ )(sensor|reference)(=\\S+?|(?<=--gyro-only \\w{6,9}))(?=[;)]?(?: |$))");
    private static final Pattern FOR_ALL_SENSORS =
            Pattern.compile("(?<=add )(--quaternion |--offset )([\\w.-]+)(?![\\w.=-])");
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./:=,@+-]+");

    private Remedies() {}

    /** @param several whether the run has other sensors */
    static String naming(String warning, Path reference, Path sensor, boolean several) {
        String byRole = several ? FOR_ALL_SENSORS.matcher(warning).replaceAll("$1sensor=$2") : warning;
        return BY_ROLE.matcher(byRole)
                .replaceAll(flag -> Matcher.quoteReplacement(
                        flag.group(1) + quoted((flag.group(2).equals("sensor") ? sensor : reference) + flag.group(3))));
    }

    /** As a POSIX shell takes it for one word. */
    private static String quoted(String word) {
        return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
