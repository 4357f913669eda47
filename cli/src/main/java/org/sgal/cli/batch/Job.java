package org.sgal.cli.batch;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One graph to solve, and where its result goes if it is to be kept. */
public record Job(Path input, @Nullable Path output) {}
