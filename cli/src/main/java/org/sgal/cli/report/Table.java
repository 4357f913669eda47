package org.sgal.cli.report;

import java.util.ArrayList;
import java.util.List;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Text;

/** Rows of text under a title. */
final class Table {
    private final String title;
    private final List<String> columns;
    private final List<Json> rows = new ArrayList<>();

    Table(String title, String... columns) {
        this.title = title;
        this.columns = List.of(columns);
    }

    Table row(Object... cells) {
        rows.add(new Json().put("cells", cells));
        return this;
    }

    /** A row in the colour of an outcome. */
    Table markedRow(ExitCode code, Object... cells) {
        return markedRow(Tone.of(code), cells);
    }

    Table markedRow(Tone tone, Object... cells) {
        rows.add(new Json().put("cells", cells).put("tone", Text.spelling(tone)));
        return this;
    }

    boolean isEmpty() {
        return rows.isEmpty();
    }

    Json describe(Json block) {
        return block.put("title", title).put("columns", columns).put("rows", rows);
    }
}
