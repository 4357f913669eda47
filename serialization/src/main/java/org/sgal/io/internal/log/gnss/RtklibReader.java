package org.sgal.io.internal.log.gnss;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sgal.io.FixQuality;
import org.sgal.io.GeodeticPoint;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.LogOptions;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogBuilder;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.log.columns.Header;
import org.sgal.io.internal.log.columns.SampleCollector;
import org.sgal.io.internal.log.columns.StampColumn;
import org.sgal.io.internal.text.Delimiter;
import org.sgal.io.internal.text.LineReader;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Source;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Reads the position solutions of RTKLIB ({@code .pos}), with their sigmas, velocities and qualities. */
public final class RtklibReader {
    private static final List<Delimiter> DELIMITERS = List.of(
            Delimiter.BLANKS,
            Delimiter.COMMA,
            Delimiter.SEMICOLON,
            Delimiter.TAB,
            Delimiter.BAR,
            Delimiter.COMMA_AND_BLANK);

    /** By the column Q, which is 0 for no solution. */
    private static final List<FixQuality> QUALITIES = List.of(
            FixQuality.UNKNOWN,
            FixQuality.RTK_FIXED,
            FixQuality.RTK_FLOAT,
            FixQuality.DIFFERENTIAL,
            FixQuality.DIFFERENTIAL,
            FixQuality.SINGLE,
            FixQuality.PPP,
            FixQuality.DEAD_RECKONING);

    private final Warnings warnings;
    private final LineReader lines;
    private final Row row;
    private final LogBuilder log;
    private final Map<Integer, StampColumn> stampColumns = new HashMap<>();
    private @Nullable RtklibLayout layout;
    private int stampCells;

    private RtklibReader(Source source) {
        warnings = new Warnings(source.name());
        lines = new LineReader(source, warnings);
        row = lines.row();
        log = new LogBuilder(warnings, "line", "write the solution with more decimals in its times", "");
    }

    /** Whether the source has RTKLIB's header, or has no other header and only rows of a solution's shape. */
    public static boolean recognizes(Source source) {
        Row row = new Row("");
        List<String> head = source.headLines().toList();
        for (int k = 0; k < head.size(); k++) {
            if (RtklibLayout.ofHeader(head.get(k)) == null) continue;
            // A table with RTKLIB's names may have other stamps.
            row.reset(k + 1 < head.size() ? head.get(k + 1) : "", 0);
            return !row.text().matches("\\s*\\d{5,}\\b.*");
        }
        int solutions = 0, others = 0;
        for (String line : head) {
            row.reset(line, 0);
            if (splitAsSolution(row)) solutions++;
            else if (solutions == 0 && Header.namesColumns(line)) return false;
            else if (!row.isComment() && !line.isBlank() && ++others > solutions + 2) return false;
        }
        // One other line may be a title, and the head's last line may be cut.
        return solutions > 0 && solutions >= others;
    }

    private static boolean splitAsSolution(Row row) {
        return DELIMITERS.stream().anyMatch(delimiter -> row.split(delimiter) > 0 && RtklibLayout.coordinates(row) > 0);
    }

    public static SensorLog read(Source source, LogOptions options) throws IOException {
        return new RtklibReader(source).read(options);
    }

    private SensorLog read(LogOptions options) throws IOException {
        boolean seaLevel = false;
        while (lines.next()) {
            RtklibLayout header = RtklibLayout.ofHeader(row.text());
            if (header != null) {
                // Files that were joined keep their headers.
                if (layout != null && log.size() > 0 && !header.equals(layout)) {
                    throw row.error("the solution goes on in another format", "split the file here");
                }
                layout = header;
            } else if (row.isComment()) {
                seaLevel |= row.text().contains("/geodetic");
                SampleCollector.checkDatum(warnings, row.text(), row.line());
            } else {
                if (layout == null && splitAsSolution(row)) layout = RtklibLayout.ofRow(row);
                // Until the layout is known, lines are titles.
                if (layout != null) readRow(layout);
                else if (Character.isDigit(row.text().charAt(0))) throw incomplete();
            }
        }
        row.requireClearDecimalMarks();
        switch (layout == null ? "" : layout.timeSystem()) {
            case "GPST" -> StampColumn.warnOfGpsTime(warnings);
            case "" ->
                warnings.add(
                        LogCode.GPS_TIME,
                        "was read as an RTKLIB solution without a header; its stamps stay as written, by default in GPS time");
            default -> {}
        }
        if (seaLevel) warnings.add(LogCode.GEOID_HEIGHT, "the heights are above sea level, not the ellipsoid");
        if (options.warnsOfUnreadColumns()) {
            warnings.add(
                    LogCode.UNREAD_COLUMNS,
                    "left out the satellite counts, correlations, ages and ratios; keep this file if you need them");
        }
        return log.build();
    }

