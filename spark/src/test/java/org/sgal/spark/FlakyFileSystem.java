package org.sgal.spark;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;

/** The local disk under the scheme {@code flaky:}, on which the first two graphs break off halfway. */
public final class FlakyFileSystem extends RawLocalFileSystem {
    static final String FAULT = "the disk broke off";

    private static final AtomicInteger faultsLeft = new AtomicInteger(2);

    @Override
    public URI getUri() {
        return URI.create("flaky:///");
    }

    @Override
    public String getScheme() {
        return "flaky";
    }

    @Override
    public FSDataOutputStream create(
            Path file, boolean overwrite, int buffer, short replication, long blockSize, Progressable progress)
            throws IOException {
        FSDataOutputStream whole = super.create(file, overwrite, buffer, replication, blockSize, progress);
        if (file.toString().contains(".parquet") || faultsLeft.getAndDecrement() <= 0) {
            return whole;
        }
        var breaking = new FilterOutputStream(whole) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length / 2);
                out.flush();
                throw new IOException(FAULT);
            }
        };
        return new FSDataOutputStream(breaking, null);
    }
}
