package org.sgal.recordings.internal.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import gnu.trove.list.array.TLongArrayList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.sgal.recordings.internal.ros.RosDecoder;

/** Writes an MCAP file for ROS 2, with checksums and all the indexes that players need. */
public final class McapWriter {
    private static final int CHUNK_BYTES = 768 << 10;

    private final OutputStream out;
    private final boolean zstd;
    private final Bytes schemas = new Bytes();
    private final Bytes channels = new Bytes();
    private final Bytes chunkIndexes = new Bytes();
    private final Bytes chunk = new Bytes();
    private final Map<Integer, Bytes> messageIndexes = new TreeMap<>();
    private final TLongArrayList counts = new TLongArrayList();
    private LongSummaryStatistics chunkTimes = new LongSummaryStatistics();
    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private long position;
    private int chunks;

    public McapWriter(OutputStream out, String writer, boolean zstd) throws IOException {
        this.out = out;
        this.zstd = zstd;
        write(new Bytes()
                .raw(Mcap.MAGIC.getBytes(ISO_8859_1))
                .record(Mcap.HEADER, new Bytes().text("ros2").text(writer)));
    }

    /** Returns the channel's number. */
    public int addChannel(String topic, String type, String definition) throws IOException {
        counts.add(0);
        int id = counts.size();
        Bytes schema = new Bytes().u16(id).text(type).text("ros2msg").text(definition);
        Bytes channel =
                new Bytes().u16(id).u16(id).text(topic).text(RosDecoder.CDR).u32(0);
        schemas.record(Mcap.SCHEMA, schema);
        channels.record(Mcap.CHANNEL, channel);
        chunk.record(Mcap.SCHEMA, schema).record(Mcap.CHANNEL, channel);
        return id;
    }

    public void addMessage(int channel, long nanos, byte[] payload) throws IOException {
        long sequence = counts.get(channel - 1);
        counts.set(channel - 1, sequence + 1);
        chunkTimes.accept(nanos);
        times.accept(nanos);
        messageIndexes.computeIfAbsent(channel, id -> new Bytes()).u64(nanos).u64(chunk.size());
        chunk.record(
                Mcap.MESSAGE,
                new Bytes().u16(channel).u32(sequence).u64(nanos).u64(nanos).raw(payload));
        if (chunk.size() >= CHUNK_BYTES) closeChunk();
    }

    /** Writes the summary, and leaves the stream open. */
    public void finish() throws IOException {
        if (chunk.size() > 0) closeChunk();
        write(new Bytes().record(Mcap.DATA_END, new Bytes().u32(0)));
        var perChannel = new Bytes();
        for (int k = 0; k < counts.size(); k++) perChannel.u16(k + 1).u64(counts.get(k));
        Bytes statistics = new Bytes().u64(times.getCount()).u16(counts.size()).u32(counts.size());
        statistics.u32(0).u32(0).u32(chunks).span(times).sized(perChannel);
        Bytes summary = new Bytes().raw(schemas.toByteArray()).raw(channels.toByteArray());
        summary.record(Mcap.STATISTICS, statistics).raw(chunkIndexes.toByteArray());
        summary.write(Mcap.FOOTER);
        summary.u64(Mcap.FOOTER_BODY_BYTES).u64(position).u64(0);
        write(summary.u32(summary.crc()).raw(Mcap.MAGIC.getBytes(ISO_8859_1)));
    }

    private void closeChunk() throws IOException {
        String compression = zstd ? "zstd" : "";
        byte[] stored = zstd ? Zstd.compress(chunk.toByteArray()) : chunk.toByteArray();
        long start = position;
        Bytes body =
                new Bytes().span(chunkTimes).u64(chunk.size()).u32(chunk.crc()).text(compression);
        write(new Bytes().record(Mcap.CHUNK, body.u64(stored.length).raw(stored)));
        long end = position;
        var offsets = new Bytes();
        for (var index : messageIndexes.entrySet()) {
            offsets.u16(index.getKey()).u64(position);
            write(new Bytes()
                    .record(Mcap.MESSAGE_INDEX, new Bytes().u16(index.getKey()).sized(index.getValue())));
        }
        Bytes entry = new Bytes()
                .span(chunkTimes)
                .u64(start)
                .u64(end - start)
                .sized(offsets)
                .u64(position - end);
        chunkIndexes.record(
                Mcap.CHUNK_INDEX, entry.text(compression).u64(stored.length).u64(chunk.size()));
        chunks++;
        chunk.reset();
        messageIndexes.clear();
        chunkTimes = new LongSummaryStatistics();
    }

    private void write(Bytes bytes) throws IOException {
        bytes.writeTo(out);
        position += bytes.size();
    }

    private static final class Bytes extends ByteArrayOutputStream {
        Bytes u16(long value) {
            write((int) value);
            write((int) (value >>> Byte.SIZE));
            return this;
        }

        Bytes u32(long value) {
            return u16(value).u16(value >>> Short.SIZE);
        }

        Bytes u64(long value) {
            return u32(value).u32(value >>> Integer.SIZE);
        }

        Bytes span(LongSummaryStatistics times) {
            return times.getCount() == 0 ? u64(0).u64(0) : u64(times.getMin()).u64(times.getMax());
        }

        Bytes raw(byte[] bytes) {
            writeBytes(bytes);
            return this;
        }

        Bytes text(String text) {
            return sized(new Bytes().raw(text.getBytes(UTF_8)));
        }

        Bytes sized(Bytes content) {
            u32(content.count).write(content.buf, 0, content.count);
            return this;
        }

        Bytes record(int opcode, Bytes body) {
            write(opcode);
            u64(body.count).write(body.buf, 0, body.count);
            return this;
        }

        long crc() {
            var crc = new CRC32();
            crc.update(buf, 0, count);
            return crc.getValue();
        }
    }
}
