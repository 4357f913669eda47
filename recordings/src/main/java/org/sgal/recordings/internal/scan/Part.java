package org.sgal.recordings.internal.scan;

import java.nio.file.Path;
import java.util.function.DoubleConsumer;

/**
 * One file of a recording.
 *
 * @param path where its bytes are, which may be a temporary copy
 * @param name its name in messages
 * @param progress receives the fraction of it that has been read
 */
public record Part(Path path, String name, DoubleConsumer progress) {}
