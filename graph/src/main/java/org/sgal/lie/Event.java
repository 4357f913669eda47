package org.sgal.lie;

/**
 * A point of spacetime. The group preserves the interval between two events, the distance between two simultaneous
 * ones, and handedness.
 *
 * @param position where, in metres
 * @param time when, in seconds
 */
public record Event(Vector3 position, double time) {
    /** The event at this place and time. */
    public static Event of(double x, double y, double z, double time) {
        return new Event(Vector3.of(x, y, z), time);
    }

    /** The time from this event to the other, the same for every observer. */
    public double intervalTo(Event other) {
        return other.time - time;
    }

    /** Whether every observer sees both events at one time. */
    public boolean isSimultaneousWith(Event other) {
        return time == other.time;
    }

    /**
     * The distance to a simultaneous event, the same for every observer.
     *
     * @throws IllegalArgumentException if the times differ, since observers then disagree
     */
    public double distanceTo(Event other) {
        if (!isSimultaneousWith(other)) {
            throw new IllegalArgumentException("events at the times " + time + " and " + other.time
                    + " have no invariant distance; subtract their positions for the one in this frame");
        }
        return other.position.minus(position).norm();
    }
}
