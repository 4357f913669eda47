package org.sgal.recordings.internal.log;

import gnu.trove.list.array.TLongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.Trajectory;
import org.sgal.io.internal.Messages;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** Poses between stamps, as tf gives them: positions on a line, and rotations about one axis. */
final class Interpolation {
    /** A step this many times the usual one is a gap. */
    private static final int GAP_STEPS = 4;

    private final long[] stamps;
    private final List<SGal3> poses;
    private final double longestStep;

    Interpolation(LogBuilder.Picked<SGal3> samples) {
        stamps = samples.stamps();
        poses = samples.values();
        double[] steps = IntStream.range(1, stamps.length)
                .mapToDouble(i -> (double) stamps[i] - (double) stamps[i - 1])
                .sorted()
                .toArray();
        longestStep = longestStep(steps);
    }

    /**
     * The median alone would take each pause between bursts of stamps for a gap. The mean leaves out the gaps found so
     * far, or one long gap would hide all the others.
     */
    private static double longestStep(double[] sortedSteps) {
        int count = sortedSteps.length;
        double[] sums = sortedSteps.clone();
        for (int k = 1; k < count; k++) sums[k] += sums[k - 1];
        for (int kept = count; kept > 0; kept--) {
            double longest = GAP_STEPS * Math.max(sortedSteps[count / 2], sums[kept - 1] / kept);
            if (sortedSteps[kept - 1] <= longest) return longest;
        }
        return 0;
    }

    long[] stamps() {
        return stamps;
    }

    boolean changes() {
        return poses.stream().anyMatch(pose -> !pose.equals(poses.get(0)));
    }

    /** Null in a gap and beyond the ends. */
    @Nullable
    SGal3 at(long stamp) {
        int found = Arrays.binarySearch(stamps, stamp);
        if (found >= 0) return poses.get(found);
        int next = -found - 1;
        if (next == 0 || next == stamps.length) return null;
        double step = (double) (stamps[next] - stamps[next - 1]);
        if (!(step > 0 && step <= longestStep)) return null;
        double fraction = (double) (stamp - stamps[next - 1]) / step;
        SGal3 from = poses.get(next - 1);
        SGal3 to = poses.get(next);
        Vector3 turn = from.rotation().between(to.rotation()).log();
        return SGal3.ofPose(
                from.rotation().compose(SO3.exp(turn.times(fraction))),
                from.position().plus(to.position().minus(from.position()).times(fraction)));
    }

    /** The poses at those of the stamps where there is one. */
    static Trajectory sample(long[] stamps, Function<Long, @Nullable SGal3> poseAt, String source, LogBuilder builder)
            throws InputException {
        var kept = new TLongArrayList();
        List<SGal3> poses = new ArrayList<>();
        for (long stamp : stamps) {
            SGal3 pose = poseAt.apply(stamp);
            if (pose == null) continue;
            kept.add(stamp);
            poses.add(pose);
        }
        if (poses.isEmpty()) {
            throw builder.error(
                    "its parts cover no time in common",
                    "if their stamps come from different clocks, add --receive-times");
        }
        if (poses.size() < stamps.length) {
            builder.warn("left out " + Messages.count(stamps.length - poses.size(), "pose")
                    + " in gaps or beyond the ends of " + source);
        }
        return builder.trajectory(kept.toArray(), poses);
    }
}
