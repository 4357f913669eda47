package org.sgal.io.internal.log.export;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.log.AngleConvention;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Stamps;

/**
 * The export of Vicon's Tracker and Nexus. Each section has a title, a frame rate, and rows of names, axes and units.
 * The first section with objects, segments or markers is read.
 */
final class ViconCsv implements ExportReader.Format {
    private static final String TRACKED = "Objects|Segments|Trajectories";
    private static final Pattern TRACKED_TITLE = Pattern.compile("(?i)" + TRACKED);
    private static final Pattern TITLE =
            Pattern.compile("(?i)(" + TRACKED + "|Devices|Joints|Model Outputs|Events|Gait Cycle Parameters)[,; \t]*");
    private static final Pattern RATE_OR_NAMES = Pattern.compile("(?i)[\\d.,; \t]+|Subject.*");

    /** Such as "Global Angle (Quaternion) drone:drone". Tracker names an object twice. */
    private static final Pattern NAME = Pattern.compile("(?is)(?:Global Angle *(?:\\(([^)]*)\\))? *)?(.*)");

    private static final Pattern EULER = Pattern.compile("EULER *(XYZ|XZY|YXZ|YZX|ZXY|ZYX)");

    @Override
    public boolean recognizes(List<String> lines) {
        return lines.size() > 1
                && TITLE.matcher(lines.get(0)).matches()
                && RATE_OR_NAMES.matcher(lines.get(1)).matches();
    }

    @Override
    public SensorLog read(ExportReader export) throws IOException {
        Row row = export.row;
        do {
            if (!export.next()) {
                throw export.error("has no section of Objects, Segments or Trajectories", "export one of these");
            }
        } while (!isTitle(export) || !TRACKED_TITLE.matcher(row.text(0)).matches());
        double rate = export.nextCells().size() == 1 ? row.number(0) : 0;
        if (!(rate > 0)) throw row.error("the line below the title is no frame rate", "write the rate in Hz");
        List<String> names = export.nextCells(), axes = export.nextCells();
        if (!row.isWord(0, "FRAME")) throw row.error("the row does not start with Frame", "export it again");
        Columns columns = export.choose(bodies(export, names, axes, export.nextCells()));
        ExportReader.Track track = export.track(columns.put(ColumnType.TIME, 0, ""), axes.size());
        while (export.next()) {
            if (isTitle(export)) {
                export.warnings.add(
                        LogCode.OTHER_BODIES, "left out the sections from " + Messages.quote(row.text(0)) + " on");
                break;
            }
            // Vicon counts frames from 1.
            double seconds = (row.id(0) - 1.0) / rate;
            if (Math.abs(seconds) > Stamps.LATEST_SECONDS) {
                throw row.cellError(0, "is more than 146 years from zero", "correct it or the frame rate");
            }
            track.add(Math.round(seconds * Stamps.NANOS_PER_SECOND));
        }
        return track.finish();
    }

    private static boolean isTitle(ExportReader export) {
        return export.row.count() == 1 && TITLE.matcher(export.row.text(0)).matches();
    }

    /** A name stands above the first of its columns. */
    private static Map<String, Columns> bodies(
            ExportReader export, List<String> names, List<String> axes, List<String> units) throws InputException {
        Map<String, Columns> bodies = new LinkedHashMap<>();
        for (int first = 0, end; first < Math.min(names.size(), axes.size()); first = end) {
            end = first + 1;
            while (end < axes.size() && ExportReader.at(names, end).isEmpty()) end++;
            Matcher title = NAME.matcher(names.get(first));
            if (names.get(first).isEmpty() || !title.matches()) continue;
            boolean quaternion = axes.subList(first, end).stream().anyMatch("RW"::equalsIgnoreCase);
            Columns body = new Columns();
            for (int cell = first; cell < end; cell++) {
                String axis = axes.get(cell).toUpperCase(Locale.ROOT),
                        unit = Units.respell(ExportReader.at(units, cell));
                if (quaternion && axis.matches("R[XYZW]")) {
                    body.put(ColumnType.valueOf(axis.replace('R', 'Q')), cell, "");
                } else if (axis.matches("[TR]?[XYZ]")) {
                    if (unit.isEmpty())
                        throw export.row.error("field " + (cell + 1) + " gives no unit", "export it again");
                    body.put(ColumnType.valueOf(axis.replace("T", "")), cell, unit);
                }
            }
            String form = title.group(1) == null ? "" : title.group(1).toUpperCase(Locale.ROOT);
            if (body.has(Kind.POSITION.start())) bodies.putIfAbsent(once(title.group(2)), withKind(export, body, form));
        }
        return bodies;
    }

    /** Three angles are a rotation vector, which Vicon calls helical, unless the name says Euler. */
    private static Columns withKind(ExportReader export, Columns body, String form) throws InputException {
        if (body.has(Kind.QUATERNION)) return body;
        Matcher euler = EULER.matcher(form);
        if (body.has(Kind.XYZ_ANGLES) && euler.matches()) return body.asAngles(new AngleConvention(euler.group(1)));
        if (body.has(Kind.XYZ_ANGLES) && form.matches("(HELICAL)?"))
            return body.asAngles(AngleConvention.ROTATION_VECTOR);
        if (form.isEmpty() && !body.hasAny(Kind.QUATERNION.rest) && !body.hasAny(Kind.XYZ_ANGLES.rest)) {
            return body.as(Kind.POSITION);
        }
        throw export.error(
                "a rotation is incomplete or of an unknown form", "export it as Helical, Quaternion or Euler XYZ");
    }

    private static String once(String name) {
        String half = name.substring(0, name.length() / 2);
        return name.equals(half + ":" + half) ? half : name;
    }
}
