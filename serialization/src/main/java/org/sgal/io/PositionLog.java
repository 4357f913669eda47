package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.log.SampleOrder;
import org.sgal.lie.Vector3;

/**
 * The positions of a point, such as an antenna or a prism, in metres, each with its stamp. Satellite fixes become
 * east, north and up of an {@link #origin}.
 */
public final class PositionLog implements SensorLog {
    private final long[] stamps;
    private final List<Vector3> positions;
    private final List<GeodeticPoint> fixes;
    private final @Nullable GeodeticPoint origin;
    private final boolean planar;
    private final List<Vector3> sigmas;
    private final List<String> warnings;

    private PositionLog(
            long[] stamps,
            List<Vector3> positions,
            List<GeodeticPoint> fixes,
            @Nullable GeodeticPoint origin,
            boolean planar,
            List<Vector3> sigmas,
            List<String> warnings) {
        this.stamps = stamps;
        this.positions = List.copyOf(positions);
        this.fixes = List.copyOf(fixes);
        this.origin = origin;
        this.planar = planar;
        this.sigmas = List.copyOf(sigmas);
        this.warnings = List.copyOf(warnings);
    }

    /** One finite position for each of these strictly rising stamps. */
    public static PositionLog of(long[] stampsNanos, List<Vector3> positions) {
        SampleOrder.requireRising(stampsNanos, positions.size());
        SampleOrder.requireFinite(positions);
        return new PositionLog(stampsNanos.clone(), positions, List.of(), null, false, List.of(), List.of());
    }

    /** One fix for each of these strictly rising stamps, and at least one. The first is the origin. */
    public static PositionLog ofGeodetic(long[] stampsNanos, List<GeodeticPoint> fixes) {
        SampleOrder.requireRising(stampsNanos, fixes.size());
        if (fixes.isEmpty()) throw new IllegalArgumentException("there is no fix to take for the origin");
        GeodeticPoint first = fixes.get(0);
        return new PositionLog(stampsNanos.clone(), around(first, fixes), fixes, first, false, List.of(), List.of());
    }

    /** In a planar log, z is zero. */
    public Vector3 position(int index) {
        Vector3 position = positions.get(index);
        return planar ? Vector3.of(position.x(), position.y(), 0) : position;
    }

    /** The standard deviations that the source states for a position's x, y and z, if it states any. */
    public Optional<Vector3> sigmas(int index) {
        return sigmas.isEmpty() ? Optional.empty() : Optional.of(sigmas.get(index));
    }

    /** The fix that a position was made from, if it was. */
    public Optional<GeodeticPoint> fix(int index) {
        return fixes.isEmpty() ? Optional.empty() : Optional.of(fixes.get(index));
    }

    /** The place whose east, north and up are x, y and z. Logs with equal origins share a world. */
    public Optional<GeodeticPoint> origin() {
        return Optional.ofNullable(origin);
    }

    /** Whether only x and y were measured. */
    public boolean isPlanar() {
        return planar;
    }

    /** The same for a source that measures no height. */
    public PositionLog asPlanar() {
        return new PositionLog(stamps, positions, fixes, origin, true, sigmas, warnings);
    }

    /**
     * The same fixes around another origin.
     *
     * @throws IllegalStateException if the log was not made from fixes
     */
    public PositionLog withOrigin(GeodeticPoint other) {
        if (origin == null) throw new IllegalStateException("positions in metres have no place on Earth");
        return new PositionLog(stamps, around(other, fixes), fixes, other, planar, sigmas, warnings);
    }

    /** The same with standard deviations for each sample, in metres. Zero means that one is not known. */
    public PositionLog withSigmas(List<Vector3> others) {
        SampleOrder.requireRising(stamps, others.size());
        SampleOrder.requireFinite(others);
        if (others.stream().anyMatch(sigma -> sigma.x() < 0 || sigma.y() < 0 || sigma.z() < 0)) {
            throw new IllegalArgumentException("a standard deviation is negative");
        }
        return new PositionLog(stamps, positions, fixes, origin, planar, others, warnings);
    }

    /** The same with these warnings in place of its own. */
    public PositionLog withWarnings(List<String> others) {
        return new PositionLog(stamps, positions, fixes, origin, planar, sigmas, others);
    }

    private static List<Vector3> around(GeodeticPoint origin, List<GeodeticPoint> fixes) {
        return fixes.stream().map(fix -> fix.eastNorthUp(origin)).toList();
    }

    @Override
    public int size() {
        return stamps.length;
    }

    @Override
    public long stampNanos(int index) {
        return stamps[index];
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    /** Writes the fixes if it has them, or else the positions, and any sigmas. The name must end in {@code .csv}. */
    @Override
    public List<String> write(Path file) throws IOException {
        return CsvLogWriter.write(this, file);
    }

    @Override
    public String toString() {
        return "PositionLog[" + size() + " samples]";
    }
}
