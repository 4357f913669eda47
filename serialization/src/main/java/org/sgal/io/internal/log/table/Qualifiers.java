package org.sgal.io.internal.log.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.FixQuality;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.columns.ColumnName;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.log.gnss.NmeaReader;
import org.sgal.io.internal.text.Row;

/**
 * The columns of a table that change the meaning of others: hemispheres, geoid separations, units, marks of validity, status codes, and
 * the names of frames or bodies.
 */
final class Qualifiers {
    private static final String SUBJECT =
            "((is|has|data|sample|pos|position|orientation|rot|imu|gps|gnss|fix|track|tracking|tracker|marker|nav|solution)_)*";
    private static final Pattern VALID =
            Pattern.compile(SUBJECT + "(valid|validity|ok|tracked|tracking|visible|detected|found|fix)(_flag)?");
    private static final Pattern INVALID = Pattern.compile(SUBJECT + "(invalid|lost|occluded|missing)(_flag)?");
    private static final Pattern GGA_QUALITY = Pattern.compile("(gps|gnss|fix|gga)_qual(ity)?(_indicator)?");
    private static final Pattern FIX_TYPE = Pattern.compile(SUBJECT + "fix_?type");
    private static final Pattern STATUS = Pattern.compile(SUBJECT + "(status|(?<=_)(state|mode))");

    /** These may be about something other than the sample, such as a heading or a flight mode. */
    private static final Pattern OTHER_STATUS = Pattern.compile("state|\\w+_(status|valid)");

    private static final Pattern FALSE = Pattern.compile("(?i)0([.,]0*)?|false|no|f|n");
    private static final Pattern TRUE = Pattern.compile("(?i)1([.,]0*)?|true|yes|t|y");
    private static final Pattern FAILURE = Pattern.compile(
            "(?i)v|void|false|none|bad|error|fail(ed|ure)?|(.*[ _])?(invalid|lost|missing|occluded|untracked)|not?[ _-]?(fix|valid|tracked|tracking|solution|initialized)");
    private static final Pattern FRAME =
            Pattern.compile("((child|parent|reference|ref|coordinate|source|target)_)?frame(_id|_name)?");
    private static final Pattern BODY = Pattern.compile(
            "(rigid_)?(body|object|robot|vehicle|sensor|device|tracker|marker|tag|imu)(_id|_name)?|topic|name|id");
    private static final Pattern GEOID =
            Pattern.compile("geo(id|idal)?_?(sep|separation|height|undulation)(_m)?|undulation");
    private static final Pattern UNIT = Pattern.compile("(.*?)_?units?");
    private static final Pattern HEMISPHERE = Pattern.compile(".*(hemi|hemisphere|dir|direction|ref)|n_?s|e_?w");

    /** A column, with its name as written and in normal form. */
    private record Column(int cell, String title, String name) {
        String text(Row row) {
            return cell < row.count() ? row.text(cell) : "";
        }

        boolean isNamed(Pattern pattern) {
            return pattern.matcher(name).matches();
        }
    }

    private final LogTable table;
    private final Columns columns;
    private final Warnings warnings;
    private final Map<Column, Predicate<String>> invalidIf = new LinkedHashMap<>();
    private final Map<Column, String> units = new LinkedHashMap<>();
    private final List<Column> labels = new ArrayList<>();

    /** The status columns whose codes are not known, each with its first value. */
    private final Map<Column, Optional<String>> unknownStatus = new LinkedHashMap<>();

    private @Nullable Column northSouth;
    private @Nullable Column eastWest;
    private @Nullable Column quality;
    private @Nullable Column geoid;

