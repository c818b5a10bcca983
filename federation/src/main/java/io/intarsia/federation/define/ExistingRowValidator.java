package io.intarsia.federation.define;

import io.intarsia.config.TableLayout;
import io.intarsia.error.ConstraintViolations;
import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.TablePolicies;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import io.intarsia.xa.isolation.Isolation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks the rows that a table already holds, in all its fragments together, against a constraint that it is to get. */
final class ExistingRowValidator {
    private final DdlContext context;
    private final SchemaTableName table;

    ExistingRowValidator(DdlContext context, SchemaTableName table) {
        this.context = context;
        this.table = table;
    }

    void requireNoNulls(String column) {
        if (firstRow("1", "where " + quote(column) + " is null").isPresent()) {
            throw ConstraintViolations.nullRows(table.name(), column).with(ErrorField.SCHEMA, table.schema());
        }
    }

    void require(CheckDefinition check) {
        if (firstRow("1", "where not (" + check.condition() + ")").isPresent()) {
            throw ConstraintViolations.failingRows(table.name(), check.name()).with(ErrorField.SCHEMA, table.schema());
        }
    }

    /** Where keys hold only within each fragment, the sites' own indexes are check enough for those on plain columns. */
    void requireUnique(IndexDefinition key) {
        TableLayout layout = context.definitions().locations().table(table);
        if (layout.globallyUnique()) {
            requireUnique(key, table);
        } else if (!key.simple()) {
            layout.fragments().forEach(fragment -> requireUnique(key, table.sibling(fragment.name())));
        }
    }

    private void requireUnique(IndexDefinition key, SchemaTableName relation) {
        String values = key.values().stream().map(value -> "(" + value + ")").collect(Collectors.joining(", "));
        String texts =
                key.values().stream().map(value -> "(" + value + ")::text").collect(Collectors.joining(", "));
        firstRow(
                        texts,
                        SqlText.quote(relation.name()) + " as " + quote(table.name()),
                        "where row(" + values + ") is not null and ("
                                + key.predicate().orElse("true") + ") group by " + values + " having count(*) > 1")
                .ifPresent(row -> {
                    throw ConstraintViolations.duplicateRows(
                                    table.name(),
                                    key.name(),
                                    describe(
                                            key.items().stream()
                                                    .map(item -> item.column()
                                                            ? SqlText.quoteIfNeeded(item.text())
                                                            : item.text())
                                                    .toList(),
                                            row))
                            .with(ErrorField.SCHEMA, table.schema());
                });
    }

    void require(ForeignKey key) {
        String matching = IntStream.range(0, key.columns().size())
                .mapToObj(index -> "parent." + quote(key.referencedColumns().get(index)) + " = child."
                        + quote(key.columns().get(index)))
                .collect(Collectors.joining(" and "));
        requireAllRows(key.referencedTable());
        if (!key.referencedTable().equals(table)) {
            new CopyDdlRunner(context).lockAndFindRows(key.referencedTable());
        }
        firstRow(
                        each(key.columns(), "::text", ", "),
                        "as child where " + each(key.columns(), " is not null", " and ")
                                + " and not exists (select 1 from "
                                + SqlText.quote(key.referencedTable().name()) + " as parent where "
                                + matching + ")")
                .ifPresent(row -> {
                    throw ConstraintViolations.missingParent(
                                    table.name(),
                                    key.name(),
                                    describe(key.columns(), row),
                                    key.referencedTable().name())
                            .with(ErrorField.SCHEMA, table.schema());
                });
    }

    /** Whether a cast to the type leaves every value of a column as it is. It fails where the cast does. */
    boolean survivesCast(ColumnDefinition column, SqlType type) {
        String name = quote(column.name());
        SqlType compared = Types.isComparable(column.type()) ? column.type().withoutModifiers() : SqlType.TEXT;
        return firstRow(
                        "1",
                        "where " + name + "::" + Types.sql(type) + "::" + Types.sql(compared) + " <> " + name + "::"
                                + Types.sql(compared))
                .isEmpty();
    }

    /** Locks the table against writers, and selects from it with these clauses. */
    private Optional<List<@Nullable Object>> firstRow(String selectList, String clauses) {
        return firstRow(selectList, SqlText.quote(table.name()), clauses);
    }

    private Optional<List<@Nullable Object>> firstRow(String selectList, String source, String clauses) {
        if (!new CopyDdlRunner(context).lockAndFindRows(table)) {
            return Optional.empty();
        }
        requireAllRows(table);
        if (!context.alone() && context.transaction().options().isolation() != Isolation.READ_COMMITTED) {
            throw SqlError.unsupported("checking the rows of table \"" + table
                    + "\" in a transaction above READ COMMITTED, which does not see them all,");
        }
        String sql = "select " + selectList + " from " + source + " " + clauses + " limit 1";
        return context.query(sql).stream().findFirst().map(Arrays::asList);
    }

    private void requireAllRows(SchemaTableName checked) {
        if (new TablePolicies(context.definitions(), checked).hideRowsFrom(RelationOperation.SELECT)) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("checking the rows of table \"" + checked
                    + "\" is not supported: its row-level security may hide some; connect as a user who bypasses it");
        }
    }

    private static String each(List<String> columns, String suffix, String separator) {
        return columns.stream().map(column -> quote(column) + suffix).collect(Collectors.joining(separator));
    }

    private static String describe(List<String> columns, List<@Nullable Object> values) {
        return "(" + String.join(", ", columns) + ")=("
                + values.stream().map(String::valueOf).collect(Collectors.joining(", ")) + ")";
    }

    private static String quote(String name) {
        return SqlText.quote(name);
    }
}
