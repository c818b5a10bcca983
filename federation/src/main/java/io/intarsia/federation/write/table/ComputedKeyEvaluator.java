package io.intarsia.federation.write.table;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComputedKey;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Computes the values of a {@link ComputedKey}, and finds the rows that have them. It is thread-safe. */
public final class ComputedKeyEvaluator {
    private final WritableTable table;
    private final ComputedKey key;
    private final Evaluator predicate;
    private final List<Evaluator> values;

    /** The key's values as if they were the columns of a table. */
    private final ColumnList results;

    /** The columns that are values of the key as they are. The sites search by these, and the driver tests the rest. */
    private final ColumnList plain;

    ComputedKeyEvaluator(WritableTable table, ComputedKey key) {
        this.table = table;
        this.key = key;
        this.predicate = table.compile(key.predicate());
        this.values = key.values().stream().map(table::compile).toList();
        this.results = new ColumnList(IntStream.range(0, values.size())
                .mapToObj(index -> new TableColumn(
                        new Column("value", key.values().get(index).type()),
                        index,
                        true,
                        TableColumn.Generation.NONE,
                        Optional.empty()))
                .toList());
        this.plain = new ColumnList(table.columns().columns().stream()
                .filter(column -> key.values().contains(column.value()))
                .toList());
    }

    public ComputedKey key() {
        return key;
    }

    /** A text that two rows share just when they conflict. It is empty for a row that conflicts with none. */
    public Optional<String> valueOf(StoredRow row, EvaluationEnvironment environment) {
        if (!Objects.equals(predicate.evaluate(row.values(), environment), true)) {
            return Optional.empty();
        }
        @Nullable Object[] computed = new Object[values.size()];
        Arrays.setAll(computed, index -> values.get(index).evaluate(row.values(), environment));
        return results.hasNull(computed)
                ? Optional.empty()
                : Optional.of(key.name()
                        + '\0'
                        + results.key(computed)
                        + (table.definition().globallyUnique()
                                ? ""
                                : row.fragments().toString()));
    }

    /** Hands on each row that has the value of one of these, with that value. */
    public void search(
            RowFinder finder,
            List<StoredRow> rows,
            EvaluationEnvironment environment,
            BiConsumer<String, StoredRow> sink) {
        Set<String> sought = new HashSet<>();
        List<@Nullable Object[]> probes = new ArrayList<>();
        for (StoredRow row : rows) {
            valueOf(row, environment).filter(sought::add).ifPresent(value -> probes.add(row.values()));
        }
        finder.search(
                plain,
                probes,
                null,
                found -> valueOf(found, environment)
                        .filter(sought::contains)
                        .ifPresent(value -> sink.accept(value, found)));
    }
}
