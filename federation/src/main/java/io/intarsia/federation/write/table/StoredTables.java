package io.intarsia.federation.write.table;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.rewriter.algebra.Table;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The {@link StoredTable}s of one schema, shared by the statements that are compiled against it. */
public final class StoredTables {
    /** Both ends are weak, so an entry lasts just as long as a compiled statement uses it. */
    private static final LoadingCache<Snapshot, StoredTables> BY_SCHEMA = Caffeine.newBuilder()
            .weakKeys()
            .weakValues()
            .executor(Runnable::run)
            .build(StoredTables::new);

    private final Snapshot schema;
    private final Map<String, StoredTable> tables = new ConcurrentHashMap<>();

    private StoredTables(Snapshot schema) {
        this.schema = schema;
    }

    public static StoredTables of(Snapshot schema) {
        return BY_SCHEMA.get(schema);
    }

    public Snapshot schema() {
        return schema;
    }

    public StoredTable get(Table table) {
        return tables.computeIfAbsent(table.name(), name -> new StoredTable(table, this));
    }

    StoredTable get(String name) {
        return get(schema.table(name)
                .orElseThrow(() -> SqlState.UNDEFINED_TABLE.error(
                        "relation \"" + name + "\" does not exist, though a foreign key or the layout refers to it")));
    }
}
