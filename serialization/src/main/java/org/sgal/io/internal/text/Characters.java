package org.sgal.io.internal.text;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** What editors and spreadsheets put into text that was meant to be ASCII. */
public final class Characters {
    private static final Pattern TERMINAL_COLOUR = Pattern.compile("\\e\\[[\\d;]*+m");

    private Characters() {}

    /** Decodes UTF-8, or else the Western Windows code page. Only comments, titles and names can differ by that. */
    public static String decode(byte[] bytes, int start, int end) {
        ByteBuffer text = ByteBuffer.wrap(bytes, start, end - start);
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(text).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, start, end - start, Charset.forName("windows-1252"));
        }
    }

    /** Replaces typographic blanks, minus signs and quotes by plain ones, and drops invisible marks and colours. */
    static String simplify(String line) {
        String text =
                line.indexOf(0x1b) < 0 ? line : TERMINAL_COLOUR.matcher(line).replaceAll("");
        StringBuilder plain = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isSpaceChar(c) || c == '\f' || c == 0x0b) {
                plain.append(' ');
            } else if (c == '\u2212' || Character.getType(c) == Character.DASH_PUNCTUATION) {
                plain.append('-');
            } else if (c >= '\u201c' && c <= '\u201e') {
                plain.append('"');
            } else if (c >= '\uff01' && c <= '\uff5e') {
                plain.append((char) (c - '\uff01' + '!')); // The full-width forms of East Asian keyboards.
            } else if (Character.getType(c) != Character.FORMAT) {
                plain.append(c);
            }
        }
        return plain.toString();
    }
}
