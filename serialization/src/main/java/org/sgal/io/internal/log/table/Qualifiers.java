package org.sgal.io.internal.log.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.FixQuality;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.columns.ColumnName;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Header;
import org.sgal.io.internal.log.columns.SampleCollector;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.log.gnss.NmeaReader;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.Vector3;

/**
 * The columns of a table that change the meaning of others: hemispheres, geoid separations, units, marks of validity, status codes, and
 * the names of frames or bodies.
 */
final class Qualifiers {
    private static final String SUBJECT =
            "((b|is|has|data|sample|pos|position|orientation|rot|imu|gps|gnss|fix|track|tracking|tracker|marker|nav|sol|solution)_)*";
    private static final Pattern VALID =
            Pattern.compile(SUBJECT + "(valid|validity|ok|tracked|tracking|visible|detected|found|fix)(_flag)?");
    private static final Pattern INVALID = Pattern.compile(SUBJECT + "(invalid|lost|occluded|missing)(_flag)?");
    private static final Pattern GGA_QUALITY = Pattern.compile("(gps|gnss|fix|gga)_qual(ity)?(_indicator)?");
    private static final Pattern FIX_TYPE = Pattern.compile(SUBJECT + "fix_?type");
    private static final Pattern STATUS = Pattern.compile(SUBJECT + "(status|(?<=_)(stat|state|mode))");

    /** These may be about something other than the sample, such as a heading, a flight mode or an area. */
    private static final Pattern OTHER_STATUS = Pattern.compile("state|(utm_)?zone|\\w+_(status|valid)");

    private static final Pattern FALSE = Pattern.compile("(?i)0([.,]0*)?|false|no|f|n");
    private static final Pattern TRUE = Pattern.compile("(?i)1([.,]0*)?|true|yes|t|y");
    private static final Pattern NO_FIX_TYPE = Pattern.compile("[01]([.,]0*)?");
    private static final Pattern FAILURE = Pattern.compile(
            "(?i)v|void|false|none|bad|error|fail(ed|ure)?|(.*[ _])?(invalid|lost|missing|occluded|untracked)|not?[ _-]?(fix|valid|tracked|tracking|solution|initialized|available)");
    private static final Pattern FRAME =
            Pattern.compile("((child|parent|reference|ref|coordinate|source|target)_)?frame(_id|_name)?");
    private static final Pattern BODY = Pattern.compile(
            "(rigid_)?(body|object|robot|vehicle|sensor|device|tracker|marker|tag|imu)(_id|_name)?|topic");

    /** These may also number or annotate the rows. ArduPilot calls a sensor's instance "I". */
    private static final Pattern POSSIBLE_BODY = Pattern.compile("name|id|instance|i");

    private static final Pattern GEOID = Pattern.compile(
            "(?:geo(?:id|idal)?_?(?:sep|separation|height|undulation)|undulation)(?:_(m|cm|mm|ft|feet|meters|metres))?$");
    private static final Pattern UNIT = Pattern.compile("(.*?)_?units?");
    private static final Pattern HEMISPHERE = Pattern.compile(
            "(?!wind|heading|course|travel).*(hemi|hemisphere|dir|direction|ref|ind|indicator)|n(orth)?_?(or)?_?s(outh)?|e(ast)?_?(or)?_?w(est)?");

    private static final Pattern STATES_UNITS = Pattern.compile("(?i)\\bunit(s\\b| *[:=])(?!\\W*SI\\b)");

    /** What a logger writes in place of a hemisphere while it has no fix. */
    private static final Pattern PLACEHOLDER = Pattern.compile("(?i)[-0.,?]*|nan|n/?a|null|none");

    /** A column, with its name as written and in normal form. */
    private record Column(int cell, String title, String name) {
        String text(Row row) {
            return cell < row.count() ? row.text(cell) : "";
        }

        boolean isNamed(Pattern pattern) {
            return pattern.matcher(name).matches();
        }
    }

