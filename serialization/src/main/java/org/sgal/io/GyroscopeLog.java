package org.sgal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sgal.io.internal.log.SampleOrder;
import org.sgal.lie.Vector3;

/** The readings of a gyroscope that has no accelerometer, in the sensor's axes, each with its stamp. */
public final class GyroscopeLog implements SensorLog {
    private final long[] stamps;
    private final List<Vector3> angularRates;
    private final List<String> warnings;

    private GyroscopeLog(long[] stamps, List<Vector3> angularRates, List<String> warnings) {
        this.stamps = stamps;
        this.angularRates = List.copyOf(angularRates);
        this.warnings = List.copyOf(warnings);
    }

    /** One finite rate for each of these strictly rising stamps. */
    public static GyroscopeLog of(long[] stampsNanos, List<Vector3> angularRates) {
        SampleOrder.requireRising(stampsNanos, angularRates.size());
        SampleOrder.requireFinite(angularRates);
        return new GyroscopeLog(stampsNanos.clone(), angularRates, List.of());
    }

    /** In rad/s. */
    public Vector3 angularRate(int index) {
        return angularRates.get(index);
    }

    /** The same with these warnings in place of its own. */
    public GyroscopeLog withWarnings(List<String> others) {
        return new GyroscopeLog(stamps, angularRates, others);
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

    /** Writes the first four columns of EuRoC's form. The name must end in {@code .csv}. */
    @Override
    public List<String> write(Path file) throws IOException {
        return CsvLogWriter.write(this, file);
    }

    @Override
    public String toString() {
        return "GyroscopeLog[" + size() + " samples]";
    }
}
