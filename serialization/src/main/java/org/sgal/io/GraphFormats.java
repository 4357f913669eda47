package org.sgal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sgal.io.internal.GraphContent;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.bal.BalReader;
import org.sgal.io.internal.bal.BalWriter;
import org.sgal.io.internal.g2o.G2oReader;
import org.sgal.io.internal.g2o.G2oWriter;
import org.sgal.io.internal.proto.ProtoFormats;
import org.sgal.io.internal.text.Source;

/** Hands a graph to the reader or the writer of its format. Protobuf's classes load only for its own formats. */
final class GraphFormats {
    /** Its two bytes in UTF-8. */
    private static final String NO_BREAK_SPACE = "\u00c2\u00a0";

    private GraphFormats() {}

    static GraphContent read(Source source, GraphOptions options, Warnings warnings) throws IOException {
        GraphFormat format = detect(source);
        if (format == null) format = GraphFormat.ofName(source.name()).orElse(GraphFormat.G2O);
        if (format == GraphFormat.BAL) return BalReader.read(source, warnings);
        return format == GraphFormat.G2O || format == GraphFormat.TORO
                ? G2oReader.read(source, options, warnings)
                : ProtoFormats.read(source, format, warnings);
    }

    static void write(
            GraphContent content, GraphFormat format, GraphOptions options, OutputStream out, Warnings warnings)
            throws IOException {
        if (format != GraphFormat.BINARY) content.unknownFields().warnOfLoss(warnings);
        boolean protobuf = format == GraphFormat.BINARY || format == GraphFormat.JSON || format == GraphFormat.TEXT;
        if (content.stream() != null && !(protobuf && content.stream().covers(content.graph()))) {
            warnings.add(
                    FileCode.STREAM_STATE_DROPPED,
                    "the stream's numbering of factors and noise models was dropped; resume the stream from the original");
        }
        if (format == GraphFormat.G2O || format == GraphFormat.TORO) {
            new G2oWriter(content, format == GraphFormat.TORO, options, out, warnings).write();
        } else if (format == GraphFormat.BAL) {
            new BalWriter(content.graph(), content.values(), warnings).write(out);
        } else {
            ProtoFormats.write(content, format, out, warnings.file());
        }
    }

    /** The format that the start of the content shows, if any. TORO counts as g2o, whose reader takes both. */
    static @Nullable GraphFormat detect(Source source) {
        if (source.looksBinary()) return GraphFormat.BINARY;
        String head = source.head();
        int word = skipComments(head, 0);
        if (head.startsWith("{", word)) return GraphFormat.JSON;
        int at = word;
        while (at < head.length() && (Character.isLowerCase(head.charAt(at)) || head.charAt(at) == '_')) at++;
        if (at > word) {
            at = skipComments(head, at);
            boolean colon = head.startsWith(":", at);
            if (colon) at = skipComments(head, at + 1);
            if (head.startsWith("{", at) || (colon && head.startsWith("[", at))) return GraphFormat.TEXT;
        }
        return hasTag(head.toUpperCase(Locale.ROOT))
                ? GraphFormat.G2O
                : BalReader.recognizes(source) ? GraphFormat.BAL : null;
    }

    /** Whether a line starts with a vertex or an edge, perhaps after a row number or a quote. */
    private static boolean hasTag(String head) {
        boolean inLineStart = true;
        for (int at = 0; at < head.length(); at++) {
            char c = head.charAt(at);
            if (c == '\n' || c == '\r') {
                inLineStart = true;
            } else if (inLineStart && (Character.isLetter(c) || c == '#')) {
                if (head.startsWith("VERTEX", at) || head.startsWith("EDGE", at)) return true;
                if (startsRecord(head, at, "ODOMETRY")
                        || startsRecord(head, at, "LANDMARK")
                        || startsRecord(head, at, "LANDMARK2")
                        || startsRecord(head, at, "BR")) return true;
                inLineStart = false;
            }
        }
        return false;
    }

    /** These tags are also plain words, as in a log's title, so two ids must follow. */
    private static boolean startsRecord(String head, int at, String tag) {
        return head.startsWith(tag, at)
                && Pattern.compile("([ \t,;\"]+\\d+){2}[ \t,;\"]")
                        .matcher(head)
                        .region(at + tag.length(), head.length())
                        .lookingAt();
    }

    private static int skipComments(String text, int from) {
        int at = from;
        while (at < text.length()) {
            if (text.charAt(at) <= ' ') {
                at++;
            } else if (text.startsWith(NO_BREAK_SPACE, at)) {
                at += NO_BREAK_SPACE.length();
            } else if (text.startsWith("/*", at) && text.indexOf("*/", at + 2) > 0) {
                at = text.indexOf("*/", at + 2) + 2;
            } else if (text.startsWith("#", at) || text.startsWith("`", at) || text.startsWith("//", at)) {
                while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') at++;
            } else {
                break;
            }
        }
        return at;
    }
}
