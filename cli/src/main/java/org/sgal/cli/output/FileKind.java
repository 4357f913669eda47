package org.sgal.cli.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.sgal.calibration.KalibrYaml;
import org.sgal.io.GraphFile;
import org.sgal.io.GraphFormat;
import org.sgal.io.ImuLog;
import org.sgal.io.InputException;
import org.sgal.io.LogOptions;
import org.sgal.io.OrientationLog;
import org.sgal.io.PositionLog;
import org.sgal.io.SensorLog;
import org.sgal.io.StampUnit;
import org.sgal.io.Trajectory;

/**
 * What an output holds, with a test for existing files that hold the same kind of thing and no more. Only those may be
 * replaced, so a rerun works and a slip of the name does not. A command with a new kind of output makes one of these.
 *
 * @param description such as "a graph"
 */
public record FileKind(String description, Recognizer recognizer) {
    /** Looks at an existing file that is not empty. A file that it cannot read is not of its kind. */
    @FunctionalInterface
    public interface Recognizer {
        boolean recognizes(Path file) throws IOException;
    }

    private static final int HEAD_BYTES = 1 << 16;
    /** The header with which sgal starts a graph in protobuf's binary, JSON and text forms. */
    private static final Pattern GRAPH_HEADER = Pattern.compile("\\x0a[\\x02-\\x30]\\x08[\\x01-\\x03][\\x10\\x18]"
            + "|\\{\\s*\"header\": \\{\"formatVersion\":\\d+,"
            + "|# proto-file: sgal/graph\\.proto");

    public static final FileKind GRAPH = new FileKind("a graph that sgal reads whole", FileKind::isGraph);
    public static final FileKind TRAJECTORY = new FileKind("poses", file -> isLog(file, Trajectory.class));
    public static final FileKind IMU_LOG = new FileKind("IMU samples", file -> isLog(file, ImuLog.class));
    public static final FileKind STAMPS = containing("stamps that sgal wrote", "# timestamp[s]\n");
    public static final FileKind PAGE = containing("a page that sgal wrote", "<title>sgal report</title>");
    public static final FileKind PICTURE = containing("a picture", "\u0089PNG");
    public static final FileKind CALIBRATION = new FileKind("a result of sgal calibrate", KalibrYaml::isCamchain);

    /** Logs of the same kind of sensor. */
    public static FileKind of(SensorLog log) {
        return new FileKind(sampleNoun(log) + "s", file -> isLog(file, log.getClass()));
    }

    /** What one of a log's samples is called. */
    public static String sampleNoun(SensorLog log) {
        if (log instanceof Trajectory) return "pose";
        if (log instanceof PositionLog) return "position";
        if (log instanceof OrientationLog) return "orientation";
        return log instanceof ImuLog ? "IMU sample" : "angular rate";
    }

    /** Files that have this ASCII text near their start. */
    public static FileKind containing(String description, String mark) {
        return new FileKind(description, file -> head(file).contains(mark));
    }

    /** The start of a file, with a character for each byte. */
    public static String head(Path file) throws IOException {
        try (InputStream in = open(file)) {
            return new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
        }
    }

    boolean mayReplace(Path file) {
        try {
            return !Files.exists(file) || Files.size(file) == 0 || recognizer.recognizes(file);
        } catch (IOException | UncheckedIOException unreadable) {
            return false;
        }
    }

    /** The content of a file, which may be gzipped. */
    public static InputStream open(Path file) throws IOException {
        var in = new BufferedInputStream(Files.newInputStream(file));
        try {
            in.mark(2);
            boolean gzip = in.read() == 0x1f && in.read() == 0x8b;
            in.reset();
            return gzip ? new GZIPInputStream(in) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** A file with lines or fields that the reader skips holds more than a graph. */
    private static boolean isGraph(Path file) throws IOException {
        GraphFormat named = GraphFormat.ofName(file.toRealPath().toString()).orElse(null);
        GraphFormat shown = GraphFormat.ofContent(file).orElse(null);
        if (shown == null) {
            // Under a graph's name, text that is nothing else is a damaged graph.
            return named != null && named != GraphFormat.JSON && !isReadableLog(file);
        }
        // Protobuf's text forms are slow to read, and other programs keep other messages under the same extensions.
        if (GRAPH_HEADER.matcher(head(file)).lookingAt()) return true;
        return Losses.among(GraphFile.read(file).findings()).isEmpty();
    }

    private static boolean isReadableLog(Path file) {
        try {
            return SensorLog.read(file).size() > 0;
        } catch (IOException noLog) {
            return false;
        }
    }

    private static boolean isLog(Path file, Class<? extends SensorLog> type) throws IOException {
        LogOptions options = LogOptions.defaults().withWarningOfUnreadColumns(true);
        SensorLog log;
        try {
            log = SensorLog.read(file, options);
        } catch (InputException doubtfulUnit) {
            // Stamps that needed --time-unit once need it again in what sgal wrote: nanoseconds in CSV, else seconds.
            boolean csv = head(file).contains(",");
            log = SensorLog.read(file, options.withTimeUnit(csv ? StampUnit.NS : StampUnit.S));
        }
        return type.isInstance(log) && Losses.ofLog(log, file).isEmpty();
    }
}