    /**
     * The columns that may hold a coordinate's hemisphere.
     *
     * @param certain whether the first rows show its letters, so that every row needs one
     */
    private record Hemisphere(List<Column> columns, String positive, String negative, boolean certain) {
        static boolean spells(String text, String word) {
            return text.equalsIgnoreCase(word) || (text.length() == 1 && word.regionMatches(true, 0, text, 0, 1));
        }

        double signed(double degrees, Row row) throws InputException {
            for (Column column : columns) {
                String text = column.text(row);
                if (spells(text, negative)) return -Math.abs(degrees);
                if (spells(text, positive) ? degrees >= 0 : !certain) continue;
                throw row.error(
                        "field " + (column.cell + 1) + " is no hemisphere of the coordinate " + degrees,
                        "write " + positive.charAt(0) + " or " + negative.charAt(0)
                                + " beside a coordinate without a sign");
            }
            return degrees;
        }
    }

    private final LogTable table;
    private final Columns columns;
    private final Warnings warnings;
    private final Map<Column, Predicate<String>> invalidIf = new LinkedHashMap<>();
    private final Map<Column, String> units = new LinkedHashMap<>();
    private final List<Column> labels = new ArrayList<>();
    private final List<Column> validity = new ArrayList<>();

    /** The status columns that have marked every row so far, though the rows hold numbers. They are not applied yet. */
    private final Map<Column, Predicate<String>> doubted = new LinkedHashMap<>();

    /** Marks seldom change, and matching each is slow. */
    private final Map<Column, String> lastAccepted = new HashMap<>();

    /** The status columns whose codes are not known, each with its first value. */
    private final Map<Column, Optional<String>> unknownStatus = new LinkedHashMap<>();

    /** Empty, or those of the latitude and the longitude. */
    private final List<Hemisphere> hemispheres = new ArrayList<>();

