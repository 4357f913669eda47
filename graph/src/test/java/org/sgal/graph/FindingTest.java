package org.sgal.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FindingTest {
    private enum Code implements Finding.Code {
        ROWS_DROPPED;

        @Override
        public Finding.Severity severity() {
            return Finding.Severity.WARNING;
        }

        @Override
        public boolean losesData() {
            return true;
        }
    }

    private static final Setting COLUMNS = Setting.of("LogOptions.withColumns").to("t,x");

    @Test
    void aSettingIsWordedByTheCallerAndOtherTextIsLeftAlone() {
        Finding finding =
                Finding.of(Code.ROWS_DROPPED, "LogOptions.withColumns.csv: ", 3, List.of(" rows; use ", COLUMNS));
        assertEquals("LogOptions.withColumns.csv: 3 rows; use LogOptions.withColumns(\"t,x\")", finding.message());
        assertEquals(
                "LogOptions.withColumns.csv: 3 rows; use <t,x>",
                finding.message(s -> "<" + s.value().orElseThrow() + ">"));
        assertEquals(List.of(COLUMNS), finding.settings());
    }

    @Test
    void copiesKeepTheCodeTheSubjectTheNumbersAndTheSettings() {
        Finding first = Finding.of(Code.ROWS_DROPPED, "use ", COLUMNS);
        Finding copy = first.about("a.csv").with("count", 3).between("a.csv: ", "!");
        assertEquals("rows_dropped", copy.code().id());
        assertTrue(copy.losesData());
        assertEquals("a.csv", copy.subject());
        assertEquals(Map.of("count", 3), copy.numbers());
        assertEquals("a.csv: use ?!", copy.message(_ -> "?"));
        assertEquals(Map.of(), first.numbers());
    }

    @Test
    void equalityDoesNotDependOnHowTheTextWasSplit() {
        Finding whole = Finding.of(Code.ROWS_DROPPED, "3 rows"), split = Finding.of(Code.ROWS_DROPPED, 3, " rows");
        assertEquals(whole, split);
        assertEquals(whole.hashCode(), split.hashCode());
    }
}
