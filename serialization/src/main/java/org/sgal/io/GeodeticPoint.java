package org.sgal.io;

import org.sgal.lie.Vector3;

/**
 * A place on Earth, as a satellite receiver gives it.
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
                    + height + " are no place on Earth");
        }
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
        return (primeVerticalRadius() + height) * Math.cos(Math.toRadians(latitude));
    }

    private double distanceFromEquatorialPlane() {
        return (primeVerticalRadius() * (1 - SQUARED_ECCENTRICITY) + height) * Math.sin(Math.toRadians(latitude));
    }

    private double primeVerticalRadius() {
        double sine = Math.sin(Math.toRadians(latitude));
        return EQUATORIAL_RADIUS / Math.sqrt(1 - SQUARED_ECCENTRICITY * sine * sine);
    }
}
