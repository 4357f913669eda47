package org.sgal.cli.live;

import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.UsageException;
import org.sgal.solvers.SmootherOptions;
import picocli.CommandLine.Option;

/** The flags that say how much the smoother keeps. */
public final class WindowFlags {
    @Option(
            names = "--window",
            paramLabel = "FRAMES",
            description = "Keep only each body's newest frames, and marginalize the rest.")
    private @Nullable Integer window;

    @Option(
            names = "--lag",
            paramLabel = "SECONDS",
            description = "Keep only the frames of the last so many seconds. Default: keep everything.")
    private @Nullable Double lag;

    public boolean isSet() {
        return window != null || lag != null;
    }

    /** Throws a {@link UsageException} if the flags make no sense. */
    public SmootherOptions options() {
        if (window != null && lag != null) {
            throw new UsageException("--window and --lag both limit what is kept; give one of them");
        }
        if (window != null) {
            if (window < 2) throw new UsageException("--window must be at least 2 frames, not " + window);
            return SmootherOptions.defaults().withWindow(window);
        }
        if (lag != null && !(lag > 0)) {
            throw new UsageException("--lag must be a positive number of seconds, not " + lag);
        }
        return lag == null
                ? SmootherOptions.defaults()
                : SmootherOptions.defaults().withLag(lag);
    }
}
