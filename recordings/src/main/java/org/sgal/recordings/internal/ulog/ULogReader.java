package org.sgal.recordings.internal.ulog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.ByteInput;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.Scan;

/** Reads a PX4 log. A topic's first instance has the topic's name, and the others add {@code .1} and so on. */
public final class ULogReader {
    public static final String MAGIC = "ULog\u0001\u00125";

    private static final String ENCODING = "ulog";

    private static final int HEADER_BYTES = 16;
    private static final int PREFIX_BYTES = 3;
    private static final long DATA_APPENDED = 1;
    private static final int APPENDED_OFFSETS = 3;

    private final Part part;
    private final FileBytes file;
    private final Scan scan;
    private final Map<String, String> formats = new HashMap<>();
    private final Map<Integer, Channel> subscriptions = new HashMap<>();
    private final TreeSet<Long> sectionEnds = new TreeSet<>();
    private long formatBytes;
    private long dropouts;
    private long droppedMillis;
    private long place;

    private ULogReader(Part part, FileBytes file, Scan scan) {
        this.part = part;
        this.file = file;
        this.scan = scan;
    }

    public static void read(Part part, Scan scan) throws IOException {
        try (var file = new FileBytes(part.path())) {
            var reader = new ULogReader(part, file, scan);
            try {
                reader.read();
            } catch (DamageException e) {
                throw e.at(part.name(), "byte " + reader.place);
            }
        }
    }

    private void read() throws IOException {
        sectionEnds.add(file.size());
        ByteInput in = file.range(Math.min(HEADER_BYTES, file.size()), file.size());
        while (in.remaining() > 0) {
            place = in.position();
            long end = Objects.requireNonNull(sectionEnds.higher(place));
            if (readMessage(in, end - place)) continue;
            // Appended data may follow a message that a crash has cut.
            if (end == file.size()) scan.warnOfCut(part.name(), place, end);
            in.skip(end - in.position());
        }
        if (file.size() < HEADER_BYTES) scan.warnOfCut(part.name(), 0, file.size());
        if (dropouts > 0) {
            scan.warn(
                    part.name(),
                    "the logger noted " + Messages.count(dropouts, "dropout") + ", of " + droppedMillis + " ms in all");
        }
    }

    /** Tells whether the message is whole within so many bytes. */
    private boolean readMessage(ByteInput in, long room) throws IOException {
        if (room < PREFIX_BYTES) return false;
        int size = in.u16();
        int letter = in.u8();
        if (letter < 'A' || letter > 'Z') {
            if (file.isZeroFrom(place)) return false;
            throw new DamageException("a message's type is byte " + letter + ", not a letter");
        }
        if (size > room - PREFIX_BYTES) return false;
        long outer = in.enter(size);
        switch (letter) {
            case 'B' -> readFlags(in);
            case 'F' -> readFormat(in);
            case 'A' -> readSubscription(in);
            case 'D' -> readData(in);
            case 'O' -> {
                dropouts++;
                droppedMillis += in.u16();
            }
            default -> {}
        }
        in.leave(outer);
        part.progress().accept((double) in.position() / file.size());
        return true;
    }

    private void readFlags(ByteInput in) throws IOException {
        in.skip(Long.BYTES);
        long incompatible = in.i64();
        if ((incompatible & ~DATA_APPENDED) != 0) {
            throw new DamageException(
                    "the log sets incompatible flags that sgal does not know (0x" + Long.toHexString(incompatible)
                            + ")",
                    "export its topics with a current ulog2csv, and give those files");
        }
        for (int k = 0; k < APPENDED_OFFSETS && incompatible == DATA_APPENDED; k++) {
            long offset = in.i64();
            if (offset > place && offset < file.size()) sectionEnds.add(offset);
        }
    }

    private void readFormat(ByteInput in) throws IOException {
        formatBytes += in.remaining();
        RecordingLimits.require(formatBytes, RecordingLimits.METADATA_BYTES, "the size of all layouts");
        String text = UTF_8.decode(in.take((int) in.remaining())).toString();
        int colon = text.indexOf(':');
        if (colon < 0) throw new DamageException("a layout has no name");
        formats.put(text.substring(0, colon), text.substring(colon + 1));
    }

    private void readSubscription(ByteInput in) throws IOException {
        int instance = in.u8();
        int id = in.u16();
        String type = in.name(in.remaining());
        String topic = instance == 0 ? type : type + "." + instance;
        var description = new Channel.Description(topic, type, ENCODING, ULogDecoder.shapeOf(type));
        subscriptions.put(id, scan.channel(description, channel -> new ULogDecoder(channel, formats)));
    }

    private void readData(ByteInput in) throws IOException {
        int id = in.u16();
        Channel channel = subscriptions.get(id);
        if (channel == null) throw new DamageException("a message names topic " + id + ", which nothing defines");
        channel.count(1);
        channel.offer(in, Receipt.at(0));
    }
}
