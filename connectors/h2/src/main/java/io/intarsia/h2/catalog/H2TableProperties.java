package io.intarsia.h2.catalog;

import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.federation.catalog.objects.TableProperties;
import io.intarsia.federation.catalog.objects.TableProperties.Grant;
import io.intarsia.federation.catalog.objects.TablePropertyCatalog;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.parse.SqlText;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The properties of an H2 table. */
final class H2TableProperties implements TablePropertyCatalog {
    private static final List<String> PRIVILEGES = List.of("SELECT", "INSERT", "UPDATE", "DELETE");

    private static final String COLUMNS = """
            SELECT COLUMN_NAME, CASE WHEN NOT IS_VISIBLE THEN 'the invisible' WHEN DEFAULT_ON_NULL THEN 'DEFAULT ON NULL of'
                WHEN COLUMN_ON_UPDATE IS NOT NULL THEN 'ON UPDATE of' WHEN DOMAIN_NAME IS NOT NULL THEN 'the domain of'
                WHEN DATA_TYPE IN ('ENUM', 'ARRAY', 'ROW', 'GEOMETRY', 'JAVA_OBJECT', 'INTERVAL', 'TIME WITH TIME ZONE')
                THEN 'the type ' || DATA_TYPE || ' of' END
            FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? ORDER BY ORDINAL_POSITION""";

    private static final String OUTSIDE = """
            SELECT 'rows that it does not store itself' FROM INFORMATION_SCHEMA.TABLES
            WHERE TABLE_SCHEMA = ?1 AND TABLE_NAME = ?2 AND (TABLE_TYPE <> 'BASE TABLE' OR STORAGE_TYPE NOT IN ('CACHED', 'MEMORY'))
            UNION ALL SELECT 'synonym ' || SYNONYM_NAME FROM INFORMATION_SCHEMA.SYNONYMS
            WHERE SYNONYM_FOR_SCHEMA = ?1 AND SYNONYM_FOR = ?2
            UNION SELECT 'trigger ' || TRIGGER_NAME FROM INFORMATION_SCHEMA.TRIGGERS
            WHERE EVENT_OBJECT_SCHEMA = ?1 AND EVENT_OBJECT_TABLE = ?2""";

    private static final String GRANTS = """
            SELECT GRANTEE, PRIVILEGE_TYPE FROM INFORMATION_SCHEMA.TABLE_PRIVILEGES WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?""";

    private static final String REFERRERS = """
            SELECT F.TABLE_SCHEMA, F.TABLE_NAME, F.CONSTRAINT_NAME FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS K
            JOIN INFORMATION_SCHEMA.REFERENTIAL_CONSTRAINTS R
              ON R.UNIQUE_CONSTRAINT_SCHEMA = K.CONSTRAINT_SCHEMA AND R.UNIQUE_CONSTRAINT_NAME = K.CONSTRAINT_NAME
            JOIN INFORMATION_SCHEMA.TABLE_CONSTRAINTS F ON F.CONSTRAINT_SCHEMA = R.CONSTRAINT_SCHEMA AND F.CONSTRAINT_NAME = R.CONSTRAINT_NAME
            WHERE K.TABLE_SCHEMA = ? AND K.TABLE_NAME = ?""";

    @Override
    public TableProperties read(Connection connection, String table) throws SQLException {
        TableProperties found = TableProperties.empty();
        Object[] name = SqlText.nameParts(table).toArray();
        RowReader column = row -> {
            if (row.getString(2) != null && !H2Traits.folded(row.getString(1)).startsWith("intarsia_")) {
                found.rules().add(row.getString(2) + " column \"" + H2Traits.folded(row.getString(1)) + "\"");
            }
        };
        RowReader outside = row -> found.rules().add(row.getString(1));
        RowReader grant = row -> found.grants()
                .add(new Grant(
                        Optional.of(H2Traits.folded(row.getString(1))).filter(grantee -> !grantee.equals("public")),
                        row.getString(2),
                        Optional.empty(),
                        false));
        RowReader referrer = row -> found.referrers()
                .add(new TableProperties.Referrer(
                        new RelationName(H2Traits.folded(row.getString(1)), H2Traits.folded(row.getString(2))),
                        H2Traits.folded(row.getString(3))));
        column.readAll(connection, COLUMNS, name);
        outside.readAll(connection, OUTSIDE, name);
        grant.readAll(connection, GRANTS, name);
        referrer.readAll(connection, REFERRERS, name);
        return found;
    }

    @Override
    public Set<String> roles(Connection connection) throws SQLException {
        Set<String> roles = new HashSet<>();
        RowReader reader = row -> roles.add(H2Traits.folded(row.getString(1)));
        reader.readAll(
                connection,
                "SELECT USER_NAME FROM INFORMATION_SCHEMA.USERS UNION SELECT ROLE_NAME FROM INFORMATION_SCHEMA.ROLES");
        return roles;
    }

    /** H2 has no owners of tables, and no rights to single columns. */
    @Override
    public Optional<List<String>> grant(Grant grant, String table, String grantee) {
        return Optional.of(PRIVILEGES.stream()
                        .filter(privilege -> privilege.equals(grant.privilege())
                                || grant.privilege().equals(Grant.OWNER))
                        .map(privilege -> "GRANT " + privilege + " ON " + table + " TO " + grantee)
                        .toList())
                .filter(statements -> grant.column().isEmpty());
    }
}
