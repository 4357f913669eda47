package org.sgal.recordings.internal.log;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;
import org.sgal.recordings.internal.scan.Series;
import org.sgal.recordings.internal.scan.TfLink;

/** The pose of a chain's last frame in its first, at the stamps of its densest moving link. */
final class TfChain {
    private TfChain() {}

    static Trajectory poses(List<TfTree.Step> chain, TfTree tree, LogBuilder builder) throws InputException {
        List<Function<Long, @Nullable SGal3>> links = new ArrayList<>();
        List<Interpolation> moving = new ArrayList<>();
        for (TfTree.Step step : chain) {
            Series series = tree.series(step.link());
            for (TfLink rival : tree.rivals(step.link())) {
                builder.warn("a frame has more than one parent link, and this chain takes "
                        + step.link().name() + ", not " + rival.name());
            }
            if (step.link().isStatic()) {
                SGal3 pose = staticPose(step.link(), series, builder);
                links.add(stamp -> pose);
            } else {
                var interpolation = new Interpolation(builder.pickPoses(series));
                moving.add(interpolation);
                links.add(interpolation::at);
            }
        }
        // ROS 1 repeats fixed links on /tf, often faster than the moving ones.
        long[] stamps = moving.stream()
                .max(Comparator.comparing(Interpolation::changes).thenComparingInt(link -> link.stamps().length))
                .map(Interpolation::stamps)
                .orElseGet(() ->
                        new long[] {builder.stamp(tree.series(chain.get(0).link()), 0)});
        return Interpolation.sample(stamps, stamp -> compose(chain, links, stamp), "a link", builder);
    }

    private static @Nullable SGal3 compose(
            List<TfTree.Step> chain, List<Function<Long, @Nullable SGal3>> links, long stamp) {
        SGal3 product = null;
        for (int k = 0; k < chain.size(); k++) {
            SGal3 pose = links.get(k).apply(stamp);
            if (pose == null) return null;
            pose = chain.get(k).inverted() ? pose.inverse() : pose;
            product = product == null ? pose : product.compose(pose);
        }
        return product;
    }

    private static SGal3 staticPose(TfLink link, Series series, LogBuilder builder) throws InputException {
        SGal3 last = builder.pose(series, series.size() - 1);
        if (last == null) {
            throw builder.error(
                    link.name() + " has a zero quaternion or a number that is not finite",
                    "name frames on one side of it");
        }
        if (IntStream.range(0, series.size()).anyMatch(i -> !last.equals(builder.pose(series, i)))) {
            builder.warn(link.name() + " has several values, of which the last was taken for all times");
        }
        return last;
    }
}
