package org.sgal.io.internal.log.columns;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Rotations;
import org.sgal.io.internal.text.Row;

/** Where a table has each quantity, and in what unit. */
public final class Columns {
    /** What a row holds after its position or its angular rate, in the order in which {@link Reader} gives it. */
    public enum Kind {
        MATRIX(Role.R11.through(Role.R33)),
        QUATERNION(Role.QX.through(Role.QW)),
        ANGLES(Role.ROLL.through(Role.YAW)),
        ROTATION_VECTOR(Role.RX.through(Role.RZ)),
        /** Angles about the body's own axes, in the order of {@link #eulerOrder}. */
        EULER(Role.RX.through(Role.RZ)),
        PLANAR(List.of(Role.YAW)),
        POSITION(Role.SIGMA_X.through(Role.SIGMA_Z)),
        IMU(Role.AX.through(Role.AZ)),
        GYROSCOPE(List.of());

        /** The range of an accelerometer's norm, in m/s², in which most of a log on Earth stays. */
        private static final double LEAST_FORCE = 4, MOST_FORCE = 25;

        private static final double ORTHONORMAL_TOLERANCE = 0.02;

        @SuppressWarnings("ImmutableEnumChecker") // Nothing changes it.
        public final List<Role> rest;

        Kind(List<Role> rest) {
            this.rest = rest;
        }

        public boolean isInertial() {
            return this == IMU || this == GYROSCOPE;
        }

        public List<Role> start() {
            return isInertial() ? Role.WX.through(Role.WZ) : Role.X.through(Role.Z);
        }

        /** Whether a row's values have a rotation, or gravity, where this kind has it. */
        public boolean isPlausible(double[] values) {
            return switch (this) {
                case QUATERNION -> Rotations.isNearUnit(values, 3);
                case MATRIX -> isOrthonormal(values);
                case IMU ->
                    dot(values, 3, 3) >= LEAST_FORCE * LEAST_FORCE && dot(values, 3, 3) <= MOST_FORCE * MOST_FORCE;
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

    /** Room for the longest row. */
    public static final int MOST_VALUES = 12;

    private static final Pattern NAN = Pattern.compile("(?i)[-+]?nan");

    private record Place(int cell, String unit) {}

    private final Map<Role, Place> places = new EnumMap<>(Role.class);
    private @Nullable Kind chosen;
    private String eulerOrder = "";

    public Columns put(Role role, int cell, String unit) {
        places.put(role, new Place(cell, unit));
        return this;
    }

    /** Puts roles into the cells from {@code first} on. */
    public Columns put(List<Role> roles, int first, String unit) {
        for (int k = 0; k < roles.size(); k++) put(roles.get(k), first + k, unit);
        return this;
    }

    /** Sets the kind. Those of its roles that have no cell are read as zero. */
    public Columns as(Kind kind) {
        chosen = kind;
        return this;
    }

    /** Sets the kind to Euler angles in an order such as XYZ, for Rx Ry Rz. */
    public Columns asEuler(String order) {
        eulerOrder = order;
        return as(Kind.EULER);
    }

    public String eulerOrder() {
        return eulerOrder;
    }

    /** The cell of a role, or −1. */
    public int cell(Role role) {
        Place place = places.get(role);
        return place == null ? -1 : place.cell;
    }

    /** The unit of a role, or the empty string. */
    public String unit(Role role) {
        Place place = places.get(role);
        return place == null ? "" : place.unit;
    }

    /** Tells of the columns that are not read, in rows of this width. */
    public void warnOfUnread(int width, Warnings warnings) {
        long unread = width - taken().count();
        if (unread <= 0) return;
        warnings.add("left out " + Messages.count(unread, "column") + " besides the stamps and the " + content()
                + "; keep this file if you need more");
    }

    boolean isRead(Role role) {
        return taken().anyMatch(cell -> cell == cell(role));
    }

    public int lastCell() {
        return taken().max().orElse(0);
    }

    private IntStream taken() {
        return IntStream.concat(Arrays.stream(reader().cells), IntStream.of(cell(Role.TIME), cell(Role.NANOSECONDS)))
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

    public boolean has(List<Role> roles) {
        return places.keySet().containsAll(roles);
    }

    public boolean hasAny(List<Role> roles) {
        return roles.stream().anyMatch(this::has);
    }

    public boolean has(Role role) {
        return places.containsKey(role);
    }

    /** Whether the first three values are latitude, longitude and height. */
    public boolean isGeodetic() {
        return has(Role.LATITUDE) && !has(Role.X) && chosen != null && !chosen.isInertial();
    }

    /** Whether a row holds a position and a rotation. */
    public boolean isPose() {
        Kind kind = kind();
        return kind != null && kind != Kind.POSITION && !kind.isInertial() && (has(Role.X) || isGeodetic());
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
        return kind() == Kind.QUATERNION && cell(Role.QW) < cell(Role.QX);
    }

    /** Call when all roles are put. */
    public Reader reader() {
        return new Reader(Objects.requireNonNull(kind()));
    }

    /** Whether a cell is missing or empty. */
    public static boolean isEmpty(Row row, int cell) {
        return cell >= row.count() || row.length(cell) == 0;
    }

    private static boolean isNaN(Row row, int cell) {
        return !isEmpty(row, cell)
                && row.length(cell) <= 4
                && NAN.matcher(row.text(cell)).matches();
    }

    /** Takes a row's numbers in SI units: first three, then the rest. A quaternion keeps its w first or last. */
    public final class Reader {
        private final int[] cells;
        private final double[] scales;
        private final boolean[] variances;

        /** The values from here on are sigmas, which a row may leave out. */
        private final int required;

        private Reader(Kind kind) {
            List<Role> start = isGeodetic() ? Role.LATITUDE.through(Role.HEIGHT) : kind.start();
            List<Role> rest = isScalarFirst() ? List.of(Role.QW, Role.QX, Role.QY, Role.QZ) : kind.rest;
            cells = new int[3 + rest.size()];
            scales = new double[cells.length];
            variances = new boolean[cells.length];
            required = kind == Kind.POSITION ? 3 : cells.length;
            for (int k = 0; k < cells.length; k++) {
                Role role = k < 3 ? start.get(k) : rest.get(k - 3);
                cells[k] = cell(role);
                scales[k] = Units.scale(role, unit(role));
                variances[k] = unit(role).equals(Units.VARIANCE);
            }
        }

        public void read(Row row, double[] values) throws InputException {
            for (int k = 0; k < required; k++) {
                if (cells[k] >= row.count()) {
                    throw row.error("field " + (cells[k] + 1) + " is empty", "fill it in or remove the line");
                }
                values[k] = cells[k] < 0 ? 0 : row.number(cells[k]) * scales[k];
            }
            for (int k = required; k < cells.length; k++) {
                boolean unknown = cells[k] < 0 || isEmpty(row, cells[k]) || isNaN(row, cells[k]);
                double stated = unknown ? 0 : Math.max(0, row.number(cells[k]) * scales[k]);
                values[k] = variances[k] ? Math.sqrt(stated) : stated;
            }
        }

        /** The same with NaN for what is no number. */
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
