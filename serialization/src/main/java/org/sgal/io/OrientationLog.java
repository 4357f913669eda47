package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sgal.io.internal.log.SampleOrder;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;
import org.sgal.lie.Vector3;

/** A body's rotations in the world, as an attitude sensor gives them, each with its stamp. */
public final class OrientationLog implements SensorLog {
    private final long[] stamps;
    private final List<SO3> asWritten;
    private final PoseReading reading;
    private final List<String> warnings;

    private OrientationLog(long[] stamps, List<SO3> asWritten, PoseReading reading, List<String> warnings) {
        this.stamps = stamps;
        this.asWritten = List.copyOf(asWritten);
        this.reading = reading;
        this.warnings = List.copyOf(warnings);
    }

    /** One rotation from the body into the world for each of these strictly rising stamps. */
    public static OrientationLog of(long[] stampsNanos, List<SO3> orientations) {
        SampleOrder.requireRising(stampsNanos, orientations.size());
        return new OrientationLog(stampsNanos.clone(), orientations, PoseReading.XYZW, List.of());
    }

    /** Turns the body's axes into the world's. */
    public SO3 orientation(int index) {
        return reading.apply(SGal3.ofPose(asWritten.get(index), Vector3.ZERO)).rotation();
    }

    /** How the file's numbers were taken. */
    public PoseReading reading() {
        return reading;
    }

    /** What {@link LogOptions#withReading} would have made of the same file. */
    public OrientationLog readAs(PoseReading other) {
        return new OrientationLog(stamps, asWritten, other, warnings);
    }

    /** The same with these warnings in place of its own. */
    public OrientationLog withWarnings(List<String> others) {
        return new OrientationLog(stamps, asWritten, reading, others);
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

    /** Writes quaternions. The name must end in {@code .csv}. */
    @Override
    public List<String> write(Path file) throws IOException {
        return CsvLogWriter.write(this, file);
    }

    @Override
    public String toString() {
        return "OrientationLog[" + size() + " samples]";
    }
}
