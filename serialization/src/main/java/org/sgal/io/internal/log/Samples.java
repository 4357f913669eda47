package org.sgal.io.internal.log;

import java.util.List;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * What a reader finds, in the order of strictly rising stamps. Each quaternion is taken with w last, also where the
 * file's header says {@code scalarFirst}. A {@code geodetic} position is latitude, longitude and height.
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
public sealed interface Samples {
    List<String> warnings();

    record Poses(long[] stamps, List<SGal3> poses, boolean scalarFirst, boolean geodetic, List<String> warnings)
            implements Samples {}

    record PlanarPoses(long[] stamps, List<SGal3> poses, List<String> warnings) implements Samples {}

    /** The sigmas are empty if the file has none. */
    record Positions(
            long[] stamps,
            List<Vector3> positions,
            List<Vector3> sigmas,
            boolean geodetic,
            boolean planar,
            List<String> warnings)
            implements Samples {}

    record Orientations(long[] stamps, List<SO3> rotations, boolean scalarFirst, List<String> warnings)
            implements Samples {}

    record Inertial(long[] stamps, List<Vector3> angularRates, List<Vector3> accelerations, List<String> warnings)
            implements Samples {}

    record Rates(long[] stamps, List<Vector3> angularRates, List<String> warnings) implements Samples {}
}
