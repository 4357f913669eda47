package org.sgal.calibration.internal.sensors;

import java.util.List;
import java.util.stream.IntStream;
import org.sgal.calibration.internal.signal.SampleTimes;
import org.sgal.factors.Geodesic;
import org.sgal.graph.Key;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** The body's trajectory: a frame at each knot, in runs over which its motion is known. */
public final class Body {
    /** A stamp this near to a knot lies on it. */
    static final double ON_KNOT = 1e-6;

    private final Keys keys;
    private final List<Knots.Knot> knots;
    private final SampleTimes times;
    private final SGal3[] frames;

    Body(Keys keys, List<Knots.Knot> knots) {
        this.keys = keys;
        this.knots = knots;
        times = new SampleTimes(knots.stream().mapToDouble(Knots.Knot::time).toArray());
        frames = new SGal3[knots.size()];
        for (int k = 0; k < frames.length; k++) {
            set(k, SGal3.IDENTITY, Vector3.ZERO);
        }
    }

    public int size() {
        return frames.length;
    }

    /** The usual time between two frames. */
    public double spacing() {
        return times.spacing();
    }

    public double time(int knot) {
        return times.at(knot);
    }

    public SGal3 frame(int knot) {
        return frames[knot];
    }

    SampleTimes times() {
        return times;
    }

    Key<SGal3> key(int knot) {
        return keys.frame(knot);
    }

    void set(int knot, SGal3 pose, Vector3 velocity) {
        frames[knot] = SGal3.of(pose.rotation(), velocity, pose.position(), time(knot));
    }

    /** Takes the frames of a solved graph. */
    void read(Values values) {
        for (int k = 0; k < size(); k++) {
            SGal3 frame = values.get(key(k));
            set(k, frame, frame.velocity());
        }
    }

    boolean hasStampsOf(SensorModel sensor) {
        return knots.stream().anyMatch(knot -> knot.stampSource().equals(sensor));
    }

    /** Whether the motion from this knot to the next is known. */
    boolean joined(int knot) {
        return knot >= 0 && knot + 1 < size() && knots.get(knot + 1).continues();
    }

    /**
     * The first knot of the interval to attach an instant to, or −1. Knots take the interval ahead and the one behind in
     * turn, since all on one side would skew the offset.
     */
    int interval(double time) {
        int nearest = times.nearest(time), first = times.interval(time);
        if (Math.abs(time(nearest) - time) < ON_KNOT) {
            return (nearest % 2 == 0 || !joined(nearest - 1)) && joined(nearest) ? nearest : nearest - 1;
        }
        return joined(first) && time > time(first) && time < time(first + 1) ? first : -1;
    }

    /** The pose on the geodesic of an interval, as a stamped factor has it. */
    SGal3 chord(int interval, double time) {
        int nearest = time - time(interval) < time(interval + 1) - time ? interval : interval + 1;
        return (Math.abs(time(nearest) - time) < ON_KNOT
                        ? frames[nearest]
                        : Geodesic.at(frames[interval], frames[interval + 1], time)
                                .frame())
                .pose();
    }

    /** From the geodesic's pose to that on the cubic through four knots, which does not cut the corners. */
    SGal3 curvatureCorrection(int interval, double time) {
        if (Math.min(time - time(interval), time(interval + 1) - time) < ON_KNOT
                || !joined(interval - 1)
                || !joined(interval + 1)) {
            return SGal3.IDENTITY;
        }
        SGal3 chord = chord(interval, time);
        Vector3 turn = Vector3.ZERO, move = Vector3.ZERO;
        for (int k = interval - 1; k <= interval + 2; k++) {
            double weight = 1;
            for (int other = interval - 1; other <= interval + 2; other++) {
                weight *= other == k ? 1 : (time - time(other)) / (time(k) - time(other));
            }
            SGal3 away = chord.between(frames[k].pose());
            turn = turn.plus(away.rotation().log().times(weight));
            move = move.plus(away.position().times(weight));
        }
        return SGal3.ofPose(SO3.exp(turn), move);
    }

    /** In its own axes. */
    public Vector3 meanVelocity() {
        return IntStream.range(0, size())
                .mapToObj(k -> frames[k].rotation().inverse().act(velocity(k)))
                .reduce(Vector3.ZERO, Vector3::plus)
                .times(1.0 / size());
    }

    /** From the positions of the neighbours. */
    Vector3 velocity(int knot) {
        int first = joined(knot - 1) ? knot - 1 : knot, last = joined(knot) ? knot + 1 : knot;
        return frames[last].position().minus(frames[first].position()).times(1 / (time(last) - time(first)));
    }
}