    /** Looks among the cells that are not read, and gives the columns the units that it finds. */
    Qualifiers(LogTable table, List<ColumnName> names, Columns columns, Warnings warnings) throws InputException {
        this.table = table;
        this.columns = columns;
        this.warnings = warnings;
        List<Column> unread = new ArrayList<>();
        for (int cell = 0; cell < Math.min(Math.max(table.width(), names.size()), Limits.COLUMNS); cell++) {
            ColumnName name = cell < names.size() ? names.get(cell) : ColumnName.of("");
            if (!columns.isRead(cell) && name.type() != ColumnType.VELOCITY_VALID)
                unread.add(new Column(cell, name.text(), name.normalized()));
        }
        if (columns.isGeodetic()) {
            northSouth = hemisphere(unread, ColumnType.LATITUDE, "(?i)[ns]|north|south");
            eastWest = hemisphere(unread, ColumnType.LONGITUDE, "(?i)[ew]|east|west");
        }
        for (Column column : unread) classify(column);
        if (geoid != null) {
            int height = columns.cell(ColumnType.HEIGHT);
            // An altitude or elevation is above sea level by convention, but a height may be either.
            if (height >= 0
                    && height < names.size()
                    && names.get(height).normalized().matches("(?!.*ellips).*(alt|msl|ele).*")) {
                columns.addQualifier(geoid.cell);
            } else {
                geoid = null;
            }
        }
    }

    /** Found by its letters, beside the coordinate or under a name for a hemisphere. */
    private @Nullable Column hemisphere(List<Column> unread, ColumnType coordinate, String letters) {
        for (Column column : unread) {
            boolean placed = Math.abs(column.cell - columns.cell(coordinate)) == 1
                    || (column.isNamed(HEMISPHERE) && !column.name.matches("(wind|heading|course|travel).*"));
            List<String> texts = sampleOf(column);
            if (placed && !texts.isEmpty() && texts.stream().allMatch(text -> text.matches(letters))) {
                columns.addQualifier(column.cell);
                unread.remove(column);
                return column;
            }
        }
        return null;
    }

    private void classify(Column column) throws InputException {
        boolean geodetic = columns.isGeodetic();
        if (column.isNamed(UNIT)) {
            applyUnit(column);
        } else if (column.isNamed(VALID)) {
            invalidIf.put(
                    column,
                    FALSE.asMatchPredicate().or(FAILURE.asMatchPredicate()).or(text -> text.startsWith("-")));
        } else if (column.isNamed(INVALID)) {
            invalidIf.put(column, TRUE.asMatchPredicate());
        } else if (column.isNamed(GGA_QUALITY)) {
            quality = column;
            invalidIf.put(column, FALSE.asMatchPredicate().or(FAILURE.asMatchPredicate()));
            columns.addQualifier(column.cell);
        } else if (geodetic && column.isNamed(FIX_TYPE)) {
            invalidIf.put(column, FAILURE.asMatchPredicate().or(text -> text.matches("[01]([.,]0*)?")));
        } else if (geodetic && column.isNamed(GEOID)) {
            geoid = column;
        } else if (column.isNamed(STATUS) || (geodetic && column.name.matches("q|quality|mode"))) {
            invalidIf.put(column, FAILURE.asMatchPredicate().or(text -> geodetic && text.startsWith("-")));
            unknownStatus.put(column, Optional.empty());
        } else if (column.isNamed(OTHER_STATUS) && column.cell != columns.cell(ColumnType.FIX_STATUS)) {
            unknownStatus.put(column, Optional.empty());
        } else if (isLabel(column)) {
            labels.add(column);
        }
    }

    /** Numbers under "frame" count images, and values that never repeat name the rows. */
    private boolean isLabel(Column column) {
        if (!column.isNamed(FRAME) && !column.isNamed(BODY)) return false;
        List<String> texts = sampleOf(column);
        if (column.isNamed(FRAME) && texts.stream().anyMatch(text -> text.matches("[-+\\d.,]+|.*\\.\\w{3,4}")))
            return false;
        return Set.copyOf(texts).size() < texts.size();
    }

