package org.sgal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.sgal.io.Graphs.assertMentions;
import static org.sgal.io.Graphs.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Each format, saved as editors, Windows and spreadsheets save it, must give every bit that the clean file gives. */
class SavedFormsTest {
    @TestFactory
    List<DynamicTest> everyFormReadsAsTheCleanFile() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        for (Specimen specimen : Specimen.values()) {
            byte[] clean = specimen.bytes();
            Map<String, byte[]> forms = new LinkedHashMap<>();
            forms.put("gzip", gzip(clean));
            forms.put("gzip twice", gzip(gzip(clean)));
            forms.put(
                    "gzip in two members",
                    join(gzip(Arrays.copyOf(clean, 99)), gzip(Arrays.copyOfRange(clean, 99, clean.length))));
            if (specimen != Specimen.BINARY) addTextForms(specimen.text(), forms);
            if (specimen.isTable()) addTableForms(specimen, forms);
            List<Object> expected = specimen.read(clean);
            forms.forEach((name, bytes) -> tests.add(dynamicTest(
                    specimen + ": " + name,
                    () -> assertEquals(expected, specimen.read(bytes), specimen + ": " + name))));
        }
        return tests;
    }

    @Test
    void whatIsAmbiguousOrForeignIsRefusedWithItsCause() throws IOException {
        assertRefused("VERTEX_SE2 0 1,250 0 0", "'1,250' is ambiguous");
        assertRefused("VERTEX_SE2 0 1.250 0,5 0", "'1.250' is ambiguous");
        assertRefused("VERTEX_SE2 6.98959E+18 0 0 0", "is not an id");
        assertRefused("VERTEX_SE2,0,1,5,2,5,0", "needs 4", "has 6");
        assertRefused("PK\3\4workbook", "save it as CSV");
        assertRefused(Graphs.ALL_TAGS + "\0\0\0\0FIX 1", "in:17:", "zero byte");
        byte[] packed = gzip(Specimen.G2O.bytes());
        for (int length = 2; length < packed.length; length++) {
            byte[] cut = Arrays.copyOf(packed, length);
            assertMentions(assertThrows(InputException.class, () -> Graphs.read(cut)), "gzip");
        }
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    private static void addTextForms(String text, Map<String, byte[]> forms) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
            forms.put(charset + " with a mark", ("\ufeff" + text).getBytes(Charset.forName(charset)));
        }
        for (String charset : List.of("UTF-16LE", "UTF-16BE"))
            forms.put(charset, text.getBytes(Charset.forName(charset)));
        forms.put("UTF-16 in gzip", gzip(text.replace("\n", "\r\n").getBytes(Charset.forName("UTF-16"))));
        Map.of("windows-1252", "Größe 5 €", "windows-1251", "Траектория", "Shift_JIS", "軌跡の表")
                .forEach((charset, title) -> forms.put(
                        "a comment in " + charset,
                        join(("# " + title + "\n").getBytes(Charset.forName(charset)), text.getBytes(UTF_8))));
        put(forms, "CRLF", text.replace("\n", "\r\n"));
        put(forms, "CR", text.replace("\n", "\r"));
        put(forms, "CR CR LF", text.replace("\n", "\r\r\n"));
        put(forms, "no last line end", text.stripTrailing());
        put(forms, "empty lines", "\n\n" + text.replace("\n", "\n \t\n"));
        put(forms, "indented, with trailing blanks", "  " + text.replace("\n", " \t \n  "));
        put(forms, "in a Markdown fence", "```text\n" + text + "```\n");
        put(forms, "indented with no-break spaces", text.replace("\n", "\n\u00a0\u00a0"));
        put(forms, "DOS end of file", text + "\u001a");
    }

    private static void addTableForms(Specimen specimen, Map<String, byte[]> forms) {
        List<List<String>> rows = specimen.text()
                .lines()
                .map(line -> List.of(line.split(line.contains(",") ? ", ?" : " ", -1)))
                .toList();
        UnaryOperator<String> same = cell -> cell;
        UnaryOperator<String> comma = cell -> cell.replace('.', ',');
        for (String separator : List.of(" ", "   ", "\t", " \t", ",", ", ", ";", "; ", "\u00a0")) {
            put(forms, "separator '" + separator + "'", table(rows, separator, same));
            if (!separator.equals(","))
                put(forms, "decimal commas and '" + separator + "'", table(rows, separator, comma));
        }
        for (String separator : List.of(" ", "\t", ",", ";")) {
            String with = " with '" + separator + "'";
            String plain = table(rows, separator, same);
            put(forms, "quoted cells" + with, table(rows, separator, cell -> '"' + cell + '"'));
            put(forms, "quoted decimal commas" + with, table(rows, separator, cell -> '"' + comma.apply(cell) + '"'));
            put(forms, "trailing separators" + with, plain.replace("\n", separator.repeat(3) + "\n"));
            put(forms, "empty rows" + with, plain.replace("\n", "\n" + separator.repeat(7) + "\n"));
            put(forms, "a title" + with, "Run 3 of the 2024 survey" + separator.repeat(4) + "\n\n" + plain);
            // Among BAL's bare numbers, nothing tells an index from the data.
            if (specimen == Specimen.BAL) continue;
            String first = specimen.hasHeader() ? "index" : "0";
            put(
                    forms,
                    "an index column" + with,
                    lines(plain.replace("#", ""), (i, line) -> (i == 0 ? first : i) + separator + line));
            if (!specimen.isLog()) continue;
            put(
                    forms,
                    "extra columns" + with,
                    lines(
                            plain,
                            (i, line) -> line
                                    + separator
                                    + (i == 0 && specimen.hasHeader()
                                            ? "quality" + separator + "note"
                                            : "17" + separator + "ok")));
        }
        String blanks = table(rows, " ", same);
        put(forms, "lower case", blanks.toLowerCase(Locale.ROOT));
        put(forms, "upper case", blanks.toUpperCase(Locale.ROOT));
        put(forms, "typographic minus", blanks.replace(" -", " \u2212"));
        put(forms, "plus signs", blanks.replace(" 0.", " +0."));
        put(forms, "comments after the cells", lines(blanks, (i, line) -> i == 0 ? line : line + " # 1 2, 3"));
        put(forms, "whole lines in quotes", lines(blanks, (i, line) -> '"' + line + '"'));
        put(forms, "Excel's sep line", "sep=;\n" + table(rows, ";", comma));
    }

    private static String table(List<List<String>> rows, String separator, UnaryOperator<String> cell) {
        return rows.stream()
                .map(row -> row.stream().map(cell).collect(Collectors.joining(separator, "", "\n")))
                .collect(Collectors.joining());
    }

    private static String lines(String text, BiFunction<Integer, String, String> change) {
        List<String> lines = text.lines().toList();
        return IntStream.range(0, lines.size())
                .mapToObj(i -> change.apply(i, lines.get(i)) + "\n")
                .collect(Collectors.joining());
    }

    private static void put(Map<String, byte[]> forms, String name, String text) {
        forms.put(name, text.getBytes(UTF_8));
    }

    private static byte[] join(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
