package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/**
 * The positions of a point, such as an antenna or a prism, in metres, each with its stamp. GNSS positions become east,
 * north and up of an {@link #origin}. A sample may also have sigmas, a velocity and a solution quality.
 */
public final class PositionLog extends AbstractLog<PositionLog> implements SensorLog {
    /**
     * A measured velocity, such as a GNSS receiver derives from Doppler shifts.
     *
     * @param value in m/s, in the axes of the log's positions
     * @param sigmas the standard deviations of its components; zero where one is not known
     * @param isHorizontal whether only speed and course were measured, as in NMEA, so that z is no measurement
     */
    public record Velocity(Vector3 value, Vector3 sigmas, boolean isHorizontal) {
        /** Refuses numbers that are not finite, and negative sigmas. */
        public Velocity {
            if (!Double.isFinite(value.norm())) throw new IllegalArgumentException("the velocity is not finite");
            requireSigmas(sigmas);
        }

        private Velocity rotated(SO3 rotation) {
            return new Velocity(rotation.act(value), sigmas, isHorizontal);
        }
    }

    private record Sample(
            Vector3 position,
            @Nullable GeodeticPoint fix,
            @Nullable Vector3 sigmas,
            @Nullable Velocity velocity,
            FixQuality quality) {}

    private final List<Sample> samples;
    private final @Nullable GeodeticPoint origin;
    private final boolean planar;

    private PositionLog(
            long[] stamps,
            List<Sample> samples,
            @Nullable GeodeticPoint origin,
            boolean planar,
            List<Finding> findings) {
        super(stamps, findings);
        this.samples = samples;
        this.origin = origin;
        this.planar = planar;
    }

    /** One finite position for each of these strictly rising stamps. */
    public static PositionLog of(long[] stampsNanos, List<Vector3> positions) {
        long[] stamps = checkedStamps(stampsNanos, positions.size());
        List<Sample> samples = checkedVectors(positions).stream()
                .map(position -> new Sample(position, null, null, null, FixQuality.UNKNOWN))
                .toList();
        return new PositionLog(stamps, samples, null, false, List.of());
    }

    /** One fix for each of these strictly rising stamps, and at least one. The first is the origin. */
    public static PositionLog ofGeodetic(long[] stampsNanos, List<GeodeticPoint> fixes) {
        long[] stamps = checkedStamps(stampsNanos, fixes.size());
        if (fixes.isEmpty()) throw new IllegalArgumentException("there is no fix to take for the origin");
        GeodeticPoint first = fixes.getFirst();
        List<Sample> samples = fixes.stream()
                .map(fix -> new Sample(fix.eastNorthUp(first), fix, null, null, FixQuality.UNKNOWN))
                .toList();
        return new PositionLog(stamps, samples, first, false, List.of());
    }

    /** In a planar log, z is zero. */
    public Vector3 position(int index) {
        Vector3 position = samples.get(index).position;
        return planar ? Vector3.of(position.x(), position.y(), 0) : position;
    }

    /** The standard deviations that the source states for a position's x, y and z, if it states any. */
    public Optional<Vector3> sigmas(int index) {
        return Optional.ofNullable(samples.get(index).sigmas);
    }

    /** The geodetic coordinates of a position, if the log was made from such. */
    public Optional<GeodeticPoint> fix(int index) {
        return Optional.ofNullable(samples.get(index).fix);
    }

    /** The velocity that was measured with a position, if any. */
    public Optional<Velocity> velocity(int index) {
        return Optional.ofNullable(samples.get(index).velocity);
    }

    /** The solution quality that the receiver states for a position. */
    public FixQuality quality(int index) {
        return samples.get(index).quality;
    }

    /** The place whose east, north and up are x, y and z. Logs with equal origins share a world frame. */
    public Optional<GeodeticPoint> origin() {
        return Optional.ofNullable(origin);
    }

    /** Whether only x and y were measured. */
    public boolean isPlanar() {
        return planar;
    }

    /** A copy for a source that measures no height. */
    public PositionLog asPlanar() {
        return new PositionLog(stamps, samples, origin, true, findings());
    }

