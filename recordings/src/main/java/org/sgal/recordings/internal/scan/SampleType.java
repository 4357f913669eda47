package org.sgal.recordings.internal.scan;

/** The numbers of one sample. A part that a message lacks is NaN. */
public enum SampleType {
    /** x, y, z, qx, qy, qz, qw. */
    POSE(7),
    /** A pose, in a topic that holds many tf links. */
    LINKS(7),
    /** qx, qy, qz, qw. */
    ORIENTATION(4),
    /** x, y, z. */
    POSITION(3),
    /**
     * Latitude and longitude in degrees, the height above the ellipsoid, the sigmas to the east, north and up, PX4's
     * {@code fix_type} or zero, 1 if there is a velocity, the velocity to the east, north and up, and its sigma.
     */
    FIX(12),
    /** The angular rate, the acceleration, qx, qy, qz, qw, and the acceleration's time after the stamp in ns. */
    IMU(11);

    public static final int FIX_TYPE = 6;
    public static final int HAS_VELOCITY = 7;
    public static final int VELOCITY = 8;
    public static final int VELOCITY_SIGMA = 11;
    public static final int ACCELERATION_DELAY = 10;

    private final int width;

    SampleType(int width) {
        this.width = width;
    }

    public int width() {
        return width;
    }
}
