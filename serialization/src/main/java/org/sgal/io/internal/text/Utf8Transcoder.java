package org.sgal.io.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Presents text in another encoding as UTF-8, so that the readers need to know only bytes. */
final class Utf8Transcoder extends InputStream {
    private static final int CHUNK = 1 << 13;

    private final Reader reader;
    private final char[] chars = new char[CHUNK + 1];
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Utf8Transcoder(InputStream in, Charset charset) {
        reader = new InputStreamReader(in, charset);
    }

    @Override
    public int read() throws IOException {
        return refill() ? pending.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        if (!refill()) return -1;
        int count = Math.min(length, pending.remaining());
        pending.get(bytes, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private boolean refill() throws IOException {
        if (pending.hasRemaining()) return true;
        int count = reader.read(chars, 0, CHUNK);
        if (count <= 0) return false;
        if (Character.isHighSurrogate(chars[count - 1]) && reader.read(chars, count, 1) == 1) count++;
        pending = StandardCharsets.UTF_8.encode(CharBuffer.wrap(chars, 0, count));
        return true;
    }
}