    /**
     * A copy whose positions and velocities are along the east, north and up of another origin.
     *
     * @throws IllegalStateException if the log was not made from fixes
     */
    public PositionLog withOrigin(GeodeticPoint other) {
        if (origin == null) throw new IllegalStateException("positions in metres have no geodetic origin");
        SO3 rotation = other.axesInEcef().between(origin.axesInEcef());
        List<Sample> moved = samples.stream()
                .map(old -> new Sample(
                        Objects.requireNonNull(old.fix).eastNorthUp(other),
                        old.fix,
                        old.sigmas,
                        old.velocity == null ? null : old.velocity.rotated(rotation),
                        old.quality))
                .toList();
        return new PositionLog(stamps, moved, other, planar, findings());
    }

    /** A copy with standard deviations for each sample, in metres. Zero means that one is not known. */
    public PositionLog withSigmas(List<Vector3> others) {
        others.forEach(PositionLog::requireSigmas);
        return with(others, (old, sigmas) -> new Sample(old.position, old.fix, sigmas, old.velocity, old.quality));
    }

    /** A copy with a velocity, or none, for each sample. */
    public PositionLog withVelocities(List<Optional<Velocity>> others) {
        return with(
                others,
                (old, velocity) -> new Sample(old.position, old.fix, old.sigmas, velocity.orElse(null), old.quality));
    }

    /** A copy with a solution quality for each sample. */
    public PositionLog withQualities(List<FixQuality> others) {
        return with(
                List.copyOf(others),
                (old, quality) -> new Sample(old.position, old.fix, old.sigmas, old.velocity, quality));
    }

    /** A copy with these warnings in place of its findings. {@link #withFindings} keeps the codes. */
    public PositionLog withWarnings(List<String> others) {
        return withFindings(asFindings(others));
    }

    @Override
    PositionLog resample(long[] newStamps, Resampling resampling, List<Finding> newFindings) {
        return new PositionLog(newStamps, resampling.of(samples, this::between), origin, planar, newFindings);
    }

    @Override
    public List<Finding> save(Path file) throws IOException {
        return CsvLogWriter.write(this, file);
    }

    private <T> PositionLog with(List<T> values, BiFunction<Sample, T, Sample> change) {
        long[] checked = checkedStamps(stamps, values.size());
        List<Sample> changed = IntStream.range(0, size())
                .mapToObj(i -> change.apply(samples.get(i), values.get(i)))
                .toList();
        return new PositionLog(checked, changed, origin, planar, findings());
    }

    private Sample between(Sample from, Sample to, double fraction) {
        Vector3 position = Resampling.linear(from.position, to.position, fraction);
        Velocity velocity = from.velocity == null || to.velocity == null
                ? null
                : new Velocity(
                        Resampling.linear(from.velocity.value, to.velocity.value, fraction),
                        sigmasBetween(from.velocity.sigmas, to.velocity.sigmas, fraction),
                        from.velocity.isHorizontal || to.velocity.isHorizontal);
        return new Sample(
                position,
                origin == null ? null : GeodeticPoint.ofEastNorthUp(position, origin),
                from.sigmas == null || to.sigmas == null ? null : sigmasBetween(from.sigmas, to.sigmas, fraction),
                velocity,
                Collections.min(List.of(from.quality, to.quality)));
    }

    /** Linear, because the errors of neighbouring samples are correlated. An unknown sigma stays unknown. */
    private static Vector3 sigmasBetween(Vector3 from, Vector3 to, double fraction) {
        double[] sigmas = Resampling.linear(from, to, fraction).toArray();
        Arrays.setAll(sigmas, axis -> from.get(axis) == 0 || to.get(axis) == 0 ? 0 : sigmas[axis]);
        return Vector3.fromArray(sigmas, 0);
    }

    private static void requireSigmas(Vector3 sigmas) {
        if (!Double.isFinite(sigmas.norm()) || sigmas.x() < 0 || sigmas.y() < 0 || sigmas.z() < 0) {
            throw new IllegalArgumentException("a standard deviation is negative or not finite");
        }
    }
}
