package org.sgal.recordings.internal.container;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.bytes.Scratch;
import org.sgal.recordings.internal.ros.RosDecoder;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.Scan;
import org.sqlite.NativeLibraryNotFoundException;
import org.sqlite.SQLiteConfig;

/** Reads a ROS 2 {@code .db3} file, and creates nothing beside it. */
final class SqliteReader {
    static final String MAGIC = "SQLite format 3\0";

    /** Files that hold rows which the database lacks, or the means to undo an unfinished write. */
    private static final List<String> JOURNALS = List.of("-wal", "-journal");

    private final Part part;
    private final Scan scan;
    private final Connections connections;

    private String place = "its start";

    private SqliteReader(Part part, Scan scan) {
        this.part = part;
        this.scan = scan;
        connections = new Connections(scan);
    }

    static void read(Part part, Scan scan) throws IOException {
        var reader = new SqliteReader(part, scan);
        try {
            reader.read();
        } catch (DamageException e) {
            throw e.at(part.name(), reader.place);
        } catch (SQLException e) {
            if (e.getCause() instanceof LinkageError || e.getCause() instanceof NativeLibraryNotFoundException) {
                throw new UnsatisfiedLinkError(Messages.reason(e.getCause()));
            }
            throw new DamageException(
                            "SQLite cannot read it (" + Messages.reason(e) + ")",
                            "copy the file again, or save what is left with sqlite3's .recover")
                    .at(part.name(), reader.place);
        }
    }

    /** The journals beside a database that are not empty. */
    static List<Path> journals(Path database) {
        return JOURNALS.stream()
                .map(suffix -> database.resolveSibling(database.getFileName() + suffix))
                .filter(journal -> journal.toFile().length() > 0)
                .toList();
    }

    private void read() throws IOException, SQLException {
        List<Path> journals = journals(part.path().toRealPath());
        if (journals.isEmpty()) {
            try (var file = new FileBytes(part.path())) {
                var pages = new SqlitePages(file);
                query(part.path().toUri() + "?mode=ro&immutable=1", pages.isCut() ? pages : null);
            }
            return;
        }
        try (var scratch = new Scratch()) {
            scratch.requireRoom(Files.size(part.path()), part.name());
            Path copy = copy(part.path(), scratch.file("part"));
            for (Path journal : journals) {
                String name = journal.toString();
                copy(journal, scratch.file("part" + name.substring(name.lastIndexOf('-'))));
            }
            query(copy.toUri().toString(), null);
        }
    }

    /** Unlike a copy of the file, one of its stream is writable whatever the original is. */
    private static Path copy(Path from, Path to) throws IOException {
        try (InputStream in = Files.newInputStream(from)) {
            Files.copy(in, to);
        }
        return to;
    }

    /** @param cut the file's pages, if it lacks some */
    private void query(String uri, @Nullable SqlitePages cut) throws IOException, SQLException {
        try (Connection database = new SQLiteConfig().createConnection("jdbc:sqlite:" + uri);
                Statement statement = database.createStatement()) {
            // Only so does SQLite open a file that is shorter than its header says. It stays read-only.
            if (cut != null) statement.execute("PRAGMA writable_schema = ON");
            statement.execute("PRAGMA trusted_schema = OFF");
            statement.execute("PRAGMA cell_size_check = ON");
            requireTables(statement);
            readTopics(statement);
            if (cut == null) readMessages(statement);
            else salvageMessages(statement, cut);
        }
    }

    /** A view of such a name could compute for ever. */
    private void requireTables(Statement statement) throws SQLException, InputException {
        try (ResultSet found = statement.executeQuery("SELECT count(*) FROM sqlite_master"
                + " WHERE type = 'table' AND rootpage > 0 AND name IN ('topics', 'messages')")) {
            if (!found.next() || found.getInt(1) != 2) {
                throw InputException.inFile(
                        part.name(),
                        "is an SQLite database without the tables 'topics' and 'messages' of a ROS 2 bag",
                        "give the .db3 file or the folder that 'ros2 bag record' wrote");
            }
        }
    }

