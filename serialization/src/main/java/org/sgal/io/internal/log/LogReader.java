package org.sgal.io.internal.log;

import gnu.trove.list.array.TLongArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.BadInput;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.Columns.Kind;
import org.sgal.io.internal.text.Rotations;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Reads a table as a trajectory or an IMU log. */
public final class LogReader {
    private static final int FEWEST_NUMBERS = 4;

    /** 2000 °/s, where common gyroscopes saturate. */
    private static final double FASTEST_TURN = 35;

    private final LogTable table;
    private final LogHints hints;
    private final Warnings warnings;
    private final Columns columns;
    private final Kind kind;
    private final @Nullable QuaternionFirst rivalOrder;
    private final TLongArrayList stamps = new TLongArrayList();
    private final TLongArrayList lines = new TLongArrayList();
    private final List<SGal3> poses = new ArrayList<>();
    private final List<Vector3> angularRates = new ArrayList<>();
    private final List<Vector3> accelerations = new ArrayList<>();

    private LogReader(Source source, LogHints hints) throws IOException {
        this.hints = hints;
        warnings = new Warnings(source.name());
        table = new LogTable(source, FEWEST_NUMBERS);
        ColumnFinder finder = new ColumnFinder(table, hints, warnings);
        columns = finder.find();
        kind = Objects.requireNonNull(columns.kind());
        boolean roomForPose = kind == Kind.QUATERNION || (kind == Kind.IMU && columns.lastCell() + 1 < table.width());
        rivalOrder = finder.guessed() && roomForPose ? new QuaternionFirst(kind) : null;
    }

    /** Reads a stream. If its file is given, missing stamps are looked for beside that. */
    public static Samples read(InputStream in, String name, @Nullable Path file, LogHints hints) throws BadInput {
        try (Source source = new Source(in, name)) {
            if (source.looksBinary()) throw BadInput.inFile(name, "is not text", "give a TUM, KITTI or CSV log");
            return new LogReader(source, hints).read(file);
        } catch (IOException e) {
            throw Source.explain(name, e);
        } catch (OutOfMemoryError e) {
            throw Limits.outOfMemory(name);
        }
    }

    private Samples read(@Nullable Path file) throws IOException {
        int unread = table.width() - columns.cellsRead();
        if (unread > 0 && hints.warnsOfUnreadColumns()) {
            warnings.add("left out " + Messages.count(unread, "column") + " besides the stamps and the "
                    + (kind == Kind.IMU ? "rates and accelerations" : "poses") + "; keep this file if you need more");
        }
        readRows();
        if (rivalOrder != null) rivalOrder.refuseIfSo(table.file());
        if (columns.cell(Role.TIME) < 0) readStampsFrom(timesFile(file));
        SampleOrder order = new SampleOrder(stamps.toArray(), i -> "line " + lines.get(i), warnings);
        if (order.size() < stamps.size() / 4.0) {
            throw BadInput.inFile(
                    table.file(),
                    "its " + stamps.size() + " rows have only " + Messages.count(order.size(), "different stamp"),
                    "save the stamps with all their digits, which spreadsheets round away");
        }
        if (kind == Kind.IMU) {
            if (!Layouts.fits(table, columns)) {
                warnings.add("the accelerations are far from 9.8 m/s²; if they are in g, write ax[g] in the header");
            }
            return new Samples.Inertial(
                    order.stamps(), order.arrange(angularRates), order.arrange(accelerations), warnings.toList());
        }
        return new Samples.Poses(order.stamps(), order.arrange(poses), columns.isScalarFirst(), warnings.toList());
    }

    private void readRows() throws IOException {
        int timeCell = columns.cell(Role.TIME);
        StampColumn time = timeCell < 0 ? null : stampColumn(table, columns, warnings);
        Columns.Reader reader = columns.reader();
        int lastCell = columns.lastCell();
        double[] values = new double[Columns.MOST_VALUES];
        Row row = table.row();
        while (table.next()) {
            if (row.count() <= lastCell)
                throw row.error("field " + (lastCell + 1) + " is empty", "fill it in or remove the line");
            if (time != null) stamps.add(time.read(row));
            lines.add(row.line());
            reader.read(row, values);
            if (rivalOrder != null) rivalOrder.add(values);
            if (kind == Kind.IMU) addImuSample(values, row);
            else poses.add(SGal3.ofPose(rotation(values, row), Vector3.fromArray(values, 0)));
        }
    }

