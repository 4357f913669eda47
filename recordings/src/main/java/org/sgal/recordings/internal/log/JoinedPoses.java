package org.sgal.recordings.internal.log;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.Trajectory;
import org.sgal.io.internal.Messages;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;

/** Poses from a topic of orientations and one of positions, as PX4 logs its estimate. */
final class JoinedPoses {
    private JoinedPoses() {}

    static Trajectory of(Series orientations, Series positions, LogBuilder builder) throws InputException {
        if (orientations.sampleType() != SampleType.ORIENTATION || positions.sampleType() != SampleType.POSITION) {
            throw builder.error(
                    "'+' joins orientations to positions in metres",
                    "name two such topics, as in vehicle_attitude+vehicle_local_position");
        }
        var turning = new Interpolation(withoutResets(orientations, builder, i -> {
            SO3 rotation = LogBuilder.rotation(orientations, i, 0);
            return rotation == null ? null : SGal3.ofRotation(rotation);
        }));
        var moving = new Interpolation(withoutResets(positions, builder, i -> {
            Vector3 position = LogBuilder.vector(positions, i, 0);
            return position == null ? null : SGal3.ofPosition(position);
        }));
        return Interpolation.sample(
                turning.stamps(),
                stamp -> {
                    SGal3 position = moving.at(stamp);
                    return position == null ? null : position.compose(Objects.requireNonNull(turning.at(stamp)));
                },
                "the positions",
                builder);
    }

    /** A reset corrects the estimate, so the samples before it are carried into the world that follows it. */
    private static LogBuilder.Picked<SGal3> withoutResets(
            Series series, LogBuilder builder, IntFunction<@Nullable SGal3> stored) throws InputException {
        List<Series.Reset> resets = series.resets();
        TreeMap<Integer, SGal3> corrections = new TreeMap<>(Map.of(series.size(), SGal3.IDENTITY));
        int unknown = 0;
        for (int k = resets.size() - 1; k >= 0; k--) {
            SGal3 change = resets.get(k).change();
            if (change == null) unknown++;
            else
                corrections.put(
                        resets.get(k).sample(),
                        corrections.firstEntry().getValue().compose(change));
        }
        String part = series.sampleType() == SampleType.ORIENTATION ? "orientation" : "position";
        if (unknown < resets.size()) {
            builder.warn(
                    "took out the jumps of " + Messages.count(resets.size() - unknown, "reset") + " of the " + part);
        }
        if (unknown > 0)
            builder.warn("the " + part + " jumps at " + Messages.count(unknown, "reset") + " of unknown size");
        return builder.pick(series, i -> {
            SGal3 pose = stored.apply(i);
            return pose == null ? null : corrections.higherEntry(i).getValue().compose(pose);
        });
    }
}
