package org.sgal.cli.simulate;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.UsageException;

/** What to simulate. */
public enum Scenario {
    TWO_CLOCKS,
    SPHERE,
    CORRIDOR,
    LOGS;

    /** The flags that all scenarios share. */
    public record Settings(
            Scenario scenario,
            Path output,
            long seed,
            double noise,
            @Nullable Double rotationNoise,
            boolean json) {}

    /** Runs a simulation, which refuses settings out of range with a message that is fit for the user. */
    static <T> T checked(Supplier<T> simulation) {
        try {
            return simulation.get();
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
