package io.intarsia.h2.ddl;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.connector.TableDdl;
import io.intarsia.sql.parse.SqlText;
import java.util.List;
import java.util.Optional;

/** H2's statements about whole tables. */
final class H2TableDdl implements TableDdl {
    private static final String DEPENDENTS = """
            SELECT TABLE_NAME, FALSE, NULL FROM INFORMATION_SCHEMA.VIEWS, UNNEST(?) T(NAME)
            WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA' AND POSITION(NAME, VIEW_DEFINITION) > 0""";

    @Override
    public Optional<String> lockAgainstWriters(String table) {
        return Optional.empty();
    }

    /** H2 would commit a TRUNCATE at once. The limit, which is never reached, locks the rows first in the one way that is safe. */
    @Override
    public List<String> truncate(List<String> tables) {
        return tables.stream()
                .map(table ->
                        "DELETE FROM %s FETCH FIRST (SELECT %d - COUNT(*) FROM (SELECT 1 FROM %1$s FOR UPDATE WAIT 0)) ROWS ONLY"
                                .formatted(table, Long.MAX_VALUE))
                .toList();
    }

    @Override
    public boolean truncatesByDeleting() {
        return true;
    }

    @Override
    public String analyze(String table) {
        return "ANALYZE TABLE " + table;
    }

    @Override
    public String comment(String table, Optional<String> text) {
        return "COMMENT ON TABLE " + table + " IS " + text.map(SqlText::literal).orElse("NULL");
    }

    @Override
    public String renameIfExists(String table, PhysicalTable target) {
        return "ALTER TABLE IF EXISTS " + table + " RENAME TO " + target.sqlName();
    }

    @Override
    public String dependentsQuery() {
        return DEPENDENTS;
    }
}
