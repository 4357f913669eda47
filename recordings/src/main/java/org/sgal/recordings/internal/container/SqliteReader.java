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
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.sgal.graph.Finding;
import org.sgal.io.InputException;
import org.sgal.io.internal.Messages;
import org.sgal.recordings.RecordingCode;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.bytes.RecordingLimits;
import org.sgal.recordings.internal.bytes.TemporaryFolder;
import org.sgal.recordings.internal.ros.RosDecoder;
import org.sgal.recordings.internal.scan.Channel;
import org.sgal.recordings.internal.scan.Part;
import org.sgal.recordings.internal.scan.Receipt;
import org.sgal.recordings.internal.scan.Scan;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteJDBCLoader;

/** Reads a ROS 2 {@code .db3} file, and creates nothing beside it. */
final class SqliteReader {
    static final String MAGIC = "SQLite format 3\0";

    /** Files that hold rows which the database lacks, or the data to roll back an unfinished write. */
    private static final List<String> JOURNALS = List.of("-wal", "-journal");

    private final Part part;
    private final Scan scan;
    private final Connections connections;

    private String position = "its start";

    private SqliteReader(Part part, Scan scan) {
        this.part = part;
        this.scan = scan;
        connections = new Connections(scan);
    }

    static void read(Part part, Scan scan) throws IOException {
        loadNativeLibrary();
        var reader = new SqliteReader(part, scan);
        try {
            reader.read();
        } catch (DamageException e) {
            throw e.at(part.name(), reader.position);
        } catch (SQLException e) {
            throw new DamageException(
                            "SQLite cannot read it (" + Messages.reason(e) + ")",
                            "copy the file again, or save what is left with sqlite3's .recover")
                    .at(part.name(), reader.position);
        }
    }

    /** The driver logs a stack trace for each way of loading that fails, so its logger is off meanwhile. */
    private static synchronized void loadNativeLibrary() {
        Logger logger = Logger.getLogger("org.sqlite");
        Level level = logger.getLevel();
        logger.setLevel(Level.OFF);
        try {
            SQLiteJDBCLoader.initialize();
        } catch (Exception e) {
            throw new LinkageError("SQLite's library cannot be extracted or run", e);
        } finally {
            logger.setLevel(level);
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
            read(part.path());
            return;
        }
        try (var temporary = new TemporaryFolder(part.name())) {
            temporary.requireRoom(
                    Files.size(part.path()) + 2 * journals.getFirst().toFile().length());
            Path copy = copy(part.path(), temporary.file("part"));
            for (Path journal : journals) {
                String name = journal.toString();
                copy(journal, temporary.file("part" + name.substring(name.lastIndexOf('-'))));
            }
            try (Connection database = connect(copy.toUri().toString());
                    Statement statement = configured(database)) {
                statement.execute("PRAGMA wal_checkpoint(TRUNCATE)");
            }
            read(copy);
        }
    }

    /** Unlike {@code Files.copy} of a path, this makes a writable copy of a read-only file. */
    private static Path copy(Path from, Path to) throws IOException {
        try (InputStream in = Files.newInputStream(from)) {
            Files.copy(in, to);
        }
        return to;
    }

    private void read(Path path) throws IOException, SQLException {
        String uri = path.toUri() + "?mode=ro&immutable=1";
        try (var file = new FileBytes(path)) {
            // An intact file may end in zeros too, such as the pixels of a black image.
            boolean truncated = new SqlitePages(file, file.size()).isTruncated()
                    || (file.writtenSize() < file.size() && !isIntact(uri));
            try (Connection database = connect(uri);
                    Statement statement = configured(database)) {
                requireTables(statement);
                readTopics(statement);
                if (truncated) salvageMessages(statement, new SqlitePages(file, file.writtenSize()));
                else readMessages(statement);
            } catch (SQLException | InputException e) {
                if (!truncated || connections.size() > 0) throw e;
                scan.warn(
                        RecordingCode.TRUNCATED_FILE,
                        part,
                        "the file is cut short before its topics, so nothing could be read");
            }
        }
    }

    private static Connection connect(String uri) throws SQLException {
        return new SQLiteConfig().createConnection("jdbc:sqlite:" + uri);
    }

    private static Statement configured(Connection database) throws SQLException {
        Statement statement = database.createStatement();
        // This lets SQLite open a file that is shorter than its header says. It does not make the file writable.
        statement.execute("PRAGMA writable_schema = ON");
        statement.execute("PRAGMA trusted_schema = OFF");
        statement.execute("PRAGMA cell_size_check = ON");
        return statement;
    }

    private static boolean isIntact(String uri) {
        try (Connection database = connect(uri);
                Statement statement = configured(database);
                ResultSet result = statement.executeQuery("PRAGMA quick_check(1)")) {
            return result.next() && result.getString(1).equals("ok");
        } catch (SQLException damaged) {
            return false;
        }
    }

    /** Refuses views of these names, whose queries might never end. */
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
        position = "the table of topics";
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
        position = "the table of messages";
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
            position = "row " + (count + 1) + " of the messages";
            throw e;
        }
    }

    /** No other table of a bag has a blob after two integers, so their types distinguish messages from other rows. */
    private void salvageMessages(Statement statement, SqlitePages pages) throws SQLException, IOException {
        position = "the table of messages";
        int topic = column(statement, "topic_id");
        int time = column(statement, "timestamp");
        int data = column(statement, "data");
        long count = 0;
        long lastId = 0;
        for (long page = 2; page <= pages.count(); page++) {
            position = "page " + page;
            for (SqlitePages.Row row : pages.rows(page)) {
                if (!row.isInteger(topic) || !row.isInteger(time) || !row.isBlob(data)) continue;
                try {
                    Channel channel = connections.get(row.integer(topic));
                    if (channel.isWanted()) {
                        channel.checkSize(row.size(data));
                        channel.decode(row.content(data), Receipt.at(row.integer(time)));
                    }
                    channel.count(1);
                } catch (EOFException beyondTheEnd) {
                    continue;
                }
                count++;
                lastId = Math.max(lastId, row.id);
            }
            part.progress().accept((double) page / pages.count());
        }
        String lost = lastId > count
                ? ", and " + Messages.count(lastId - count, "earlier row") + " were deleted or lost"
                : "";
        scan.warn(
                Finding.of(
                                RecordingCode.TRUNCATED_FILE,
                                "the file is cut short; ",
                                Messages.count(count, "message"),
                                " could be read",
                                lost)
                        .with("messages", count),
                part);
        if (pages.hasFreePages())
            scan.warn(RecordingCode.DELETED_ROWS, part, "rows that were deleted from it may have been read too");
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
