package org.sgal.cli.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sgal.cli.console.CommandCode;
import org.sgal.graph.Finding;
import org.sgal.io.FixQuality;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.Trajectory;
import org.sgal.lie.SGal3;

/** TUM and KITTI hold whole poses, so a log of positions or orientations gets a constant other half. */
public final class WholePoses {
    private WholePoses() {}

    /** The log as the output's format can hold it. A finding names what was filled in or dropped. */
    public static SensorLog forOutput(SensorLog log, Path output, Consumer<Finding> warn) {
        if (output.toString().matches("(?is).*\\.csv(\\.gz)?")) return log;
        if (log instanceof PositionLog positions) {
            warn.accept(finding(
                    CommandCode.POSES_PADDED,
                    output,
                    "the log has no orientations, so each is written as the identity; .csv needs none"));
            for (String loss : losses(positions))
                warn.accept(finding(CommandCode.POSITION_METADATA_DROPPED, output, loss + "; a .csv keeps that"));
            return poses(log, i -> SGal3.ofPosition(positions.position(i)));
        }
        if (log instanceof OrientationLog orientations) {
            warn.accept(finding(
                    CommandCode.POSES_PADDED,
                    output,
                    "the log has no positions, so each is written as zero; .csv needs none"));
            return poses(log, i -> SGal3.ofRotation(orientations.orientation(i)));
        }
        return log;
    }

    private static Finding finding(CommandCode code, Path output, String message) {
        return Finding.of(code, output, ": ", message).about(output);
    }

    private static List<String> losses(PositionLog log) {
        List<String> losses = new ArrayList<>();
        log.origin()
                .ifPresent(origin -> losses.add("the positions are metres east, north and up of latitude "
                        + origin.latitude() + " and longitude " + origin.longitude() + ", which is left out"));
        if (log.size() > 0 && log.sigmas(0).isPresent()) losses.add("the sigmas are left out");
        if (IntStream.range(0, log.size()).anyMatch(i -> log.velocity(i).isPresent()))
            losses.add("the velocities are left out");
        if (IntStream.range(0, log.size()).anyMatch(i -> log.quality(i) != FixQuality.UNKNOWN))
            losses.add("the quality of each fix is left out");
        if (log.isPlanar())
            losses.add("that the positions are planar is left out, so their zero height looks measured");
        return losses;
    }

    private static Trajectory poses(SensorLog log, IntFunction<SGal3> pose) {
        return Trajectory.of(
                        IntStream.range(0, log.size())
                                .mapToLong(log::stampNanos)
                                .toArray(),
                        IntStream.range(0, log.size()).mapToObj(pose).toList())
                .withFindings(log.findings());
    }
}
