package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.lie.Vector3;

/** The readings of a gyroscope that has no accelerometer, in the sensor's axes, each with its stamp. */
public final class GyroscopeLog extends AbstractLog<GyroscopeLog> implements SensorLog {
    private final List<Vector3> angularRates;

    private GyroscopeLog(long[] stamps, List<Vector3> angularRates, List<Finding> findings) {
        super(stamps, findings);
        this.angularRates = angularRates;
    }

    /** One finite rate for each of these strictly rising stamps. */
    public static GyroscopeLog of(long[] stampsNanos, List<Vector3> angularRates) {
        return new GyroscopeLog(
                checkedStamps(stampsNanos, angularRates.size()), checkedVectors(angularRates), List.of());
    }

    /** In rad/s. */
    public Vector3 angularRate(int index) {
        return angularRates.get(index);
    }

    /** A copy with these warnings in place of its findings. {@link #withFindings} keeps the codes. */
    public GyroscopeLog withWarnings(List<String> others) {
        return withFindings(asFindings(others));
    }

    @Override
    GyroscopeLog resample(long[] newStamps, Resampling resampling, List<Finding> newFindings) {
        return new GyroscopeLog(newStamps, resampling.of(angularRates, Resampling::linear), newFindings);
    }

    @Override
    public List<Finding> save(Path file) throws IOException {
        return CsvLogWriter.write(this, file);
    }
}