    private void readTopics(Statement statement) throws SQLException, DamageException {
        place = "the table of topics";
        try (ResultSet rows = statement.executeQuery("SELECT * FROM topics")) {
            boolean statesEncoding = false;
            for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                statesEncoding |= rows.getMetaData().getColumnName(column).equals("serialization_format");
            }
            while (rows.next()) {
                String encoding = statesEncoding ? name(rows, "serialization_format") : "";
                connections.define(
                        rows.getLong("id"),
                        name(rows, "name"),
                        name(rows, "type"),
                        encoding.isEmpty() ? RosDecoder.CDR : encoding);
            }
        }
    }

    private static String name(ResultSet row, String column) throws SQLException, DamageException {
        String name = Objects.requireNonNullElse(row.getString(column), "");
        RecordingLimits.require(name.length(), RecordingLimits.NAME_BYTES, "a name's length");
        return name;
    }

    private void readMessages(Statement statement) throws SQLException, IOException {
        place = "the table of messages";
        double lastRow = lastRow(statement);
        String wanted = connections.wanted().stream().map(String::valueOf).collect(Collectors.joining(","));
        // SQLite fetches the pages of a large value only if it is selected, and knows its length without them.
        String select = "SELECT rowid, topic_id, timestamp, length(data), CASE WHEN topic_id IN (" + wanted
                + ") AND length(data) <= " + RecordingLimits.MESSAGE_BYTES + " THEN data END"
                + " FROM messages NOT INDEXED";
        long count = 0;
        try (ResultSet rows = statement.executeQuery(select)) {
            while (rows.next()) {
                readMessage(rows);
                count++;
                part.progress().accept(rows.getLong(1) / lastRow);
            }
        } catch (SQLException | DamageException e) {
            place = "row " + (count + 1) + " of the messages";
            throw e;
        }
    }

    /** No other table of a bag has a blob after two integers, so their types tell the messages from other rows. */
    private void salvageMessages(Statement statement, SqlitePages pages) throws SQLException, IOException {
        place = "the table of messages";
        int topic = column(statement, "topic_id");
        int time = column(statement, "timestamp");
        int data = column(statement, "data");
        long count = 0;
        long lastId = 0;
        for (long page = 2; page <= pages.count(); page++) {
            place = "page " + page;
            for (SqlitePages.Row row : pages.rows(page)) {
                if (!row.isInteger(topic) || !row.isInteger(time) || !row.isBlob(data)) continue;
                try {
                    Channel channel = connections.get(row.integer(topic));
                    if (channel.isWanted()) {
                        channel.checkSize(row.size(data));
                        channel.decode(row.content(data), Receipt.at(row.integer(time)));
                    }
                    channel.count(1);
                } catch (EOFException beyondTheCut) {
                    continue;
                }
                count++;
                lastId = Math.max(lastId, row.id);
            }
            part.progress().accept((double) page / pages.count());
        }
        scan.warn(part.name(), "the file is cut short; " + Messages.count(count, "message") + " could be read");
        if (lastId > count)
            scan.warn(part.name(), Messages.count(lastId - count, "row") + " before the cut were deleted or lost");
        if (pages.hasFreePages()) scan.warn(part.name(), "rows that were deleted from it may have been read too");
    }

    private static int column(Statement statement, String name) throws SQLException, DamageException {
        try (ResultSet found =
                statement.executeQuery("SELECT cid FROM pragma_table_info('messages') WHERE name = '" + name + "'")) {
            if (!found.next()) throw new DamageException("there is no column '" + name + "'");
            return found.getInt(1);
        }
    }

    private static long lastRow(Statement statement) throws SQLException {
        try (ResultSet last = statement.executeQuery("SELECT max(rowid) FROM messages")) {
            return last.next() ? Math.max(1, last.getLong(1)) : 1;
        }
    }

    private void readMessage(ResultSet row) throws SQLException, IOException {
        Channel channel = connections.get(row.getLong(2));
        channel.count(1);
        if (!channel.isWanted()) return;
        channel.checkSize(row.getLong(4));
        channel.decode(
                ByteBuffer.wrap(Objects.requireNonNullElse(row.getBytes(5), new byte[0])), Receipt.at(row.getLong(3)));
    }
}
