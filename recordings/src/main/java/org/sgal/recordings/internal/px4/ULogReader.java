package org.sgal.recordings.internal.px4;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.sgal.graph.Finding;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.bytes.ByteInput;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.Scan;

/**
 * Reads a PX4 log. A topic's first instance has the topic's name, and the others add {@code .1} and so on.
 *
 * <p>SD cards lose blocks, so damage does not end the reading. As in pyulog, it continues at the next sync message.
 */
public final class ULogReader {
    public static final String MAGIC = "ULog\u0001\u00125";

    private static final String ENCODING = "ulog";

    private static final int HEADER_BYTES = 16;
    private static final int PREFIX_BYTES = 3;
    private static final long DATA_APPENDED = 1;
    private static final int APPENDED_OFFSETS = 3;
    private static final byte[] SYNC = HexFormat.of().parseHex("2f731320250cbb12");

    private static final byte[] DATA_TYPE = {'D'};

    /** The message types of the specification that hold nothing needed here. */
    private static final String IGNORED_TYPES = "IMPQRLCS";

    /** @param layout null if the definition is invalid, which is an error only for a topic that is read */
    private record Subscription(Channel channel, @Nullable Px4Layout layout) {}

    private final Part part;
    private final FileBytes file;
    private final Scan scan;
    private final Map<String, String> formats = new HashMap<>();
    private final Map<Integer, Subscription> subscriptions = new HashMap<>();
    private final TreeSet<Long> sectionEnds = new TreeSet<>();
    private long formatBytes;
    private long dropouts;
    private long droppedMillis;
    private long position;
    private long firstDamage;
    private long skippedBytes;

