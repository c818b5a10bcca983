package io.intarsia.federation.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.site.Site;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The table {@code intarsia_catalog} at the default site. The same SQL serves both engines. */
public final class CatalogEntryStore {
    private static final int FORMAT = 1;

    /** Changes whenever a note does. */
    record Fingerprint(long count, long sum) {
        static Fingerprint of(Collection<CatalogEntry> notes) {
            return new Fingerprint(
                    notes.size(),
                    notes.stream().mapToLong(CatalogEntry::revision).sum());
        }
    }

    private CatalogEntryStore() {}

    public static Map<CatalogEntry.Subject, CatalogEntry> read(Site site) {
        Map<CatalogEntry.Subject, CatalogEntry> notes = new HashMap<>();
        readIfPresent(site, "kind, name, format, revision, definition", row -> {
            if (row.getInt(3) > FORMAT) {
                throw SqlState.FEATURE_NOT_SUPPORTED.error("intarsia_catalog describes \"" + row.getString(2)
                        + "\" in format " + row.getInt(3) + ", which a later release wrote; upgrade the driver");
            }
            CatalogEntry.Subject subject = new CatalogEntry.Subject(
                    CatalogEntry.Kind.valueOf(row.getString(1)), SchemaTableName.inPublic(row.getString(2)));
            notes.put(subject, new CatalogEntry(subject, row.getLong(4), Optional.ofNullable(row.getString(5))));
        });
        return notes;
    }

    static Fingerprint fingerprint(Site site) {
        List<Fingerprint> found = new ArrayList<>();
        readIfPresent(
                site, "count(*), sum(revision)", row -> found.add(new Fingerprint(row.getLong(1), row.getLong(2))));
        return found.isEmpty() ? new Fingerprint(0, 0) : found.get(0);
    }

    private static void readIfPresent(Site site, String columns, RowReader reader) {
        Runnable read = () -> site.find(InternalTable.CATALOG)
                .ifPresent(table -> site.aside(connection -> {
                    reader.readAll(connection, "select " + columns + " from " + table);
                    return true;
                }));
        try {
            read.run();
        } catch (SqlError failure) {
            if (!failure.is(SqlState.UNDEFINED_TABLE)) {
                throw failure;
            }
            // It has been moved or dropped since it was found, and is looked for anew.
            read.run();
        }
    }

    /** Creates the table, in a transaction of its own, or gets the right to write it. */
    public static void create(Site site) {
        site.require(InternalTable.CATALOG);
    }

    /** Adds or replaces notes. The caller holds the lock on their subjects. */
    public static int write(Site site, Connection connection, Collection<CatalogEntry> notes) throws SQLException {
        String table = site.require(InternalTable.CATALOG);
        try (PreparedStatement update = connection.prepareStatement("update " + table
                        + " set format = ?, revision = ?, definition = ? where kind = ? and name = ?");
                PreparedStatement insert = connection.prepareStatement("insert into " + table
                        + " (format, revision, definition, kind, name) values (?, ?, ?, ?, ?)")) {
            for (CatalogEntry note : notes) {
                if (send(update, note) == 0) {
                    send(insert, note);
                }
            }
        }
        return notes.size();
    }

    private static int send(PreparedStatement statement, CatalogEntry note) throws SQLException {
        statement.setInt(1, FORMAT);
        statement.setLong(2, note.revision());
        statement.setString(3, note.text().orElse(null));
        statement.setString(4, note.subject().kind().name());
        statement.setString(5, note.subject().name().toString());
        return statement.executeUpdate();
    }

    /** Removes a note, unless it has been revised meanwhile. */
    public static boolean remove(Site site, Connection connection, CatalogEntry note) throws SQLException {
        try (PreparedStatement delete = connection.prepareStatement("delete from " + site.require(InternalTable.CATALOG)
                + " where kind = ? and name = ? and revision = ?")) {
            delete.setString(1, note.subject().kind().name());
            delete.setString(2, note.subject().name().toString());
            delete.setLong(3, note.revision());
            return delete.executeUpdate() > 0;
        }
    }
}
