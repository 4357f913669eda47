package org.sgal.io.internal.log.export;

import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.sgal.io.LogCode;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.log.columns.ColumnName;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.PartialColumns;
import org.sgal.io.internal.log.columns.StampColumn;

/** PlotJuggler's export of ROS topics: a column for each field of each topic, empty in the rows of other topics. */
final class PlotJugglerCsv implements ExportReader.Format {
    private static final Pattern START = Pattern.compile("__time" + ExportReader.DELIMITER + "/");
    private static final String STAMP = "/header/stamp";

    /** What follows a topic's name, for messages with no header. */
    private static final Pattern FIELD = Pattern.compile("(/pose|/transform){0,2}/[^/]+/[xyzw]$|/[^/]*$");

    @Override
    public boolean recognizes(List<String> lines) {
        return START.matcher(lines.get(0)).lookingAt();
    }

    @Override
    public SensorLog read(ExportReader export) throws IOException {
        List<String> names = export.nextCells();
        Columns columns = export.choose(topics(names));
        if (!columns.has(ColumnType.TIME)) {
            export.warnings.add(
                    LogCode.RECEIVE_TIMES,
                    "the topic has no header stamps here, so __time was taken, which may be when it was received");
            columns.put(ColumnType.TIME, 0, "");
        }
        ExportReader.Track track = export.track(columns, names.size());
        StampColumn stamp = new StampColumn(columns, TimeUnit.SECONDS, export.warnings);
        while (export.next()) {
            if (!track.isBlank()) track.add(stamp.read(export.row));
        }
        return track.finish();
    }

    private static Map<String, Columns> topics(List<String> names) {
        List<String> stamped = names.stream()
                .filter(name -> name.contains(STAMP))
                .map(name -> name.substring(0, name.indexOf(STAMP)))
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
        Map<String, Columns> named = new LinkedHashMap<>();
        for (int cell = 1; cell < names.size(); cell++) {
            String name = names.get(cell);
            String topic = stamped.stream()
                    .filter(known -> name.startsWith(known + "/"))
                    .findFirst()
                    .orElseGet(() -> FIELD.matcher(name).replaceFirst(""));
            // Square brackets hold an index here, and not a unit.
            ColumnName field = ColumnName.of(name.substring(topic.length()).replaceAll("[\\[\\]]", "/"));
            ColumnType type = field.type();
            Columns columns = named.computeIfAbsent(topic, any -> new Columns());
            if (type != null && !columns.has(type)) columns.put(type, cell, field.unit());
        }
        Map<String, Columns> topics = new LinkedHashMap<>();
        named.forEach((topic, columns) -> {
            Columns usable = PartialColumns.of(columns);
            if (usable != null) topics.put(topic, usable);
        });
        return topics;
    }
}
