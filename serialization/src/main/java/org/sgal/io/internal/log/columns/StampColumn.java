package org.sgal.io.internal.log.columns;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.TimeOfDay;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Stamps;

/**
 * Turns a row's stamp into exact nanoseconds. A stamp is a number, perhaps with a column of nanoseconds or of GPS
 * weeks; an ISO 8601 date and time; or a time of day, perhaps with a column of dates.
 */
public final class StampColumn {
    private enum Form {
        NUMBER,
        DATE_AND_TIME,
        TIME_OF_DAY
    }

    private static final String DAY = "(\\d{4})[-/](\\d\\d)[-/](\\d\\d)";
    private static final String CLOCK = "(\\d\\d?:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?)\\d* ?(Z|UTC|[-+][\\d:]{2,5})?";
    private static final Pattern DATE = Pattern.compile(DAY);
    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)(?=\\d+:\\d+:)" + CLOCK);
    private static final Pattern DATE_AND_TIME = Pattern.compile("(?i)" + DAY + "[T ]" + CLOCK);
    private static final BigDecimal WEEK = BigDecimal.valueOf(7 * TimeOfDay.DAY);
    private static final BigDecimal GPS_EPOCH =
            BigDecimal.valueOf(LocalDate.of(1980, 1, 6).toEpochDay() * TimeOfDay.DAY);

    /** The year 2116. Within it, the difference of any two stamps fits in a long. */
    private static final BigDecimal LATEST = BigDecimal.valueOf(Long.MAX_VALUE / 2);

    private final int cell;
    private final int nanosecondCell;
    private final int dateCell;
    private final int weekCell;
    private final BigDecimal unit;
    private final Warnings warnings;
    private @Nullable Form form;
    private long previous = -1;

    /** The first row that is read decides the form of the stamps. The unit applies to numbers. */
    public StampColumn(Columns columns, TimeUnit unit, Warnings warnings) {
        this.cell = columns.cell(ColumnType.TIME);
        this.nanosecondCell = columns.cell(ColumnType.NANOSECONDS);
        this.dateCell = columns.cell(ColumnType.DATE);
        this.weekCell = columns.cell(ColumnType.WEEK);
        this.unit = BigDecimal.valueOf(unit.toNanos(1));
        this.warnings = warnings;
    }

    public static boolean isDateAndTime(Row row, int cell) {
        return matches(DATE_AND_TIME, row, cell);
    }

    public static boolean isDate(Row row, int cell) {
        return matches(DATE, row, cell);
    }

    public static boolean isTimeOfDay(Row row, int cell) {
        return matches(TIME_OF_DAY, row, cell);
    }

    public static void warnOfGpsTime(Warnings warnings) {
        warnings.add(LogCode.GPS_TIME, "the stamps stay in GPS time, which has been 18 s ahead of UTC since 2017");
    }

    private static boolean matches(Pattern pattern, Row row, int cell) {
        return cell >= 0
                && cell < row.count()
                && pattern.matcher(row.text(cell)).matches();
    }

    public long read(Row row) throws InputException {
        int last = Math.max(Math.max(cell, nanosecondCell), Math.max(dateCell, weekCell));
        if (row.count() <= last) throw row.error("field " + (last + 1) + " is empty", "fill it in or remove the line");
        if (form == null)
            form = isDateAndTime(row, cell)
                    ? Form.DATE_AND_TIME
                    : isTimeOfDay(row, cell) ? Form.TIME_OF_DAY : Form.NUMBER;
        BigDecimal nanos = switch (form) {
            case NUMBER -> number(row);
            case DATE_AND_TIME -> BigDecimal.valueOf(dateAndTime(row.text(cell), row, true));
            case TIME_OF_DAY -> BigDecimal.valueOf(timeOfDay(row));
        };
        if (nanosecondCell >= 0) nanos = nanos.add(Stamps.exact(row, nanosecondCell));
        if (nanos.abs().compareTo(LATEST) > 0) {
            throw row.cellError(
                    cell,
                    "is more than 146 years from zero",
                    List.of("correct it, or set its unit with ", LogSettings.TIME_UNIT));
        }
        return nanos.setScale(0, RoundingMode.HALF_EVEN).longValue();
    }

    private BigDecimal number(Row row) throws InputException {
        BigDecimal nanos;
        try {
            nanos = Stamps.exact(row, cell).multiply(unit);
        } catch (InputException e) {
            if (row.isNumber(cell)) throw e;
            throw row.cellError(
                    cell, "is no stamp", "write a number or, in every row, a date like 2024-01-26T15:21:10.5Z");
        }
        return weekCell < 0
                ? nanos
                : nanos.add(Stamps.exact(row, weekCell).multiply(WEEK)).add(GPS_EPOCH);
    }

    private long timeOfDay(Row row) throws InputException {
        if (dateCell >= 0) {
            if (!isDate(row, dateCell))
                throw row.cellError(dateCell, "is no date with the year first", "write it like 2024-01-26");
            return dateAndTime(row.text(dateCell) + "T" + row.text(cell), row, true);
        }
        long time = Math.floorMod(dateAndTime("1970-01-01T" + row.text(cell), row, false), TimeOfDay.DAY);
        if (previous == -1) TimeOfDay.warnOfNoDate(warnings);
        previous = previous == -1 ? time : TimeOfDay.nearest(time, previous);
        return previous;
    }

    private long dateAndTime(String text, Row row, boolean needsZone) throws InputException {
        Matcher date = DATE_AND_TIME.matcher(text);
        try {
            if (!date.matches()) throw new DateTimeException("not ISO 8601");
            String day = date.group(1) + "-" + date.group(2) + "-" + date.group(3);
            String time =
                    (date.group(4).charAt(1) == ':' ? "0" : "") + date.group(4).replace(',', '.');
            String zone = date.group(5);
            if (zone == null && needsZone) {
                warnings.tally(
                        LogCode.ASSUMED_TIME_ZONE, "line " + row.line(), "a date has no time zone and was read as UTC");
            }
            ZoneOffset offset =
                    zone == null || Character.isLetter(zone.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(zone);
            return Duration.between(
                            Instant.EPOCH, LocalDateTime.parse(day + "T" + time).toInstant(offset))
                    .toNanos();
        } catch (DateTimeException | ArithmeticException e) {
            throw row.cellError(cell, "is no date", "write it like the first row's, such as 2024-01-26T15:21:10.5Z");
        }
    }
}
