package org.sgal.recordings.internal.container;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.recordings.internal.bytes.ByteInput;
import org.sgal.recordings.internal.bytes.Compression;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.ros.RosDecoder;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.Scan;

/** Reads a ROS 1 bag of version 2.0. */
final class BagReader {
    static final String MAGIC = "#ROSBAG V2.0\n";

    private final Part part;
    private final FileBytes file;
    private final Scan scan;
    private final Connections connections;
    private @Nullable ChunkIndex index;
    private long position = MAGIC.length();

    private BagReader(Part part, FileBytes file, Scan scan) {
        this.part = part;
        this.file = file;
        this.scan = scan;
        connections = new Connections(scan);
    }

    static void read(Part part, Scan scan) throws IOException {
        try (var file = new FileBytes(part.path())) {
            var reader = new BagReader(part, file, scan);
            try {
                reader.read();
            } catch (DamageException e) {
                throw e.at(part.name(), "byte " + reader.position);
            }
        }
    }

    private void read() throws IOException {
        ByteInput in = file.range(position, file.size());
        BagFields header = enterRecord(in);
        if (header == null) {
            scan.warnOfTruncation(part, position, file.size());
            return;
        }
        if (header.op() != BagFields.BAG_HEADER) throw new DamageException("the first record is not the bag's header");
        if (!header.nameOrEmpty("encryptor").isEmpty()) {
            throw InputException.inFile(part.name(), "is encrypted", "run 'rosbag decrypt' on a copy");
        }
        long dataStart = in.position() + in.remaining();
        long indexStart = header.number("index_pos");
        boolean closed = indexStart >= dataStart && indexStart <= file.zerosStart();
        if (closed) index = readIndex(header, indexStart);
        boolean needsData = index == null || !connections.wanted().isEmpty();
        long end = closed ? indexStart : file.size();
        if (needsData && !readData(file.range(dataStart, end)) && closed) {
            throw new DamageException("a record is unfinished, or runs past the start of the index");
        }
        if (index == null) scan.warnOfTruncation(part, closed ? file.size() : position, file.size());
        else scan.requireAllDecoded();
    }

    /** Reads a header and enters the body, or returns null if the record is incomplete. */
    private @Nullable BagFields enterRecord(ByteInput in) throws IOException {
        position = in.position();
        if (!in.has(Integer.BYTES)) return null;
        long headerLength = in.u32();
        if (!in.has(headerLength + Integer.BYTES) || in.position() + headerLength > file.zerosStart()) return null;
        var header = new BagFields(in, headerLength);
        long bodyLength = in.u32();
        if (!in.has(bodyLength) || !file.isWritten(in.position() + bodyLength)) return null;
        in.enter(bodyLength);
        return header;
    }

    /** Returns null if the index is truncated. */
    private @Nullable ChunkIndex readIndex(BagFields bagHeader, long start) throws IOException {
        var found = new ChunkIndex(connections);
        ByteInput in = file.range(start, file.size());
        for (long left = bagHeader.number("conn_count") + bagHeader.number("chunk_count"); left > 0; left--) {
            BagFields header = enterRecord(in);
            if (header == null) return null;
            if (header.op() == BagFields.CONNECTION) {
                readConnection(header, in);
            } else {
                List<Long> ids = new ArrayList<>();
                while (in.remaining() > 0 && ids.size() < connections.size()) {
                    ids.add(in.u32());
                    long count = in.u32();
                    if (count == 0 && in.position() > file.zerosStart()) return null;
                    found.count(ids.getLast(), count);
                }
                found.addChunk(header.number("chunk_pos"), ids);
            }
            in.leave(file.size());
        }
        found.commit();
        return found;
    }

    /** Reads up to the first incomplete record, and returns whether all were complete. */
    private boolean readData(ByteInput in) throws IOException {
        long end = in.position() + in.remaining();
        while (in.remaining() > 0) {
            BagFields header = enterRecord(in);
            if (header == null) return false;
            if (header.op() != BagFields.CHUNK) {
                readRecord(header, in);
            } else if (in.remaining() == 0 && index == null) {
                // The recorder fills in the sizes when it closes a chunk.
                return false;
            } else if (index == null || !index.maySkip(position)) {
                Compression compression = Compression.named(header.name("compression"));
                long start = in.position();
                file.read(
                        new FileBytes.Chunk(start, start + in.remaining(), compression, header.number("size"), 0),
                        this::readChunk);
            }
            in.leave(end);
            part.progress().accept((double) in.position() / file.size());
        }
        position = end;
        return true;
    }

    private void readChunk(ByteInput in) throws IOException {
        while (in.remaining() > 0) {
            var header = new BagFields(in, in.u32());
            long chunk = in.enter(in.u32());
            readRecord(header, in);
            in.leave(chunk);
        }
    }

    private void readRecord(BagFields header, ByteInput body) throws IOException {
        if (header.op() == BagFields.MESSAGE) {
            long id = header.number("conn");
            Channel channel = connections.get(id);
            if (index == null) channel.count(1);
            channel.offer(body, new Receipt(header.number("time"), connections.publisher(id)));
        } else if (header.op() == BagFields.CONNECTION) {
            // Prefer the index's copies, since tools that fix types in place change only those.
            if (index == null) readConnection(header, body);
        } else if (!header.isIndex()) {
            throw new DamageException("a record with op " + header.op() + " is among the messages");
        }
    }

    private void readConnection(BagFields header, ByteInput body) throws IOException {
        var fields = new BagFields(body, body.remaining());
        long id = header.number("conn");
        connections.setPublisher(id, fields.nameOrEmpty("callerid"));
        connections.define(id, header.name("topic"), fields.name("type"), RosDecoder.ROS1);
    }
}
