package org.sgal.recordings.internal.bytes;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;

/** A temporary folder, for a part that cannot be read in place. */
public final class TemporaryFolder implements Closeable {
    public static final String REMEDY =
            "name another temporary folder with the JVM option -Djava.io.tmpdir=FOLDER, for example in JAVA_OPTS";

    private final String part;
    private final Path folder;

    /** @param part names the file to be copied, in errors */
    public TemporaryFolder(String part) throws InputException {
        this.part = part;
        try {
            folder = Files.createTempDirectory("sgal-recording");
        } catch (IOException e) {
            throw unusable("cannot be written: " + Messages.reason(e));
        }
        folder.toFile().deleteOnExit();
    }

    /** A name in the folder. Its file is deleted even if the program is interrupted. */
    public Path file(String name) {
        Path file = folder.resolve(name);
        file.toFile().deleteOnExit();
        return file;
    }

    /** Refuses to fill the disk. */
    public void requireRoom(long bytes) throws IOException {
        if (bytes > Files.getFileStore(folder).getUsableSpace()) throw unusable("has too little space");
    }

    private InputException unusable(String cause) {
        return InputException.inFile(
                part,
                "must be read from a temporary copy, but " + System.getProperty("java.io.tmpdir") + " " + cause,
                REMEDY);
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) Files.delete(file);
        }
        Files.delete(folder);
    }
}
