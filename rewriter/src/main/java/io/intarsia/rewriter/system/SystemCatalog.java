package io.intarsia.rewriter.system;

import io.intarsia.rewriter.function.ScalarFunction;
import io.intarsia.rewriter.schema.View;
import io.intarsia.rewriter.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The system relations and functions of one state of the schema. Nothing is worked out until a statement asks for it. */
public final class SystemCatalog {
    private final Supplier<Inventory> inventory;
    private final List<String> settings;
    private final SystemFunctions functions;
    private final Map<String, View> views = new ConcurrentHashMap<>();

    /**
     * Describes a schema.
     *
     * @param settings the names of the settings that a session knows
     */
    public SystemCatalog(Supplier<Inventory> inventory, List<String> settings) {
        this.inventory = inventory;
        this.settings = settings;
        this.functions = new SystemFunctions(inventory);
    }

    /** Whether a cast to the type is a lookup in the catalog, which {@link #function} resolves under the type's name. */
    public static boolean isIdentifierType(String type) {
        return type.equals("oid") || SystemFunctions.NAMING_TYPES.containsKey(type);
    }

    /** The relation of a name such as {@code pg_catalog.pg_class}. */
    public Optional<View> view(String qualifiedName) {
        String[] parts = qualifiedName.split("\\.", 2);
        SystemRelation relation = parts.length < 2
                ? null
                : switch (parts[0]) {
                    case "information_schema" -> InformationSchema.RELATIONS.get(parts[1]);
                    case "pg_catalog" ->
                        parts[1].equals("pg_settings")
                                ? PgServer.settings(settings)
                                : PgCatalog.RELATIONS.getOrDefault(parts[1], PgServer.RELATIONS.get(parts[1]));
                    default -> null;
                };
        return Optional.ofNullable(relation)
                .map(found -> views.computeIfAbsent(qualifiedName, any -> found.view(parts[1], inventory.get())));
    }

    public Optional<ScalarFunction> function(String name, List<SqlType> arguments) {
        return functions.resolve(name, arguments);
    }
}
