package org.sgal.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.sgal.io.internal.FileNames;
import org.sgal.io.internal.Limits;
import org.sgal.io.internal.Messages;

/**
 * Replaces a file in one step. The content goes to a hidden file beside the target, is forced to the disk, and is then
 * renamed, so a full disk, a kill or an interrupt leaves the old file whole.
 *
 * <p>A name that ends in {@code .gz} is compressed. A symbolic link is followed, and a replaced file keeps its
 * permissions. A pipe or a device cannot be replaced and is written directly. The message of every {@link IOException}
 * names the file, the cause and the remedy.
 */
public final class AtomicFile {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MAX_LINKS = 40;

    /** Writes a file's bytes. */
    @FunctionalInterface
    public interface Content {
        /** Writes everything to {@code out}, which is buffered, and flushes any wrapper of its own. */
        void writeTo(OutputStream out) throws IOException;
    }

    private AtomicFile() {}

    /** Fails now if {@link #write} could not create or replace {@code target}. Call it before long work. */
    public static void checkWritable(Path target) throws IOException {
        requireReplaceable(target);
        if (isDevice(target)) return;
        try {
            Files.delete(createDraft(followLinks(target)));
        } catch (IOException e) {
            throw refusal(target, Messages.reason(e), "choose a folder that you may write to");
        }
    }

    /** Writes {@code text} as UTF-8. */
    public static void writeString(Path target, String text) throws IOException {
        write(target, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** Creates or replaces {@code target}. If this throws, the target is as it was. */
    public static void write(Path target, Content content) throws IOException {
        requireReplaceable(target);
        boolean compress = FileNames.isGzip(target.toString());
        try {
            if (isDevice(target)) {
                try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.WRITE)) {
                    fill(out, compress, content);
                }
            } else {
                replace(followLinks(target), compress, content);
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException e) {
            IOException failure = refusal(
                    target, Messages.reason(e), "nothing was replaced, so correct that or choose another output");
            failure.initCause(e);
            throw failure;
        }
    }

    private static void replace(Path file, boolean compress, Content content) throws IOException {
        try (Draft draft = new Draft(createDraft(file))) {
            try (FileChannel channel = FileChannel.open(draft.path, StandardOpenOption.WRITE)) {
                copyPermissions(file, draft.path);
                fill(Channels.newOutputStream(channel), compress, content);
                channel.force(false);
            }
            Files.move(draft.path, file, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private static void fill(OutputStream file, boolean compress, Content content) throws IOException {
        OutputStream kept = new KeptOpen(file);
        OutputStream encoded = compress ? new ReadableGzip(kept) : kept;
        try (OutputStream out = new BufferedOutputStream(encoded, BUFFER_BYTES)) {
            content.writeTo(out);
        }
    }

    private static void requireReplaceable(Path target) throws IOException {
        if (Files.isDirectory(target)) throw refusal(target, "it is a folder", "give a file's name");
        if (Files.exists(target) && !Files.isWritable(target)) {
            throw refusal(target, "the file is read-only", "change its permissions or choose another output");
        }
        Path folder = target.toAbsolutePath().getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            throw refusal(target, "there is no folder " + folder, "create it first");
        }
    }

    private static boolean isDevice(Path target) {
        return Files.exists(target) && !Files.isRegularFile(target);
    }

    /** Unlike {@code toRealPath}, this also follows a link to a file that does not exist yet. */
    private static Path followLinks(Path target) throws IOException {
        Path file = target.toAbsolutePath();
        for (int hops = 0; Files.isSymbolicLink(file); hops++) {
            if (hops == MAX_LINKS) throw new IOException("its symbolic links form a loop");
            file = file.resolveSibling(Files.readSymbolicLink(file));
        }
        return file;
    }

    private static Path createDraft(Path file) throws IOException {
        while (true) {
            String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
            try {
                return Files.createFile(file.resolveSibling(".sgal-" + unique + ".tmp"));
            } catch (FileAlreadyExistsException taken) {
                // Another writer drew the same name.
            }
        }
    }

    private static void copyPermissions(Path from, Path to) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
        if (view == null || !Files.exists(from)) return;
        var permissions = Files.getPosixFilePermissions(from);
        if (!permissions.equals(view.readAttributes().permissions())) view.setPermissions(permissions);
    }

    private static IOException refusal(Path target, String problem, String remedy) {
        return new IOException(target + ": cannot be written: " + problem + "; " + remedy);
    }

    /** The unfinished file, removed when the write fails or the JVM is told to stop. */
    private static final class Draft implements Runnable, AutoCloseable {
        final Path path;
        private final Thread onShutdown = new Thread(this, "sgal-remove-draft");

        Draft(Path path) {
            this.path = path;
            try {
                Runtime.getRuntime().addShutdownHook(onShutdown);
            } catch (IllegalStateException alreadyStopping) {
                // A caller's own hook is saving its work, and close() cleans up after it.
            }
        }

        @Override
        public void run() {
            try {
                Files.deleteIfExists(path);
            } catch (IOException e) {
                // A stray draft is harmless, and the failure that left it matters more.
            }
        }

        @Override
        public void close() {
            run();
            try {
                Runtime.getRuntime().removeShutdownHook(onShutdown);
            } catch (IllegalStateException alreadyStopping) {
                // The hook finds nothing to remove.
            }
        }
    }

    /** Compresses less where data is so regular, as a matrix of zeros is, that our readers would refuse the ratio. */
    private static final class ReadableGzip extends GZIPOutputStream {
        private long excessBytes;

        ReadableGzip(OutputStream out) throws IOException {
            super(out, BUFFER_BYTES);
        }

        @Override
        public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += BUFFER_BYTES) {
                int count = Math.min(BUFFER_BYTES, length - done);
                long before = def.getBytesWritten();
                super.write(bytes, offset + done, count);
                excessBytes =
                        Math.max(0, excessBytes + count - (def.getBytesWritten() - before) * Limits.GZIP_RATIO / 2);
                def.setStrategy(
                        excessBytes > Limits.GZIP_SLACK_BYTES / 4 ? Deflater.HUFFMAN_ONLY : Deflater.DEFAULT_STRATEGY);
            }
        }
    }

    /** Survives {@code close()}, so that the file can be forced to the disk afterwards. */
    private static final class KeptOpen extends OutputStream {
        private final OutputStream out;

        KeptOpen(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(int b) throws IOException {
            out.write(b);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
        }
    }
}
