package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.lie.SGal3;
import org.sgal.lie.SO3;

/** A body's rotations in the world, as an attitude sensor gives them, each with its stamp. */
public final class OrientationLog extends AbstractLog<OrientationLog> implements SensorLog {
    private final List<SO3> asWritten;
    private final PoseReading reading;

    private OrientationLog(long[] stamps, List<SO3> asWritten, PoseReading reading, List<Finding> findings) {
        super(stamps, findings);
        this.asWritten = asWritten;
        this.reading = reading;
    }

    /** One rotation from the body into the world for each of these strictly rising stamps. */
    public static OrientationLog of(long[] stampsNanos, List<SO3> orientations) {
        long[] stamps = checkedStamps(stampsNanos, orientations.size());
        return new OrientationLog(stamps, List.copyOf(orientations), PoseReading.XYZW, List.of());
    }

    /** The rotation from the body's axes into the world's. */
    public SO3 orientation(int index) {
        return reading.apply(SGal3.ofRotation(asWritten.get(index))).rotation();
    }

    /** How the file's numbers were interpreted. */
    public PoseReading reading() {
        return reading;
    }

    /** What {@link LogOptions#withReading} would have made of the same file. */
    public OrientationLog readAs(PoseReading other) {
        return new OrientationLog(stamps, asWritten, other, findings());
    }

    /** A copy with these warnings in place of its findings. {@link #withFindings} keeps the codes. */
    public OrientationLog withWarnings(List<String> others) {
        return withFindings(asFindings(others));
    }

    @Override
    OrientationLog resample(long[] newStamps, Resampling resampling, List<Finding> newFindings) {
        List<SO3> rotations = resampling.of(
                asWritten,
                (from, to, fraction) -> reading.interpolate(SGal3.ofRotation(from), SGal3.ofRotation(to), fraction)
                        .rotation());
        return new OrientationLog(newStamps, rotations, reading, newFindings);
    }

    @Override
    public List<Finding> save(Path file) throws IOException {
        return CsvLogWriter.write(this, file);
    }
}
