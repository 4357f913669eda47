package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sgal.graph.Finding;
import org.sgal.lie.Vector3;

/** The readings of a gyroscope and an accelerometer, in the sensor's axes, each with its stamp. */
public final class ImuLog extends AbstractLog<ImuLog> implements SensorLog {
    private final List<Vector3> angularRates;
    private final List<Vector3> accelerations;

    private ImuLog(long[] stamps, List<Vector3> angularRates, List<Vector3> accelerations, List<Finding> findings) {
        super(stamps, findings);
        this.angularRates = angularRates;
        this.accelerations = accelerations;
    }

    /** One finite rate and one finite acceleration for each of these strictly rising stamps. */
    public static ImuLog of(long[] stampsNanos, List<Vector3> angularRates, List<Vector3> accelerations) {
        long[] stamps = checkedStamps(stampsNanos, angularRates.size(), accelerations.size());
        return new ImuLog(stamps, checkedVectors(angularRates), checkedVectors(accelerations), List.of());
    }

    /** In rad/s. */
    public Vector3 angularRate(int index) {
        return angularRates.get(index);
    }

    /** The specific force in m/s², which at rest is about 9.8 upwards. */
    public Vector3 acceleration(int index) {
        return accelerations.get(index);
    }

    /** The angular rates alone. */
    public GyroscopeLog gyroscope() {
        return GyroscopeLog.of(stamps, angularRates).withFindings(findings());
    }

    /** A copy with these warnings in place of its findings. {@link #withFindings} keeps the codes. */
    public ImuLog withWarnings(List<String> others) {
        return withFindings(asFindings(others));
    }

    @Override
    ImuLog resample(long[] newStamps, Resampling resampling, List<Finding> newFindings) {
        return new ImuLog(
                newStamps,
                resampling.of(angularRates, Resampling::linear),
                resampling.of(accelerations, Resampling::linear),
                newFindings);
    }

    @Override
    public List<Finding> save(Path file) throws IOException {
        return CsvLogWriter.write(this, file);
    }
}
