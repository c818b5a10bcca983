package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.TableColumn.Generation;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.FixedConstants;
import io.intarsia.rewriter.definition.ObjectNames;
import io.intarsia.rewriter.definition.StoredSql;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.SequenceClauses;
import io.intarsia.sql.syntax.TypeName;
import io.intarsia.sql.type.Coercion;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks what is to be added to a table as PostgreSQL does, and completes it with names, types and sequences. */
final class TableElementBinder {
    private static final int MOST_COLUMNS = 1600;
    private static final Set<String> SYSTEM_COLUMNS = Set.of("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid");
    private static final Map<String, SqlType> SERIALS = Map.of(
            "smallserial",
            SqlType.SMALLINT,
            "serial2",
            SqlType.SMALLINT,
            "serial",
            SqlType.INTEGER,
            "serial4",
            SqlType.INTEGER,
            "bigserial",
            SqlType.BIGINT,
            "serial8",
            SqlType.BIGINT);

    private final DdlContext context;

    TableElementBinder(DdlContext context) {
        this.context = context;
    }

    static <T> List<T> plus(List<T> list, T element) {
        return Stream.concat(list.stream(), Stream.of(element)).toList();
    }

    /** A new column with all its clauses but the constraints. Its expression is not checked yet. */
    ColumnDefinition column(TableDefinition table, Alteration.AddColumn added) {
        requireFreeColumn(table, added.column());
        SqlType serial =
                added.type().array() ? null : SERIALS.get(added.type().name().toString());
        ColumnDefinition column = ColumnDefinition.of(added.column(), serial != null ? serial : type(added.type()));
        if (serial != null) {
            column = drawing(table, column, Generation.NONE, SequenceClauses.NONE);
        }
        for (Alteration clause : added.clauses()) {
            if (clause instanceof Alteration.SetNullable nullability) {
                column = column.withNullable(column.nullable() && nullability.nullable());
            } else if (clause instanceof Alteration.SetDefault value) {
                column = unfilled(column).filledBy(Generation.NONE, value.expression());
            } else if (clause instanceof Alteration.Compute compute) {
                column = unfilled(column).filledBy(Generation.STORED, Optional.of(compute.expression()));
            } else if (clause instanceof Alteration.AddIdentity identity) {
                column = drawing(table, unfilled(column), Generation.identity(identity.always()), identity.clauses());
            }
        }
        if (!column.nullable() && added.clauses().contains(new Alteration.SetNullable(added.column(), true))) {
            throw SqlState.SYNTAX_ERROR.error(
                    "conflicting NULL/NOT NULL declarations for column \"" + added.column() + "\"");
        }
        return column;
    }

    static void requireFreeColumn(TableDefinition table, String column) {
        if (table.column(column).isPresent() || SYSTEM_COLUMNS.contains(column)) {
            throw SqlState.DUPLICATE_COLUMN.error(
                    "column \"" + column + "\" of relation \"" + table.name() + "\" already exists");
        } else if (table.columns().size() >= MOST_COLUMNS) {
            throw SqlState.TOO_MANY_COLUMNS.error("tables can have at most " + MOST_COLUMNS + " columns");
        }
    }

    SqlType type(TypeName name) {
        SqlType type = Binder.type(name, context.schema());
        if (type.kind() == SqlType.Kind.UNKNOWN || type.equals(Types.VOID)) {
            throw SqlState.INVALID_TABLE_DEFINITION.error("a column cannot have the pseudo-type " + type.name());
        }
        return type;
    }

    private static ColumnDefinition unfilled(ColumnDefinition column) {
        if (column.expression().isPresent()) {
            throw SqlState.SYNTAX_ERROR.error(
                    "more than one default, identity or generation expression specified for column \"" + column.name()
                            + "\"");
        }
        return column;
    }

    /** The column with a new sequence of its own. */
    ColumnDefinition drawing(
            TableDefinition table, ColumnDefinition column, Generation generation, SequenceClauses clauses) {
        SchemaTableName sequence = new SequenceChanges(context)
                .createFor(new Sequence.Owner(table.name(), column.name()), column.type(), clauses);
        return column.withNullable(false).filledBy(generation, Optional.of(SqlText.nextValue(sequence)));
    }

