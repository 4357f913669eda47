package org.sgal.io.internal.log.columns;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.log.AngleConvention;
import org.sgal.io.internal.log.LogBuilder;
import org.sgal.io.internal.log.LogSettings;
import org.sgal.io.internal.text.Rotations;
import org.sgal.io.internal.text.Row;

/** Where a table has each quantity, and in what unit. */
public final class Columns {
    /** What a row holds after its position or its angular rate, in the order in which {@link Reader} gives it. */
    public enum Kind {
        MATRIX(ColumnType.R11.through(ColumnType.R33)),
        QUATERNION(ColumnType.QX.through(ColumnType.QW)),
        ANGLES(ColumnType.ROLL.through(ColumnType.YAW)),
        XYZ_ANGLES(ColumnType.RX.through(ColumnType.RZ)),
        NUMBERED_ANGLES(ColumnType.ANGLE_1.through(ColumnType.ANGLE_3)),
        PLANAR(List.of(ColumnType.YAW)),
        /** All three parts are optional: the sigmas, the velocity, and its sigmas. */
        POSITION(Stream.of(
                        ColumnType.SIGMA_X.through(ColumnType.SIGMA_Z),
                        ColumnType.VX.through(ColumnType.VZ),
                        ColumnType.SIGMA_VX.through(ColumnType.SIGMA_VZ))
                .flatMap(List::stream)
                .toList()),
        IMU(ColumnType.AX.through(ColumnType.AZ)),
        GYROSCOPE(List.of());

        private static final double ORTHONORMAL_TOLERANCE = 0.02;

        @SuppressWarnings("ImmutableEnumChecker") // Nothing changes it.
        public final List<ColumnType> rest;

        Kind(List<ColumnType> rest) {
            this.rest = rest;
        }

        public boolean isInertial() {
            return this == IMU || this == GYROSCOPE;
        }

        public boolean hasThreeAngles() {
            return this == ANGLES || this == XYZ_ANGLES || this == NUMBERED_ANGLES;
        }

        public List<ColumnType> start() {
            return isInertial() ? ColumnType.WX.through(ColumnType.WZ) : ColumnType.X.through(ColumnType.Z);
        }

        /** Whether a row's values have a rotation, or gravity, where this kind has it. */
        public boolean isPlausible(double[] values) {
            return switch (this) {
                case QUATERNION -> Rotations.isNearUnit(values, 3);
                case MATRIX -> isOrthonormal(values);
                case IMU -> LogBuilder.isNearGravity(Math.sqrt(dot(values, 3, 3)));
                default -> true;
            };
        }

        private static boolean isOrthonormal(double[] values) {
            for (int a = 3; a < 12; a += 3) {
                for (int b = a; b < 12; b += 3) {
                    if (!(Math.abs(dot(values, a, b) - (a == b ? 1 : 0)) <= ORTHONORMAL_TOLERANCE)) return false;
                }
            }
            return true;
        }

        private static double dot(double[] values, int a, int b) {
            return values[a] * values[b] + values[a + 1] * values[b + 1] + values[a + 2] * values[b + 2];
        }
    }

    /** The columns that a stamp may be made of. */
    static final List<ColumnType> STAMP =
            List.of(ColumnType.TIME, ColumnType.NANOSECONDS, ColumnType.DATE, ColumnType.WEEK);

    /** Room for the longest row. */
    public static final int MOST_VALUES = 12;

    private static final Pattern NAN = Pattern.compile("(?i)[-+]?nan|n/?a|null|none");

    private record Place(int cell, String unit) {}

    private final Map<ColumnType, Place> places = new EnumMap<>(ColumnType.class);
    private final Set<Integer> qualifierCells = new HashSet<>();
    private @Nullable Kind chosen;
    private @Nullable AngleConvention convention;

    public Columns put(ColumnType type, int cell, String unit) {
        places.put(type, new Place(cell, unit));
        return this;
    }

