package org.sgal.io.internal.log.gnss;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.columns.StampColumn;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.Vector3;

/**
 * The columns of an RTKLIB solution, from its header or from the shape of its rows. The source is {@code outsols} and
 * {@code outsolheads} in RTKLIB's {@code solution.c}.
 *
 * @param names in lower case and without units: one for each cell, except that the first stands for the whole stamp
 * @param timeSystem GPST, UTC or JST; empty without a header
 */
record RtklibLayout(List<String> names, String timeSystem) {
    private static final Pattern HEADER = Pattern.compile(
            "(?i)[\\s\"%#,;|]*+(?:date[\\s\",;|]++)?(GPST|UTC|JST)[\\s\",;|]++((?:latitude\\((?:deg|d'\"*)\\)|x-ecef\\(m\\)|e-baseline\\(m\\)).*[\\s\",;|]Q[\\s\",;|]++ns\\b.*)");
    private static final String GEODETIC =
            "height q ns sdn sde sdu sdne sdeu sdun age ratio vn ve vu sdvn sdve sdvu sdvne sdveu sdvun";
    private static final String DEGREES = "time latitude longitude " + GEODETIC;
    private static final String SEXAGESIMAL = "time latitude minutes seconds longitude minutes seconds " + GEODETIC;
    private static final String ECEF =
            "time x-ecef y-ecef z-ecef q ns sdx sdy sdz sdxy sdyz sdzx age ratio vx vy vz sdvx sdvy sdvz sdvxy sdvyz sdvzx";
    private static final String BASELINE =
            "time e-baseline n-baseline u-baseline q ns sde sdn sdu sden sdnu sdue age ratio";

    /** The cells from Q to the ratio, and those that the velocity adds. */
    private static final int STATISTICS = 10, VELOCITY = 9;

    /** Null if the line is not RTKLIB's header. */
    static @Nullable RtklibLayout ofHeader(String line) {
        Matcher header = HEADER.matcher(line);
        if (!header.matches()) return null;
        List<String> names = new ArrayList<>(List.of("time"));
        for (String name :
                header.group(2).toLowerCase(Locale.ROOT).replace("\"", "").split("[\\s,;|]+", -1)) {
            if (!name.isEmpty()) names.add(name.replaceFirst("\\(.*", ""));
            if (name.contains("(d'")) names.addAll(List.of("minutes", "seconds"));
        }
        return new RtklibLayout(List.copyOf(names), header.group(1).toUpperCase(Locale.ROOT));
    }

    /** The number of cells that the stamp of a split row takes: 1 or 2, or 0 if the row starts with none. */
    static int stampCells(Row row) {
        if (StampColumn.isDateAndTime(row, 0)) return 1;
        if (StampColumn.isDate(row, 0) && StampColumn.isTimeOfDay(row, 1)) return 2;
        boolean weekAndSeconds = row.count() > 1
                && isWhole(row, 0, 0, 9999)
                && row.peek(1) >= 0
                && row.peek(1) <= TimeUnit.DAYS.toSeconds(7);
        return weekAndSeconds ? 2 : 0;
    }

    /** The number of coordinates in a split row with the width, the quality and the sigmas of a solution; or else 0. */
    static int coordinates(Row row) {
        int first = stampCells(row);
        for (int count : new int[] {3, 7}) {
            int q = first + count, rest = row.count() - q;
            if (first == 0 || (rest != STATISTICS && rest != STATISTICS + VELOCITY)) continue;
            boolean numbers = IntStream.range(first, row.count()).allMatch(row::isNumber);
            boolean sigmas = IntStream.range(q + 2, q + 5).allMatch(cell -> row.peek(cell) >= 0);
            if (numbers && sigmas && isWhole(row, q, 1, 7) && isWhole(row, q + 1, 1, 255)) return count;
        }
        return 0;
    }

    /**
     * The layout of a split row that has {@link #coordinates}. Near the base station, only the digits distinguish a
     * baseline from degrees: RTKLIB writes metres with 4 decimals and degrees with 9.
     */
    static RtklibLayout ofRow(Row row) throws InputException {
        int first = stampCells(row);
        Vector3 start = Vector3.of(row.number(first), row.number(first + 1), row.number(first + 2));
        boolean inRange = Math.abs(start.x()) <= 90 && Math.abs(start.y()) <= 180;
        int decimals = Math.max(decimals(row.text(first)), decimals(row.text(first + 1)));
        String names;
        if (coordinates(row) > 3) names = SEXAGESIMAL;
        else if (isOnEarth(start)) names = ECEF;
        else if (!inRange || (decimals == 4 && decimals(row.text(first + 2)) == 4)) names = BASELINE;
        else if (decimals > 4) names = DEGREES;
        else {
            throw row.error(
                    "looks like an RTKLIB solution, but may hold degrees or a baseline in metres",
                    List.of("keep RTKLIB's header, or name the columns with ", LogSettings.COLUMNS));
        }
        return new RtklibLayout(
                Stream.of(names.split(" ", -1)).limit(row.count() - first + 1L).toList(), "");
    }

    /** Whether an ECEF position is farther out than any baseline reaches. */
    static boolean isOnEarth(Vector3 ecef) {
        return ecef.norm() > 6e6;
    }

    private static int decimals(String number) {
        int mark = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
        return mark < 0 ? 0 : number.length() - mark - 1;
    }

    private static boolean isWhole(Row row, int cell, int min, int max) {
        double value = row.peek(cell);
        return value >= min && value <= max && value == Math.rint(value);
    }

    boolean has(String name) {
        return names.contains(name);
    }
}
