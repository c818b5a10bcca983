package io.intarsia.federation.sequence;

import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.rewriter.schema.Copy;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.rewriter.schema.TableColumn;
import io.intarsia.xa.site.Site;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A site's own sequence. Values are drawn one by one, so programs that use the site directly can go on drawing too. */
record SiteSequence(Site site, String name) {
    private static final Pattern HIDDEN_NAME = Pattern.compile("SYSTEM_SEQUENCE_\\w+", Pattern.CASE_INSENSITIVE);

    /**
     * The sequence behind an identity column at an H2 site. H2 lists it nowhere, but names it when it refuses an
     * impossible change, before it has changed anything.
     */
    static Optional<SiteSequence> ofIdentity(Site site, Copy copy, TableColumn column) {
        String columnName = copy.column(column).name();
        return site.aside(connection -> {
            try (java.sql.Statement statement = connection.createStatement()) {
                Optional<String> schema =
                        identitySchema(statement, "SELECT " + columnName + " FROM " + copy.table() + " WHERE FALSE");
                if (schema.isEmpty()) {
                    return Optional.empty();
                }
                String name = nameInRefusal(
                        statement,
                        "ALTER TABLE " + copy.table() + " ALTER COLUMN " + columnName + " SET INCREMENT BY 0");
                return Optional.of(new SiteSequence(site, quote(schema.get()) + "." + quote(name)));
            }
        });
    }

    private static Optional<String> identitySchema(java.sql.Statement statement, String query) throws SQLException {
        try (ResultSet rows = statement.executeQuery(query)) {
            return rows.getMetaData().isAutoIncrement(1)
                    ? Optional.of(rows.getMetaData().getSchemaName(1))
                    : Optional.empty();
        }
    }

    private static String nameInRefusal(java.sql.Statement statement, String change) throws SQLException {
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

    private static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    long next() {
        return (site.engine() == Engine.H2
                        ? ask("SELECT NEXT VALUE FOR " + name)
                        : ask("SELECT nextval(CAST(? AS regclass))", name))
                .orElseThrow();
    }

    Optional<Long> last() {
        if (site.engine() == Engine.H2) {
            throw SqlError.unsupported("reading the last value of an H2 site's own sequence");
        }
        return ask("SELECT pg_sequence_last_value(CAST(? AS regclass))", name);
    }

    void set(Sequence sequence, Position position) {
        if (site.engine() == Engine.H2) {
            site.aside(connection -> {
                try (PreparedStatement restart =
                        connection.prepareStatement("ALTER SEQUENCE " + name + " RESTART WITH ?")) {
                    restart.setLong(1, position.next(sequence));
                    return restart.execute();
                }
            });
        } else {
            ask("SELECT setval(CAST(? AS regclass), ?, ?)", name, position.value(), position.called());
        }
    }

    private Optional<Long> ask(String query, Object... values) {
        return site.aside(connection -> {
            try (PreparedStatement statement = connection.prepareStatement(query)) {
                for (int index = 0; index < values.length; index++) {
                    statement.setObject(index + 1, values[index]);
                }
                try (ResultSet row = statement.executeQuery()) {
                    row.next();
                    return Optional.ofNullable(row.getObject(1, Long.class));
                }
            }
        });
    }
}
