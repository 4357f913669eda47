package org.sgal.recordings.internal.log;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.LogCode;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.scan.SampleType;
import org.sgal.recordings.internal.scan.Series;

/** Poses from a topic of orientations and one of positions, as PX4 logs its estimate. */
final class JoinedPoses {
    private JoinedPoses() {}

    static Trajectory of(Series orientations, Series positions, SeriesReader reader) throws InputException {
        PoseInterpolator rotations = withoutResets(orientations, reader, i -> {
            SO3 rotation = orientations.rotation(i, 0);
            return rotation == null ? null : SGal3.ofRotation(rotation);
        });
        PoseInterpolator translations = withoutResets(positions, reader, i -> {
            Vector3 position = positions.vector(i, 0);
            return position == null ? null : SGal3.ofPosition(position);
        });
        return reader.sample(
                rotations.stamps(),
                stamp -> {
                    SGal3 position = translations.at(stamp);
                    return position == null ? null : position.compose(Objects.requireNonNull(rotations.at(stamp)));
                },
                0,
                "the positions");
    }

    /** A reset corrects the estimate, so its logged change is applied to all earlier samples. */
    private static PoseInterpolator withoutResets(
            Series series, SeriesReader reader, IntFunction<@Nullable SGal3> stored) throws InputException {
        TreeMap<Integer, SGal3> corrections = new TreeMap<>(Map.of(series.size(), SGal3.IDENTITY));
        int unknown = 0;
        for (Series.Reset reset : series.resets().reversed()) {
            SGal3 change = reset.change();
            if (change == null) unknown++;
            else
                corrections.put(
                        reset.sample(), corrections.firstEntry().getValue().compose(change));
        }
        String part = series.sampleType() == SampleType.ORIENTATION ? "orientation" : "position";
        int removed = series.resets().size() - unknown;
        reader.warnings.addCount(
                RecordingCode.RESET_REMOVED, "removed the jumps of ", removed, "reset", " of the " + part);
        reader.warnings.addCount(
                LogCode.ESTIMATOR_RESET, "the " + part + " jumps at ", unknown, "reset", " of unknown size");
        return new PoseInterpolator(reader.poses(series, reader.builder(), i -> {
            SGal3 pose = stored.apply(i);
            return pose == null ? null : corrections.higherEntry(i).getValue().compose(pose);
        }));
    }
}
