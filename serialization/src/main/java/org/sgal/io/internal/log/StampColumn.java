package org.sgal.io.internal.log;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.columns.ColumnType;
import org.sgal.io.internal.log.columns.Columns;
import org.sgal.io.internal.text.Row;
import org.sgal.io.internal.text.Stamps;

/** Turns a row's stamp, a number or an ISO 8601 date, into exact nanoseconds. */
public final class StampColumn {
    private static final Pattern DATE = Pattern.compile(
            "(\\d{4})[-/](\\d\\d)[-/](\\d\\d)[T ](\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?)\\d* ?(Z|UTC|[-+][\\d:]{2,5})?",
            Pattern.CASE_INSENSITIVE);

    /** The year 2116. Within it, the difference of any two stamps fits in a long. */
    private static final long LATEST = Long.MAX_VALUE / 2;

    private final int cell;
    private final int nanosecondCell;
    private final BigDecimal unit;
    private final boolean dates;
    private final Warnings warnings;

    /** For a column of numbers. A cell of nanoseconds, if there is one, is added to the stamp. */
    public StampColumn(Columns columns, TimeUnit unit, Warnings warnings) {
        this(columns, unit, false, warnings);
    }

    /** For a column of dates, or else of numbers. */
    public StampColumn(Columns columns, TimeUnit unit, boolean dates, Warnings warnings) {
        this.cell = columns.cell(ColumnType.TIME);
        this.nanosecondCell = columns.cell(ColumnType.NANOSECONDS);
        this.unit = BigDecimal.valueOf(unit.toNanos(1));
        this.dates = dates;
        this.warnings = warnings;
    }

    public static boolean isDate(Row row, int cell) {
        return cell < row.count()
                && row.length(cell) >= 16
                && row.length(cell) <= 48
                && DATE.matcher(row.text(cell)).matches();
    }

    public long read(Row row) throws InputException {
        int last = Math.max(cell, nanosecondCell);
        if (row.count() <= last) throw row.error("field " + (last + 1) + " is empty", "fill it in or remove the line");
        if (!dates && !row.isNumber(cell)) {
            throw row.cellError(
                    cell, "is no stamp", "write a number or, in every row, a date like 2024-01-26T15:21:10.5Z");
        }
        BigDecimal nanos = dates ? dateNanos(row) : Stamps.exact(row, cell).multiply(unit);
        if (nanosecondCell >= 0) nanos = nanos.add(Stamps.exact(row, nanosecondCell));
        if (nanos.abs().compareTo(BigDecimal.valueOf(LATEST)) > 0) {
            throw row.cellError(
                    cell,
                    "is more than 146 years from zero",
                    List.of("correct it, or set its unit with ", LogSettings.TIME_UNIT));
        }
        return nanos.setScale(0, RoundingMode.HALF_EVEN).longValue();
    }

    private BigDecimal dateNanos(Row row) throws InputException {
        Matcher date = DATE.matcher(row.text(cell));
        try {
            if (!date.matches()) throw new DateTimeException("not ISO 8601");
            String day = date.group(1) + "-" + date.group(2) + "-" + date.group(3);
            String zone = date.group(5);
            if (zone == null) {
                warnings.tally(
                        LogCode.ASSUMED_TIME_ZONE, "line " + row.line(), "a date has no time zone and was read as UTC");
            }
            ZoneOffset offset =
                    zone == null || Character.isLetter(zone.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(zone);
            Instant instant = LocalDateTime.parse(day + "T" + date.group(4).replace(',', '.'))
                    .toInstant(offset);
            return BigDecimal.valueOf(Duration.between(Instant.EPOCH, instant).toNanos());
        } catch (DateTimeException | ArithmeticException e) {
            throw row.cellError(cell, "is no date", "write it like the first row's, such as 2024-01-26T15:21:10.5Z");
        }
    }
}
