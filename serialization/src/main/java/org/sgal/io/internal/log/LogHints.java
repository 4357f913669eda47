package org.sgal.io.internal.log;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * What the user has said of a text log, which overrides its header.
 *
 * @param readingIsSet whether the user has chosen what the numbers of a pose mean
 */
public record LogHints(
        boolean readingIsSet,
        Optional<TimeUnit> timeUnit,
        Optional<Path> times,
        Optional<String> columns,
        Optional<String> body,
        boolean warnsOfUnreadColumns) {}
