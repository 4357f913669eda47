package org.sgal.io.internal.log.table;

import gnu.trove.list.array.TLongArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.LogOptions;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogBuilder;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.SampleCollector;
import org.sgal.io.internal.log.columns.StampColumn;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;

/** Reads a plain table as a sensor's samples. */
public final class TableReader {
    private static final int FEWEST_NUMBERS = 4;

    /** A time of day without colons, such as 152110.5. */
    private static final Pattern PACKED_TIME = Pattern.compile("([01]?\\d|2[0-3])[0-5]\\d[0-5]\\d[.,]?\\d*");

    private final LogTable table;
    private final LogOptions options;
    private final Warnings warnings;
    private final Columns columns;
    private final Kind kind;
    private final Columns.Reader reader;
    private final double[] values = new double[Columns.MOST_VALUES];
    private final @Nullable QuaternionFirst otherOrder;

    private final Qualifiers qualifiers;
    private final Set<String> labels = new LinkedHashSet<>();
    private SampleCollector samples;
    private @Nullable String chosenLabel;
    private int bodyRows;
    private boolean leftOrigin;

    private TableReader(Source source, LogOptions options) throws IOException {
        this.options = options;
        warnings = new Warnings(source.name());
        table = new LogTable(source, FEWEST_NUMBERS, warnings);
        ColumnFinder finder = new ColumnFinder(table, options, warnings);
        columns = finder.find();
        kind = Objects.requireNonNull(columns.kind());
        qualifiers = new Qualifiers(table, finder.names(), columns, warnings);
        if (columns.has(ColumnType.TIME)) checkDateAndWeek();
        reader = columns.reader();
        samples = newCollector();
        // Beside a partial sample, the other columns may be a rotation under unknown names, so they are always
        // reported.
        if (options.warnsOfUnreadColumns() || finder.isPartial()) columns.warnOfUnread(table.width(), warnings);
        boolean roomForPose =
                columns.has(Kind.QUATERNION) || (kind == Kind.IMU && columns.lastCell() + 1 < table.width());
        otherOrder = finder.guessed() && roomForPose ? new QuaternionFirst(kind) : null;
    }

    /** If the source's file is given, a file of stamps is looked for beside it. */
    public static SensorLog read(Source source, @Nullable Path file, LogOptions options) throws IOException {
        return new TableReader(source, options).read(file);
    }

    private SensorLog read(@Nullable Path file) throws IOException {
        if (columns.isGeodetic())
            warnings.addCount(LogCode.INVALID_SAMPLES, "left out ", table.bareStamps(), "row", " before the first fix");
        if (columns.has(ColumnType.TIME)) readStampedRows();
        else readRowsWithStampsFrom(timesFile(file));
        if (otherOrder != null) otherOrder.refuseIfDetected(table.file());
        qualifiers.warnOfDoubtedStatus();
        if (labels.size() > 1) {
            if (!options.body().equals(Optional.ofNullable(chosenLabel)))
                throw LogSettings.chooseBody(table.file(), options, labels);
            warnings.add(
                    LogCode.OTHER_BODIES,
                    "left out the rows of other frames or bodies than ",
                    LogSettings.BODY,
                    " names");
        }
        SensorLog log = samples.finish();
        return log.withFindings(Stream.concat(warnings.findings().stream(), log.findings().stream())
                .toList());
    }

    /** Its findings are apart from the table's, so that those of a body that is not chosen can be dropped. */
    private SampleCollector newCollector() {
        return new SampleCollector(columns, options, new Warnings(table.file()));
    }

    /** Drops a date or a week that the stamps do not need, and refuses a date that they may need but cannot use. */
    private void checkDateAndWeek() throws InputException {
        Row first = table.sample().getFirst();
        int cell = columns.cell(ColumnType.TIME);
        if (StampColumn.isTimeOfDay(first, cell)) return;
        boolean absolute =
                Columns.isEmpty(first, cell) || !first.isNumber(cell) || new StampUnits(table, cell).areDates();
        boolean hasUnit =
                options.timeUnit().isPresent() || !columns.unit(ColumnType.TIME).isEmpty();
        if (columns.has(ColumnType.DATE)
                && !absolute
                && !hasUnit
                && PACKED_TIME.matcher(first.text(cell)).matches()) {
            throw first.cellError(
                    cell,
                    "stands beside a date, and may be seconds or hours, minutes and seconds",
                    List.of("write times like 15:21:10.5, or give the unit with ", LogSettings.TIME_UNIT));
        }
        columns.remove(ColumnType.DATE);
        if (absolute) columns.remove(ColumnType.WEEK);
        if (columns.has(ColumnType.WEEK)) StampColumn.warnOfGpsTime(warnings);
    }

