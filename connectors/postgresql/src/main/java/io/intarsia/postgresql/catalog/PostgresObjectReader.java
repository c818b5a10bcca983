package io.intarsia.postgresql.catalog;

import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.SiteObject.Constraint;
import io.intarsia.federation.catalog.objects.SiteObject.Trigger;
import io.intarsia.federation.catalog.objects.SiteObjects;
import io.intarsia.federation.catalog.objects.SiteRoutine;
import io.intarsia.sql.dependency.Dependencies;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.dependency.TriggerRowEffect;
import io.intarsia.sql.parse.SqlDependencyScanner;
import io.intarsia.sql.parse.TriggerEffectScanner;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the objects of a PostgreSQL site, with their dependencies as {@code pg_depend} records them. */
final class PostgresObjectReader {
    private static final int ROW = 1;
    private static final int BEFORE_OR_INSTEAD = 2 | 64;
    private static final Map<RelationOperation, Integer> TRIGGER_EVENTS = Map.of(
            RelationOperation.INSERT,
            4,
            RelationOperation.DELETE,
            8,
            RelationOperation.UPDATE,
            16,
            RelationOperation.TRUNCATE,
            32);

    /** What {@code pg_depend} says that an object uses: a routine if there is no relation. */
    private record Reference(Optional<RelationName> relation, String routine) {}

    private final Map<String, List<Reference>> references = new HashMap<>();
    private final Map<String, String> triggerSources = new HashMap<>();
    private final List<SiteRoutine> routines = new ArrayList<>();
    private final List<SiteObject> objects = new ArrayList<>();

    private PostgresObjectReader() {}

    /**
     * Takes one short round trip at a site that has no such objects, and two elsewhere.
     *
     * @param patient whether to wait for tables that others are altering, in place of leaving out texts that use them
     */
    static SiteObjects read(Connection connection, boolean patient) throws SQLException {
        PostgresObjectQueries queries =
                new PostgresObjectQueries(connection.getMetaData().getDatabaseMajorVersion(), patient);
        try (PreparedStatement statement = connection.prepareStatement(queries.anyObject());
                ResultSet any = statement.executeQuery()) {
            if (!any.next()) {
                return SiteObjects.NONE;
            }
        }
        return new PostgresObjectReader().read(connection, queries);
    }

