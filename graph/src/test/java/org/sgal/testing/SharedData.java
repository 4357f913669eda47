package org.sgal.testing;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public data sets, which lie in {@code shared} beside the checkout. */
public final class SharedData {
    private SharedData() {}

    /** A file such as {@code data/graphs/intel.g2o}. Without it the test is skipped, or fails when CI=true. */
    public static Path path(String relative) {
        Path path = Path.of(System.getProperty("sgal.shared", "../../shared"))
                .resolve(relative)
                .normalize();
        Prerequisites.require(Files.exists(path), path + " is missing");
        return path;
    }
}
