package io.intarsia.federation.write.table;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The {@link WritableTable}s of one schema, shared by the statements that are compiled against it. */
public final class WritableTables {
    /** Both ends are weak, so an entry lasts just as long as a compiled statement uses it. */
    private static final LoadingCache<SchemaSnapshot, WritableTables> BY_SCHEMA = Caffeine.newBuilder()
            .weakKeys()
            .weakValues()
            .executor(Runnable::run)
            .build(WritableTables::new);

    private final SchemaSnapshot schema;
    private final Map<SchemaTableName, WritableTable> tables = new ConcurrentHashMap<>();

    private WritableTables(SchemaSnapshot schema) {
        this.schema = schema;
    }

    public static WritableTables of(SchemaSnapshot schema) {
        return BY_SCHEMA.get(schema);
    }

    public SchemaSnapshot schema() {
        return schema;
    }

    public WritableTable get(Table table) {
        return tables.computeIfAbsent(table.name(), name -> new WritableTable(table, this));
    }

    WritableTable get(SchemaTableName name) {
        return get(schema.table(name)
                .orElseThrow(() -> SqlState.UNDEFINED_TABLE.error(
                        "relation \"" + name + "\" does not exist, though a foreign key or the layout refers to it")));
    }
}
