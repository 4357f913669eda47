package org.sgal.recordings.internal.log;

import java.util.function.Predicate;

/**
 * What the user has said of a recording's numbers.
 *
 * @param receiveTimes picks the logs that take the recorder's times in place of the header stamps
 */
public record Interpretation(Predicate<String> receiveTimes, boolean accelerationsInG) {}
