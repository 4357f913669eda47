package org.sgal.recordings.internal.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.bytes.ByteInput;
import org.sgal.recordings.internal.bytes.Compression;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.Scan;

/** Reads an MCAP file. */
final class McapReader {
    private static final int TAIL_BYTES = Mcap.PREFIX_BYTES + Mcap.FOOTER_BODY_BYTES + Mcap.MAGIC.length();
    private static final int TWO_TIMES = 2 * Long.BYTES;

    private final Part part;
    private final FileBytes file;
    private final Scan scan;
    private final Connections connections;
    private final Map<Integer, String> types = new HashMap<>();
    private @Nullable ChunkIndex index;
    private long place;

    private McapReader(Part part, FileBytes file, Scan scan) {
        this.part = part;
        this.file = file;
        this.scan = scan;
        connections = new Connections(scan);
        // A channel with no schema names number zero.
        types.put(0, "");
    }

    static void read(Part part, Scan scan) throws IOException {
        try (var file = new FileBytes(part.path())) {
            var reader = new McapReader(part, file, scan);
            try {
                reader.read();
            } catch (DamageException e) {
                throw e.at(part.name(), "byte " + reader.place);
            }
        }
    }

    private void read() throws IOException {
        long footer = file.size() - TAIL_BYTES;
        boolean closed = footer >= Mcap.MAGIC.length() && endsWithMagic();
        if (closed) index = readSummary(footer);
        if (index != null && connections.wanted().isEmpty()) return;
        boolean whole = readData(file.range(Mcap.MAGIC.length(), closed ? footer : file.size()));
        if (!closed) scan.warnOfCut(part.name(), whole ? file.size() : place, file.size());
        else if (!whole) throw new DamageException("a record runs past the end of the data");
        scan.requireAllDecoded();
    }

    private boolean endsWithMagic() throws IOException {
        int length = Mcap.MAGIC.length();
        return file.range(file.size() - length, file.size()).take(length).equals(ISO_8859_1.encode(Mcap.MAGIC));
    }

    /** Returns null if there is no summary, or one that leaves channels or counts out. */
    private @Nullable ChunkIndex readSummary(long footer) throws IOException {
        place = footer;
        ByteInput tail = file.range(footer, file.size());
        if (tail.u8() != Mcap.FOOTER || tail.i64() != Mcap.FOOTER_BODY_BYTES) {
            throw new DamageException("there is no footer before the closing mark");
        }
        long start = tail.i64();
        tail.skip(Long.BYTES);
        long summedEnd = tail.position();
        long crc = tail.u32();
        if (start == 0) return null;
        ByteInput in = file.range(start, footer);
        place = start;
        file.read(new FileBytes.Chunk(start, summedEnd, Compression.NONE, summedEnd - start, crc), content -> {});
        boolean defined = true;
        while (in.remaining() > 0) {
            int opcode = enterRecord(in);
            if (opcode == Mcap.SCHEMA) readSchema(in);
            else if (opcode == Mcap.CHANNEL) defined &= readChannel(in);
            in.leave(footer);
        }
        return defined ? readIndex(file.range(start, footer), footer) : null;
    }

    /** The groups of a summary come in any order, so this pass follows the one for the definitions. */
    private @Nullable ChunkIndex readIndex(ByteInput in, long end) throws IOException {
        var found = new ChunkIndex(connections);
        boolean counted = false;
        while (in.remaining() > 0) {
            int opcode = enterRecord(in);
            if (opcode == Mcap.STATISTICS) {
                long messages = in.i64();
                in.skip(Short.BYTES + 4 * Integer.BYTES + TWO_TIMES);
                Map<Long, Long> counts = readByChannel(in);
                if (!connections.definesAll(counts.keySet())) return null;
                for (var count : counts.entrySet()) found.count(count.getKey(), count.getValue());
                counted = counts.values().stream().mapToLong(count -> count).sum() == messages;
            } else if (opcode == Mcap.CHUNK_INDEX) {
                in.skip(TWO_TIMES);
                long position = in.i64();
                in.skip(Long.BYTES);
                Set<Long> ids = readByChannel(in).keySet();
                if (!connections.definesAll(ids)) return null;
                // With no message indexes, it does not tell what the chunk holds.
                if (!ids.isEmpty()) found.addChunk(position, ids);
            }
            in.leave(end);
        }
        if (!counted) return null;
        found.commit();
        return found;
    }

    private int enterRecord(ByteInput in) throws IOException {
        place = in.position();
        int opcode = in.u8();
        in.enter(in.i64());
        return opcode;
    }

    private static Map<Long, Long> readByChannel(ByteInput in) throws IOException {
        Map<Long, Long> map = new HashMap<>();
        long record = in.enter(in.u32());
        while (in.remaining() > 0) map.put((long) in.u16(), in.i64());
        in.leave(record);
        return map;
    }

    /** Reads up to the first record that is not whole, and tells whether all were. */
    private boolean readData(ByteInput in) throws IOException {
        long end = in.position() + in.remaining();
        while (in.remaining() > 0) {
            place = in.position();
            if (!in.has(Mcap.PREFIX_BYTES)) return false;
            int opcode = in.u8();
            long length = in.i64();
            if (!in.has(length) || (opcode == 0 && file.isZeroFrom(place))) return false;
            if (opcode == Mcap.DATA_END) return true;
            in.enter(length);
            if (opcode != Mcap.CHUNK) readRecord(opcode, in);
            else if (index == null || !index.maySkip(place)) readChunk(in);
            in.leave(end);
            part.progress().accept((double) in.position() / file.size());
        }
        return true;
    }

    private void readChunk(ByteInput in) throws IOException {
        in.skip(TWO_TIMES);
        long size = in.i64();
        long crc = in.u32();
        Compression compression = Compression.named(in.name(in.u32()));
        in.enter(in.i64());
        long start = in.position();
        file.read(new FileBytes.Chunk(start, start + in.remaining(), compression, size, crc), content -> {
            while (content.remaining() > 0) {
                int opcode = content.u8();
                long chunk = content.enter(content.i64());
                readRecord(opcode, content);
                content.leave(chunk);
            }
        });
    }

    private void readRecord(int opcode, ByteInput in) throws IOException {
        switch (opcode) {
            case 0 -> throw new DamageException("a record has the opcode zero");
            case Mcap.SCHEMA -> readSchema(in);
            case Mcap.CHANNEL -> {
                if (!readChannel(in)) throw new DamageException("a channel names a schema that nothing defines");
            }
            case Mcap.MESSAGE -> readMessage(in);
            default -> {}
        }
    }

    private void readSchema(ByteInput in) throws IOException {
        types.put(in.u16(), in.name(in.u32()));
    }

    /** Tells whether its schema is known. */
    private boolean readChannel(ByteInput in) throws IOException {
        int id = in.u16();
        String type = types.get(in.u16());
        if (type != null) connections.define(id, in.name(in.u32()), type, in.name(in.u32()));
        return type != null;
    }

    private void readMessage(ByteInput in) throws IOException {
        Channel channel = connections.get(in.u16());
        in.skip(Integer.BYTES);
        long received = in.i64();
        in.skip(Long.BYTES);
        if (index == null) channel.count(1);
        channel.offer(in, Receipt.at(received));
    }
}
