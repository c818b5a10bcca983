package io.intarsia.h2.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.SiteObject.Trigger;
import io.intarsia.federation.catalog.objects.SiteObjects;
import io.intarsia.federation.catalog.objects.SiteRoutine;
import io.intarsia.sql.dependency.Dependencies;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.dependency.TriggerRowEffect;
import io.intarsia.sql.parse.SqlDependencyScanner;
import io.intarsia.sql.parse.SqlText;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Reads the objects of an H2 site. H2 has no catalog of dependencies, but it stores queries and checks with every name
 * resolved and quoted. Its triggers and routines are Java, which may do anything.
 */
final class H2ObjectReader {
    private static final Dependencies JAVA =
            new Dependencies.Builder().unknown("is written in Java").build();

    private record Index(RelationName table, String name) {}

    private final List<SiteRoutine> routines = new ArrayList<>();
    private final List<SiteObject> objects = new ArrayList<>();
    private final Map<RelationName, String> conditions = new HashMap<>();

    /** The columns of the unique indexes in which nulls count as equal. */
    private final Map<Index, List<String>> strictKeys = new LinkedHashMap<>();

    SiteObjects read(Connection connection) throws SQLException {
        scan(
                connection,
                this::routine,
                "DISTINCT ROUTINE_NAME, IS_DETERMINISTIC FROM INFORMATION_SCHEMA.ROUTINES ORDER BY 1");
        scan(connection, this::view, """
                TABLE_SCHEMA, TABLE_NAME, VIEW_DEFINITION FROM INFORMATION_SCHEMA.VIEWS
                WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA' ORDER BY 1, 2""");
        scan(connection, this::trigger, """
                EVENT_OBJECT_SCHEMA, EVENT_OBJECT_TABLE, TRIGGER_NAME, EVENT_MANIPULATION, ACTION_ORIENTATION, ACTION_TIMING
                FROM INFORMATION_SCHEMA.TRIGGERS ORDER BY 1, 2, 3, 4""");
        scan(connection, this::onUpdate, """
                TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, COLUMN_ON_UPDATE FROM INFORMATION_SCHEMA.COLUMNS
                WHERE COLUMN_ON_UPDATE IS NOT NULL ORDER BY 1, 2, 3""");
        // These tables have no indexes, so each is read once and they are joined here.
        scan(
                connection,
                row -> conditions.put(relation(row), row.getString(3)),
                "CONSTRAINT_SCHEMA, CONSTRAINT_NAME, CHECK_CLAUSE FROM INFORMATION_SCHEMA.CHECK_CONSTRAINTS");
        if (!conditions.isEmpty()) {
            scan(connection, this::check, """
                    TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_NAME FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS
                    WHERE CONSTRAINT_TYPE = 'CHECK' ORDER BY 1, 2, 3""");
        }
        scan(connection, row -> strictKeys.put(new Index(relation(row), row.getString(3)), new ArrayList<>()), """
                TABLE_SCHEMA, TABLE_NAME, INDEX_NAME FROM INFORMATION_SCHEMA.INDEXES
                WHERE NULLS_DISTINCT <> 'YES' AND INDEX_TYPE_NAME <> 'PRIMARY KEY' ORDER BY 1, 2, 3""");
        if (!strictKeys.isEmpty()) {
            scan(
                    connection,
                    this::indexColumn,
                    "TABLE_SCHEMA, TABLE_NAME, INDEX_NAME, COLUMN_NAME FROM INFORMATION_SCHEMA.INDEX_COLUMNS ORDER BY 4");
        }
        strictKeys.forEach((index, columns) -> objects.add(new SiteObject.Constraint(
                index.table(),
                H2Traits.folded(index.name()),
                SiteObject.Constraint.Kind.NULLS_NOT_DISTINCT,
                columns,
                List.of(),
                Optional.empty())));
        return SiteObjects.of(objects, routines);
    }

    private static void scan(Connection connection, RowReader reader, String query) throws SQLException {
        reader.readAll(connection, "SELECT " + query);
    }

    /** One that is declared deterministic depends on its arguments alone. */
    private void routine(ResultSet row) throws SQLException {
        String name = H2Traits.folded(row.getString(1));
        routines.add(new SiteRoutine(
                name, "function " + name, "", false, "YES".equals(row.getString(2)) ? Dependencies.NONE : JAVA));
    }

    private void view(ResultSet row) throws SQLException {
        String query = withFoldedNames(String.valueOf(row.getString(3)));
        objects.add(new SiteObject.ViewDefinition(
                relation(row),
                false,
                Optional.of(query),
                false,
                false,
                EnumSet.allOf(RelationOperation.class),
                uses(query)));
    }

    private void trigger(ResultSet row) throws SQLException {
        if (row.getString(4).equals("ROLLBACK")) {
            return;
        }
        Trigger.Timing timing = !row.getString(5).equals("ROW")
                ? Trigger.Timing.STATEMENT
                : row.getString(6).equals("AFTER") ? Trigger.Timing.AFTER_ROW : Trigger.Timing.BEFORE_ROW;
        objects.add(new Trigger(
                relation(row),
                "trigger \"" + H2Traits.folded(row.getString(3)) + "\"",
                Set.of(RelationOperation.valueOf(row.getString(4))),
                timing,
                List.of(),
                timing == Trigger.Timing.BEFORE_ROW ? TriggerRowEffect.UNKNOWN : TriggerRowEffect.NONE,
                JAVA));
    }

    private void onUpdate(ResultSet row) throws SQLException {
        String column = H2Traits.folded(row.getString(3));
        objects.add(new Trigger(
                relation(row),
                "ON UPDATE of column \"" + column + "\"",
                Set.of(RelationOperation.UPDATE),
                Trigger.Timing.BEFORE_ROW,
                List.of(),
                TriggerRowEffect.assigning(Set.of(column)),
                uses(withFoldedNames(row.getString(4)))));
    }

    private void check(ResultSet row) throws SQLException {
        String name = H2Traits.folded(row.getString(3));
        String condition =
                conditions.getOrDefault(new RelationName(relation(row).schema(), name), "");
        objects.add(new SiteObject.StoredExpression(
                relation(row), "constraint \"" + name + "\"", false, uses(withFoldedNames(condition))));
    }

    private void indexColumn(ResultSet row) throws SQLException {
        List<String> columns = strictKeys.get(new Index(relation(row), row.getString(3)));
        if (columns != null) {
            columns.add(H2Traits.folded(row.getString(4)));
        }
    }

    private static Dependencies uses(String source) {
        Dependencies.Builder uses = new Dependencies.Builder();
        SqlDependencyScanner.scan(source, uses);
        return uses.build();
    }

    /** The SQL with its names as the federation spells them. */
    private static String withFoldedNames(String sql) {
        try {
            return SqlText.replaceQuoted(sql, name -> Optional.of(SqlText.quote(H2Traits.folded(name))));
        } catch (SqlError unreadable) {
            return sql;
        }
    }

    private static RelationName relation(ResultSet row) throws SQLException {
        return new RelationName(H2Traits.folded(row.getString(1)), H2Traits.folded(row.getString(2)));
    }
}
