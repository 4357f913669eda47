package org.sgal.recordings;

import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/** Options for reading a recording. Immutable. */
public final class RecordingOptions {
    private static final RecordingOptions DEFAULTS = new RecordingOptions(topic -> false, false, fraction -> {});

    private final Predicate<String> receiveTimes;
    private final boolean accelerationsInG;
    private final DoubleConsumer progress;

    private RecordingOptions(Predicate<String> receiveTimes, boolean accelerationsInG, DoubleConsumer progress) {
        this.receiveTimes = receiveTimes;
        this.accelerationsInG = accelerationsInG;
        this.progress = progress;
    }

    /** Header stamps and SI units. */
    public static RecordingOptions defaults() {
        return DEFAULTS;
    }

    /** Stamps the logs of the names that pass this test with the times at which the recorder got their messages. */
    public RecordingOptions withReceiveTimes(Predicate<String> topics) {
        return new RecordingOptions(Objects.requireNonNull(topics), accelerationsInG, progress);
    }

    /** Takes an IMU's accelerations to be in g, unless their size shows that they are in m/s². */
    public RecordingOptions withAccelerationsInG() {
        return new RecordingOptions(receiveTimes, true, progress);
    }

    /** Reports the fraction, from 0 to 1, of each pass over the files. */
    public RecordingOptions withProgress(DoubleConsumer listener) {
        return new RecordingOptions(receiveTimes, accelerationsInG, Objects.requireNonNull(listener));
    }

    Predicate<String> receiveTimes() {
        return receiveTimes;
    }

    boolean accelerationsInG() {
        return accelerationsInG;
    }

    DoubleConsumer progress() {
        return progress;
    }
}
