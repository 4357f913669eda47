package org.sgal.io.internal.log.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.text.Row;

/** Infers the unit of stamps from their size and their step. If two units are equally likely, it refuses. */
final class StampUnits {
    /** Seconds since 1970 of the years 1989 and 2103. */
    static final double FIRST_DATE = 6e8, LAST_DATE = 4.2e9;

    /** The seconds between samples that a log may have, and that are usual. */
    private static final double LONGEST_STEP = 100, LONG_STEP = 10, SHORT_STEP = 2e-4;

    /** A smaller step is in seconds, as TUM and KITTI say. */
    private static final double PLAIN_SECONDS = 2;

    private static final List<TimeUnit> UNITS =
            List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS);

    private final Row first;
    private final int cell;
    private final double typical;

    /** The median step, or 0 if the sample has one stamp. */
    private final double step;

    private final boolean whole;

    StampUnits(LogTable table, int cell) {
        this.first = table.sample().get(0);
        this.cell = cell;
        double[] stamps = table.sample().stream()
                .mapToDouble(row -> cell < row.count() ? row.peek(cell) : Double.NaN)
                .filter(Double::isFinite)
                .sorted()
                .distinct()
                .toArray();
        double[] steps = new double[Math.max(stamps.length - 1, 0)];
        Arrays.setAll(steps, i -> stamps[i + 1] - stamps[i]);
        Arrays.sort(steps);
        typical = stamps.length == 0 ? 0 : stamps[stamps.length / 2];
        step = steps.length == 0 ? 0 : steps[(steps.length - 1) / 2];
        whole = Arrays.stream(stamps).allMatch(stamp -> stamp == Math.rint(stamp));
    }

    /** The unit that a header declares, unless the stamps are clearly dates in another. */
    TimeUnit confirm(TimeUnit declared) throws InputException {
        TimeUnit seen = asDate();
        boolean stepFits = step == 0 || step * seconds(declared) >= SHORT_STEP;
        if (seen == null || seen == declared || (stepFits && declared.toNanos(1) < seen.toNanos(1))) return declared;
        throw first.cellError(
                cell,
                "is a date in " + name(seen) + ", but the header says " + name(declared),
                List.of("correct the header, or choose with ", LogSettings.TIME_UNIT));
    }

    TimeUnit infer(Warnings warnings) throws InputException {
        TimeUnit date = asDate();
        if (date != null) return date;
        if (step < PLAIN_SECONDS) {
            if (whole && step > 0) {
                warnings.add(
                        LogCode.ASSUMED_TIME_UNIT,
                        "the stamps count in steps of 1 and were read as seconds (change that with ",
                        LogSettings.TIME_UNIT,
                        ")");
            }
            return TimeUnit.SECONDS;
        }
        List<TimeUnit> likely = new ArrayList<>();
        for (TimeUnit unit : UNITS) {
            if (step * seconds(unit) >= SHORT_STEP && step * seconds(unit) < LONG_STEP) likely.add(unit);
        }
        if (likely.size() != 1) {
            throw first.cellError(
                    cell,
                    "is a stamp whose unit is ambiguous, as it is no date and steps by " + (float) step,
                    List.of("choose with ", LogSettings.TIME_UNIT, " s, ms, us or ns, or write the unit in a header"));
        }
        warnings.add(
                LogCode.ASSUMED_TIME_UNIT,
                "the stamps step by " + (float) step + " and were read as " + name(likely.get(0))
                        + " (change that with ",
                LogSettings.TIME_UNIT,
                ")");
        return likely.get(0);
    }

    /** Whether the stamps count from 1970 in one of the units. */
    boolean areDates() {
        return asDate() != null;
    }

    private @Nullable TimeUnit asDate() {
        for (TimeUnit unit : UNITS) {
            double date = typical * seconds(unit);
            boolean stepFits = unit == TimeUnit.NANOSECONDS || step * seconds(unit) <= LONGEST_STEP;
            if (date >= FIRST_DATE && date <= LAST_DATE && stepFits) return unit;
        }
        return null;
    }

    private static double seconds(TimeUnit unit) {
        return unit.toNanos(1) * 1e-9;
    }

    private static String name(TimeUnit unit) {
        return List.of("s", "ms", "us", "ns").get(UNITS.indexOf(unit));
    }
}
