package org.sgal.io.internal.log.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.LogOptions;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.columns.ColumnName;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.Header;
import org.sgal.io.internal.log.columns.PartialColumns;
import org.sgal.io.internal.log.columns.StampColumn;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.log.columns.VectorHeader;

/** Decides what a table's columns hold: from the options, else from its header, else from its numbers. */
final class ColumnFinder {
    private static final List<Object> NAME_THEM = List.of(
            "name them in a header or with ",
            LogSettings.COLUMNS,
            ", such as t,x,y,z,qx,qy,qz,qw or t,wx,wy,wz,ax,ay,az or t,x,y,yaw or t,x,y,z or t,lat,lon,alt or t,wx,wy,wz");
    private static final List<Object> CHOOSE_COLUMNS = List.of(" (choose with ", LogSettings.COLUMNS, ")");
    private static final List<Object> CHOOSE_ORDER = List.of(" (choose with ", LogSettings.READING, " xyzw or wxyz)");
    private static final List<Object> CHOOSE_ANGLES = List.of(
            "add ",
            LogSettings.ANGLES.to("rotvec"),
            " for a rotation vector, as from Universal Robots or OpenCV, or an Euler order such as ",
            LogSettings.ANGLES.to("ZYX"),
            " (intrinsic) or ",
            LogSettings.ANGLES.to("xyz"),
            " (extrinsic)");
    private static final int EUROC_WIDTH = 17;
    private static final int TUM_WIDTH = 8;
    private static final int ANGLE_POSE_WIDTH = 7;
    private static final int ORIENTATION_WIDTH = 5;

    /** Only nanoseconds make a date this large. */
    private static final double NANOSECOND_DATE = 1e17;

    private final LogTable table;
    private final LogOptions options;
    private final Warnings warnings;
    private Header used = Header.NONE;
    private boolean guessed;
    private boolean partial;

    ColumnFinder(LogTable table, LogOptions options, Warnings warnings) {
        this.table = table;
        this.options = options;
        this.warnings = warnings;
    }

    Columns find() throws InputException {
        Columns columns = locate();
        Kind kind = Objects.requireNonNull(columns.kind());
        if (kind.hasThreeAngles()
                && columns.convention() == null
                && options.angles().isEmpty()) {
            String names = kind.rest.stream()
                    .map(type ->
                            Messages.quote(used.names().get(columns.cell(type)).text()))
                    .collect(Collectors.joining(", "));
            throw error(
                    used,
                    "are the columns " + names + " a rotation vector or Euler angles? The file does not say",
                    List.of(
                            CHOOSE_ANGLES,
                            "; if they are no rotation, name the other columns with ",
                            LogSettings.COLUMNS));
        }
        if (kind == Kind.POSITION
                && columns.has(Kind.POSITION.start())
                && used.names().stream().filter(this::mayBeNoAngle).count() >= 3) {
            warnings.add(
                    LogCode.UNREAD_ANGLES,
                    "three columns may be angles, and were not read; if they are a rotation, ",
                    CHOOSE_ANGLES);
        }
        return columns;
    }

    /** Names such as a, b, c or r1, r2, r3 are angles only if their unit or the options say so. */
    private boolean mayBeNoAngle(ColumnName name) {
        return Kind.NUMBERED_ANGLES.rest.contains(name.type())
                && options.angles().isEmpty()
                && (name.unit().isEmpty()
                        ? name.normalized().matches("\\D_?\\d?")
                        : Units.scale(ColumnType.ANGLE_1, name.unit()) == 0);
    }

