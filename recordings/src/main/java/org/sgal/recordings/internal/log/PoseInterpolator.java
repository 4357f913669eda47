package org.sgal.recordings.internal.log;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Interpolates poses as tf2 does, linearly in position and by slerp in rotation, but not across gaps. */
final class PoseInterpolator {
    /** A step of this many times the typical one is a gap. */
    private static final int GAP_STEPS = 4;

    private final Trajectory poses;
    private final long[] stamps;
    private final double maxStep;

    PoseInterpolator(Trajectory poses) {
        this.poses = poses;
        stamps = IntStream.range(0, poses.size()).mapToLong(poses::stampNanos).toArray();
        maxStep = maxStep(stamps);
    }

    /**
     * The longest step between rising stamps that is not a gap. With the median alone, each pause between bursts of
     * stamps would be a gap. The mean excludes the gaps found so far, or one long gap would hide all the others.
     */
    static double maxStep(long[] stamps) {
        double[] steps = IntStream.range(1, stamps.length)
                .mapToDouble(i -> (double) stamps[i] - (double) stamps[i - 1])
                .sorted()
                .toArray();
        double[] sums = steps.clone();
        for (int k = 1; k < steps.length; k++) sums[k] += sums[k - 1];
        for (int kept = steps.length; kept > 0; kept--) {
            double max = GAP_STEPS * Math.max(steps[steps.length / 2], sums[kept - 1] / kept);
            if (steps[kept - 1] <= max) return max;
        }
        return 0;
    }

    long[] stamps() {
        return stamps;
    }

    boolean changes() {
        return IntStream.range(1, stamps.length).anyMatch(i -> !poses.pose(i).equals(poses.pose(0)));
    }

    /** Null in a gap and beyond the ends. */
    @Nullable
    SGal3 at(long stamp) {
        int found = Arrays.binarySearch(stamps, stamp);
        if (found >= 0) return poses.pose(found);
        int next = -found - 1;
        if (next == 0 || next == stamps.length) return null;
        double step = (double) (stamps[next] - stamps[next - 1]);
        if (!(step > 0 && step <= maxStep)) return null;
        double fraction = (double) (stamp - stamps[next - 1]) / step;
        SGal3 from = poses.pose(next - 1);
        SGal3 to = poses.pose(next);
        Vector3 rotation = from.rotation().between(to.rotation()).log();
        return SGal3.ofPose(
                from.rotation().compose(SO3.exp(rotation.times(fraction))),
                from.position().plus(to.position().minus(from.position()).times(fraction)));
    }
}
