package org.sgal.io.internal.log.export;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.log.AngleConvention;
import org.sgal.io.internal.log.columns.ColumnName;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.StampColumn;
import org.sgal.io.internal.log.columns.Units;

/**
 * OptiTrack Motive's export. A row of settings comes first. The rows below give each column its type, its body's name,
 * perhaps an id and a parent, its quantity and its axis.
 */
final class MotiveCsv implements ExportReader.Format {
    private static final Pattern START = Pattern.compile("(?i)Format Version" + ExportReader.DELIMITER);
    private static final List<String> EULER_ORDERS = List.of("XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX");
    private static final int FEWEST_HEADER_ROWS = 4, MOST_HEADER_ROWS = 10;

    @Override
    public boolean recognizes(List<String> lines) {
        return START.matcher(lines.get(0)).lookingAt();
    }

    @Override
    public SensorLog read(ExportReader export) throws IOException {
        List<String> settings = export.nextCells();
        List<List<String>> header = new ArrayList<>();
        do {
            header.add(export.nextCells());
        } while (!export.row.isWord(0, "FRAME") && header.size() < MOST_HEADER_ROWS);
        List<String> axes = header.get(header.size() - 1);
        int time =
                axes.stream().map(name -> ColumnName.of(name).type()).toList().indexOf(ColumnType.TIME);
        if (header.size() < FEWEST_HEADER_ROWS || !export.row.isWord(0, "FRAME") || time < 0) {
            throw export.error("Motive's header lacks a row of types, names, quantities or axes", "export it again");
        }
        Columns columns = export.choose(bodies(export, settings, header)).put(ColumnType.TIME, time, "");
        if (setting(settings, "Coordinate Space").equalsIgnoreCase("Local")) {
            export.warnings.add(
                    LogCode.RELATIVE_POSES,
                    "the coordinate space is Local, so a bone's poses are in its parent's axes");
        }
        ExportReader.Track track =
                export.track(columns, header.stream().mapToInt(List::size).max().orElseThrow());
        StampColumn stamp = new StampColumn(columns, TimeUnit.SECONDS, export.warnings);
        while (export.next()) track.add(stamp.read(export.row));
        return track.finish();
    }

    private static Map<String, Columns> bodies(ExportReader export, List<String> settings, List<List<String>> header)
            throws InputException {
        String rotation = setting(settings, "Rotation Type").toUpperCase(Locale.ROOT);
        String length = Units.respell(setting(settings, "Length Units"));
        if (length.isEmpty()) throw export.error("Motive's first row gives no Length Units", "export it again");
        boolean euler = EULER_ORDERS.contains(rotation);
        List<String> quantities = header.get(header.size() - 2), axes = header.get(header.size() - 1);
        Map<String, Columns> bodies = new LinkedHashMap<>();
        for (int cell = 0; cell < axes.size(); cell++) {
            String axis = axes.get(cell).toUpperCase(Locale.ROOT), name = ExportReader.at(header.get(1), cell);
            boolean turns = ExportReader.at(quantities, cell).equalsIgnoreCase("Rotation");
            boolean moves = ExportReader.at(quantities, cell).equalsIgnoreCase("Position");
            if (!(turns || moves) || !axis.matches(turns && !euler ? "[XYZW]" : "[XYZ]")) continue;
            if (turns && !euler && !rotation.equals("QUATERNION")) {
                throw export.error(
                        "the Rotation Type " + Messages.quote(rotation) + " is not known", "export it with Quaternion");
            }
            ColumnType type = ColumnType.valueOf((moves ? "" : euler ? "R" : "Q") + axis);
            // A marker comes twice under one name: where its body's model puts it, and where it was seen.
            if (bodies.containsKey(name) && bodies.get(name).has(type)) {
                name += " (" + ExportReader.at(header.get(0), cell) + ")";
            }
            bodies.computeIfAbsent(name, any -> new Columns()).put(type, cell, moves ? length : euler ? "deg" : "");
        }
        for (Columns body : bodies.values()) {
            Kind kind = euler ? Kind.XYZ_ANGLES : Kind.QUATERNION;
            boolean turns = body.hasAny(kind.rest);
            if (!body.has(kind.start()) || (turns && !body.has(kind))) {
                throw export.error("Motive's header lacks an axis of a position or a rotation", "export it again");
            }
            if (turns && euler) body.asAngles(new AngleConvention(rotation));
            else body.as(turns ? kind : Kind.POSITION);
        }
        return bodies;
    }

    private static String setting(List<String> settings, String key) {
        for (int k = 0; k < settings.size(); k++) {
            if (settings.get(k).equalsIgnoreCase(key)) return ExportReader.at(settings, k + 1);
        }
        return "";
    }
}