    private Columns locate() throws InputException {
        if (options.columns().isPresent()) {
            used = withDateAndTimeJoined(Header.parse(options.columns().get(), 0));
            return fromOption(used);
        }
        Header header = withDateAndTimeJoined(table.header());
        // R and some loggers give the index column no name.
        if (header.names().size() + 1 == table.width() && table.startsWithIndex()) {
            Header shifted = header.afterIndexColumn();
            if (!Layouts.fits(table, named(header, new Warnings("")))) header = shifted;
        }
        Columns named = named(header, warnings);
        if (listsColumns(header)) used = header;
        if (named.kind() == null) {
            Columns vectors = fromVectorsAbove();
            if (vectors != null) return vectors;
            Columns fewer = fromSupplementaryNames(header, named);
            partial = fewer != null;
            if (fewer != null) return fewer;
            guessed = true;
            return byPosition(header, named);
        }
        if (header.names().size() != table.width() && !Layouts.fits(table, named)) {
            throw error(
                    header,
                    "the header has " + header.names().size() + " names, but the rows have " + table.width()
                            + " fields",
                    "give each column a name, and use decimal points if commas separate the fields");
        }
        if (named.kind() != Kind.IMU && named.has(Kind.IMU)) {
            warnings.add(
                    LogCode.POSES_AND_IMU, "holds both poses and IMU samples; the poses were read", CHOOSE_COLUMNS);
        }
        return withUnnamedTime(named, header);
    }

    /** The names that {@link #find} matched with the cells, if any. */
    List<ColumnName> names() {
        return used.names();
    }

    /** Whether the header names less than a pose or an IMU sample, so that other columns may hold the rest. */
    boolean isPartial() {
        return partial;
    }

    /** Whether {@link #find} inferred the columns from the numbers. */
    boolean guessed() {
        return guessed;
    }

    /** Between blanks, a date and the time of day after it are one cell with two names. */
    private Header withDateAndTimeJoined(Header header) {
        for (int cell = 0; cell + 1 < header.names().size(); cell++) {
            boolean both = header.names().get(cell).type() == ColumnType.DATE
                    && header.names().get(cell + 1).type() == ColumnType.TIME;
            if (both
                    && header.names().size() > table.width()
                    && StampColumn.isDateAndTime(table.sample().getFirst(), cell)) {
                return header.without(cell);
            }
        }
        return header;
    }

    private boolean listsColumns(Header header) {
        int names = header.names().size();
        return names >= table.width()
                && names <= table.width() + table.sample().getFirst().delimitersAtEnd();
    }

    /** Null also if the columns without a known name make a whole pose or IMU sample of the named ones. */
    private @Nullable Columns fromSupplementaryNames(Header header, Columns named) throws InputException {
        int names = header.names().size();
        Columns partial = PartialColumns.of(named);
        if (partial == null || !listsColumns(header)) return null;
        List<Columns> known = new ArrayList<>(Layouts.fitting(table, false));
        known.addAll(Layouts.fitting(table, true));
        if (names == TUM_WIDTH
                && header.names().stream()
                        .skip(TUM_WIDTH - 4)
                        .allMatch(name -> name.text().matches("(?i)q.*"))) {
            known.addAll(List.of(Layouts.tum(false), Layouts.tum(true)));
        }
        if (known.stream().anyMatch(whole -> completes(whole, partial))) return null;
        Units.requireKnown(partial, table.file());
        withUnnamedTime(partial, header);

        return partial;
    }

    private static boolean completes(Columns whole, Columns partial) {
        return !partial.isGeodetic()
                && ColumnType.X.through(ColumnType.AZ).stream()
                        .allMatch(type -> !partial.has(type) || partial.cell(type) == whole.cell(type));
    }

    private @Nullable Columns fromVectorsAbove() {
        for (Header.Line line : table.above()) {
            Header header = Header.parse(line.text(), line.number());
            VectorHeader vectors = header.names().size() == table.width() ? null : VectorHeader.of(header);
            if (vectors != null && !vectors.leavesUsualOrderOpen() && Layouts.fits(table, vectors.columns())) {
                return adopt(vectors);
            }
        }
        return null;
    }

