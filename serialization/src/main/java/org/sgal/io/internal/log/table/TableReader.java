package org.sgal.io.internal.log.table;

import gnu.trove.list.array.TLongArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogHints;
import org.sgal.io.internal.log.SampleCollector;
import org.sgal.io.internal.log.Samples;
import org.sgal.io.internal.log.StampColumn;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.Role;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;

/** Reads a plain table as a sensor's samples. */
public final class TableReader {
    private static final int FEWEST_NUMBERS = 4;

    private final LogTable table;
    private final LogHints hints;
    private final Warnings warnings;
    private final Columns columns;
    private final Kind kind;
    private final @Nullable QuaternionFirst rivalOrder;
    private final TLongArrayList stamps = new TLongArrayList();
    private final SampleCollector samples;

    private TableReader(Source source, LogHints hints) throws IOException {
        this.hints = hints;
        warnings = new Warnings(source.name());
        table = new LogTable(source, FEWEST_NUMBERS);
        ColumnFinder finder = new ColumnFinder(table, hints, warnings);
        columns = finder.find();
        kind = Objects.requireNonNull(columns.kind());
        samples = new SampleCollector(columns, warnings);
        boolean roomForPose =
                columns.has(Kind.QUATERNION) || (kind == Kind.IMU && columns.lastCell() + 1 < table.width());
        rivalOrder = finder.guessed() && roomForPose ? new QuaternionFirst(kind) : null;
    }

    /** If the source's file is given, missing stamps are looked for beside that. */
    public static Samples read(Source source, @Nullable Path file, LogHints hints) throws IOException {
        return new TableReader(source, hints).read(file);
    }

    private Samples read(@Nullable Path file) throws IOException {
        if (hints.warnsOfUnreadColumns()) columns.warnOfUnread(table.width(), warnings);
        if (columns.isGeodetic() && table.bareStamps() > 0) {
            warnings.add("left out " + Messages.count(table.bareStamps(), "row") + " before the first fix");
        }
        readRows();
        if (rivalOrder != null) rivalOrder.refuseIfSo(table.file());
        if (columns.cell(Role.TIME) < 0) readStampsFrom(timesFile(file));
        if (kind == Kind.IMU && !Layouts.fits(table, columns)) {
            warnings.add("the accelerations are far from 9.8 m/s²; if they are in g, write ax[g] in the header");
        }
        return samples.finish(stamps.toArray());
    }

    private void readRows() throws IOException {
        StampColumn time = columns.has(Role.TIME) ? stampColumn(table, columns) : null;
        Columns.Reader reader = columns.reader();
        double[] values = new double[Columns.MOST_VALUES];
        Row row = table.row();
        while (table.next()) {
            if (time != null && samples.lacksFix(row, reader)) {
                samples.addGap(row);
                continue;
            }
            if (time != null) stamps.add(time.read(row));
            reader.read(row, values);
            if (rivalOrder != null) rivalOrder.add(values);
            samples.add(values, row);
        }
    }

    private StampColumn stampColumn(LogTable from, Columns its) throws InputException {
        int cell = its.cell(Role.TIME);
        TimeUnit declared = its.cell(Role.NANOSECONDS) >= 0 ? TimeUnit.SECONDS : Units.stamp(its.unit(Role.TIME));
        TimeUnit unit = hints.timeUnit().orElse(null);
        if (unit == null) {
            StampUnits evidence = new StampUnits(from, cell);
            unit = declared == null ? evidence.infer(warnings) : evidence.confirm(declared);
        }
        return new StampColumn(its, unit, StampColumn.isDate(from.sample().get(0), cell), warnings);
    }

    private Path timesFile(@Nullable Path log) throws InputException {
        if (hints.times().isPresent()) return hints.times().get();
        if (log != null) {
            for (Path beside : List.of(FileNames.timesOf(log), log.resolveSibling("times.txt"))) {
                if (Files.isRegularFile(beside)) return beside;
            }
        }
        throw InputException.inFile(
                table.file(),
                "the rows have no stamps, and there is no times.txt beside the file",
                "give a file with one stamp for each row with --times");
    }

    private void readStampsFrom(Path file) throws InputException {
        try (InputStream in = Source.open(file);
                Source source = new Source(in, file.toString())) {
            LogTable times = new LogTable(source, 1);
            int cell = times.width() - 1;
            if (cell > (times.startsWithIndex() ? 1 : 0)) {
                throw times.sample()
                        .get(0)
                        .error("the row has " + times.width() + " fields", "give one stamp on each line");
            }
            StampColumn time = stampColumn(times, new Columns().put(Role.TIME, cell, times.unitAbove()));
            while (times.next()) stamps.add(time.read(times.row()));
        } catch (IOException e) {
            throw Source.explain(file.toString(), e);
        }
        if (stamps.size() != samples.size()) {
            throw InputException.inFile(
                    table.file(),
                    "has " + Messages.count(samples.size(), "row") + ", but " + file + " has "
                            + Messages.count(stamps.size(), "stamp"),
                    "give the stamps of this very file with --times");
        }
    }
}
