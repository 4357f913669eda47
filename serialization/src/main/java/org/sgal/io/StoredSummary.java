package org.sgal.io;

import java.util.List;
import java.util.Objects;

/**
 * What a solved file says of the solve that gave its values. It holds no times, so that solving a graph twice writes
 * the same bytes.
 *
 * @param status {@code converged}, or why not
 * @param initialChi2 chi2 at the values that the solve was given
 * @param finalChi2 chi2 at the stored values
 * @param iterations the number of iterations
 * @param warnings the solve's warnings
 */
public record StoredSummary(
        String status, double initialChi2, double finalChi2, int iterations, List<String> warnings) {
    /** Copies the warnings. */
    public StoredSummary {
        Objects.requireNonNull(status);
        warnings = List.copyOf(warnings);
    }
}
