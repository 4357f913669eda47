package org.sgal.io.internal.log;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.BadInput;
import org.sgal.io.internal.text.Row;

/** Where a table has each quantity, and in what unit. */
final class Columns {
    /** What a row holds, in the order in which {@link Reader} gives it. */
    enum Kind {
        MATRIX(Role.R11.through(Role.R33)),
        QUATERNION(Role.QX.through(Role.QW)),
        ANGLES(Role.ROLL.through(Role.YAW)),
        IMU(Role.AX.through(Role.AZ));

        /** What follows the position, or for an IMU the angular rate. */
        @SuppressWarnings("ImmutableEnumChecker") // Nothing changes it.
        final List<Role> rest;

        Kind(List<Role> rest) {
            this.rest = rest;
        }

        List<Role> start() {
            return this == IMU ? Role.WX.through(Role.WZ) : Role.X.through(Role.Z);
        }
    }

    /** Room for the longest row. */
    static final int MOST_VALUES = 12;

    private record Place(int cell, String unit) {}

    private final Map<Role, Place> places = new EnumMap<>(Role.class);

    Columns put(Role role, int cell, String unit) {
        places.put(role, new Place(cell, unit));
        return this;
    }

    /** The cell of a role, or −1. */
    int cell(Role role) {
        Place place = places.get(role);
        return place == null ? -1 : place.cell;
    }

    /** The unit of a role, or the empty string. */
    String unit(Role role) {
        Place place = places.get(role);
        return place == null ? "" : place.unit;
    }

    /** The number of cells that a reader takes, the stamp's included. */
    int cellsRead() {
        return reader().cells.length + (cell(Role.TIME) < 0 ? 0 : 1) + (cell(Role.NANOSECONDS) < 0 ? 0 : 1);
    }

    int lastCell() {
        return places.values().stream().mapToInt(Place::cell).max().orElse(0);
    }

    /** Null while a role is missing. A quaternion goes before other forms of the same rotation. */
    @Nullable
    Kind kind() {
        for (Kind kind : List.of(Kind.QUATERNION, Kind.MATRIX, Kind.ANGLES, Kind.IMU)) {
            if (has(kind)) return kind;
        }
        return null;
    }

    boolean has(Kind kind) {
        return places.keySet().containsAll(kind.start()) && places.keySet().containsAll(kind.rest);
    }

    boolean isScalarFirst() {
        return kind() == Kind.QUATERNION && cell(Role.QW) < cell(Role.QX);
    }

    /** Call when all roles are put. */
    Reader reader() {
        return new Reader(Objects.requireNonNull(kind()));
    }

    /** Takes a row's numbers in SI units: first three, then the rest. A quaternion keeps its w first or last. */
    final class Reader {
        private final int[] cells;
        private final double[] scales;

        private Reader(Kind kind) {
            List<Role> rest = isScalarFirst() ? List.of(Role.QW, Role.QX, Role.QY, Role.QZ) : kind.rest;
            cells = new int[3 + rest.size()];
            scales = new double[cells.length];
            for (int k = 0; k < cells.length; k++) {
                Role role = k < 3 ? kind.start().get(k) : rest.get(k - 3);
                cells[k] = cell(role);
                scales[k] = Units.scale(role, unit(role));
            }
        }

        void read(Row row, double[] values) throws BadInput {
            for (int k = 0; k < cells.length; k++) values[k] = row.number(cells[k]) * scales[k];
        }

        /** The same with NaN for what is no number. */
        void peek(Row row, double[] values) {
            for (int k = 0; k < cells.length; k++) values[k] = row.peek(cells[k]) * scales[k];
        }
    }
}
