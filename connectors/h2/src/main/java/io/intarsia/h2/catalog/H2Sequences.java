package io.intarsia.h2.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.sequence.SequenceCatalog;
import io.intarsia.federation.sequence.SequencePosition;
import io.intarsia.federation.sequence.SiteSequence;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.xa.site.Site;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** H2's sequences, and those behind its identity columns. */
final class H2Sequences implements SequenceCatalog {
    private static final Pattern HIDDEN_NAME = Pattern.compile("SYSTEM_SEQUENCE_\\w+", Pattern.CASE_INSENSITIVE);
    private static final String OF_SEQUENCE = """
            SELECT BASE_VALUE FROM INFORMATION_SCHEMA.SEQUENCES
            WHERE QUOTE_IDENT(SEQUENCE_SCHEMA) || '.' || QUOTE_IDENT(SEQUENCE_NAME) = ?""";
    private static final String OF_IDENTITY = """
            SELECT IDENTITY_BASE FROM INFORMATION_SCHEMA.COLUMNS WHERE IS_IDENTITY = 'YES'
            AND QUOTE_IDENT(TABLE_SCHEMA) || '.' || QUOTE_IDENT(TABLE_NAME) || '.' || QUOTE_IDENT(COLUMN_NAME) = ?""";

    @Override
    public SiteSequence named(Site site, String name) {
        return new H2Sequence(site, name);
    }

    /** H2 lists it nowhere, but names it when it refuses an impossible change, before it has changed anything. */
    @Override
    public Optional<SiteSequence> ofIdentity(Site site, FragmentCopy copy, TableColumn column) {
        String columnName = copy.column(column).name();
        return site.aside(connection -> {
            try (Statement statement = connection.createStatement()) {
                Optional<String> schema =
                        identitySchema(statement, "SELECT " + columnName + " FROM " + copy.table() + " WHERE FALSE");
                if (schema.isEmpty()) {
                    return Optional.empty();
                }
                String name = nameInRefusal(
                        statement,
                        "ALTER TABLE " + copy.table() + " ALTER COLUMN " + columnName + " SET INCREMENT BY 0");
                return Optional.of(named(site, SqlText.quote(schema.get()) + "." + SqlText.quote(name)));
            }
        });
    }

    private static Optional<String> identitySchema(Statement statement, String query) throws SQLException {
        try (ResultSet rows = statement.executeQuery(query)) {
            return rows.getMetaData().isAutoIncrement(1)
                    ? Optional.of(rows.getMetaData().getSchemaName(1))
                    : Optional.empty();
        }
    }

    private static String nameInRefusal(Statement statement, String change) throws SQLException {
        try {
            statement.execute(change);
        } catch (SQLException refusal) {
            Matcher name = HIDDEN_NAME.matcher(String.valueOf(refusal.getMessage()));
            if (name.find()) {
                return name.group();
            }
            throw new SQLException(
                    "drawing from an H2 table's own identity column needs the rights of its schema's owner: "
                            + refusal.getMessage(),
                    refusal.getSQLState(),
                    refusal.getErrorCode(),
                    refusal);
        }
        throw new IllegalStateException("H2 accepted " + change);
    }

    /** H2 shows every user the next value of a sequence or an identity, and null once there is none. */
    @Override
    public Optional<SequencePosition> position(
            Connection connection, PhysicalTable copy, String column, Sequence own, boolean mayDraw)
            throws SQLException {
        try (PreparedStatement query =
                connection.prepareStatement(own.adopted().isPresent() ? OF_SEQUENCE : OF_IDENTITY)) {
            query.setString(
                    1,
                    own.adopted()
                            .map(Sequence.Adopted::name)
                            .orElseGet(() ->
                                    copy.sqlName() + "." + copy.storage(column).name()));
            try (ResultSet row = query.executeQuery()) {
                if (!row.next()) {
                    return Optional.empty();
                }
                long next = row.getLong(1);
                Sequence.Options options = own.options();
                return Optional.of(
                        row.wasNull()
                                ? new SequencePosition(
                                        options.increment() > 0 ? options.maximum() : options.minimum(), true)
                                : new SequencePosition(next, false));
            }
        }
    }

    private record H2Sequence(Site site, String name) implements SiteSequence {
        @Override
        public long next() {
            return site.aside(connection -> {
                try (PreparedStatement query = connection.prepareStatement("SELECT NEXT VALUE FOR " + name);
                        ResultSet row = query.executeQuery()) {
                    row.next();
                    return row.getLong(1);
                }
            });
        }

        @Override
        public Optional<Long> last() {
            throw SqlError.unsupported("reading the last value of an H2 site's own sequence");
        }

        @Override
        public void set(Sequence sequence, SequencePosition position) {
            site.aside(connection -> {
                try (PreparedStatement restart =
                        connection.prepareStatement("ALTER SEQUENCE " + name + " RESTART WITH ?")) {
                    restart.setLong(1, position.next(sequence));
                    return restart.execute();
                }
            });
        }
    }
}
