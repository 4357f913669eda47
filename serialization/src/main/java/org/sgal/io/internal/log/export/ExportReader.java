package org.sgal.io.internal.log.export;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.sgal.io.FixQuality;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.LogOptions;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Columns.Kind;
import org.sgal.io.internal.log.columns.SampleCollector;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Delimiter;
import org.sgal.io.internal.text.LineReader;
import org.sgal.io.internal.text.Rotations;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;

/** Reads the rows of another tool's CSV export. The layout is known, so nothing is inferred from the numbers. */
final class ExportReader {
    /** One tool's layout. */
    interface Format {
        /** Whether a file that starts with these lines, which are no comments and hold no quotes, is this tool's. */
        boolean recognizes(List<String> lines);

        SensorLog read(ExportReader export) throws IOException;
    }

    /** The delimiter between cells, as a pattern. */
    static final String DELIMITER = " *[,;\t|] *";

    final Row row;
    final Warnings warnings;
    private final LineReader lines;
    private final LogOptions options;
    private final Delimiter delimiter;
    private int rows;

    ExportReader(Source source, Delimiter delimiter, LogOptions options) {
        this.warnings = new Warnings(source.name());
        this.lines = new LineReader(source, warnings);
        this.row = lines.row();
        this.options = options;
        this.delimiter = delimiter;
    }

    /** Moves to the next row that is no comment, and splits it. */
    boolean next() throws IOException {
        while (lines.next()) {
            if (row.isComment()) continue;
            Limits.requireRoom(warnings.file(), ++rows);
            row.split(delimiter);
            return true;
        }
        row.requireClearDecimalMarks();
        return false;
    }

    /** The cells of the next row, which the header must have. */
    List<String> nextCells() throws IOException {
        if (!next()) throw error("ends inside its header", "export it again");
        return cells();
    }

    List<String> cells() {
        List<String> cells = new ArrayList<>();
        for (int k = 0; k < row.count(); k++) cells.add(row.text(k));
        return cells;
    }

    /** A header's cell, which is empty past the row's end. */
    static String at(List<String> cells, int k) {
        return k < cells.size() ? cells.get(k) : "";
    }

    InputException error(String problem, Object remedy) {
        return InputException.of(warnings.file(), 0, problem, remedy);
    }

    /** Whether the user has asked for this body, or for none. */
    boolean mayBeAskedFor(String name) {
        return options.body().map(name::equals).orElse(true);
    }

    /** The body that the user names, or else the only one, or else the only one with poses. */
    Columns choose(Map<String, Columns> bodies) throws InputException {
        if (bodies.isEmpty()) {
            throw error(
                    "holds no poses, positions, orientations or IMU samples", "export a body or a topic that has them");
        }
        List<String> names = List.copyOf(bodies.keySet());
        List<String> posed = bodies.entrySet().stream()
                .filter(body -> body.getValue().isPose())
                .map(Map.Entry::getKey)
                .toList();
        String name = options.body().orElse(names.size() == 1 ? names.get(0) : posed.size() == 1 ? posed.get(0) : null);
        Columns chosen = name == null ? null : bodies.get(name);
        if (name == null || chosen == null) {
            throw noChoice(names.stream()
                    .sorted((a, b) -> Boolean.compare(posed.contains(b), posed.contains(a)))
                    .toList());
        }
        if (options.body().isEmpty() && names.size() > 1) {
            warnings.add(
                    LogCode.OTHER_BODIES,
                    "read " + Messages.quote(name) + ", which alone has poses, and left out the other "
                            + (names.size() - 1) + " (choose with ",
                    LogSettings.BODY,
                    ")");
        }
        return chosen;
    }

    /** The error for a file in which the user's choice, or the lack of one, picks no single body. */
    InputException noChoice(Collection<String> names) {
        return LogSettings.chooseBody(warnings.file(), options, names);
    }

    /** Starts to collect the samples in these columns, from rows of at most so many cells. */
    Track track(Columns columns, int width) throws InputException {
        return track(columns, width, width);
    }

    /** Starts a track in rows that hold several records, each of {@code recordWidth} cells. */
    Track track(Columns columns, int width, int recordWidth) throws InputException {
        Units.requireKnown(columns, warnings.file());
        if (options.warnsOfUnreadColumns()) columns.warnOfUnread(recordWidth, warnings);
        return new Track(columns, width);
    }

    /** The samples of one body. */
    final class Track {
        private final Columns columns;
        private final Columns.Reader reader;
        private final int width;
        private final SampleCollector samples;

        private final double[] values = new double[Columns.MOST_VALUES];

        private Track(Columns columns, int width) {
            this.columns = columns;
            this.reader = columns.reader();
            this.width = width;
            this.samples = new SampleCollector(columns, options, warnings);
        }

        /** Whether the row has nothing in this body's cells. */
        boolean isBlank() {
            return reader.isBlank(row);
        }

        void addGap() {
            samples.addGap(row);
        }

        /** Adds the row's sample, or a gap if it has empty cells, NaN or a zero quaternion in its place. */
        void add(long stampNanos) throws InputException {
            if (read()) samples.add(stampNanos, values, row);
        }

        /** Adds an IMU sample whose acceleration has a stamp of its own. */
        void addImu(long rateStamp, long accelerationStamp) throws InputException {
            if (read()) samples.addImu(rateStamp, accelerationStamp, values, row);
        }

        /** Adds a position with its solution quality. */
        void addPosition(long stampNanos, FixQuality quality) throws InputException {
            if (read()) samples.add(stampNanos, values, row).quality(quality);
        }

        /** Reads the row's values. If it has none, counts a gap and returns false. */
        private boolean read() throws InputException {
            if (row.count() > width) {
                throw row.error(
                        "the row has " + row.count() + " fields, but the header has " + width,
                        "use decimal points, or semicolons between the fields");
            }
            boolean measured = !isBlank() && !reader.hasNaN(row) && !samples.lacksFix(row, reader);
            if (measured) reader.read(row, values);
            if (!measured || (columns.kind() == Kind.QUATERNION && !Rotations.isUsable(values, 3))) {
                addGap();
                return false;
            }
            return true;
        }

        SensorLog finish() throws InputException {
            return samples.finish();
        }
    }
}
