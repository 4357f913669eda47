package org.sgal.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HadoopPathsTest {
    private static final String STAMPED = "2024-01-26T15:21:10.pb";

    private final Configuration hadoop = new Configuration();

    @TempDir
    File folder;

    @Test
    void globsFindNamesWithColonsAndBrackets() throws IOException {
        for (String name : List.of("in/" + STAMPED, "in/a.pb", "in/b.txt", "run[2]/c.pb", "at 1:2/d.pb", "x[/e.pb")) {
            write(name, "");
        }
        assertEquals(List.of(STAMPED, "a.pb"), glob("in/*.pb"));
        assertEquals(List.of(STAMPED), glob("in/" + STAMPED));
        assertEquals(List.of(STAMPED), glob("in/*T15:2?:*"));
        assertEquals(List.of(STAMPED, "a.pb", "c.pb", "d.pb", "e.pb"), glob("*/*.pb"));
        assertEquals(List.of("a.pb", "d.pb"), glob("{in/a,at 1:2/d}.pb"));
        assertEquals(List.of("c.pb"), glob("run[2]/*"));
        assertEquals(List.of("c.pb"), glob("run\\[2\\]/*"));
        assertEquals(List.of("e.pb"), glob("x[/*"));
        assertEquals(List.of(), glob("missing/*"));
        assertTrue(HadoopPaths.parse("run" + STAMPED, hadoop).toString().endsWith("/run" + STAMPED));
    }

    @Test
    void aFailedRenameLeavesTheOldFile() throws IOException {
        Path target = write(STAMPED, "old");
        try (var files = new RawLocalFileSystem() {
            // Like HDFS, it replaces nothing. It also cannot move one draft.
            @Override
            public boolean rename(Path from, Path to) throws IOException {
                return !exists(to) && !from.getName().equals("stuck") && super.rename(from, to);
            }
        }) {
            files.initialize(URI.create("file:///"), hadoop);
            assertThrows(IOException.class, () -> HadoopPaths.replace(files, write("stuck", "new"), target));
            assertEquals("old", Files.readString(folder.toPath().resolve(STAMPED)));
            HadoopPaths.replace(files, write("draft", "new"), target);
            assertEquals("new", Files.readString(folder.toPath().resolve(STAMPED)));
            assertEquals(List.of(STAMPED, "stuck"), glob("*"));
        }
    }

    private List<String> glob(String pattern) throws IOException {
        Path path = HadoopPaths.parse(folder + "/" + pattern, hadoop);
        FileSystem files = HadoopPaths.fileSystem(path, hadoop);
        return HadoopPaths.glob(files, path).stream()
                .map(match -> match.getPath().getName())
                .sorted()
                .toList();
    }

    private Path write(String name, String text) throws IOException {
        var file = folder.toPath().resolve(name);
        Files.createDirectories(file.getParent());
        return new Path(Files.writeString(file, text).toUri());
    }
}
