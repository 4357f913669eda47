package org.sgal.io.internal.log.columns;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.log.columns.Columns.Kind;

/** Makes a log of named columns that hold no whole pose in x, y and z, and no whole IMU sample. */
public final class PartialColumns {
    private static final List<Kind> ROTATIONS = List.of(Kind.QUATERNION, Kind.MATRIX, Kind.ANGLES);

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
        take(Role.TIME, Role.TIME);
        take(Role.NANOSECONDS, Role.NANOSECONDS);
        boolean placed = takePosition();
        for (Kind rotation : ROTATIONS) {
            // Beside a fix or compass axes, yaw is mostly a heading from north, whose axes are not the position's.
            boolean sameAxes = rotation == Kind.QUATERNION || named.has(Role.X);
            boolean fits = !placed || (sameAxes && (taken.has(Role.Z) || taken.has(Role.HEIGHT)));
            if (fits && named.has(rotation.rest)) return with(rotation.rest).as(rotation);
        }
        if (!placed)
            return named.has(Kind.GYROSCOPE) ? with(Kind.GYROSCOPE.start()).as(Kind.GYROSCOPE) : null;
        boolean flat = named.has(Role.X) && !taken.has(Role.Z) && !named.has(Role.ROLL) && !named.has(Role.PITCH);
        if (flat && take(Role.YAW, Role.YAW, Role.HEADING)) return taken.as(Kind.PLANAR);
        takeSigmas();
        return taken.as(Kind.POSITION);
    }

    private boolean takePosition() {
        if (takePair(Role.X, Role.Y, Role.X, Role.Y)) {
            take(Role.Z, Role.Z, Role.HEIGHT);
        } else if (takePair(Role.LATITUDE, Role.LONGITUDE, Role.LATITUDE, Role.LONGITUDE)) {
            take(Role.HEIGHT, Role.HEIGHT);
            take(Role.FIX_STATUS, Role.FIX_STATUS);
        } else if (named.has(Role.DOWN) && takePair(Role.X, Role.Y, Role.NORTH, Role.EAST)) {
            take(Role.Z, Role.DOWN);
        } else if (takePair(Role.X, Role.Y, Role.EAST, Role.NORTH)) {
            take(Role.Z, Role.UP, Role.HEIGHT, Role.Z);
        } else {
            return false;
        }
        return true;
    }

    private void takeSigmas() {
        boolean northFirst = taken.has(Role.X) && taken.cell(Role.X) == named.cell(Role.NORTH);
        take(Role.SIGMA_X, Role.SIGMA_X, northFirst ? Role.SIGMA_NORTH : Role.SIGMA_EAST, Role.SIGMA_HORIZONTAL);
        take(Role.SIGMA_Y, Role.SIGMA_Y, northFirst ? Role.SIGMA_EAST : Role.SIGMA_NORTH, Role.SIGMA_HORIZONTAL);
        if (taken.has(Role.Z) || taken.has(Role.HEIGHT)) take(Role.SIGMA_Z, Role.SIGMA_Z);
    }

    private boolean takePair(Role first, Role second, Role firstSource, Role secondSource) {
        return named.has(List.of(firstSource, secondSource)) && take(first, firstSource) && take(second, secondSource);
    }

    private Columns with(List<Role> roles) {
        roles.forEach(role -> take(role, role));
        return taken;
    }

    /** Gives a role the cell of the first source that has one. */
    private boolean take(Role role, Role... sources) {
        for (Role source : sources) {
            if (!named.has(source)) continue;
            taken.put(role, named.cell(source), named.unit(source));
            return true;
        }
        return false;
    }
}
