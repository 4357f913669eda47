package org.sgal.calibration.internal;

import org.sgal.io.ImuLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.Vector3;

/**
 * Which of the user's logs is the body, and the way from a pair's terms back to the user's. The choice does not depend
 * on which log is the reference, so swapping them inverts the result exactly.
 *
 * @param swapped whether the user's sensor is the body
 * @param referenceOrigin the stamp from which the reference's times count
 * @param sensorOrigin the same for the user's sensor; it equals the other unless the clocks are far apart
 */
record Roles(SensorLog reference, SensorLog sensor, boolean swapped, long referenceOrigin, long sensorOrigin) {
    /** Up to here a double holds a time to 15 picoseconds. */
    private static final double NEAR_SECONDS = 1e5;

    private static final double SIMILAR_RATE = 1.2;

    static Roles of(SensorLog reference, SensorLog sensor) {
        long own = origin(reference), other = origin(sensor);
        boolean near = Math.abs(Track.secondsBetween(own, other)) < NEAR_SECONDS;
        boolean swapped = sensor instanceof ImuLog || (reference instanceof Trajectory && isDenser(sensor, reference));
        return new Roles(reference, sensor, swapped, own, near ? own : other);
    }

    private static long origin(SensorLog log) {
        return log.stampNanos(Track.timeline(log, log.stampNanos(0)).mainStart());
    }

    private static boolean isDenser(SensorLog a, SensorLog b) {
        double ratio = Track.timeline(b, b.stampNanos(0)).spacing()
                / Track.timeline(a, a.stampNanos(0)).spacing();
        if (Math.max(ratio, 1 / ratio) > SIMILAR_RATE) {
            return ratio > 1;
        }
        return a.size() != b.size() ? a.size() > b.size() : a.stampNanos(0) < b.stampNanos(0);
    }

    /** The pair with one of the user's logs replaced, unsmoothed: a wrong reading is gross, and many are tried. */
    Pair replace(Pair pair, boolean ofReference, Trajectory log) {
        Track track = Track.of(log, ofReference ? referenceOrigin : sensorOrigin);
        return ofReference == swapped
                ? Pair.of(pair.body(), track, pair.imu(), pair.scaled())
                : Pair.of(track, pair.sensor(), null, pair.scaled());
    }

    boolean inertial() {
        return reference instanceof ImuLog || sensor instanceof ImuLog;
    }

    Pair pair(boolean scaled) {
        SensorLog body = swapped ? sensor : reference;
        long bodyOrigin = swapped ? sensorOrigin : referenceOrigin;
        Track poses = Track.of((Trajectory) (swapped ? reference : sensor), swapped ? referenceOrigin : sensorOrigin);
        if (body instanceof ImuLog log) {
            Inertial imu = new Inertial(log, Track.timeline(log, bodyOrigin));
            return Pair.of(imu.integrate(Vector3.ZERO), Curve.thinned(poses), imu, scaled);
        }
        return Pair.of(Track.of((Trajectory) body, bodyOrigin).withoutSpikes(), Curve.thinned(poses), null, scaled);
    }

    /** The user's offset for a pair's. */
    double offset(double ofPair) {
        return Track.secondsBetween(sensorOrigin, referenceOrigin) + (swapped ? -ofPair : ofPair);
    }

    /** The pair's offset if the clocks agree. */
    double synchronous() {
        return (swapped ? 1 : -1) * Track.secondsBetween(sensorOrigin, referenceOrigin);
    }

    SGal3 mounting(Estimate x) {
        SGal3 pose = SGal3.ofPose(x.rotation(), x.translation().times(bodyUnit(x)));
        return swapped ? pose.inverse() : pose;
    }

    double scale(Estimate x) {
        return swapped && !inertial() ? 1 / x.scale() : x.scale();
    }

    /** The metres in the body's unit of length. */
    double bodyUnit(Estimate x) {
        return swapped && !inertial() ? 1 / x.scale() : 1;
    }

    /** A direction of the body in the reference's axes, with its largest entry positive. */
    Vector3 direction(Estimate x, Vector3 ofBody) {
        Vector3 v = swapped ? x.rotation().inverse().act(ofBody) : ofBody;
        double highest = Math.max(v.x(), Math.max(v.y(), v.z())), lowest = Math.min(v.x(), Math.min(v.y(), v.z()));
        return highest >= -lowest ? v : v.times(-1);
    }
}
