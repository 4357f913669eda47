package org.sgal.io.internal.log.columns;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.log.columns.Columns.Kind;

/** Makes a log of named columns that hold no whole pose in x, y and z, and no whole IMU sample. */
public final class PartialColumns {
    private static final List<Kind> ROTATIONS =
            List.of(Kind.QUATERNION, Kind.MATRIX, Kind.ANGLES, Kind.XYZ_ANGLES, Kind.NUMBERED_ANGLES);

    private final Columns named;
    private final Columns taken = new Columns();

    private PartialColumns(Columns named) {
        this.named = named;
    }

    /**
     * The first that the names give of poses, planar poses, positions, orientations and angular rates.
     *
     * @return null if they give none, or name only some of a quaternion's or an acceleration's components
     */
    public static @Nullable Columns of(Columns named) {
        if (named.kind() != null) return named;
        for (Kind kind : List.of(Kind.QUATERNION, Kind.IMU)) {
            if (!named.has(kind.rest) && named.hasAny(kind.rest)) return null;
        }
        return new PartialColumns(named).choose();
    }

    private @Nullable Columns choose() {
        with(Columns.STAMP);
        boolean placed = takePosition();
        for (Kind rotation : ROTATIONS) {
            // Beside a fix or compass axes, yaw is mostly a heading from north, whose axes are not the position's.
            boolean sameAxes = rotation == Kind.QUATERNION || named.has(ColumnType.X);
            boolean fits = !placed || (sameAxes && (taken.has(ColumnType.Z) || taken.has(ColumnType.HEIGHT)));
            // Without a position, names such as a, b and c say too little, and rx may be anything beside a gyroscope.
            boolean unclear = !placed
                    && (rotation == Kind.NUMBERED_ANGLES || (rotation == Kind.XYZ_ANGLES && named.has(Kind.GYROSCOPE)));
            if (fits && !unclear && named.has(rotation.rest))
                return with(rotation.rest).as(rotation);
        }
        if (!placed)
            return named.has(Kind.GYROSCOPE) ? with(Kind.GYROSCOPE.start()).as(Kind.GYROSCOPE) : null;
        boolean flat = named.has(ColumnType.X)
                && !taken.has(ColumnType.Z)
                && !named.has(ColumnType.ROLL)
                && !named.has(ColumnType.PITCH);
        if (flat && take(ColumnType.YAW, ColumnType.YAW, ColumnType.HEADING)) return taken.as(Kind.PLANAR);
        takeSigmas();
        takeVelocity();
        return taken.as(Kind.POSITION);
    }

    private boolean takePosition() {
        if (takePair(ColumnType.X, ColumnType.Y, ColumnType.X, ColumnType.Y)) {
            take(ColumnType.Z, ColumnType.Z, ColumnType.HEIGHT);
        } else if (takePair(ColumnType.LATITUDE, ColumnType.LONGITUDE, ColumnType.LATITUDE, ColumnType.LONGITUDE)) {
            take(ColumnType.HEIGHT, ColumnType.HEIGHT);
            with(List.of(ColumnType.FIX_STATUS, ColumnType.COVARIANCE_TYPE));
        } else if (named.has(ColumnType.DOWN)
                && takePair(ColumnType.X, ColumnType.Y, ColumnType.NORTH, ColumnType.EAST)) {
            take(ColumnType.Z, ColumnType.DOWN);
        } else if (takePair(ColumnType.X, ColumnType.Y, ColumnType.EAST, ColumnType.NORTH)) {
            take(ColumnType.Z, ColumnType.UP, ColumnType.HEIGHT, ColumnType.Z);
        } else {
            return false;
        }
        return true;
    }

    private void takeSigmas() {
        boolean northFirst = isTakenAsX(ColumnType.NORTH);
        take(
                ColumnType.SIGMA_X,
                ColumnType.SIGMA_X,
                northFirst ? ColumnType.SIGMA_NORTH : ColumnType.SIGMA_EAST,
                ColumnType.SIGMA_HORIZONTAL);
        take(
                ColumnType.SIGMA_Y,
                ColumnType.SIGMA_Y,
                northFirst ? ColumnType.SIGMA_EAST : ColumnType.SIGMA_NORTH,
                ColumnType.SIGMA_HORIZONTAL);
        if (taken.has(ColumnType.Z) || taken.has(ColumnType.HEIGHT)) take(ColumnType.SIGMA_Z, ColumnType.SIGMA_Z);
    }

    /** Names such as vx are not read, because they often mean the body's axes and not the position's. */
    private void takeVelocity() {
        if (taken.has(ColumnType.LATITUDE) || isTakenAsX(ColumnType.EAST)) {
            if (!takePair(ColumnType.VX, ColumnType.VY, ColumnType.V_EAST, ColumnType.V_NORTH)) return;
            takePair(ColumnType.SIGMA_VX, ColumnType.SIGMA_VY, ColumnType.SIGMA_V_EAST, ColumnType.SIGMA_V_NORTH);
            take(ColumnType.VZ, ColumnType.V_UP, ColumnType.V_DOWN);
            // The reader negates a cell that is both.
            take(ColumnType.V_DOWN, ColumnType.V_DOWN);
        } else if (isTakenAsX(ColumnType.NORTH)) {
            if (!takePair(ColumnType.VX, ColumnType.VY, ColumnType.V_NORTH, ColumnType.V_EAST)) return;
            takePair(ColumnType.SIGMA_VX, ColumnType.SIGMA_VY, ColumnType.SIGMA_V_NORTH, ColumnType.SIGMA_V_EAST);
            take(ColumnType.VZ, ColumnType.V_DOWN);
        } else {
            if (!takePair(ColumnType.VX, ColumnType.VY, ColumnType.VX, ColumnType.VY)) return;
            with(List.of(ColumnType.VZ, ColumnType.SIGMA_VX, ColumnType.SIGMA_VY));
        }
        with(List.of(ColumnType.SIGMA_VZ, ColumnType.VELOCITY_VALID));
    }

    private boolean isTakenAsX(ColumnType source) {
        return taken.has(ColumnType.X) && taken.cell(ColumnType.X) == named.cell(source);
    }

    private boolean takePair(ColumnType first, ColumnType second, ColumnType firstSource, ColumnType secondSource) {
        return named.has(List.of(firstSource, secondSource)) && take(first, firstSource) && take(second, secondSource);
    }

    private Columns with(List<ColumnType> types) {
        types.forEach(type -> take(type, type));
        return taken;
    }

    /** Gives a type the cell of the first source that has one. */
    private boolean take(ColumnType type, ColumnType... sources) {
        for (ColumnType source : sources) {
            if (!named.has(source)) continue;
            taken.put(type, named.cell(source), named.unit(source));
            return true;
        }
        return false;
    }
}
