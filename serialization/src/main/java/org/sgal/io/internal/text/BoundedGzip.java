package org.sgal.io.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import java.util.zip.GZIPInputStream;
import org.sgal.io.InputException;
import org.sgal.io.internal.Limits;

/**
 * Inflates gzip, and refuses a stretch that expands past {@link Limits#GZIP_RATIO}. The allowance is a token bucket, so
 * ordinary data at the start of a file saves up nothing for an endless tail.
 */
final class BoundedGzip extends InputStream {
    private static final String REMEDY = "if it is what you meant to give, unpack it with gunzip first";

    private final InputStream inflated;
    private final String name;
    private final LongSupplier storedBytes;
    private long credited;
    private long allowance = Limits.GZIP_SLACK_BYTES;

    /** @param storedBytes how much of the file itself was read, which bounds gzip inside gzip as well */
    BoundedGzip(InputStream in, int bufferBytes, String name, LongSupplier storedBytes) throws IOException {
        this.inflated = new GZIPInputStream(in, bufferBytes);
        this.name = name;
        this.storedBytes = storedBytes;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = inflate(bytes, offset, length);
        long stored = storedBytes.getAsLong();
        allowance = Math.min(allowance + (stored - credited) * Limits.GZIP_RATIO, Limits.GZIP_SLACK_BYTES);
        credited = stored;
        allowance -= Math.max(count, 0);
        if (allowance < 0) {
            throw InputException.inFile(
                    name,
                    "the gzip data expands past the limit of " + Limits.GZIP_RATIO + " times its size plus "
                            + (Limits.GZIP_SLACK_BYTES >> 20) + " MiB, as blank lines and repeats do",
                    REMEDY);
        }
        return count;
    }

    /** Never 0, or the gzip inside this one would lose its later members. */
    @Override
    public int available() {
        return 1;
    }

    @Override
    public void close() throws IOException {
        inflated.close();
    }

    private int inflate(byte[] bytes, int offset, int length) throws IOException {
        try {
            return inflated.read(bytes, offset, length);
        } catch (StackOverflowError e) {
            // GZIPInputStream calls itself once for each empty member.
            throw InputException.inFile(name, "the gzip data has thousands of empty parts in a row", REMEDY);
        }
    }
}