    /** Checks a column's default or generating expression, and gives the column as it is to be stored. */
    ColumnDefinition checked(TableDefinition table, ColumnDefinition column) {
        TableDefinition whole =
                table.column(column.name()).isPresent() ? table : table.withColumns(plus(table.columns(), column));
        ColumnDefinition bare = column.generation() == Generation.STORED
                ? column.filledBy(
                        Generation.STORED,
                        column.expression()
                                .map(text -> StoredSql.expression(text).unqualified(whole)))
                : column;
        fill(whole, bare);
        return bare.filledBy(bare.generation(), bare.expression().map(text -> fixed(text, whole, bare.type())));
    }

    private String fixed(String text, TableDefinition table, @Nullable SqlType wanted) {
        return FixedConstants.in(
                text, table, wanted, context.schema(), context.execution().clock());
    }

    /** Checks a column's default or generating expression, and gives it bound. */
    Optional<Expression> fill(TableDefinition table, ColumnDefinition column) {
        column.sequence()
                .filter(name -> context.schema().sequence(name).isEmpty())
                .ifPresent(name -> {
                    throw SqlState.UNDEFINED_TABLE.error("relation \"" + name + "\" does not exist");
                });
        return column.expression()
                .map(text -> column.generation() == Generation.STORED
                        ? generating(table, column, text)
                        : standalone(table, column, text));
    }

    private Expression standalone(TableDefinition table, ColumnDefinition column, String text) {
        try {
            return context.bind(text, table.withColumns(List.of()), column.type());
        } catch (SqlError failure) {
            throw failure.is(SqlState.UNDEFINED_COLUMN)
                    ? SqlState.FEATURE_NOT_SUPPORTED.error("cannot use column reference in DEFAULT expression", failure)
                    : failure;
        }
    }

    private Expression generating(TableDefinition table, ColumnDefinition column, String text) {
        Expression bound = context.bind(text, table, column.type());
        if (table.columnsIn(text).stream()
                .anyMatch(name -> table.existingColumn(name).generation() == Generation.STORED)) {
            throw SqlState.INVALID_OBJECT_DEFINITION.error(
                    "cannot use a generated column in the expression of column \"" + column.name() + "\"");
        }
        if (StoredSql.expression(text).readsRowOf(table)) {
            throw SqlState.INVALID_OBJECT_DEFINITION.error(
                    "cannot use whole-row variable in column generation expression");
        }
        requireImmutable(bound, "generation expression is not immutable");
        return bound;
    }

    private static void requireImmutable(Expression expression, String message) {
        if (Expressions.anyNode(
                expression,
                node -> node instanceof Expression.Call call
                        && call.function().volatility() != ScalarFunction.Volatility.IMMUTABLE)) {
            throw SqlState.INVALID_OBJECT_DEFINITION.error(message);
        }
    }

    IndexDefinition index(TableDefinition table, IndexDefinition written) {
        IndexDefinition index =
                written.map(column -> column, text -> StoredSql.expression(text).unqualified(table));
        if (index.kind() == IndexDefinition.Kind.PRIMARY_KEY
                && table.primaryKey().isPresent()) {
            throw SqlState.INVALID_TABLE_DEFINITION.error(
                    "multiple primary keys for table \"" + table.name() + "\" are not allowed");
        }
        if (index.constraint()
                && Set.copyOf(index.columns()).size() < index.items().size()) {
            throw SqlState.DUPLICATE_COLUMN.error("a column appears twice in the key " + index.columns());
        }
        for (IndexDefinition.Item item : index.items()) {
            if (item.column()
                    && !Types.isComparable(table.existingColumn(item.text()).type())) {
                throw SqlState.UNDEFINED_OBJECT.error("data type json has no default operator class for an index");
            }
        }
        index.predicate()
                .ifPresent(text -> requireImmutable(
                        context.bind(text, table, SqlType.BOOLEAN),
                        "functions in index predicate must be marked IMMUTABLE"));
        if (index.unique() && !index.simple() && !context.definitions().sitesEnforceAnyKey(table.name())) {
            index.values()
                    .forEach(text -> requireImmutable(
                            context.bind(text, table, null), "functions in index expression must be marked IMMUTABLE"));
            return named(
                    table,
                    index.map(
                            column -> column,
                            text -> fixed(StoredSql.expression(text).unqualified(table), table, null)));
        }
        return named(table, index);
    }