    private Columns adopt(VectorHeader vectors) {
        if (vectors.columns().kind() == Kind.QUATERNION
                && !vectors.statesOrder()
                && options.reading().isEmpty()) {
            warnings.add(
                    LogCode.ASSUMED_QUATERNION_ORDER,
                    "the names do not give the quaternion's order, so the columns were read as "
                            + order(vectors.columns()),
                    CHOOSE_ORDER);
        }
        return vectors.columns();
    }

    private Columns fromOption(Header header) throws InputException {
        Columns columns = named(header, warnings);
        VectorHeader vectors = columns.kind() == null ? VectorHeader.of(header) : null;
        if (vectors != null) columns = adopt(vectors);
        columns = PartialColumns.of(columns);
        if (columns == null)
            throw error(header, List.of(LogSettings.COLUMNS, " names no whole sample of any kind"), NAME_THEM);
        Units.requireKnown(columns, table.file());
        if (columns.lastCell() >= table.width()) {
            throw error(
                    header,
                    List.of(LogSettings.COLUMNS, " has more names than a row's " + table.width() + " fields"),
                    "check the list");
        }
        return columns;
    }

    private Columns named(Header header, Warnings notes) throws InputException {
        Columns columns = new Columns();
        for (int cell = 0; cell < header.names().size(); cell++) {
            ColumnName name = header.names().get(cell);
            ColumnType type = name.type();
            if (type == null || mayBeNoAngle(name)) continue;
            if (type.isSupplementary()) {
                // The positions are of use without a velocity whose unit is not known.
                boolean unusable = ColumnType.VX.through(ColumnType.SIGMA_VZ).contains(type)
                        && Units.scale(type, name.unit()) == 0;
                if (!columns.has(type) && !unusable) columns.put(type, cell, name.unit());
                continue;
            }
            if (columns.cell(type) >= 0) {
                ColumnName first = header.names().get(columns.cell(type));
                String both = Messages.quote(first.text()) + " and " + Messages.quote(name.text());
                if (type != ColumnType.TIME)
                    throw error(header, "the columns " + both + " name the same thing", NAME_THEM);
                // ROS gives the time of arrival first, and then the sensor's own stamp.
                boolean better = isStamp(name) && !isStamp(first);
                notes.add(
                        LogCode.ASSUMED_TIME_COLUMN,
                        "of the columns " + both + ", the " + (better ? "second" : "first")
                                + " was taken for the stamps",
                        CHOOSE_COLUMNS);
                if (!better) continue;
            }
            if (Units.scale(type, name.unit()) == 0) {
                throw error(
                        header,
                        "the unit " + Messages.quote(name.unit()) + " of the column " + Messages.quote(name.text())
                                + " is not known for it",
                        Units.KNOWN);
            }
            columns.put(type, cell, name.unit());
        }
        if (!columns.has(ColumnType.TIME)
                && StampColumn.isDateAndTime(table.sample().getFirst(), columns.cell(ColumnType.DATE))) {
            columns.put(ColumnType.TIME, columns.cell(ColumnType.DATE), "");
        }
        // Of several times, only that of the week counts from the week's start.
        if (header.names().stream()
                                .filter(name -> name.type() == ColumnType.TIME)
                                .count()
                        > 1
                && !header.names()
                        .get(columns.cell(ColumnType.TIME))
                        .normalized()
                        .matches(".*(tow|sow|week|gps).*")) {
            columns.remove(ColumnType.WEEK);
        }
        return withBareQuaternion(columns);
    }

    /** With w beside them and a norm of 1, x, y and z are a quaternion's. */
    private Columns withBareQuaternion(Columns columns) {
        List<ColumnType> position = Kind.POSITION.start(), vector = ColumnType.QX.through(ColumnType.QZ);
        if (!columns.has(ColumnType.QW) || !columns.has(position) || columns.hasAny(vector)) return columns;
        Columns rotation = new Columns()
                .put(ColumnType.QW, columns.cell(ColumnType.QW), "")
                .as(Kind.QUATERNION);
        for (int k = 0; k < 3; k++) rotation.put(vector.get(k), columns.cell(position.get(k)), "");
        var cells = Kind.QUATERNION.rest.stream().mapToInt(rotation::cell).summaryStatistics();
        if (cells.getMax() - cells.getMin() != 3 || !Layouts.fits(table, rotation)) return columns;
        for (int k = 0; k < 3; k++) {
            columns.put(vector.get(k), columns.cell(position.get(k)), "").remove(position.get(k));
        }
        return columns;
    }

