package org.sgal.calibration.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sgal.calibration.internal.uncertainty.ExtrinsicsPrior;
import org.sgal.factors.ImuNoise;

/** What the user chose. A {@code Calibrator} changes only a copy that no other holds. */
public final class Settings {
    public static final int EVERY_SENSOR = -1;

    /** Whether to estimate the scale. */
    public boolean scaled;

    public double maxOffset = Double.POSITIVE_INFINITY;
    public @Nullable ImuNoise imuNoise;
    public Consumer<String> progress = _ -> {};
    /** The offsets to hold, by the sensor's place in the list or under {@link #EVERY_SENSOR}. */
    public final Map<Integer, Double> offsets = new HashMap<>();
    /** By the sensor's place in the list. */
    public final Map<Integer, ExtrinsicsPrior> priors = new HashMap<>();

    public Settings copy() {
        Settings copy = new Settings();
        copy.scaled = scaled;
        copy.maxOffset = maxOffset;
        copy.imuNoise = imuNoise;
        copy.progress = progress;
        copy.offsets.putAll(offsets);
        copy.priors.putAll(priors);
        return copy;
    }

    /** The offset to hold for the log at this place; the reference has 0. */
    OptionalDouble heldOffset(int log) {
        Double offset = offsets.getOrDefault(log - 1, offsets.get(EVERY_SENSOR));
        return offset == null || log == 0 ? OptionalDouble.empty() : OptionalDouble.of(offset);
    }
}
