package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sgal.io.internal.log.SampleOrder;
import org.sgal.lie.Vector3;

/** The readings of a gyroscope and an accelerometer, in the sensor's axes, each with its stamp. */
public final class ImuLog implements SensorLog {
    private final long[] stamps;
    private final List<Vector3> angularRates;
    private final List<Vector3> accelerations;
    private final List<String> warnings;

    private ImuLog(long[] stamps, List<Vector3> angularRates, List<Vector3> accelerations, List<String> warnings) {
        this.stamps = stamps;
        this.angularRates = List.copyOf(angularRates);
        this.accelerations = List.copyOf(accelerations);
        this.warnings = List.copyOf(warnings);
    }

    /** One finite rate and one finite acceleration for each of these strictly rising stamps. */
    public static ImuLog of(long[] stampsNanos, List<Vector3> angularRates, List<Vector3> accelerations) {
        SampleOrder.requireRising(stampsNanos, angularRates.size());
        SampleOrder.requireRising(stampsNanos, accelerations.size());
        SampleOrder.requireFinite(angularRates);
        SampleOrder.requireFinite(accelerations);
        return new ImuLog(stampsNanos.clone(), angularRates, accelerations, List.of());
    }

    /** In rad/s. */
    public Vector3 angularRate(int index) {
        return angularRates.get(index);
    }

    /** The specific force in m/s², which at rest is about 9.8 upwards. */
    public Vector3 acceleration(int index) {
        return accelerations.get(index);
    }

    /** The same with these warnings in place of its own. */
    public ImuLog withWarnings(List<String> others) {
        return new ImuLog(stamps, angularRates, accelerations, others);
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

    /** Writes EuRoC's form. The name must end in {@code .csv}. */
    @Override
    public List<String> write(Path file) throws IOException {
        return CsvLogWriter.write(this, file);
    }

    @Override
    public String toString() {
        return "ImuLog[" + size() + " samples]";
    }
}