    /** Whether the row is a valid sample of the body that is read: the one that the options name, or else the first. */
    private boolean isWanted(Row row) {
        String label = qualifiers.label(row);
        if (labels.add(label) && (chosenLabel == null || options.body().equals(Optional.of(label)))) {
            chosenLabel = label;
            samples = newCollector();
            bodyRows = 0;
        }
        if (!label.equals(chosenLabel)) return false;
        if (qualifiers.confirmsStatus(row)) {
            warnings.addCount(LogCode.INVALID_SAMPLES, "left out ", bodyRows, "row", " before the first valid status");
            samples = newCollector();
            bodyRows = 0;
        }
        bodyRows++;
        String mark = qualifiers.invalidBy(row);
        if (mark != null) samples.addInvalid(row, mark);
        else if (samples.lacksFix(row, reader)) samples.addGap(row);
        else return true;
        return false;
    }

    private void readStampedRows() throws IOException {
        StampColumn time = stampColumn(table, columns);
        while (table.next()) {
            if (isWanted(table.row())) add(time.read(table.row()));
        }
    }

    private void readRowsWithStampsFrom(Path file) throws IOException {
        TLongArrayList stamps = readStamps(file);
        int rows = 0;
        for (; table.next(); rows++) {
            if (rows < stamps.size() && isWanted(table.row())) add(stamps.get(rows));
        }
        if (rows != stamps.size()) {
            throw InputException.of(
                    table.file(),
                    0,
                    "has " + Messages.count(rows, "row") + ", but " + file + " has "
                            + Messages.count(stamps.size(), "stamp"),
                    List.of("give the stamps of this file with ", LogSettings.TIMES));
        }
    }

    private void add(long stampNanos) throws InputException {
        Row row = table.row();
        reader.read(row, values);
        // Three zero angles are a valid rotation, so zeros at the start are taken for the origin of an odometry.
        boolean zero = Layouts.isZero(values);
        leftOrigin |= !zero;
        if (zero
                && (kind == Kind.QUATERNION
                        || kind == Kind.MATRIX
                        || (leftOrigin && kind.hasThreeAngles() && columns.isPose()))) {
            samples.addGap(row);
            return;
        }
        qualifiers.apply(row, values);
        if (otherOrder != null) otherOrder.add(values);
        LogBuilder sample = samples.add(stampNanos, values, row);
        if (kind == Kind.POSITION) sample.quality(qualifiers.quality(row));
    }

    private StampColumn stampColumn(LogTable from, Columns its) throws InputException {
        int cell = its.cell(ColumnType.TIME);
        TimeUnit declared =
                its.cell(ColumnType.NANOSECONDS) >= 0 ? TimeUnit.SECONDS : Units.stamp(its.unit(ColumnType.TIME));
        TimeUnit unit = options.timeUnit()
                .map(stated -> Units.stamp(stated.name().toLowerCase(Locale.ROOT)))
                .orElse(null);
        if (unit == null) {
            StampUnits evidence = new StampUnits(from, cell);
            unit = declared == null ? evidence.infer(warnings) : evidence.confirm(declared);
        }
        return new StampColumn(its, unit, warnings);
    }

    private Path timesFile(@Nullable Path log) throws InputException {
        if (options.times().isPresent()) return options.times().get();
        if (log != null) {
            for (Path beside : List.of(FileNames.timesOf(log), log.resolveSibling("times.txt"))) {
                if (Files.isRegularFile(beside)) return beside;
            }
        }
        throw InputException.of(
                table.file(),
                0,
                "the rows have no stamps, and there is no times.txt beside the file",
                List.of("give a file with one stamp for each row with ", LogSettings.TIMES));
    }

    private TLongArrayList readStamps(Path file) throws InputException {
        try (InputStream in = Source.open(file);
                Source source = new Source(in, file.toString())) {
            LogTable times = new LogTable(source, 1, warnings);
            int cell = times.width() - 1;
            if (cell > (times.startsWithIndex() ? 1 : 0)) {
                throw times.sample()
                        .get(0)
                        .error("the row has " + times.width() + " fields", "give one stamp on each line");
            }
            StampColumn time = stampColumn(times, new Columns().put(ColumnType.TIME, cell, times.unitAbove()));
            TLongArrayList stamps = new TLongArrayList();
            while (times.next()) stamps.add(time.read(times.row()));
            return stamps;
        } catch (IOException e) {
            throw Source.explain(file.toString(), e);
        }
    }
}
