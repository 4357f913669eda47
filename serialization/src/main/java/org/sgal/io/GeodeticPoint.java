package org.sgal.io;

import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * Geodetic coordinates on WGS 84, as a GNSS receiver gives them.
 *
 * @param latitude in degrees north, from −90 to 90
 * @param longitude in degrees east, from −180 to 360
 * @param height in metres above the WGS 84 ellipsoid
 */
public record GeodeticPoint(double latitude, double longitude, double height) {
    private static final double EQUATORIAL_RADIUS = 6378137;
    private static final double FLATTENING = 1 / 298.257223563;
    private static final double SQUARED_ECCENTRICITY = FLATTENING * (2 - FLATTENING);

    /** Refuses numbers that are out of range or not finite. */
    public GeodeticPoint {
        if (!(Math.abs(latitude) <= 90 && longitude >= -180 && longitude <= 360 && Double.isFinite(height))) {
            throw new IllegalArgumentException("latitude " + latitude + ", longitude " + longitude + " and height "
                    + height + " are out of range");
        }
    }

    /** The point at these metres east, north and up of {@code origin}: the inverse of {@link #eastNorthUp}. */
    public static GeodeticPoint ofEastNorthUp(Vector3 position, GeodeticPoint origin) {
        return ofEcef(origin.ecef().plus(origin.axesInEcef().act(position)));
    }

    /**
     * The point at these Earth-centred, Earth-fixed (ECEF) coordinates, in metres. Its longitude is from −180 to 180.
     */
    public static GeodeticPoint ofEcef(Vector3 ecef) {
        double fromAxis = Math.hypot(ecef.x(), ecef.y());
        double north = Math.atan2(ecef.z(), fromAxis * (1 - SQUARED_ECCENTRICITY));
        // Near the surface, each step of this fixed-point iteration divides the error by 150.
        for (int step = 0; step < 8; step++) {
            north = Math.atan2(
                    ecef.z() + SQUARED_ECCENTRICITY * primeVerticalRadius(north) * Math.sin(north), fromAxis);
        }
        double height = fromAxis * Math.cos(north)
                + ecef.z() * Math.sin(north)
                - EQUATORIAL_RADIUS * EQUATORIAL_RADIUS / primeVerticalRadius(north);
        return new GeodeticPoint(Math.toDegrees(north), Math.toDegrees(Math.atan2(ecef.y(), ecef.x())), height);
    }

    /** Its Earth-centred, Earth-fixed (ECEF) coordinates, in metres. */
    public Vector3 ecef() {
        double east = Math.toRadians(longitude);
        return Vector3.of(
                distanceFromAxis() * Math.cos(east),
                distanceFromAxis() * Math.sin(east),
                distanceFromEquatorialPlane());
    }

    /** The rotation from this point's east, north and up into ECEF axes. */
    public SO3 axesInEcef() {
        return SO3.ofRollPitchYaw(Math.toRadians(90 - latitude), 0, Math.toRadians(90 + longitude));
    }

    /** Where this point lies, in metres, along the east, north and up of {@code origin}. Exact at any distance. */
    public Vector3 eastNorthUp(GeodeticPoint origin) {
        double north = Math.toRadians(origin.latitude), east = Math.toRadians(longitude - origin.longitude);
        // Both points in Earth-fixed axes whose x lies in the origin's meridian.
        double x = distanceFromAxis() * Math.cos(east) - origin.distanceFromAxis();
        double z = distanceFromEquatorialPlane() - origin.distanceFromEquatorialPlane();
        return Vector3.of(
                distanceFromAxis() * Math.sin(east),
                z * Math.cos(north) - x * Math.sin(north),
                z * Math.sin(north) + x * Math.cos(north));
    }

    private double distanceFromAxis() {
        return (primeVerticalRadius(Math.toRadians(latitude)) + height) * Math.cos(Math.toRadians(latitude));
    }

    private double distanceFromEquatorialPlane() {
        return (primeVerticalRadius(Math.toRadians(latitude)) * (1 - SQUARED_ECCENTRICITY) + height)
                * Math.sin(Math.toRadians(latitude));
    }

    private static double primeVerticalRadius(double latitudeRadians) {
        double sine = Math.sin(latitudeRadians);
        return EQUATORIAL_RADIUS / Math.sqrt(1 - SQUARED_ECCENTRICITY * sine * sine);
    }
}