    public void remove(ColumnType type) {
        places.remove(type);
    }

    /** Puts types into the cells from {@code first} on. */
    public Columns put(List<ColumnType> types, int first, String unit) {
        for (int k = 0; k < types.size(); k++) put(types.get(k), first + k, unit);
        return this;
    }

    /** Counts a column as read that changes the meaning of others, such as a hemisphere. */
    public void addQualifier(int cell) {
        qualifierCells.add(cell);
    }

    /** Sets the kind. Those of its types that have no cell are read as zero. */
    public Columns as(Kind kind) {
        chosen = kind;
        return this;
    }

    /** Sets the kind to angles about x, y and z, whose convention the file states. */
    public Columns asAngles(AngleConvention stated) {
        convention = stated;
        return as(Kind.XYZ_ANGLES);
    }

    /** What the file says of its three angles, or null if it leaves their convention open. */
    public @Nullable AngleConvention convention() {
        return kind() == Kind.ANGLES ? AngleConvention.ROLL_PITCH_YAW : convention;
    }

    /** The cell of a type, or −1. */
    public int cell(ColumnType type) {
        Place place = places.get(type);
        return place == null ? -1 : place.cell;
    }

    /** The unit of a type, or the empty string. */
    public String unit(ColumnType type) {
        Place place = places.get(type);
        return place == null ? "" : place.unit;
    }

    /** Reports the columns that are not read, in rows of this width. */
    public void warnOfUnread(int width, Warnings warnings) {
        long unread = IntStream.range(0, width)
                .filter(cell -> !isRead(cell) && !qualifierCells.contains(cell))
                .count();
        String kept = " besides the stamps and the " + content() + "; keep this file if you need more";
        Object remedy = kind() == Kind.POSITION && !isGeodetic() && unread >= 3
                ? List.of("; if three are angles, name them rx,ry,rz with ", LogSettings.COLUMNS)
                : "";
        warnings.addCount(LogCode.UNREAD_COLUMNS, "left out ", unread, "column", List.of(kept, remedy));
    }

    /** Whether a cell holds a part of the stamp or the sample. */
    public boolean isRead(int cell) {
        return taken().anyMatch(taken -> taken == cell);
    }

    public int lastCell() {
        return taken().max().orElse(0);
    }

    private IntStream taken() {
        return IntStream.concat(Arrays.stream(reader().cells), STAMP.stream().mapToInt(this::cell))
                .filter(cell -> cell >= 0)
                .distinct();
    }

    /**
     * The kind that was set, or else that of a whole pose or IMU sample, or else null. A quaternion goes before other
     * forms of the same rotation.
     */
    @Nullable
    public Kind kind() {
        if (chosen != null) return chosen;
        for (Kind kind : List.of(Kind.QUATERNION, Kind.MATRIX, Kind.ANGLES, Kind.IMU)) {
            if (has(kind)) return kind;
        }
        return null;
    }

    public boolean has(Kind kind) {
        return has(kind.start()) && has(kind.rest);
    }

    public boolean has(List<ColumnType> types) {
        return places.keySet().containsAll(types);
    }

    public boolean hasAny(List<ColumnType> types) {
        return types.stream().anyMatch(this::has);
    }

    public boolean has(ColumnType type) {
        return places.containsKey(type);
    }

    /** Whether the first three values are latitude, longitude and height. */
    public boolean isGeodetic() {
        return has(ColumnType.LATITUDE) && !has(ColumnType.X) && chosen != null && !chosen.isInertial();
    }

    /** Whether a row holds a position and a rotation. */
    public boolean isPose() {
        Kind kind = kind();
        return kind != null && kind != Kind.POSITION && !kind.isInertial() && (has(ColumnType.X) || isGeodetic());
    }

