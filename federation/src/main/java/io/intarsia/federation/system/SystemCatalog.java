package io.intarsia.federation.system;

import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The system relations and functions of one state of the schema. Nothing is worked out until a statement asks for it. */
public final class SystemCatalog {
    private final Supplier<CatalogObjectIds> inventory;
    private final List<String> settings;
    private final SystemFunctions functions;
    private final Map<SchemaTableName, View> views = new ConcurrentHashMap<>();

    /**
     * Describes a schema.
     *
     * @param settings the names of the settings that a session knows
     */
    public SystemCatalog(Supplier<CatalogObjectIds> inventory, List<String> settings) {
        this.inventory = inventory;
        this.settings = settings;
        this.functions = new SystemFunctions(inventory);
    }

    /** The relation of a name such as {@code pg_catalog.pg_class}. */
    public Optional<View> view(SchemaTableName name) {
        return Optional.ofNullable(relationsOf(name.schema()).get(name.name()))
                .map(found -> views.computeIfAbsent(name, any -> view(name, found)));
    }

    private View view(SchemaTableName name, SystemRelation relation) {
        View view = relation.view(name, inventory.get());
        if (name.name().equals("tables") || name.name().equals("columns")) {
            for (String schema : List.of("information_schema", "pg_catalog")) {
                view = SystemRelationRows.add(view, relation, schema, relationsOf(schema));
            }
        }
        return view;
    }

    private Map<String, SystemRelation> relationsOf(String schema) {
        List<Map<String, SystemRelation>> groups = switch (schema) {
            case "information_schema" -> List.of(InformationSchema.RELATIONS, EmptyRelations.INFORMATION_SCHEMA);
            case "pg_catalog" ->
                List.of(
                        PgCatalog.RELATIONS,
                        PgServer.RELATIONS,
                        EmptyRelations.PG_CATALOG,
                        Map.of("pg_settings", PgServer.settings(settings)));
            default -> List.of();
        };
        Map<String, SystemRelation> all = new TreeMap<>();
        groups.forEach(all::putAll);
        return all;
    }

    public Optional<ScalarFunction> function(String name, List<SqlType> arguments) {
        return functions.resolve(name, arguments);
    }
}
