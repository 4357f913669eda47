package org.sgal.recordings.internal.container;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sgal.recordings.internal.bytes.ByteInput;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.RecordingLimits;

/** The fields that are needed from the header of a ROS 1 bag's record, or in the body of a connection. */
final class BagFields {
    static final int MESSAGE = 2;
    static final int BAG_HEADER = 3;
    static final int CHUNK = 5;
    static final int CHUNK_INFO = 6;
    static final int CONNECTION = 7;
    private static final int MESSAGE_INDEX = 4;

    private final Map<String, Long> numbers = new HashMap<>();
    private final Map<String, String> names = new HashMap<>();

    /** Reads this many bytes of {@code name=value} fields, each after its length. */
    BagFields(ByteInput in, long length) throws IOException {
        long record = in.enter(length);
        while (in.remaining() > 0) {
            long field = in.enter(in.u32());
            String key = readKey(in);
            switch (key) {
                case "op" -> numbers.put(key, (long) in.u8());
                case "conn", "size", "conn_count", "chunk_count" -> numbers.put(key, in.u32());
                case "index_pos", "chunk_pos" -> numbers.put(key, in.i64());
                case "time" -> numbers.put(key, in.u32() * 1_000_000_000 + in.u32());
                case "topic", "type", "compression", "encryptor", "callerid" -> names.put(key, in.name(in.remaining()));
                default -> {}
            }
            in.leave(field);
        }
        in.leave(record);
    }

    private static String readKey(ByteInput in) throws IOException {
        var key = new StringBuilder();
        while (in.remaining() > 0 && key.length() < RecordingLimits.NAME_BYTES) {
            int letter = in.u8();
            if (letter == '=') return key.toString();
            key.append((char) letter);
        }
        throw new DamageException("a field of a record's header has no '='");
    }

    int op() throws DamageException {
        long op = number("op");
        if (op < MESSAGE || op > CONNECTION) throw new DamageException("a record has the unknown op " + op);
        return (int) op;
    }

    /** Whether this is an index record, which a sequential reader can skip. */
    boolean isIndex() throws DamageException {
        return op() == MESSAGE_INDEX || op() == CHUNK_INFO;
    }

    long number(String key) throws DamageException {
        return present(numbers.get(key), key);
    }

    String name(String key) throws DamageException {
        return present(names.get(key), key);
    }

    String nameOrEmpty(String key) {
        return names.getOrDefault(key, "");
    }

    private static <T> T present(@Nullable T value, String key) throws DamageException {
        if (value == null) throw new DamageException("a record lacks its field '" + key + "'");
        return value;
    }
}