    /** A first column that comes before all named ones, and is no index, holds the stamps in any language. */
    private Columns withUnnamedTime(Columns columns, Header header) {
        int cell = table.startsWithIndex() && header.names().get(1).type() == null ? 1 : 0;
        ColumnName name = header.names().get(cell);
        if (columns.cell(ColumnType.TIME) >= 0
                || name.type() != null
                || name.text().isEmpty()) return columns;
        warnings.add(
                LogCode.ASSUMED_TIME_COLUMN, "the column " + Messages.quote(name.text()) + " was taken for the stamps");
        return columns.put(ColumnType.TIME, cell, name.unit());
    }

    /** The names that were understood, if any, must agree with the known order that the numbers fit. */
    private Columns byPosition(Header header, Columns named) throws InputException {
        boolean listsColumns = header.names().size() == table.width() || header.understood() >= 4;
        Columns columns = !listsColumns || named.cell(ColumnType.QW) < 0
                ? guess()
                : fitting(named.cell(ColumnType.QW) < lastOfQuaternion());
        requireKindNamedAbove(columns);
        for (int cell = 0; listsColumns && cell < header.names().size(); cell++) {
            ColumnName name = header.names().get(cell);
            ColumnType assumed = typeAt(columns, cell);
            if (contradicts(name, assumed, columns)) {
                throw error(header, "the header does not name every column of a pose or an IMU sample", NAME_THEM);
            }
            if (assumed != null && Units.scale(assumed, name.unit()) > 0) columns.put(assumed, cell, name.unit());
        }
        // A unit quaternion is hardly a coincidence, but a vector with the norm of gravity can be.
        if (listsColumns || columns.kind() == Kind.IMU) {
            String cause = listsColumns
                    ? "some names on line " + header.line() + " are not known"
                    : "no header names the columns";
            warnings.add(
                    LogCode.ASSUMED_COLUMN_ORDER,
                    cause + ", so they were read in the order " + order(columns),
                    CHOOSE_COLUMNS);
        }
        return columns;
    }

    /** Whether a column's name or unit rules out the type that its place suggests. */
    private static boolean contradicts(ColumnName name, @Nullable ColumnType assumed, Columns columns) {
        ColumnType stated = name.type();
        if (stated != null && !stated.isSupplementary()) return stated != assumed;
        if (assumed == null) return false;
        int axis = ColumnType.RX.through(ColumnType.RZ).indexOf(stated),
                component = ColumnType.QX.through(ColumnType.QW).indexOf(assumed);
        if (axis >= 0 && component >= 0) return axis != component;
        // Single letters such as d, n and u also label a quaternion's components, and rx or a1 other vectors.
        boolean clear = stated != null
                && name.text().length() > 1
                && !ColumnType.RX.through(ColumnType.ANGLE_3).contains(stated);
        boolean coordinate = ColumnType.HEIGHT.through(ColumnType.DOWN).contains(stated)
                && Kind.POSITION.start().contains(assumed);
        if (clear && !coordinate && assumed != ColumnType.TIME) return true;
        return columns.kind() == Kind.IMU && assumed != ColumnType.TIME && Units.scale(assumed, name.unit()) == 0;
    }

