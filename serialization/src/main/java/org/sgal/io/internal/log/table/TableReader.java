package org.sgal.io.internal.log.table;

import gnu.trove.list.array.TLongArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.LogOptions;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.SampleCollector;
import org.sgal.io.internal.log.StampColumn;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Source;

/** Reads a plain table as a sensor's samples. */
public final class TableReader {
    private static final int FEWEST_NUMBERS = 4;

    private final LogTable table;
    private final LogOptions options;
    private final Warnings warnings;
    private final Columns columns;
    private final Columns.Reader reader;
    private final double[] values = new double[Columns.MOST_VALUES];
    private final @Nullable QuaternionFirst rivalOrder;

    private final SampleCollector samples;

    private TableReader(Source source, LogOptions options) throws IOException {
        this.options = options;
        warnings = new Warnings(source.name());
        table = new LogTable(source, FEWEST_NUMBERS);
        ColumnFinder finder = new ColumnFinder(table, options, warnings);
        columns = finder.find();
        Kind kind = Objects.requireNonNull(columns.kind());
        reader = columns.reader();
        samples = new SampleCollector(columns, options, warnings);
        boolean roomForPose =
                columns.has(Kind.QUATERNION) || (kind == Kind.IMU && columns.lastCell() + 1 < table.width());
        rivalOrder = finder.guessed() && roomForPose ? new QuaternionFirst(kind) : null;
    }

    /** If the source's file is given, missing stamps are looked for beside that. */
    public static SensorLog read(Source source, @Nullable Path file, LogOptions options) throws IOException {
        return new TableReader(source, options).read(file);
    }

    private SensorLog read(@Nullable Path file) throws IOException {
        if (options.warnsOfUnreadColumns()) columns.warnOfUnread(table.width(), warnings);
        if (columns.isGeodetic() && table.bareStamps() > 0) {
            warnings.add(Finding.of(
                            LogCode.INVALID_SAMPLES,
                            "left out " + Messages.count(table.bareStamps(), "row") + " before the first fix")
                    .with("count", table.bareStamps()));
        }
        if (columns.has(ColumnType.TIME)) readStampedRows();
        else readRowsWithStampsFrom(timesFile(file));
        if (rivalOrder != null) rivalOrder.refuseIfSo(table.file());
        return samples.finish();
    }

    private void readStampedRows() throws IOException {
        StampColumn time = stampColumn(table, columns);
        while (table.next()) {
            if (samples.lacksFix(table.row(), reader)) samples.addGap(table.row());
            else add(time.read(table.row()));
        }
    }

    private void readRowsWithStampsFrom(Path file) throws IOException {
        TLongArrayList stamps = readStamps(file);
        int rows = 0;
        for (; table.next(); rows++) {
            if (rows < stamps.size()) add(stamps.get(rows));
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
        reader.read(table.row(), values);
        if (rivalOrder != null) rivalOrder.add(values);
        samples.add(stampNanos, values, table.row());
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
        return new StampColumn(its, unit, StampColumn.isDate(from.sample().get(0), cell), warnings);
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
            LogTable times = new LogTable(source, 1);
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