    private IndexDefinition named(TableDefinition table, IndexDefinition index) {
        Predicate<String> taken = name -> name.equals(table.name().name())
                || context.kindOf(table.name().sibling(name)).isPresent()
                || table.indexes().stream().anyMatch(other -> other.name().equals(name));
        if (index.name().isEmpty()) {
            return index.named(ObjectNames.choose(table.name(), index, taken.or(table::hasConstraint)));
        } else if (taken.test(index.name())) {
            throw SqlState.DUPLICATE_TABLE.error("relation \"" + index.name() + "\" already exists");
        }
        return index.constraint() ? index.named(freeConstraint(table, index.name())) : index;
    }

    /** The table with an index, and without nulls in a primary key. */
    static TableDefinition with(TableDefinition table, IndexDefinition index) {
        TableDefinition indexed = table.withIndexes(plus(table.indexes(), index));
        return indexed.withColumns(table.columns().stream()
                .map(column -> column.withNullable(
                        column.nullable() && !indexed.keyColumns().contains(column.name())))
                .toList());
    }

    CheckDefinition check(TableDefinition table, CheckDefinition check) {
        List<String> columns = Expressions.columns(context.bind(check.condition(), table, SqlType.BOOLEAN)).stream()
                .map(Column::name)
                .toList();
        String name = check.name().isEmpty()
                ? ObjectNames.choose(
                        table.name(), columns.size() == 1 ? columns : List.of(), "check", table::hasConstraint)
                : freeConstraint(table, check.name());
        return new CheckDefinition(
                name,
                StoredSql.expression(fixed(check.condition(), table, SqlType.BOOLEAN))
                        .unqualified(table));
    }

    ForeignKey foreignKey(TableDefinition table, ForeignKey key) {
        TableDefinition parent =
                key.referencedTable().equals(table.name()) ? table : context.table(key.referencedTable());
        List<ColumnDefinition> own =
                key.columns().stream().map(table::existingColumn).toList();
        if (key.referencedColumns().isEmpty() && parent.primaryKey().isEmpty()) {
            throw SqlState.UNDEFINED_OBJECT.error(
                    "there is no primary key for referenced table \"" + parent.name() + "\"");
        }
        List<String> names = key.referencedColumns().isEmpty() ? parent.keyColumns() : key.referencedColumns();
        List<ColumnDefinition> referenced =
                names.stream().map(parent::existingColumn).toList();
        if (parent.indexes().stream().noneMatch(index -> index.supports(names))) {
            throw SqlState.INVALID_FOREIGN_KEY.error(
                    "there is no unique constraint matching given keys for referenced table \"" + parent.name() + "\"");
        } else if (own.size() != referenced.size()) {
            throw SqlState.INVALID_FOREIGN_KEY.error(
                    "number of referencing and referenced columns for foreign key disagree");
        }
        if (own.stream().anyMatch(column -> column.generation() == Generation.STORED)
                && (key.onUpdate() == ForeignKey.Reaction.CASCADE
                        || Stream.of(key.onUpdate(), key.onDelete())
                                .anyMatch(
                                        Set.of(ForeignKey.Reaction.SET_NULL, ForeignKey.Reaction.SET_DEFAULT)
                                                ::contains))) {
            throw SqlState.SYNTAX_ERROR.error(
                    "a foreign key that contains a generated column cannot have an action that sets it");
        }
        for (int index = 0; index < own.size(); index++) {
            requireComparable(own.get(index), referenced.get(index));
        }
        String name = key.name().isEmpty()
                ? ObjectNames.choose(table.name(), key.columns(), "fkey", table::hasConstraint)
                : freeConstraint(table, key.name());
        return key.named(name).withColumns(key.columns(), names);
    }

    static void requireComparable(ColumnDefinition own, ColumnDefinition referenced) {
        boolean integers = own.type().isInteger() && referenced.type().isInteger();
        if (!integers
                && !Coercion.IMPLICIT.allows(
                        own.type().withoutModifiers(), referenced.type().withoutModifiers())) {
            throw SqlState.DATATYPE_MISMATCH.error("foreign key constraint cannot be implemented: key columns \""
                    + own.name() + "\" and \"" + referenced.name() + "\" are of incompatible types: "
                    + Types.baseName(own.type()) + " and " + Types.baseName(referenced.type()));
        }
    }

    static String freeConstraint(TableDefinition table, String name) {
        if (table.hasConstraint(name)) {
            throw SqlState.DUPLICATE_OBJECT.error(
                    "constraint \"" + name + "\" for relation \"" + table.name() + "\" already exists");
        }
        return name;
    }
}
