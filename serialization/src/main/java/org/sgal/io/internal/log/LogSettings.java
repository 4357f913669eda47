package org.sgal.io.internal.log;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.sgal.graph.Setting;
import org.sgal.io.InputException;
import org.sgal.io.LogOptions;
import org.sgal.io.internal.Messages;

/** The options that messages about text logs advise. */
public final class LogSettings {
    public static final Setting COLUMNS = Setting.of("LogOptions.withColumns");
    public static final Setting TIME_UNIT = Setting.of("LogOptions.withTimeUnit");
    public static final Setting READING = Setting.of("LogOptions.withReading");
    public static final Setting ANGLES = Setting.of("LogOptions.withAngles");
    public static final Setting TIMES = Setting.of("LogOptions.withTimes");
    public static final Setting BODY = Setting.of("LogOptions.withBody");

    private static final int MAX_NAMES_LISTED = 12;
    private static final int MAX_NAME_LENGTH = 60;

    private LogSettings() {}

    /** The error for a file in which the user's choice, or the lack of one, selects no single body. */
    public static InputException chooseBody(String file, LogOptions options, Collection<String> names) {
        String list = names.stream()
                .limit(MAX_NAMES_LISTED)
                .map(name -> "'" + Messages.printable(name, MAX_NAME_LENGTH) + "'")
                .collect(Collectors.joining(", "));
        String more = names.size() > MAX_NAMES_LISTED ? " and " + (names.size() - MAX_NAMES_LISTED) + " more" : "";
        return InputException.of(
                file,
                0,
                options.body()
                        .map(name -> "has no body " + Messages.quote(name))
                        .orElse("holds several bodies"),
                List.of("choose with ", BODY, " from " + list + more));
    }
}