    private @Nullable Column quality;
    private @Nullable Column geoid;
    private double geoidScale;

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
            hemispheres.add(hemisphere(unread, ColumnType.LATITUDE, "North", "South"));
            hemispheres.add(hemisphere(unread, ColumnType.LONGITUDE, "East", "West"));
        }
        for (Column column : unread) classify(column);
        int height = columns.cell(ColumnType.HEIGHT);
        // An altitude or elevation is above sea level by convention, but a height may be either.
        boolean seaLevel = height >= 0
                && height < names.size()
                && names.get(height).normalized().matches("(?!.*(ellips|hae|wgs)).*(alt|msl|ele).*");
        if (!seaLevel) geoid = null;
        if (geoid != null) columns.addQualifier(geoid.cell);
        checkNamesAndComments(names);
    }

    /** Reports what may be a unit of the columns that have none. It is not applied, as it may be about other columns. */
    private void checkNamesAndComments(List<ColumnName> names) {
        List<ColumnType> bare = ColumnType.X.through(ColumnType.HEIGHT).stream()
                .filter(type -> columns.unit(type).isEmpty() && columns.isRead(columns.cell(type)))
                .filter(type -> !ColumnType.QX.through(ColumnType.QW).contains(type))
                .toList();
        bare.stream()
                .map(columns::cell)
                .filter(cell -> cell < names.size() && names.get(cell).mayHideUnit())
                .findFirst()
                .ifPresent(cell ->
                        warnOfUnit("the name " + Messages.quote(names.get(cell).text())));
        for (Header.Line line : table.above()) {
            if (columns.isGeodetic()) SampleCollector.checkDatum(warnings, line.text(), line.number());
            if (bare.isEmpty()
                    || (line.number() == table.header().line() && table.header().understood() > 1)) continue;
            // In prose, "in" is no inch.
            double[] scales = Stream.of(line.text().split("[\\s,;:=()\\[\\]]+", -1))
                    .map(Units::respell)
                    .filter(word -> !word.isEmpty() && !word.equals("in"))
                    .flatMapToDouble(word -> bare.stream().mapToDouble(type -> Units.scale(type, word)))
                    .filter(scale -> scale > 0)
                    .toArray();
            if (scales.length == 0
                    ? STATES_UNITS.matcher(line.text()).find()
                    : DoubleStream.of(scales).anyMatch(scale -> scale != 1)) warnOfUnit("line " + line.number());
        }
    }

    private void warnOfUnit(String place) {
        warnings.add(
                LogCode.UNAPPLIED_UNIT,
                place + " may state a unit, which was not applied; write units like x[mm], in the header or with ",
                LogSettings.COLUMNS);
    }

    /** Found by its letters, beside the coordinate or under a name for a hemisphere. They may start after the sample. */
    private Hemisphere hemisphere(List<Column> unread, ColumnType coordinate, String positive, String negative) {
        List<Column> possible = new ArrayList<>();
        for (Column column : unread) {
            if (Math.abs(column.cell - columns.cell(coordinate)) != 1 && !column.isNamed(HEMISPHERE)) continue;
            List<String> texts = sampleOf(column).stream()
                    .filter(PLACEHOLDER.asMatchPredicate().negate())
                    .toList();
            if (texts.isEmpty()) {
                possible.add(column);
            } else if (texts.stream()
                    .allMatch(text -> Hemisphere.spells(text, positive) || Hemisphere.spells(text, negative))) {
                columns.addQualifier(column.cell);
                unread.remove(column);
                return new Hemisphere(List.of(column), positive, negative, true);
            }
        }
        return new Hemisphere(possible, positive, negative, false);
    }

    private void classify(Column column) throws InputException {
        boolean geodetic = columns.isGeodetic();
        if (column.isNamed(UNIT)) {
            applyUnit(column);
        } else if (column.isNamed(VALID)) {
            validity.add(column);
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
            validity.add(column);
            invalidIf.put(column, FAILURE.asMatchPredicate().or(NO_FIX_TYPE.asMatchPredicate()));
        } else if (geodetic && column.isNamed(GEOID)) {
            geoid = column;
            geoidScale =
                    Units.scale(ColumnType.HEIGHT, GEOID.matcher(column.name).replaceFirst("$1"));
        } else if (column.isNamed(STATUS) || (geodetic && column.name.matches("q|quality|mode"))) {
            Predicate<String> fails = FAILURE.asMatchPredicate().or(text -> geodetic && text.startsWith("-"));
            boolean always = table.sample().stream()
                    .allMatch(row ->
                            fails.test(column.text(row)) && firstVector(row).norm() > 0);
            (always ? doubted : invalidIf).put(column, fails);
            unknownStatus.put(column, Optional.empty());
        } else if (column.isNamed(OTHER_STATUS) && column.cell != columns.cell(ColumnType.FIX_STATUS)) {
            unknownStatus.put(column, Optional.empty());
        } else if (isLabel(column)) {
            if (!column.name.equals("id") || !isCounter(column)) labels.add(column);
            else
                warnings.add(
                        LogCode.ASSUMED_COUNTER,
                        "the column " + Messages.quote(column.title)
                                + " was read as a counter; if it tells bodies apart, name it body with ",
                        LogSettings.COLUMNS);
        }
    }

    /** Each row has a new id and stamp, and is about as near to the row before it as to the last row with its id. */
    private boolean isCounter(Column column) {
        List<Row> rows = table.sample();
        Column stamp =
                new Column(Math.max(columns.cell(ColumnType.NANOSECONDS), columns.cell(ColumnType.TIME)), "", "");
        Map<String, Row> lastWithId = new HashMap<>(Map.of(column.text(rows.getFirst()), rows.getFirst()));
        double excess = 0;
        for (int i = 1; i < rows.size(); i++) {
            Row row = rows.get(i), before = rows.get(i - 1), same = lastWithId.put(column.text(row), row);
            if (before.equals(same) || (stamp.cell >= 0 && stamp.text(row).equals(stamp.text(before)))) return false;
            if (same == null) continue;
            // The factor allows for the noise of a sensor at rest.
            Vector3 here = firstVector(row);
            excess += here.minus(firstVector(before)).norm()
                    - 2 * here.minus(firstVector(same)).norm();
        }
        return rows.size() > 1 && excess <= 0;
    }

    /** A row's position or angular rate, or else the start of its rotation. Zero if it has none. */
    private Vector3 firstVector(Row row) {
        double[] values = new double[Columns.MOST_VALUES];
        if (columns.lastCell() < row.count()) columns.reader().peek(row, values);
        int at = columns.isGeodetic()
                        || columns.hasAny(Objects.requireNonNull(columns.kind()).start())
                ? 0
                : 3;
        return Double.isFinite(values[at] + values[at + 1] + values[at + 2])
                ? Vector3.fromArray(values, at)
                : Vector3.ZERO;
    }

    /** Whether this is the first row that a doubted status accepts, which shows that the rows before it were invalid. */
    boolean confirmsStatus(Row row) {
        if (doubted.isEmpty()) return false;
        doubted.forEach((column, fails) -> {
            if (fails.test(column.text(row))) return;
            invalidIf.put(column, fails);
            unknownStatus.put(column, Optional.empty());
        });
        return doubted.keySet().removeAll(invalidIf.keySet());
    }

    /** Call after the last row. NMEA's navigational status, for one, is V in receivers that do not provide it. */
    void warnOfDoubtedStatus() {
        for (Column column : doubted.keySet()) {
            warnings.add(
                    LogCode.UNKNOWN_STATUS,
                    "the column " + Messages.quote(column.title)
                            + " seems to mark every row as invalid, and was ignored; check that the sensor was measuring");
        }
    }

    /** Numbers under "frame" count images, and values that do not repeat name the rows. */
    private boolean isLabel(Column column) {
        List<String> texts = sampleOf(column);
        int distinct = Set.copyOf(texts).size();
        if (column.isNamed(POSSIBLE_BODY)) {
            return texts.size() == table.sample().size()
                    && 2 * distinct <= texts.size() + 1
                    && texts.stream().noneMatch(text -> text.matches("[-+]?\\d*[.,]\\d*[1-9]\\d*"));
        }
        boolean frame =
                column.isNamed(FRAME) && texts.stream().noneMatch(text -> text.matches("[-+\\d.,]+|.*\\.\\w{3,4}"));
        return (frame || column.isNamed(BODY)) && distinct < texts.size();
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
        // A number under "unit" identifies a device.
        if (types.isEmpty() || texts.isEmpty() || texts.getFirst().matches("\\d+")) return;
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
            Column column = mark.getKey();
            String text = column.text(row);
            if (text.equals(lastAccepted.get(column))) continue;
            if (mark.getValue().test(text)) return column.title;
            lastAccepted.put(column, text);
        }
        return null;
    }

    /** Applies the hemispheres and the geoid separation to a valid row's values, and checks its units and status codes. */
    void apply(Row row, double[] values) throws InputException {
        for (int k = 0; k < hemispheres.size(); k++)
            values[k] = hemispheres.get(k).signed(values[k], row);
        if (geoid != null && Columns.isUnknown(row, geoid.cell)) SampleCollector.warnOfSeaLevel(warnings, row.line());
        else if (geoid != null) values[2] += geoidScale * row.number(geoid.cell);
        for (Column column : validity) {
            if (!Columns.isUnknown(row, column.cell)) continue;
            warnings.tally(
                    LogCode.UNKNOWN_STATUS,
                    "line " + row.line(),
                    "a row has no value in the column " + Messages.quote(column.title) + " and was read as valid");
        }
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

    /** The quality that a row states by its name, or by the number of NMEA's GGA sentence. */
    FixQuality quality(Row row) {
        if (quality == null || Columns.isEmpty(row, quality.cell)) return FixQuality.UNKNOWN;
        for (FixQuality known : FixQuality.values()) {
            if (row.isWord(quality.cell, known.name())) return known;
        }
        return NmeaReader.ggaQuality((int) row.peek(quality.cell));
    }
}