    private void addImuSample(double[] values, Row row) {
        Vector3 rate = Vector3.fromArray(values, 0);
        if (rate.norm() > FASTEST_TURN) {
            warnings.tally(
                    "an angular rate is above 35 rad/s; if it is in degrees, write wx[deg/s] in the header",
                    "line " + row.line());
        }
        angularRates.add(rate);
        accelerations.add(Vector3.fromArray(values, 3));
    }

    private SO3 rotation(double[] values, Row row) throws BadInput {
        if (kind == Kind.ANGLES) return fromAngles(values, row);
        if (kind == Kind.MATRIX) return fromMatrix(values, row);
        if (!Rotations.isUsable(values, 3)) throw row.error(Rotations.ZERO_QUATERNION, Rotations.WRITE_IDENTITY);
        if (!Rotations.isNearUnit(values, 3)) warnings.tally(Rotations.NORMALIZED, "line " + row.line());
        Rotations.normalize(values, 3);
        return SO3.ofQuaternion(values[3], values[4], values[5], values[6]);
    }

    private SO3 fromAngles(double[] values, Row row) throws BadInput {
        if (columns.unit(Role.YAW).isEmpty()) {
            if (lines.size() == 1) warnings.add("roll, pitch and yaw have no unit and were read as radians");
            if (Math.max(Math.abs(values[3]), Math.max(Math.abs(values[4]), Math.abs(values[5]))) > 2.01 * Math.PI) {
                throw row.error("an angle with no unit is above 2π", "write [deg] or [rad] after each angle's name");
            }
        }
        return SO3.ofRollPitchYaw(values[3], values[4], values[5]);
    }

    private SO3 fromMatrix(double[] values, Row row) throws BadInput {
        if (!Layouts.isPlausible(Kind.MATRIX, values)) {
            throw row.error("the 3×3 matrix is far from a rotation", "correct or remove the line");
        }
        try {
            return SO3.ofMatrix(DMatrixRMaj.wrap(3, 3, Arrays.copyOfRange(values, 3, 12)));
        } catch (IllegalArgumentException e) {
            throw row.error("the 3×3 matrix is a reflection", "check for a mirrored axis or swapped columns");
        }
    }

    private StampColumn stampColumn(LogTable from, Columns its, Warnings notes) throws BadInput {
        int cell = its.cell(Role.TIME);
        TimeUnit declared = its.cell(Role.NANOSECONDS) >= 0 ? TimeUnit.SECONDS : Units.stamp(its.unit(Role.TIME));
        TimeUnit unit = hints.timeUnit().orElse(null);
        if (unit == null) {
            StampUnits evidence = new StampUnits(from, cell);
            unit = declared == null ? evidence.infer(notes) : evidence.confirm(declared);
        }
        return new StampColumn(from, cell, its.cell(Role.NANOSECONDS), unit, notes);
    }

    private Path timesFile(@Nullable Path log) throws BadInput {
        if (hints.times().isPresent()) return hints.times().get();
        if (log != null) {
            for (Path beside : List.of(FileNames.timesOf(log), log.resolveSibling("times.txt"))) {
                if (Files.isRegularFile(beside)) return beside;
            }
        }
        throw BadInput.inFile(
                table.file(),
                "the rows have no stamps, and there is no times.txt beside the file",
                "give a file with one stamp for each row with --times");
    }

    private void readStampsFrom(Path file) throws BadInput {
        try (InputStream in = Source.open(file);
                Source source = new Source(in, file.toString())) {
            LogTable times = new LogTable(source, 1);
            int cell = times.width() - 1;
            if (cell > (times.startsWithIndex() ? 1 : 0)) {
                throw times.sample()
                        .get(0)
                        .error("the row has " + times.width() + " fields", "give one stamp on each line");
            }
            StampColumn time = stampColumn(times, new Columns().put(Role.TIME, cell, times.unitAbove()), warnings);
            while (times.next()) stamps.add(time.read(times.row()));
        } catch (IOException e) {
            throw Source.explain(file.toString(), e);
        }
        if (stamps.size() != lines.size()) {
            throw BadInput.inFile(
                    table.file(),
                    "has " + Messages.count(lines.size(), "row") + ", but " + file + " has "
                            + Messages.count(stamps.size(), "stamp"),
                    "give the stamps of this very file with --times");
        }
    }
}
