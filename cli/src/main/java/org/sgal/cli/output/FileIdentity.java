package org.sgal.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Equal for all paths that lead to one file, whether or not it exists yet. */
record FileIdentity(Object key) {
    /** Linux's limit. A longer chain is a loop, which the writer reports. */
    private static final int MOST_LINKS = 40;

    static FileIdentity of(Path path) {
        try {
            Object inode = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
            return new FileIdentity(inode != null ? inode : path.toRealPath());
        } catch (IOException missing) {
            return new FileIdentity(place(path.toAbsolutePath(), MOST_LINKS));
        }
    }

    /** Like {@code toRealPath}, for a path whose last parts may be missing or link to something missing. */
    private static Path place(Path path, int linksLeft) {
        Path folder = path.getParent();
        try {
            if (folder == null || Files.exists(path)) {
                return path.toRealPath();
            }
            if (linksLeft > 0 && Files.isSymbolicLink(path)) {
                return place(folder.resolve(Files.readSymbolicLink(path)), linksLeft - 1);
            }
            return place(folder, linksLeft).resolve(path.getFileName()).normalize();
        } catch (IOException unreadable) {
            return path.normalize();
        }
    }
}
