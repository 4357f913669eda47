package org.sgal.recordings.internal.bytes;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.sgal.io.InputException;

/** A temporary folder, for a part that cannot be read where it lies. */
public final class Scratch implements Closeable {
    private final Path folder;

    public Scratch() throws IOException {
        folder = Files.createTempDirectory("sgal-recording");
        folder.toFile().deleteOnExit();
    }

    /** A name in the folder. Its file goes also if the program is interrupted. */
    public Path file(String name) {
        Path file = folder.resolve(name);
        file.toFile().deleteOnExit();
        return file;
    }

    /** Refuses to fill the disk. */
    public void requireRoom(long bytes, String forFile) throws IOException {
        if (bytes > Files.getFileStore(folder).getUsableSpace()) {
            throw InputException.inFile(
                    forFile,
                    "must be read from a temporary copy, for which " + folder.getParent() + " has no room",
                    "name another place with JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) Files.delete(file);
        }
        Files.delete(folder);
    }
}
