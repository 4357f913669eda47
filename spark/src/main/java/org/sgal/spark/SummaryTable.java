package org.sgal.spark;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.sgal.cli.console.WordedFinding;
import org.sgal.cli.solve.Outcome;
import scala.jdk.javaapi.CollectionConverters;

/** The columns of {@code summaries.parquet}. They are named as the keys of {@code sgal solve --json}. */
final class SummaryTable {
    static final StructType SCHEMA = StructType.fromDDL("input STRING, output STRING, status STRING, error STRING,"
            + " variables INT, factors INT, initial_chi2 DOUBLE, final_chi2 DOUBLE, iterations INT,"
            + " solve_seconds DOUBLE, warnings ARRAY<STRING>, json STRING,"
            + " findings ARRAY<STRUCT<code: STRING, severity: STRING, message: STRING, subject: STRING,"
            + " numbers: MAP<STRING, DOUBLE>>>");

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
                outcome.json(),
                outcome.findings().stream().map(SummaryTable::row).toArray(Row[]::new));
    }

    private static Row row(WordedFinding finding) {
        Map<String, Double> numbers = new HashMap<>();
        finding.numbers().forEach((name, number) -> numbers.put(name, number.doubleValue()));
        return RowFactory.create(
                finding.code(),
                finding.severity(),
                finding.message(),
                finding.subject(),
                CollectionConverters.asScala(numbers));
    }
}