    private SiteObjects read(Connection connection, PostgresObjectQueries queries) throws SQLException {
        List<Map.Entry<String, RowReader>> readers = List.of(
                Map.entry(queries.references(), this::reference),
                Map.entry(queries.routines(), this::routine),
                Map.entry(queries.views(), this::view),
                Map.entry(queries.triggers(), this::trigger),
                Map.entry(queries.rules(), this::rule),
                Map.entry(queries.rowSecurity(), this::rowSecurity),
                Map.entry(queries.policies(), this::policy),
                Map.entry(queries.constraints(), this::constraint),
                Map.entry(queries.collations(), this::collation),
                Map.entry(queries.expressions(), this::expression),
                Map.entry(queries.propagations(), this::propagation));
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            statement.execute(readers.stream().map(Map.Entry::getKey).collect(Collectors.joining(";")));
            for (Map.Entry<String, RowReader> reader : readers) {
                reader.getValue().readAll(statement.getResultSet());
                statement.getMoreResults();
            }
        }
        return SiteObjects.of(objects, routines);
    }

    private void reference(ResultSet row) throws SQLException {
        String routine = row.getString("routine");
        references
                .computeIfAbsent(row.getString("id"), id -> new ArrayList<>())
                .add(
                        routine == null
                                ? new Reference(Optional.of(relation(row)), "")
                                : new Reference(Optional.empty(), routine));
    }

    /** What the row's object uses. It does these things to each relation but its own. */
    private Dependencies.Builder uses(ResultSet row, Optional<RelationName> own, List<RelationOperation> operations)
            throws SQLException {
        Dependencies.Builder uses = new Dependencies.Builder();
        for (Reference reference : references.getOrDefault(row.getString("id"), List.of())) {
            if (reference.relation().isEmpty()) {
                uses.routine(reference.routine());
            } else if (!reference.relation().equals(own)) {
                uses.access(reference.relation().get(), operations);
            }
        }
        return row.getBoolean("dynamic") ? uses.unknown(SqlDependencyScanner.DYNAMIC_SQL) : uses;
    }

    private Dependencies reads(ResultSet row) throws SQLException {
        return uses(row, Optional.of(relation(row)), List.of(RelationOperation.SELECT))
                .build();
    }

    private void routine(ResultSet row) throws SQLException {
        String name = row.getString("name");
        String signature = row.getString("signature");
        String language = row.getString("language");
        Dependencies.Builder uses = uses(
                row,
                Optional.empty(),
                row.getBoolean("writes") ? RelationOperation.ON_ROWS : List.of(RelationOperation.SELECT));
        if (language.equals("sql") || language.equals("plpgsql")) {
            SqlDependencyScanner.scan(row.getString("source"), uses);
        } else if (SqlDependencyScanner.DYNAMIC_FUNCTIONS.contains(name)) {
            uses.unknown(SqlDependencyScanner.DYNAMIC_SQL);
        } else if (!language.equals("internal") && !(language.equals("c") && row.getBoolean("in_extension"))) {
            uses.unknown("is written in " + language);
        }
        if (language.equals("plpgsql")) {
            triggerSources.put(signature, row.getString("source"));
        }
        routines.add(new SiteRoutine(
                name,
                signature,
                row.getString("digest"),
                row.getBoolean("callable") && !row.getBoolean("in_extension"),
                uses.build()));
    }

    private void view(ResultSet row) throws SQLException {
        objects.add(new SiteObject.ViewDefinition(
                relation(row),
                row.getBoolean("materialized"),
                Optional.ofNullable(row.getString("query"))
                        .map(query -> query.strip().replaceFirst(";$", "")),
                row.getBoolean("checks_rows"),
                row.getBoolean("runs_as_another"),
                operations(row),
                reads(row)));
    }

    private void trigger(ResultSet row) throws SQLException {
        int type = row.getInt("type");
        Set<RelationOperation> operations = EnumSet.copyOf(TRIGGER_EVENTS.keySet());
        operations.removeIf(operation -> (type & TRIGGER_EVENTS.getOrDefault(operation, 0)) == 0);
        Trigger.Timing timing = (type & ROW) == 0
                ? Trigger.Timing.STATEMENT
                : (type & BEFORE_OR_INSTEAD) == 0 ? Trigger.Timing.AFTER_ROW : Trigger.Timing.BEFORE_ROW;
        TriggerRowEffect effect = timing != Trigger.Timing.BEFORE_ROW
                ? TriggerRowEffect.NONE
                : Optional.ofNullable(triggerSources.get(row.getString("signature")))
                        .map(TriggerEffectScanner::effect)
                        .orElse(TriggerRowEffect.UNKNOWN);
        objects.add(new Trigger(
                relation(row),
                "trigger \"" + row.getString("name") + "\"",
                operations,
                timing,
                strings(row, "columns"),
                effect,
                reads(row)));
    }

    /** The catalog does not say which of a rule's relations it only reads. */
    private void rule(ResultSet row) throws SQLException {
        objects.add(new Trigger(
                relation(row),
                "rule \"" + row.getString("name") + "\"",
                operations(row),
                Trigger.Timing.RULE,
                List.of(),
                row.getBoolean("instead") ? TriggerRowEffect.UNKNOWN : TriggerRowEffect.NONE,
                uses(row, Optional.of(relation(row)), RelationOperation.ON_ROWS).build()));
    }

    private void rowSecurity(ResultSet row) throws SQLException {
        objects.add(new SiteObject.RowSecurity(relation(row), row.getBoolean("active")));
    }

    private void policy(ResultSet row) throws SQLException {
        objects.add(new SiteObject.Policy(
                relation(row),
                row.getString("name"),
                operations(row),
                row.getBoolean("permissive"),
                row.getArray("conditions") == null ? Optional.empty() : Optional.of(strings(row, "conditions")),
                reads(row)));
    }

    private void constraint(ResultSet row) throws SQLException {
        objects.add(new Constraint(
                relation(row),
                row.getString("name"),
                Constraint.Kind.valueOf(row.getString("kind")),
                strings(row, "columns"),
                strings(row, "compared"),
                row.getString("other") == null ? Optional.empty() : Optional.of(other(row))));
    }

    private void collation(ResultSet row) throws SQLException {
        objects.add(new SiteObject.NondeterministicCollation(
                relation(row), row.getString("column"), row.getString("name")));
    }

    private void expression(ResultSet row) throws SQLException {
        Dependencies uses = reads(row);
        if (!uses.equals(Dependencies.NONE)) {
            objects.add(new SiteObject.StoredExpression(
                    relation(row), row.getString("title"), row.getBoolean("is_default"), uses));
        }
    }

    private void propagation(ResultSet row) throws SQLException {
        objects.add(new SiteObject.Propagation(
                relation(row), other(row), SiteObject.Propagation.Link.valueOf(row.getString("kind"))));
    }

    private static RelationName relation(ResultSet row) throws SQLException {
        return new RelationName(row.getString("schema"), row.getString("relation"));
    }

    private static RelationName other(ResultSet row) throws SQLException {
        return new RelationName(row.getString("other_schema"), row.getString("other"));
    }

    private static Set<RelationOperation> operations(ResultSet row) throws SQLException {
        return strings(row, "operations").stream()
                .map(RelationOperation::valueOf)
                .collect(Collectors.toSet());
    }

    private static List<String> strings(ResultSet row, String column) throws SQLException {
        return List.of((String[]) row.getArray(column).getArray());
    }
}
