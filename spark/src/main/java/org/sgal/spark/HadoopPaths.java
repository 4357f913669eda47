package org.sgal.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/** Names, finds and replaces files. Hadoop's own methods take a colon in a name for the end of a scheme. */
final class HadoopPaths {
    private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:/");

    private HadoopPaths() {}

    /** The full path that the user's text names. */
    static Path parse(String text, Configuration hadoop) throws IOException {
        Path path = SCHEME.matcher(text).lookingAt() || text.startsWith("/") ? new Path(text) : relative(text);
        return path.getFileSystem(hadoop).makeQualified(path);
    }

    private static Path relative(String name) {
        return new Path(null, null, name);
    }

    /** Without the checksum files that Hadoop keeps beside local ones, which go stale once sgal rewrites a graph. */
    static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
        FileSystem files = path.getFileSystem(hadoop);
        return files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
    }

    /** What matches a full path in Hadoop's glob syntax. A part that matches nothing is tried as a plain name. */
    static List<FileStatus> glob(FileSystem files, Path glob) throws IOException {
        List<FileStatus> matches = new ArrayList<>();
        for (String pattern : GlobExpander.expand(glob.toUri().getPath())) {
            List<Path> paths = List.of(new Path(glob, "/"));
            for (String part : pattern.split("/", -1)) {
                if (!part.isEmpty()) {
                    List<Path> deeper = new ArrayList<>();
                    for (Path folder : paths) {
                        deeper.addAll(children(files, folder, part));
                    }
                    paths = deeper;
                }
            }
            for (Path path : paths) {
                if (files.exists(path)) {
                    matches.add(files.getFileStatus(path));
                }
            }
        }
        return matches;
    }

    private static List<Path> children(FileSystem files, Path folder, String part) throws IOException {
        GlobFilter filter;
        try {
            filter = new GlobFilter(part);
        } catch (IOException noPattern) {
            return List.of(new Path(folder, relative(part)));
        }
        List<Path> children = new ArrayList<>();
        if (filter.hasPattern() && isFolder(files, folder)) {
            for (FileStatus child : files.listStatus(folder, filter)) {
                children.add(child.getPath());
            }
        }
        return children.isEmpty() ? List.of(new Path(folder, relative(part.replaceAll("\\\\(.)", "$1")))) : children;
    }

    static boolean isFolder(FileSystem files, Path path) throws IOException {
        try {
            return files.getFileStatus(path).isDirectory();
        } catch (FileNotFoundException missing) {
            return false;
        }
    }

    /** Renames a draft to its target. What was there is deleted only once the draft has taken its place. */
    static void replace(FileSystem files, Path draft, Path target) throws IOException {
        // Some file systems replace a file on renaming, and others refuse. All move a draft into a folder.
        if (!isFolder(files, target) && renamed(files, draft, target)) {
            return;
        }
        Path old = new Path(target.getParent(), relative("." + target.getName() + "." + UUID.randomUUID() + ".old"));
        if (!files.exists(target) || !renamed(files, target, old)) {
            throw notRenamed(draft, target);
        }
        boolean replaced = false;
        try {
            replaced = renamed(files, draft, target);
        } finally {
            if (replaced) {
                files.delete(old, true);
            } else {
                renamed(files, old, target);
            }
        }
        if (!replaced) {
            throw notRenamed(draft, target);
        }
    }

    private static boolean renamed(FileSystem files, Path from, Path to) throws IOException {
        try {
            return files.rename(from, to);
        } catch (FileAlreadyExistsException e) {
            return false;
        }
    }

    private static IOException notRenamed(Path draft, Path target) {
        return new IOException(target + ": cannot be written, since " + draft + " could not be renamed to it");
    }
}
