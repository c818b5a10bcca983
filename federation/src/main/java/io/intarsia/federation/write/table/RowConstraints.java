package io.intarsia.federation.write.table;

import io.intarsia.error.ConstraintViolations;
import io.intarsia.error.ErrorField;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.evaluate.ConstantEvaluator;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a table asks of each new row on its own: generated columns, NOT NULL and CHECK. It is thread-safe. */
public final class RowConstraints {
    private record Generated(TableColumn column, Evaluator value) {}

    private record Check(String name, Evaluator condition) {}

    private final WritableTable stored;
    private final Table table;
    private final Map<TableColumn, Evaluator> defaults = new ConcurrentHashMap<>();
    private final List<TableColumn> required;
    private final List<Generated> generated = new ArrayList<>();
    private final List<Check> checks = new ArrayList<>();
    private final Set<TableColumn> unknownToSites = new HashSet<>();

    /** The columns from which the sites compute generated ones of their own. */
    private final Set<TableColumn> generating = new HashSet<>();

    RowConstraints(WritableTable stored) {
        this.stored = stored;
        this.table = stored.definition();
        // What a trigger may mend is left to the sites, as far as they enforce it themselves.
        SiteTriggers triggers = stored.triggers();
        this.required = table.columns().stream()
                .filter(column -> !column.nullable() && !triggers.mayMend(List.of(column)))
                .toList();
        for (TableColumn column : table.columns()) {
            if (column.generation() == TableColumn.Generation.STORED) {
                Expression fill = column.fill().orElseThrow();
                generated.add(new Generated(column, stored.compile(fill)));
                (isComputedBySites(column) ? generating : unknownToSites)
                        .addAll(ColumnList.readBy(fill, table).columns());
            }
        }
        table.computedKeys().stream()
                .filter(key -> !key.enforcedBySites())
                .flatMap(key -> Stream.concat(key.values().stream(), Stream.of(key.predicate())))
                .forEach(part ->
                        unknownToSites.addAll(ColumnList.readBy(part, table).columns()));
        // PostgreSQL tests the checks in the order of their names.
        for (Table.Check check : table.checks().stream()
                .sorted(Comparator.comparing(Table.Check::name))
                .toList()) {
            if (!check.enforcedBySites()) {
                unknownToSites.addAll(
                        ColumnList.readBy(check.condition(), table).columns());
            }
            if (!check.enforcedBySites()
                    || !(triggers.mayMend(
                                    ColumnList.readBy(check.condition(), table).columns())
                            || Expressions.anyNode(check.condition(), node -> !ConstantEvaluator.isImmutable(node)))) {
                checks.add(new Check(check.name(), stored.compile(check.condition())));
            }
        }
    }

    /** Whether a change of these columns needs the driver, for a generated column, or a check or index that a site lacks. */
    public boolean dependOn(Collection<TableColumn> columns) {
        return !Collections.disjoint(unknownToSites, columns) || !Collections.disjoint(generating, columns);
    }

    /** Whether a rule depends on the column that no site would apply to a value of its own making. */
    boolean aloneDependOn(TableColumn column) {
        return unknownToSites.contains(column);
    }

    private boolean isComputedBySites(TableColumn column) {
        return table.fragments().stream()
                .filter(fragment -> fragment.columns().contains(column))
                .flatMap(fragment -> fragment.copies().stream())
                .allMatch(copy -> copy.column(column).writing() == FragmentCopy.Writing.NEVER);
    }

    public List<TableColumn> generatedColumns() {
        return generated.stream().map(Generated::column).toList();
    }

    /** A column's default, for SET DEFAULT. */
    public @Nullable Object defaultOf(TableColumn column, EvaluationEnvironment environment) {
        return column.fill().isEmpty()
                ? null
                : defaults.computeIfAbsent(
                                column, absent -> stored.compile(column.fill().get()))
                        .evaluate(stored.newRow(), environment);
    }

    /** Fills in the row's generated columns, and checks it. */
    public void complete(@Nullable Object[] row, EvaluationEnvironment environment) {
        for (Generated column : generated) {
            row[column.column().position()] = column.value().evaluate(row, environment);
        }
        for (TableColumn column : required) {
            if (row[column.position()] == null) {
                throw ConstraintViolations.notNull(table.name().name(), column.name())
                        .with(ErrorField.SCHEMA, table.name().schema());
            }
        }
        for (Check check : checks) {
            if (check.condition().evaluate(row, environment) instanceof Boolean satisfied && !satisfied) {
                throw ConstraintViolations.check(table.name().name(), check.name())
                        .with(ErrorField.SCHEMA, table.name().schema());
            }
        }
    }
}