    /** A title or a header that does not match the cells may still say what kind of log it is. */
    private void requireKindNamedAbove(Columns inferred) throws InputException {
        for (Header.Line line : table.above()) {
            Header header = Header.parse(line.text(), line.number());
            Columns named = new Columns();
            for (ColumnName name : header.names()) {
                if (name.type() != null) named.put(name.type(), 0, "");
            }
            boolean geodetic = named.has(ColumnType.LATITUDE.through(ColumnType.LONGITUDE));
            boolean positions =
                    geodetic || named.has(List.of(ColumnType.EAST, ColumnType.NORTH)) || named.has(Kind.ANGLES.rest);
            if (inferred.kind() == Kind.IMU ? positions : geodetic && named.has(ColumnType.TIME)) {
                throw error(
                        header,
                        "the names do not match the rows' " + table.width() + " fields, which look like "
                                + inferred.content(),
                        NAME_THEM);
            }
        }
    }

    private static @Nullable ColumnType typeAt(Columns columns, int cell) {
        return Stream.of(ColumnType.values())
                .filter(type -> columns.cell(type) == cell)
                .findFirst()
                .orElse(null);
    }

    private int lastOfQuaternion() throws InputException {
        return fitting(false).cell(ColumnType.QW);
    }

    /** The numbers do not show where w is. EuRoC has it first, and is known by its width or by its commas and nanoseconds. */
    private Columns guess() throws InputException {
        if (table.width() == ORIENTATION_WIDTH && Layouts.fits(table, Layouts.orientations())) {
            if (options.reading().isEmpty()) {
                warnings.add(
                        LogCode.ASSUMED_QUATERNION_ORDER,
                        "no header gives the quaternion's order; it was read as xyzw",
                        CHOOSE_ORDER);
            }
            return Layouts.orientations();
        }
        Columns columns = fitting(false);
        int time = columns.cell(ColumnType.TIME);
        if (columns.kind() != Kind.QUATERNION || time < 0) return columns;
        int width = table.width() - time;
        boolean nanoseconds = table.sample().get(0).peek(time) >= NANOSECOND_DATE;
        boolean scalarFirst = width == EUROC_WIDTH || (nanoseconds && table.isCommaSeparated());
        if (nanoseconds && width != EUROC_WIDTH && options.reading().isEmpty()) {
            warnings.add(
                    LogCode.ASSUMED_QUATERNION_ORDER,
                    "no header gives the quaternion's order, and files with nanosecond stamps have either; it was"
                            + " read as " + (scalarFirst ? "wxyz" : "xyzw"),
                    CHOOSE_ORDER);
        }
        return scalarFirst ? fitting(true) : columns;
    }

    private Columns fitting(boolean scalarFirst) throws InputException {
        List<Columns> found = Layouts.fitting(table, scalarFirst);
        if (found.size() == 1) return found.get(0);
        boolean mayHaveAngles = found.isEmpty() && table.width() == ANGLE_POSE_WIDTH;
        if (mayHaveAngles && options.angles().isPresent()) return Layouts.poseWithAngles();
        throw table.sample()
                .get(0)
                .error(
                        found.isEmpty()
                                ? "the " + table.width()
                                        + " columns are in no known order: they hold no unit quaternion,"
                                        + " rotation matrix or IMU sample where TUM, EuRoC or KITTI has it"
                                : "the first column may hold stamps or row numbers",
                        mayHaveAngles
                                ? List.of(
                                        "if they are a stamp, a position and three angles, ",
                                        CHOOSE_ANGLES,
                                        "; otherwise ",
                                        NAME_THEM)
                                : NAME_THEM);
    }

    private static String order(Columns columns) {
        StringBuilder names = new StringBuilder();
        for (int cell = 0; cell <= columns.lastCell(); cell++) {
            ColumnType type = typeAt(columns, cell);
            names.append(cell == 0 ? "" : ",")
                    .append(type == null ? "_" : type.name().toLowerCase(Locale.ROOT));
        }
        return names.toString();
    }

    private static boolean isStamp(ColumnName name) {
        return name.text().toLowerCase(Locale.ROOT).contains("stamp");
    }

    private InputException error(Header header, Object problem, Object remedy) {
        return InputException.of(table.file(), header.line(), problem, remedy);
    }
}
