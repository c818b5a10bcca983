package io.intarsia.postgresql.catalog;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.federation.sequence.SequenceCatalog;
import io.intarsia.federation.sequence.SequencePosition;
import io.intarsia.federation.sequence.SiteSequence;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.xa.site.Site;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** PostgreSQL's sequences. Its catalog lists those of identity columns too. */
final class PostgresSequences implements SequenceCatalog {
    private static final String BY_RIGHTS = """
            select has_sequence_privilege(s, 'select'), last,
                   case when last is null and ? and not has_sequence_privilege(s, 'select')
                             and has_sequence_privilege(s, 'usage, update') then nextval(s) end
            from cast(? as regclass) s,
                 lateral (select case when has_sequence_privilege(s, 'usage') then pg_sequence_last_value(s) end) seen (last)""";

    @Override
    public SiteSequence named(Site site, String name) {
        return new PostgresSequence(site, name);
    }

    /**
     * Uses whatever right the user has. SELECT shows all. USAGE shows the last value, but not where a restarted sequence
     * will begin; that, and UPDATE alone, take a {@code nextval}.
     */
    @Override
    public Optional<SequencePosition> position(
            Connection connection, PhysicalTable copy, String column, Sequence own, boolean mayDraw)
            throws SQLException {
        String name = own.adopted().orElseThrow().name();
        try (PreparedStatement query = connection.prepareStatement(BY_RIGHTS)) {
            query.setBoolean(1, mayDraw);
            query.setString(2, name);
            try (ResultSet row = query.executeQuery()) {
                row.next();
                Optional<Long> drawn = Optional.ofNullable(row.getObject(3, Long.class));
                return row.getBoolean(1)
                        ? Optional.of(select(connection, name))
                        : Optional.ofNullable(row.getObject(2, Long.class))
                                .map(last -> new SequencePosition(last, true))
                                .or(() -> drawn.map(value -> new SequencePosition(value, false)));
            }
        }
    }

    private static SequencePosition select(Connection connection, String name) throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("select last_value, is_called from " + name)) {
            row.next();
            return new SequencePosition(row.getLong(1), row.getBoolean(2));
        }
    }

    private record PostgresSequence(Site site, String name) implements SiteSequence {
        @Override
        public long next() {
            return ask("SELECT nextval(CAST(? AS regclass))", name).orElseThrow();
        }

        @Override
        public Optional<Long> last() {
            return ask("SELECT pg_sequence_last_value(CAST(? AS regclass))", name);
        }

        @Override
        public void set(Sequence sequence, SequencePosition position) {
            ask("SELECT setval(CAST(? AS regclass), ?, ?)", name, position.value(), position.called());
        }

        private Optional<Long> ask(String query, Object... values) {
            return site.aside(connection -> {
                List<Optional<Long>> answers = new ArrayList<>();
                RowReader reader = row -> answers.add(Optional.ofNullable(row.getObject(1, Long.class)));
                reader.readAll(connection, query, values);
                return answers.get(0);
            });
        }
    }
}
