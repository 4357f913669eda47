package org.sgal.calibration.internal;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sgal.factors.ImuNoise;

/**
 * What the user chose.
 *
 * @param offsets the offsets to hold, by the sensor's place in the list or under {@link #EVERY_SENSOR}
 */
public record Settings(
        boolean scaled,
        double maxOffset,
        Map<Integer, Double> offsets,
        @Nullable ImuNoise imuNoise,
        Consumer<String> progress) {
    public static final int EVERY_SENSOR = -1;

    /** The offset to hold for the log at this place; the reference has 0. */
    OptionalDouble heldOffset(int log) {
        Double offset = offsets.getOrDefault(log - 1, offsets.get(EVERY_SENSOR));
        return offset == null || log == 0 ? OptionalDouble.empty() : OptionalDouble.of(offset);
    }
}