    /** What the rows hold, for a message. */
    public String content() {
        if (kind() == Kind.IMU) return "rates and accelerations";
        if (kind() == Kind.GYROSCOPE) return "angular rates";
        if (kind() == Kind.POSITION) return "positions";
        if (kind() == Kind.PLANAR) return "planar poses";
        return isPose() ? "poses" : "orientations";
    }

    public boolean isScalarFirst() {
        return kind() == Kind.QUATERNION && cell(ColumnType.QW) < cell(ColumnType.QX);
    }

    /** Call when all types are put. */
    public Reader reader() {
        return new Reader(Objects.requireNonNull(kind()));
    }

    /** Whether a cell is missing or empty. */
    public static boolean isEmpty(Row row, int cell) {
        return cell >= row.count() || row.length(cell) == 0;
    }

    /** Whether a cell is missing or empty, or has a word such as nan in place of a number. */
    public static boolean isUnknown(Row row, int cell) {
        return cell < 0 || isEmpty(row, cell) || isNaN(row, cell);
    }

    private static boolean isNaN(Row row, int cell) {
        return !isEmpty(row, cell)
                && row.length(cell) <= 4
                && !row.isNumber(cell)
                && NAN.matcher(row.text(cell)).matches();
    }

    /** Takes a row's numbers in SI units: first three, then the rest. A quaternion keeps its w first or last. */
    public final class Reader {
        private final int[] cells;
        private final double[] scales;
        private final boolean[] variances;
        private final boolean[] minutes;

        /** A row may leave out the values from here on, which are then NaN. */
        private final int required;

        private Reader(Kind kind) {
            List<ColumnType> start = isGeodetic() ? ColumnType.LATITUDE.through(ColumnType.HEIGHT) : kind.start();
            List<ColumnType> rest =
                    isScalarFirst() ? List.of(ColumnType.QW, ColumnType.QX, ColumnType.QY, ColumnType.QZ) : kind.rest;
            cells = new int[3 + rest.size()];
            scales = new double[cells.length];
            variances = new boolean[cells.length];
            minutes = new boolean[cells.length];
            required = kind == Kind.POSITION ? 3 : cells.length;
            for (int k = 0; k < cells.length; k++) {
                ColumnType type = k < 3 ? start.get(k) : rest.get(k - 3);
                cells[k] = cell(type);
                boolean down = type == ColumnType.VZ && cell(type) == cell(ColumnType.V_DOWN);
                scales[k] = (down ? -1 : 1) * Units.scale(type, unit(type));
                variances[k] = unit(type).equals(Units.VARIANCE);
                minutes[k] = Units.isDegreesAndMinutes(unit(type));
            }
        }

        public void read(Row row, double[] values) throws InputException {
            for (int k = 0; k < required; k++) {
                if (cells[k] >= row.count()) {
                    throw row.error("field " + (cells[k] + 1) + " is empty", "fill it in or remove the line");
                }
                values[k] = cells[k] < 0 ? 0 : row.number(cells[k]) * scales[k];
                if (minutes[k]) values[k] = Units.fromDegreesAndMinutes(values[k]);
            }
            for (int k = required; k < cells.length; k++) {
                double stated = isUnknown(row, cells[k]) ? Double.NaN : row.number(cells[k]) * scales[k];
                values[k] = variances[k] ? Math.sqrt(stated) : stated;
            }
        }

        /** Reads the values without errors, with NaN for a cell that is no number. */
        public void peek(Row row, double[] values) {
            for (int k = 0; k < cells.length; k++) values[k] = cells[k] < 0 ? 0 : row.peek(cells[k]) * scales[k];
        }

        /** Whether all the sample's cells are empty. */
        public boolean isBlank(Row row) {
            for (int k = 0; k < required; k++) {
                if (cells[k] >= 0 && !isEmpty(row, cells[k])) return false;
            }
            return true;
        }

        public boolean hasNaN(Row row) {
            for (int k = 0; k < required; k++) {
                if (cells[k] >= 0 && isNaN(row, cells[k])) return true;
            }
            return false;
        }
    }
}
