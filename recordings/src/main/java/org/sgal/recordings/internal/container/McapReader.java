package org.sgal.recordings.internal.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.RecordingCode;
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
    private static final int TIMES_BYTES = 2 * Long.BYTES;

    private final Part part;
    private final FileBytes file;
    private final Scan scan;
    private final Connections connections;
    private final Map<Integer, String> types = new HashMap<>();
    private @Nullable ChunkIndex index;
    private long position;

    /** Whether records were read that no chunk's CRC covers. */
    private boolean unverified;

    private McapReader(Part part, FileBytes file, Scan scan) {
        this.part = part;
        this.file = file;
        this.scan = scan;
        connections = new Connections(scan);
        // A channel with no schema has schema id zero.
        types.put(0, "");
    }

    static void read(Part part, Scan scan) throws IOException {
        try (var file = new FileBytes(part.path())) {
            var reader = new McapReader(part, file, scan);
            try {
                reader.read();
            } catch (DamageException e) {
                throw e.at(part.name(), "byte " + reader.position);
            }
        }
    }

    private void read() throws IOException {
        long footer = file.zerosStart() - TAIL_BYTES;
        boolean closed = footer >= Mcap.MAGIC.length() && endsWithMagic();
        if (closed) index = readSummary(footer);
        if (index != null && connections.wanted().isEmpty()) return;
        boolean whole = readData(file.range(Mcap.MAGIC.length(), closed ? footer : file.size()));
        if (!closed) scan.warnOfTruncation(part, whole ? file.size() : position, file.size());
        else if (!whole) throw new DamageException("a record runs past the end of the data");
        scan.requireAllDecoded();
    }

    private boolean endsWithMagic() throws IOException {
        int length = Mcap.MAGIC.length();
        return file.range(file.zerosStart() - length, file.zerosStart())
                .take(length)
                .equals(ISO_8859_1.encode(Mcap.MAGIC));
    }

    /** Returns null if there is no summary, or one that leaves channels or counts out. */
    private @Nullable ChunkIndex readSummary(long footer) throws IOException {
        position = footer;
        ByteInput tail = file.range(footer, file.size());
        if (tail.u8() != Mcap.FOOTER || tail.i64() != Mcap.FOOTER_BODY_BYTES) {
            throw new DamageException("there is no footer before the closing magic bytes");
        }
        long start = tail.i64();
        tail.skip(Long.BYTES);
        long crcEnd = tail.position();
        long crc = tail.u32();
        if (start == 0) return null;
        ByteInput in = file.range(start, footer);
        position = start;
        if (!file.matchesCrc(start, crcEnd, crc)) throw new DamageException("the summary does not match its CRC");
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
                in.skip(Short.BYTES + 4 * Integer.BYTES + TIMES_BYTES);
                Map<Long, Long> counts = readByChannel(in);
                if (!connections.definesAll(counts.keySet())) return null;
                for (var count : counts.entrySet()) found.count(count.getKey(), count.getValue());
                counted = counts.values().stream().mapToLong(count -> count).sum() == messages;
            } else if (opcode == Mcap.CHUNK_INDEX) {
                in.skip(TIMES_BYTES);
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
        position = in.position();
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

    /** Reads up to the first incomplete record, and returns whether all were complete. */
    private boolean readData(ByteInput in) throws IOException {
        long end = in.position() + in.remaining();
        while (in.remaining() > 0) {
            position = in.position();
            if (!in.has(Mcap.PREFIX_BYTES)) return false;
            int opcode = in.u8();
            long length = in.i64();
            if (!in.has(length) || !file.isWritten(in.position() + length)) return false;
            in.enter(length);
            switch (opcode) {
                case Mcap.DATA_END -> {
                    verifyDataSection(in.u32());
                    return true;
                }
                case Mcap.CHUNK -> {
                    if (index == null || !index.maySkip(position)) readChunk(in);
                }
                case Mcap.ATTACHMENT -> verifyAttachment(in);
                default -> {
                    unverified |= opcode == Mcap.SCHEMA || opcode == Mcap.CHANNEL || opcode == Mcap.MESSAGE;
                    readRecord(opcode, in);
                }
            }
            in.leave(end);
            part.progress().accept((double) in.position() / file.size());
        }
        return true;
    }

    /** This CRC covers the file from its first byte. It costs a second pass, so chunk CRCs are preferred. */
    private void verifyDataSection(long crc) throws IOException {
        if (unverified && !file.matchesCrc(0, position, crc)) {
            throw new DamageException("the data section that ends here does not match its CRC");
        }
    }

    private void verifyAttachment(ByteInput in) throws IOException {
        long start = in.position();
        in.skip(TIMES_BYTES);
        in.skip(in.u32()); // name
        in.skip(in.u32()); // media type
        in.skip(in.i64()); // data
        if (!file.matchesCrc(start, in.position(), in.u32())) {
            scan.warn(
                    RecordingCode.DAMAGED_ATTACHMENT,
                    part,
                    "the attachment at byte " + position + " does not match its CRC");
        }
    }

    private void readChunk(ByteInput in) throws IOException {
        in.skip(TIMES_BYTES);
        long size = in.i64();
        long crc = in.u32();
        unverified |= crc == 0;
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
        int id = in.u16();
        // The specification asks readers to ignore a schema with id zero.
        if (id != 0) types.put(id, in.name(in.u32()));
    }

    /** Returns whether its schema is known. */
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
