package io.intarsia.federation.catalog;

import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * What was last worked out under each name, for as long as its inputs stay equal. A migration makes a new snapshot for
 * every step, and would otherwise work out every table again for each.
 */
final class DefinitionCache<T> {
    private record Result<T>(Object inputs, T value) {}

    private final Map<SchemaTableName, Result<T>> results = new ConcurrentHashMap<>();

    Optional<T> get(SchemaTableName name, Object inputs, Supplier<Optional<T>> computation) {
        Result<T> last = results.get(name);
        if (last != null && last.inputs().equals(inputs)) {
            return Optional.of(last.value());
        }
        Optional<T> value = computation.get();
        value.ifPresentOrElse(found -> results.put(name, new Result<>(inputs, found)), () -> results.remove(name));
        return value;
    }
}
