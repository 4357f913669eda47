package org.sgal.io.internal.log.export;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sgal.io.LogOptions;
import org.sgal.io.SensorLog;
import org.sgal.io.internal.log.columns.Header;
import org.sgal.io.internal.text.Delimiter;
import org.sgal.io.internal.text.Source;

/** Recognizes other tools' exports from the start of a file, below any titles and comments. */
public final class ExportFormats {
    private static final List<ExportReader.Format> FORMATS =
            List.of(new MotiveCsv(), new ViconCsv(), new PlotJugglerCsv(), new Px4Csv(), new Ros2Csv());
    private static final String MARKS = ",;\t|";
    private static final List<Delimiter> DELIMITERS =
            List.of(Delimiter.COMMA, Delimiter.SEMICOLON, Delimiter.TAB, Delimiter.BAR);
    private static final Pattern NUMBER = Pattern.compile("[-+.]?\\d");
    private static final Pattern COMMENT = Pattern.compile("[#%`]|//");
    private static final Pattern EMPTY = Pattern.compile("[\\s,;]*+");
    private static final int MOST_TITLES = 20;

    private ExportFormats() {}

    /** Returns null, and reads nothing, if the source is no known export. */
    public static @Nullable SensorLog read(Source source, LogOptions options) throws IOException {
        List<String> all = source.headLines()
                .map(line -> line.replace("\"", "").strip())
                .filter(line -> !EMPTY.matcher(line).matches())
                .toList();
        List<String> lines =
                all.stream().filter(line -> !COMMENT.matcher(line).lookingAt()).toList();
        for (int titles = 0; titles < Math.min(lines.size(), MOST_TITLES); titles++) {
            List<String> rest = lines.subList(titles, lines.size());
            for (ExportReader.Format format : FORMATS) {
                if (!format.recognizes(rest)) continue;
                // Names above the rows decide, whatever the rows look like.
                if (all.subList(0, all.indexOf(rest.get(0))).stream().anyMatch(Header::namesColumns)) return null;
                ExportReader export = new ExportReader(source, delimiter(rest), options);
                for (int k = 0; k < titles; k++) export.nextCells();
                return format.read(export);
            }
            if (NUMBER.matcher(rest.get(0)).lookingAt()) break;
        }
        return null;
    }

    /** The first delimiter in the text. Later ones may be decimal commas or parts of names. */
    private static Delimiter delimiter(List<String> lines) {
        for (String line : lines) {
            for (int k = 0; k < line.length(); k++) {
                int found = MARKS.indexOf(line.charAt(k));
                if (found >= 0) return DELIMITERS.get(found);
            }
        }
        return Delimiter.COMMA;
    }
}