    /** A name such as alt_unit or gyro_unit says which columns it is for. A bare "unit" is for all that can have it. */
    private void applyUnit(Column column) throws InputException {
        ColumnName subject = ColumnName.of(UNIT.matcher(column.name).replaceFirst("$1"));
        ColumnType start = subject.vectorStart();
        List<ColumnType> vector =
                start == null ? List.of() : start.through(ColumnType.RZ).subList(0, 3);
        boolean general = subject.text().matches("|length|distance|coordinate");
        List<ColumnType> types = Stream.of(ColumnType.values())
                .filter(type -> columns.isRead(columns.cell(type)))
                .filter(type -> general
                        || type == subject.type()
                        || (subject.type() == ColumnType.HEIGHT && type == ColumnType.Z)
                        || vector.contains(type))
                .toList();
        List<String> texts = sampleOf(column);
        if (types.isEmpty() || texts.isEmpty()) return;
        String unit = Units.respell(texts.getFirst());
        List<ColumnType> fitting =
                types.stream().filter(type -> Units.scale(type, unit) > 0).toList();
        if (fitting.isEmpty()) {
            throw InputException.inFile(
                    table.file(),
                    "the unit " + Messages.quote(texts.getFirst()) + " in the column " + Messages.quote(column.title)
                            + " is not known for the " + columns.content(),
                    Units.KNOWN);
        }
        for (ColumnType type : fitting) {
            if (columns.unit(type).isEmpty()) columns.put(type, columns.cell(type), unit);
        }
        units.put(column, unit);
        columns.addQualifier(column.cell);
    }

    private List<String> sampleOf(Column column) {
        return table.sample().stream()
                .map(column::text)
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** The frames and the body that a row names, joined by dots. Empty if the table names none. */
    String label(Row row) {
        return labels.isEmpty()
                ? ""
                : labels.stream().map(column -> column.text(row)).collect(Collectors.joining("."));
    }

    /** The name of a column that marks the row as invalid, or null. */
    @Nullable
    String invalidBy(Row row) {
        for (Map.Entry<Column, Predicate<String>> mark : invalidIf.entrySet()) {
            if (mark.getValue().test(mark.getKey().text(row))) return mark.getKey().title;
        }
        return null;
    }

    /** Applies the hemispheres and the geoid separation to a valid row's values, and checks its units and status codes. */
    void apply(Row row, double[] values) throws InputException {
        if (northSouth != null) values[0] = signed(values[0], northSouth, row, 'N', 'S');
        if (eastWest != null) values[1] = signed(values[1], eastWest, row, 'E', 'W');
        if (geoid != null && !geoid.text(row).isEmpty()) values[2] += row.number(geoid.cell);
        for (Map.Entry<Column, String> unit : units.entrySet()) {
            String text = unit.getKey().text(row);
            if (text.isEmpty() || Units.respell(text).equals(unit.getValue())) continue;
            throw row.cellError(
                    unit.getKey().cell, "is another unit than the first row's", "convert the rows to one unit");
        }
        for (Map.Entry<Column, Optional<String>> status : unknownStatus.entrySet()) {
            String text = status.getKey().text(row);
            if (status.getValue().isEmpty()) status.setValue(Optional.of(text));
            if (status.getValue().orElseThrow().equals(text)) continue;
            warnings.tally(
                    LogCode.UNKNOWN_STATUS,
                    "line " + row.line(),
                    "the column " + Messages.quote(status.getKey().title)
                            + " changes, and its codes are not known, so all"
                            + " rows were read; if 0 marks an invalid row, name it valid");
        }
    }

    private static double signed(double degrees, Column column, Row row, char positive, char negative)
            throws InputException {
        String text = column.text(row).toUpperCase(Locale.ROOT);
        if (text.indexOf(negative) == 0) return -Math.abs(degrees);
        if (text.indexOf(positive) == 0 && degrees >= 0) return degrees;
        throw row.error(
                "field " + (column.cell + 1) + " is no hemisphere of the coordinate " + degrees,
                "write " + positive + " or " + negative + " beside a coordinate without a sign");
    }

    /** The quality that a row states by its name, or by the number of NMEA's GGA sentence. */
    FixQuality quality(Row row) {
        if (quality == null || Columns.isEmpty(row, quality.cell)) return FixQuality.UNKNOWN;
        for (FixQuality known : FixQuality.values()) {
            if (row.isWord(quality.cell, known.name())) return known;
        }
        return NmeaReader.ggaQuality((int) row.peek(quality.cell));
    }
}
