package org.sgal.io.internal.log;

import org.sgal.graph.Setting;

/** The options that messages about text logs advise. */
public final class LogSettings {
    public static final Setting COLUMNS = Setting.of("LogOptions.withColumns");
    public static final Setting TIME_UNIT = Setting.of("LogOptions.withTimeUnit");
    public static final Setting READING = Setting.of("LogOptions.withReading");
    public static final Setting TIMES = Setting.of("LogOptions.withTimes");
    public static final Setting BODY = Setting.of("LogOptions.withBody");

    private LogSettings() {}
}
