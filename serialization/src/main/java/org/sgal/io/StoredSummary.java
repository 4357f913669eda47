package org.sgal.io;

import java.util.List;
import java.util.Objects;
import org.sgal.io.internal.SummaryFields;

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

    static StoredSummary of(SummaryFields of) {
        return new StoredSummary(of.status(), of.initialChi2(), of.finalChi2(), of.iterations(), of.warnings());
    }

    SummaryFields fields() {
        return new SummaryFields(status, initialChi2, finalChi2, iterations, warnings);
    }
}
