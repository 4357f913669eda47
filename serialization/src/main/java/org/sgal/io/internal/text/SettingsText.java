package org.sgal.io.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.StringJoiner;
import org.sgal.io.InputException;

/** A small file for another library's parser, with the encodings and typography that the other readers accept. */
public final class SettingsText {
    private static final int MOST_BYTES = 1 << 20;

    private SettingsText() {}

    /**
     * The text with LF line ends, plain characters, and blanks for tabs and control characters. Lines keep their numbers.
     *
     * @param remedy what to give instead of a file that is too large or not text
     */
    public static String read(Path file, String remedy) throws InputException {
        String name = file.toString();
        try (InputStream in = Source.open(file);
                Source source = new Source(in, name)) {
            if (source.looksBinary()) throw InputException.inFile(name, "is not text", remedy);
            byte[] bytes = source.stream().readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw InputException.inFile(name, "is larger than the limit of " + (MOST_BYTES >> 20) + " MiB", remedy);
            }
            StringJoiner text = new StringJoiner("\n");
            Characters.decode(bytes, 0, bytes.length).lines().forEach(line -> text.add(plain(line)));
            return text.toString();
        } catch (IOException e) {
            throw Source.explain(name, e);
        }
    }

    private static String plain(String line) {
        return line.startsWith("```") ? "" : Characters.simplify(line).replaceAll("[\\p{Cc}\\uFFFD]", " ");
    }
}
