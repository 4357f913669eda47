package org.sgal.spark;

import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.solve.Outcome;

/** The columns of {@code summaries.parquet}. They are named as the keys of {@code sgal solve --json}. */
final class SummaryTable {
    static final StructType SCHEMA = StructType.fromDDL("input STRING, output STRING, status STRING, error STRING,"
            + " variables INT, factors INT, initial_chi2 DOUBLE, final_chi2 DOUBLE, iterations INT,"
            + " solve_seconds DOUBLE, warnings ARRAY<STRING>, json STRING");

    private SummaryTable() {}

    static Row row(Outcome outcome, @Nullable String output) {
        Outcome.Figures figures = outcome.figures();
        return RowFactory.create(
                outcome.input(),
                output,
                outcome.status(),
                outcome.error(),
                figures == null ? null : figures.variables(),
                figures == null ? null : figures.factors(),
                figures == null ? null : figures.initialChi2(),
                figures == null ? null : figures.finalChi2(),
                figures == null ? null : figures.iterations(),
                figures == null ? null : figures.seconds(),
                outcome.warnings().toArray(String[]::new),
                outcome.json());
    }
}
