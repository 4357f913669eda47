package org.sgal.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.sgal.cli.console.ExitCode;
import org.sgal.cli.console.Flags;
import org.sgal.cli.console.Json;
import org.sgal.cli.console.Text;
import org.sgal.cli.console.UsageException;
import org.sgal.graph.Finding;
import org.sgal.io.AtomicFile;

/**
 * One HTML file that needs no network. All its content travels as JSON and is shown through {@code textContent}, so
 * no text of a user's can become markup.
 */
public final class Page {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";

    private final String title;
    private final List<Json> blocks = new ArrayList<>();
    private boolean plots;

    public Page(String title) {
        this.title = title;
    }

    /** Whether the file is named like a page. */
    public static boolean isNamed(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return name.endsWith(".html") || name.endsWith(".htm");
    }

    /** Call it before the work. Insisting on the extension keeps a forgotten argument from replacing an input. */
    public static void checkWritable(Path file) throws IOException {
        if (!isNamed(file)) {
            throw new UsageException(file + ": a report's name must end in .html");
        }
        AtomicFile.checkWritable(file);
    }

    Page heading(String text) {
        return add(block("heading").put("text", text));
    }

    /** The verdict, coloured by how far it can be trusted. */
    Page verdict(ExitCode code, String text) {
        return verdict(Tone.of(code), text);
    }

    Page verdict(Tone tone, String text) {
        return add(block("verdict").put("tone", Text.spelling(tone)).put("text", text));
    }

    /** Headline figures: a label, its value, the next label and so on. */
    Page facts(String... labelsAndValues) {
        return add(block("facts").put("items", labelsAndValues));
    }

    /** Text whose columns are lined up with spaces. */
    Page columns(String text) {
        return add(block("columns").put("text", text));
    }

    /** Lists the errors first, and in another colour than the other findings. */
    public Page findings(List<Finding> findings) {
        for (boolean errors : List.of(true, false)) {
            List<Finding> listed = findings.stream()
                    .filter(finding -> (finding.severity() == Finding.Severity.ERROR) == errors)
                    .toList();
            if (!listed.isEmpty()) add(block("warnings").put("errors", errors).put("items", Flags.messages(listed)));
        }
        return this;
    }

    Page table(Table table) {
        return table.isEmpty() ? this : add(table.describe(block("table")));
    }

    /** Charts side by side. */
    public Page charts(List<Chart> charts) {
        plots = true;
        return add(block("charts").put("items", charts.stream().map(Chart::json).toList()));
    }

    public void write(Path file) throws IOException {
        AtomicFile.write(file, out -> {
            copy("head.html", out);
            var content = new Json().put("title", title).put("blocks", blocks);
            print(
                    "<script type=\"application/json\" id=\"content\">" + content.toHtmlSafeString() + "</script>\n",
                    out);
            if (plots) {
                script(ECHARTS, out);
            }
            script("report.js", out);
            print("</body>\n</html>\n", out);
        });
    }

    private static Json block(String kind) {
        return new Json().put("kind", kind);
    }

    private Page add(Json block) {
        blocks.add(block);
        return this;
    }

    private static void script(String resource, OutputStream out) throws IOException {
        print("<script>\n", out);
        copy(resource, out);
        print("\n</script>\n", out);
    }

    private static void copy(String resource, OutputStream out) throws IOException {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(resource), resource)) {
            in.transferTo(out);
        }
    }

    private static void print(String text, OutputStream out) throws IOException {
        out.write(text.getBytes(UTF_8));
    }
}