    /** No sync message lies between the last search and this position. */
    private long noSyncBefore;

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
                throw e.at(part.name(), "byte " + reader.position);
            }
        }
    }

    private void read() throws IOException {
        sectionEnds.add(file.size());
        ByteInput in = file.range(Math.min(HEADER_BYTES, file.size()), file.size());
        while (in.remaining() > 0) {
            position = in.position();
            long end = Objects.requireNonNull(sectionEnds.higher(position));
            if (readMessage(in, end)) continue;
            long next = resynchronize(end);
            if (next < end) {
                if (skippedBytes == 0) firstDamage = position;
                skippedBytes += next - position;
            } else if (end == file.size()) {
                // Only at the end of the file, since appended data normally follows a message that a crash cut off.
                scan.warnOfTruncation(part, position, end);
            }
            in = file.range(next, file.size());
        }
        if (file.size() < HEADER_BYTES) scan.warnOfTruncation(part, 0, file.size());
        if (skippedBytes > 0) {
            scan.warn(
                    Finding.of(
                                    RecordingCode.DAMAGE_SKIPPED,
                                    "the file is damaged; skipped ",
                                    Messages.count(skippedBytes, "byte"),
                                    ", first at byte ",
                                    firstDamage)
                            .with("bytes", skippedBytes)
                            .with("position", firstDamage),
                    part);
        }
        if (dropouts > 0) {
            scan.warn(
                    Finding.of(
                                    RecordingCode.LOGGER_DROPOUT,
                                    "the logger noted ",
                                    Messages.count(dropouts, "dropout"),
                                    ", of ",
                                    droppedMillis,
                                    " ms in all")
                            .with("count", dropouts)
                            .with("milliseconds", droppedMillis),
                    part);
        }
    }

    /** Returns false, with no effect on the scan, if the message is incomplete or invalid. */
    private boolean readMessage(ByteInput in, long end) throws IOException {
        if (end - position < PREFIX_BYTES) return false;
        int size = in.u16();
        int type = in.u8();
        long next = in.position() + size;
        if (size == 0 || next > end || !file.isWritten(next)) return false;
        long outer = in.enter(size);
        switch (type) {
            case 'B' -> {
                if (position != HEADER_BYTES) return false;
                readFlags(in);
            }
            case 'F' -> {
                if (!readFormat(in)) return false;
            }
            case 'A' -> {
                if (!readSubscription(in)) return false;
            }
            case 'D' -> {
                Subscription subscription = subscriptionOf(in, size);
                if (subscription == null) return false;
                subscription.channel.count(1);
                subscription.channel.offer(in, Receipt.at(0));
            }
            case 'O' -> {
                if (size < Short.BYTES) return false;
                dropouts++;
                droppedMillis += in.u16();
            }
            default -> {
                // Later versions may add types. Random bytes differ from those in that no message follows them.
                boolean known = IGNORED_TYPES.indexOf(type) >= 0;
                if (!known && (type == 0 || !startsMessage(next, end) || holdsSync(next))) return false;
            }
        }
        in.leave(outer);
        part.progress().accept((double) in.position() / file.size());
        return true;
    }

    private boolean holdsSync(long messageEnd) throws IOException {
        return file.find(SYNC, position, messageEnd) >= 0;
    }

    /** Where reading continues after an invalid message, or the end of the section. */
    private long resynchronize(long end) throws IOException {
        if (end - position < PREFIX_BYTES) return end;
        ByteInput in = file.range(position, position + PREFIX_BYTES);
        long next = position + PREFIX_BYTES + in.u16();
        // A data message whose subscription was lost still has a correct size.
        if (in.u8() == 'D' && next < Math.min(end, file.zerosStart()) && startsMessage(next, end) && !holdsSync(next))
            return next;
        if (position >= noSyncBefore) {
            long sync = file.find(SYNC, position, end);
            if (sync >= 0) return sync + SYNC.length;
            noSyncBefore = end;
        }
        // Older loggers write no sync messages.
        long at = position + PREFIX_BYTES;
        while ((at = file.find(DATA_TYPE, at, end)) >= 0) {
            if (startsData(at - Short.BYTES, end)) return at - Short.BYTES;
            at++;
        }
        return end;
    }

    private boolean startsMessage(long start, long end) throws IOException {
        if (start > Math.min(end, file.zerosStart()) - PREFIX_BYTES) return start <= end;
        ByteInput in = file.range(start, start + PREFIX_BYTES);
        int size = in.u16();
        int type = in.u8();
        return size > 0 && type >= 'A' && type <= 'Z';
    }

    private boolean startsData(long start, long end) throws IOException {
        ByteInput in = file.range(start, Math.min(end, start + PREFIX_BYTES + Short.BYTES));
        if (!in.has(PREFIX_BYTES + Short.BYTES)) return false;
        int size = in.u16();
        long next = start + PREFIX_BYTES + size;
        return in.u8() == 'D' && subscriptionOf(in, size) != null && startsMessage(next, end);
    }

    /** Reads the id of a data message. Returns null if that is unknown, or if the size does not fit the layout. */
    private @Nullable Subscription subscriptionOf(ByteInput in, int size) throws IOException {
        Subscription found = size < Short.BYTES ? null : subscriptions.get(in.u16());
        return found == null || found.layout == null || found.layout.fits(size - Short.BYTES) ? found : null;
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
            if (offset > position && offset < file.size()) sectionEnds.add(offset);
        }
    }

    private boolean readFormat(ByteInput in) throws IOException {
        formatBytes += in.remaining();
        RecordingLimits.require(formatBytes, RecordingLimits.METADATA_BYTES, "the size of all layouts");
        String text = UTF_8.decode(in.take((int) in.remaining())).toString();
        int colon = text.indexOf(':');
        if (colon > 0) formats.putIfAbsent(text.substring(0, colon), text.substring(colon + 1));
        return colon > 0;
    }

    private boolean readSubscription(ByteInput in) throws IOException {
        if (!in.has(Byte.BYTES + Short.BYTES) || in.remaining() > RecordingLimits.NAME_BYTES) return false;
        int instance = in.u8();
        int id = in.u16();
        String type = in.name(in.remaining());
        if (!formats.containsKey(type)) return false;
        String topic = instance == 0 ? type : type + "." + instance;
        var description = new Channel.Description(topic, type, ENCODING, Px4Decoder.sampleTypeOf(type));
        Px4Layout layout = layoutOrNull(type);
        subscriptions.put(id, new Subscription(scan.channel(description, channel -> decoder(channel, layout)), layout));
        return true;
    }

    private @Nullable Px4Layout layoutOrNull(String type) {
        try {
            return Px4Layout.of(type, formats);
        } catch (DamageException invalid) {
            return null;
        }
    }

    private Channel.Decoder decoder(Channel channel, @Nullable Px4Layout layout) {
        var decoder = new Px4Decoder(channel);
        return (data, _) -> {
            // Parsing an invalid definition again throws its error.
            Px4Layout valid =
                    layout != null ? layout : Px4Layout.of(channel.description().type(), formats);
            if (!valid.fits(data.remaining())) throw new DamageException("its size does not match its layout");
            decoder.decode(valid, data, null);
        };
    }
}