    private void readRow(RtklibLayout columns) throws InputException {
        Limits.requireRoom(warnings.file(), log.size());
        split(columns);
        double q = number("q");
        if (q == 0) {
            log.skip(row.line(), "has no fix");
            return;
        }
        long zone = columns.timeSystem().equals("JST") ? TimeUnit.HOURS.toNanos(9) : 0;
        log.add(stamp() - zone, row.line())
                .quality(q > 0 && q < QUALITIES.size() ? QUALITIES.get((int) q) : FixQuality.UNKNOWN);
        if (columns.has("x-ecef")) {
            addEcef(columns);
            return;
        }
        if (columns.has("latitude")) {
            log.fix(SampleCollector.fix(Vector3.of(degrees("latitude"), degrees("longitude"), number("height")), row));
        } else {
            log.position(vector("e-baseline", "n-baseline", "u-baseline"));
        }
        log.sigmas(sigmas("sde", "sdn", "sdu"));
        if (columns.has("ve")) addVelocity(vector("ve", "vn", "vu"), sigmas("sdve", "sdvn", "sdvu"));
    }

    private void addEcef(RtklibLayout columns) throws InputException {
        Vector3 ecef = vector("x-ecef", "y-ecef", "z-ecef");
        if (!RtklibLayout.isOnEarth(ecef))
            throw row.error("the ECEF position is far below the Earth's surface", "correct or remove the line");
        GeodeticPoint fix = GeodeticPoint.ofEcef(ecef);
        SO3 toLocal = fix.axesInEcef().inverse();
        log.fix(fix).sigmas(localSigmas("sd", toLocal));
        if (columns.has("vx")) addVelocity(toLocal.act(vector("vx", "vy", "vz")), localSigmas("sdv", toLocal));
    }

    /** RTKLIB writes zeros in the modes that estimate no velocity. */
    private void addVelocity(Vector3 velocity, Vector3 sigmas) {
        if (velocity.norm() > 0 || sigmas.norm() > 0) log.velocity(new PositionLog.Velocity(velocity, sigmas, false));
    }

    /** Rotates an ECEF covariance, whose entries are written as square roots with the entry's sign. */
    private Vector3 localSigmas(String prefix, SO3 toLocal) throws InputException {
        Vector3 diagonal = signedSquares(prefix + "x", prefix + "y", prefix + "z");
        Vector3 cross = signedSquares(prefix + "xy", prefix + "yz", prefix + "zx");
        double[] sigmas = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            Vector3 r = toLocal.row(axis);
            double variance = 0;
            for (int k = 0; k < 3; k++)
                variance += r.get(k) * (r.get(k) * diagonal.get(k) + 2 * r.get((k + 1) % 3) * cross.get(k));
            sigmas[axis] = Math.sqrt(variance);
        }
        return LogBuilder.knownSigmas(sigmas, 0);
    }

    private Vector3 signedSquares(String... names) throws InputException {
        double[] values = optional(names);
        Arrays.setAll(values, k -> values[k] * Math.abs(values[k]));
        return Vector3.fromArray(values, 0);
    }

    private Vector3 sigmas(String... names) throws InputException {
        return LogBuilder.knownSigmas(optional(names), 0);
    }

    /** Zero for a column that the header lacks, as when another program imitates the format. */
    private double[] optional(String... names) throws InputException {
        double[] values = new double[names.length];
        for (int k = 0; k < names.length; k++)
            values[k] = Objects.requireNonNull(layout).has(names[k]) ? number(names[k]) : 0;
        return values;
    }

    private Vector3 vector(String x, String y, String z) throws InputException {
        return Vector3.of(number(x), number(y), number(z));
    }

    /** The degrees carry the sign, also as "-0". */
    private double degrees(String name) throws InputException {
        double degrees = number(name);
        if (!Objects.requireNonNull(layout).has("minutes")) return degrees;
        return degrees + Math.copySign(row.number(cell(name) + 1) / 60 + row.number(cell(name) + 2) / 3600, degrees);
    }

    private double number(String name) throws InputException {
        return row.number(cell(name));
    }

    private int cell(String name) throws InputException {
        int index = Objects.requireNonNull(layout).names().indexOf(name);
        if (index < 0) throw row.error("RTKLIB's header lacks the column " + name, "restore the header");
        return index + stampCells - 1;
    }

    private long stamp() throws InputException {
        boolean week = row.isNumber(0);
        // The header gives the time system, so the column's finding about a missing time zone is dropped.
        return stampColumns
                .computeIfAbsent(week ? 0 : stampCells, _ -> {
                    Columns columns = new Columns().put(ColumnType.TIME, stampCells - 1, "");
                    if (stampCells > 1) columns.put(week ? ColumnType.WEEK : ColumnType.DATE, 0, "");
                    return new StampColumn(columns, TimeUnit.SECONDS, new Warnings(""));
                })
                .read(row);
    }

    private void split(RtklibLayout columns) throws InputException {
        for (Delimiter delimiter : DELIMITERS) {
            int count = row.split(delimiter);
            stampCells = RtklibLayout.stampCells(row);
            if (stampCells > 0 && count == stampCells + columns.names().size() - 1) return;
        }
        throw incomplete();
    }

    private InputException incomplete() {
        return row.error("the row is not a time and a whole RTKLIB solution", "complete or remove the line");
    }
}
