package org.sgal.io.internal.log.gnss;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.log.TimeOfDay;
import org.sgal.io.internal.log.columns.Header;
import org.sgal.io.internal.log.columns.SampleCollector;
import org.sgal.io.internal.log.columns.Units;
import org.sgal.io.internal.text.Source;
import org.sgal.lie.Vector3;

/**
 * Reads NMEA 0183 from any talker. The sentences with one time form an epoch: GGA, GNS, RMC or GLL give its position,
 * GST its sigmas, RMC or VTG its velocity, and RMC or ZDA its date.
 */
public final class NmeaReader {
    private static final Pattern POSITION_SENTENCE = Pattern.compile("\\$[A-OQ-Z][A-Z0-9](GGA|RMC|GNS|GLL)\\W");
    private static final Pattern TIME = Pattern.compile("([01]\\d|2[0-3])([0-5]\\d)((?:[0-5]\\d|60)(?:\\.\\d*)?)");
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d{1,12}(\\.\\d*)?|\\.\\d+)");
    private static final DateTimeFormatter RMC_DATE = new DateTimeFormatterBuilder()
            .appendPattern("ddMM")
            .appendValueReduced(ChronoField.YEAR, 2, 2, 1980)
            .toFormatter(Locale.ROOT);

    /** A sentence may come after those of the next few epochs. */
    private static final int OPEN_EPOCHS = 4;

    /** Where a sentence has each field, or 0 if it has none, and the fewest fields that it must have. */
    private record Fields(int time, int latitude, int altitude, int separation, int fewest) {}

    private static final Fields GGA = new Fields(1, 2, 9, 11, 10);
    private static final Fields GNS = new Fields(1, 2, 9, 10, 10);
    private static final Fields GLL = new Fields(5, 1, 0, 0, 4);
    private static final Fields RMC = new Fields(1, 3, 0, 0, 9);

    private static final class Epoch {
        final long timeOfDay;
        final long line;

        @Nullable
        GeodeticPoint fix;

        @Nullable
        LocalDate date;

        @Nullable
        Vector3 velocity;

        Vector3 sigmas = Vector3.ZERO;
        FixQuality quality = FixQuality.UNKNOWN;
        /** The type of the sentence that gave the fix. */
        String source = "";

        boolean hasHeight;
        boolean aboveSeaLevel;
        boolean invalid;

        Epoch(long timeOfDay, long line) {
            this.timeOfDay = timeOfDay;
            this.line = line;
        }

        boolean isValid() {
            return fix != null && !invalid;
        }
    }

    private final Warnings warnings;
    private final NmeaSentences sentence;
    private final LogBuilder log;
    private final List<Epoch> epochs = new ArrayList<>();
    private @Nullable Epoch current;
    private boolean hadFix;

    private NmeaReader(Source source) {
        warnings = new Warnings(source.name());
        sentence = new NmeaSentences(source, warnings);
        log = new LogBuilder(warnings, "line", "check the receiver's output of times", "");
    }

    /** Whether the source starts with a sentence, or has one with a position near its start and is no table. */
    public static boolean recognizes(Source source) {
        if (!source.head().contains("$")) return false;
        List<String> lines = source.headLines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        if (lines.stream().noneMatch(POSITION_SENTENCE.asPredicate())) {
            return !lines.isEmpty() && lines.getFirst().matches("\\$\\w+,.*\\*\\p{XDigit}{2}\\s*");
        }
        return lines.getFirst().contains("$") || source.looksBinary() || !Header.namesColumns(lines.getFirst());
    }

    /** The quality of GGA's indicator, which is 0 for no fix. */
    public static FixQuality ggaQuality(int indicator) {
        return switch (indicator) {
            case 1, 3 -> FixQuality.SINGLE;
            case 2, 9 -> FixQuality.DIFFERENTIAL;
            case 4 -> FixQuality.RTK_FIXED;
            case 5 -> FixQuality.RTK_FLOAT;
            case 6 -> FixQuality.DEAD_RECKONING;
            default -> FixQuality.UNKNOWN;
        };
    }

    /** The best quality among mode letters, of which GNS has one for each constellation. */
    private FixQuality modeQuality(int field) {
        return sentence.field(field)
                .chars()
                .mapToObj(mode -> ggaQuality("NADPRFE".indexOf(mode)))
                .max(Comparator.naturalOrder())
                .orElse(FixQuality.UNKNOWN);
    }

    public static SensorLog read(Source source, LogOptions options) throws IOException {
        return new NmeaReader(source).read(options);
    }

    private SensorLog read(LogOptions options) throws IOException {
        while (sentence.next()) {
            Limits.requireRoom(warnings.file(), epochs.size());
            try {
                readSentence();
            } catch (IllegalArgumentException | DateTimeException malformed) {
                sentence.warnOfDamage();
            }
        }
        if (epochs.isEmpty()
                && warnings.findings().stream().noneMatch(finding -> finding.code() == LogCode.INVALID_SAMPLES)) {
            throw InputException.of(
                    warnings.file(),
                    0,
                    "holds no intact NMEA sentence with a position",
                    List.of(
                            "give the receiver's GGA, GNS, RMC or GLL with their commas and checksums, or read it as a table with ",
                            LogSettings.COLUMNS));
        }
        addEpochs();
        if (options.warnsOfUnreadColumns()) {
            warnings.add(
                    LogCode.UNREAD_COLUMNS,
                    "left out the satellites, dilutions of precision and other sentences; keep this file if you need them");
        }
        return log.build();
    }

    private void readSentence() {
        switch (sentence.type()) {
            case "GGA" -> position(GGA, number(6) > 0, ggaQuality((int) number(6)));
            case "GNS" -> position(GNS, !sentence.field(6).matches("N*"), modeQuality(6));
            case "GLL" -> position(GLL, !sentence.is(6, "V") && !sentence.is(7, "N"), modeQuality(7));
            case "RMC" -> {
                boolean valid = !sentence.is(2, "V") && !sentence.is(2, "") && !sentence.is(12, "N");
                Epoch epoch = position(RMC, valid, modeQuality(12));
                if (epoch == null) return;
                if (!sentence.field(9).isEmpty()) epoch.date = LocalDate.parse(sentence.field(9), RMC_DATE);
                Vector3 velocity = velocity(number(7) * Units.KNOT, number(8));
                if (velocity != null) epoch.velocity = velocity;
            }
            case "VTG" -> {
                // It has no time, so it belongs to the sentence before it. Before version 2 it had no unit letters.
                if (current == null || current.velocity != null || sentence.is(9, "N")) return;
                boolean letters = sentence.fieldCount() > 4;
                double knots = number(letters ? 5 : 3), kilometresPerHour = number(letters ? 7 : 4);
                current.velocity = velocity(
                        Double.isNaN(kilometresPerHour) ? knots * Units.KNOT : kilometresPerHour / 3.6, number(1));
            }
            case "DTM" -> {
                if (!sentence.field(1).matches("W84|"))
                    SampleCollector.warnOfDatum(warnings, sentence.field(1), sentence.line());
            }
            case "GST" -> {
                Epoch epoch = epoch(1);
                if (epoch != null)
                    epoch.sigmas = LogBuilder.knownSigmas(new double[] {number(7), number(6), number(8)}, 0);
            }
            default -> {
                // ZDA. Until its first fix, a receiver sends a default date.
                Epoch epoch = hadFix && !sentence.field(4).isEmpty() ? epoch(1) : null;
                if (epoch != null && epoch.date == null && number(4) >= 1980 && number(4) < 2100) {
                    epoch.date = LocalDate.of((int) number(4), (int) number(3), (int) number(2));
                }
            }
        }
    }

    /** Reads the position of a sentence. Returns its epoch, or null if the position is not valid. */
    private @Nullable Epoch position(Fields at, boolean valid, FixQuality quality) {
        if (sentence.fieldCount() < at.fewest) throw new IllegalArgumentException("too few fields");
        double north = angle(at.latitude, "N", "S"), east = angle(at.latitude + 2, "E", "W");
        double height = length(at.altitude), geoid = length(at.separation);
        Epoch epoch = epoch(at.time);
        if (!valid || Double.isNaN(north + east) || (north == 0 && east == 0)) {
            if (epoch != null) epoch.invalid = true;
            else log.skip(sentence.line(), "has no fix");
            return null;
        }
        if (epoch == null) return null;
        hadFix = true;
        boolean hasHeight = !Double.isNaN(height);
        var fix = new GeodeticPoint(north, east, hasHeight ? height + (Double.isNaN(geoid) ? 0 : geoid) : 0);
        if (epoch.fix == null || (hasHeight && !epoch.hasHeight)) {
            epoch.fix = fix;
            epoch.source = sentence.type();
            epoch.hasHeight = hasHeight;
            epoch.aboveSeaLevel = hasHeight && Double.isNaN(geoid);
            epoch.quality = quality;
        } else if (epoch.source.equals(sentence.type()) && !fix.equals(epoch.fix)) {
            // As from a second antenna, or a receiver that writes no fractions of a second.
            warnings.tally(
                    LogCode.DUPLICATE_STAMPS,
                    "line " + sentence.line(),
                    "another position repeats a stamp and was left out");
        }
        return epoch;
    }

    /** The epoch of the time in this field, or null if the field is empty. */
    private @Nullable Epoch epoch(int field) {
        current = null;
        if (sentence.field(field).isEmpty()) return null;
        Matcher time = TIME.matcher(sentence.field(field));
        if (!time.matches()) throw new IllegalArgumentException("no time of day");
        long nanos = TimeUnit.MINUTES.toNanos(60L * Integer.parseInt(time.group(1)) + Integer.parseInt(time.group(2)))
                + new BigDecimal(time.group(3)).movePointRight(9).longValue();
        for (Epoch open : epochs.subList(Math.max(0, epochs.size() - OPEN_EPOCHS), epochs.size())) {
            if (open.timeOfDay == nanos) current = open;
        }
        if (current == null) {
            current = new Epoch(nanos, sentence.line());
            epochs.add(current);
        }
        return current;
    }

    /** Degrees from a field of the form dddmm.mmmm and the hemisphere after it. NaN if it is empty. */
    private double angle(int field, String positive, String negative) {
        double value = number(field);
        if (Double.isNaN(value) || value == 0) return value;
        String hemisphere = sentence.field(field + 1);
        if (value < 0 || value % 100 > 60 || !(hemisphere.equals(positive) || hemisphere.equals(negative))) {
            throw new IllegalArgumentException("no coordinate");
        }
        return (hemisphere.equals(negative) ? -1 : 1) * Units.fromDegreesAndMinutes(value);
    }

    /** East and north from a speed and a course in degrees. Receivers omit the course when they hardly move. */
    private static @Nullable Vector3 velocity(double speed, double course) {
        if (speed == 0) return Vector3.ZERO;
        if (Double.isNaN(speed + course)) return null;
        return Vector3.of(speed * Math.sin(Math.toRadians(course)), speed * Math.cos(Math.toRadians(course)), 0);
    }

    /** In metres, from a field that a unit may follow. NaN for field 0. */
    private double length(int field) {
        if (field == 0) return Double.NaN;
        return number(field) * (sentence.field(field + 1).equalsIgnoreCase("F") ? Units.FOOT : 1);
    }

    /** NaN for an empty field. */
    private double number(int field) {
        String text = sentence.field(field);
        if (text.isEmpty() || text.equalsIgnoreCase("nan")) return Double.NaN;
        if (!DECIMAL.matcher(text).matches()) throw new NumberFormatException(text);
        return Double.parseDouble(text);
    }

    /** An epoch without a date gets the day that puts it nearest to the epoch before it. */
    private void addEpochs() {
        List<Epoch> timed = epochs.stream()
                .filter(epoch -> epoch.isValid() || epoch.date != null)
                .toList();
        long[] stamps = new long[timed.size()];
        int firstDated = -1;
        for (int i = 0; i < stamps.length; i++) {
            Epoch epoch = timed.get(i);
            if (epoch.date != null && firstDated < 0) firstDated = i;
            if (epoch.date != null) stamps[i] = epoch.date.toEpochDay() * TimeOfDay.DAY + epoch.timeOfDay;
            else stamps[i] = i == 0 ? epoch.timeOfDay : TimeOfDay.nearest(epoch.timeOfDay, stamps[i - 1]);
        }
        for (int i = firstDated - 1; i >= 0; i--) stamps[i] = TimeOfDay.nearest(timed.get(i).timeOfDay, stamps[i + 1]);
        if (firstDated < 0) TimeOfDay.warnOfNoDate(warnings);
        epochs.stream().filter(epoch -> epoch.invalid).forEach(epoch -> log.skip(epoch.line, "has no fix"));
        boolean heights = timed.stream().anyMatch(epoch -> epoch.isValid() && epoch.hasHeight);
        for (int i = 0; i < stamps.length; i++) {
            Epoch epoch = timed.get(i);
            if (epoch.fix == null || epoch.invalid) continue;
            if (heights && !epoch.hasHeight) {
                log.skip(epoch.line, "has no height, unlike the others,");
                continue;
            }
            log.add(stamps[i], epoch.line).fix(epoch.fix).sigmas(epoch.sigmas).quality(epoch.quality);
            if (epoch.velocity != null) log.velocity(new PositionLog.Velocity(epoch.velocity, Vector3.ZERO, true));
            if (epoch.aboveSeaLevel) SampleCollector.warnOfSeaLevel(warnings, epoch.line);
        }
    }
}
