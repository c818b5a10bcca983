package io.intarsia.federation.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.Site;
import io.intarsia.xa.SiteWork;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The table {@code intarsia_catalog} at the default site. The same SQL serves both engines. */
public final class NoteStore {
    /** The statement that creates the table, for those who want to do so themselves. */
    public static final String DEFINITION = """
            create table if not exists intarsia_catalog (
              kind varchar(20) not null, name varchar(256) not null, format integer not null,
              revision bigint not null, definition varchar, primary key (kind, name))""";

    private static final int FORMAT = 1;
    private static final String EXISTS_AT_POSTGRES = "select where to_regclass('intarsia_catalog') is not null";
    private static final String EXISTS_AT_H2 =
            "SELECT 1 FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND TABLE_NAME IN ('INTARSIA_CATALOG', 'intarsia_catalog')";
    private static final Set<String> NO_SUCH_TABLE = Set.of("42P01", "42S02", "42S03", "42S04");

    /** Changes whenever a note does. */
    record Fingerprint(long count, long sum) {
        static Fingerprint of(Collection<Note> notes) {
            return new Fingerprint(
                    notes.size(), notes.stream().mapToLong(Note::revision).sum());
        }
    }

    private NoteStore() {}

    public static Map<Note.Subject, Note> read(Connection connection) throws SQLException {
        Map<Note.Subject, Note> notes = new HashMap<>();
        readIfPresent(connection, false, "kind, name, format, revision, definition", row -> {
            if (row.getInt(3) > FORMAT) {
                throw SqlState.FEATURE_NOT_SUPPORTED.error("intarsia_catalog describes \"" + row.getString(2)
                        + "\" in format " + row.getInt(3) + ", which a later release wrote; upgrade the driver");
            }
            Note.Subject subject = new Note.Subject(Note.Kind.valueOf(row.getString(1)), row.getString(2));
            notes.put(subject, new Note(subject, row.getLong(4), Optional.ofNullable(row.getString(5))));
        });
        return notes;
    }

    static Fingerprint fingerprint(Connection connection, boolean expected) throws SQLException {
        List<Fingerprint> found = new ArrayList<>();
        readIfPresent(
                connection,
                expected,
                "count(*), sum(revision)",
                row -> found.add(new Fingerprint(row.getLong(1), row.getLong(2))));
        return found.isEmpty() ? new Fingerprint(0, 0) : found.get(0);
    }

    /** A query that failed at every renewal of the lease would fill the site's log, so it asks first unless it has seen notes. */
    private static void readIfPresent(Connection connection, boolean expected, String columns, RowReader reader)
            throws SQLException {
        try {
            if (expected || exists(connection)) {
                reader.readAll(connection, "select " + columns + " from intarsia_catalog");
            }
        } catch (SQLException failure) {
            if (!NO_SUCH_TABLE.contains(failure.getSQLState())) {
                throw failure;
            }
        }
    }

    private static boolean exists(Connection connection) throws SQLException {
        boolean h2 = connection.getMetaData().getDatabaseProductName().equals("H2");
        try (PreparedStatement statement = connection.prepareStatement(h2 ? EXISTS_AT_H2 : EXISTS_AT_POSTGRES);
                ResultSet rows = statement.executeQuery()) {
            return rows.next();
        }
    }

    /** Creates the table, in a transaction of its own. Whoever may read the site's tables must be able to read it. */
    public static void create(Site site) {
        SiteWork<Boolean> creation = connection -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute(DEFINITION);
                return statement.execute("grant select on intarsia_catalog to public");
            }
        };
        try {
            site.commitAside(creation);
        } catch (SqlError raced) {
            // IF NOT EXISTS does not cover a table that another session is creating at this moment.
            site.commitAside(creation);
        }
    }

    /** Adds or replaces notes. The caller holds the lock on their subjects. */
    public static int write(Connection connection, Collection<Note> notes) throws SQLException {
        try (PreparedStatement update = connection.prepareStatement(
                        "update intarsia_catalog set format = ?, revision = ?, definition = ? where kind = ? and name = ?");
                PreparedStatement insert = connection.prepareStatement(
                        "insert into intarsia_catalog (format, revision, definition, kind, name) values (?, ?, ?, ?, ?)")) {
            for (Note note : notes) {
                if (send(update, note) == 0) {
                    send(insert, note);
                }
            }
        }
        return notes.size();
    }

    private static int send(PreparedStatement statement, Note note) throws SQLException {
        statement.setInt(1, FORMAT);
        statement.setLong(2, note.revision());
        statement.setString(3, note.text().orElse(null));
        statement.setString(4, note.subject().kind().name());
        statement.setString(5, note.subject().name());
        return statement.executeUpdate();
    }

    /** Removes a note, unless it has been revised meanwhile. */
    public static boolean remove(Connection connection, Note note) throws SQLException {
        try (PreparedStatement delete = connection.prepareStatement(
                "delete from intarsia_catalog where kind = ? and name = ? and revision = ?")) {
            delete.setString(1, note.subject().kind().name());
            delete.setString(2, note.subject().name());
            delete.setLong(3, note.revision());
            return delete.executeUpdate() > 0;
        }
    }
}
