package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.SelectItem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The table, fragment or copy that a statement changes, and the rules for giving its columns values. */
final class WriteTarget {
    private final FromItem.Named name;
    private final NameScope scope;
    private final TargetRow before;
    private final TargetRow written;

    WriteTarget(FromItem.Named name, NameScope scope) {
        this.name = name;
        this.scope = scope;
        this.before = TargetRow.of(name, scope.analysis());
        this.written = newRow(name.alias());
    }

    /** The row before the change. */
    TargetRow before() {
        return before;
    }

    /** The row that RETURNING sees. */
    TargetRow written() {
        return written;
    }

    /** Another row of the target, with new columns. */
    TargetRow newRow(FromItem.@Nullable Alias alias) {
        return TargetRow.of(new FromItem.Named(name.name(), name.site(), alias), scope.analysis());
    }

    /** The columns that a row of this many values fills. Unless they are named, the last may be left out. */
    List<TableColumn> filled(List<String> names, int count) {
        List<NamedValue> fields = names.isEmpty()
                ? before.range().fields()
                : names.stream().map(this::field).toList();
        Set<TableColumn> columns = new LinkedHashSet<>();
        for (NamedValue field : names.isEmpty() ? fields.subList(0, Math.min(count, fields.size())) : fields) {
            if (!columns.add(column(field))) {
                throw SqlState.DUPLICATE_COLUMN.error("column \"" + field.name() + "\" specified more than once");
            }
        }
        if (count != columns.size()) {
            throw SqlState.SYNTAX_ERROR.error(
                    count > columns.size()
                            ? "INSERT has more expressions than target columns"
                            : "INSERT has more target columns than expressions");
        }
        return List.copyOf(columns);
    }

    TableColumn column(String columnName) {
        return column(field(columnName));
    }

    /** A column's value before the change. */
    Expression current(String columnName) {
        return field(columnName).value();
    }

    private TableColumn column(NamedValue field) {
        return before.column(field.value())
                .orElseThrow(() -> SqlState.FEATURE_NOT_SUPPORTED.error("cannot write column \"" + field.name()
                        + "\" of view \"" + name.name() + "\", which is computed"));
    }

    private NamedValue field(String columnName) {
        return before.range().fields().stream()
                .filter(field -> field.name().equals(columnName))
                .findFirst()
                .orElseThrow(() -> SqlState.UNDEFINED_COLUMN.error(
                        "column \"" + columnName + "\" of relation \"" + name.name() + "\" does not exist"));
    }

    /** What DEFAULT means for the column. The write itself computes a stored generated column. */
    static Expression defaultOf(TableColumn column) {
        return column.fill()
                .filter(fill -> column.generation() != TableColumn.Generation.STORED)
                .orElseGet(() -> new Expression.Literal(null, column.type()));
    }

    /** What an insertion that gives this value puts in the column. */
    Expression inserted(TableColumn column, Expression value, Command.Overriding overriding) {
        Expression converted = TypeCoercions.assigned(value, column.type(), "column \"" + column.name() + "\"");
        boolean always = column.generation() == TableColumn.Generation.IDENTITY_ALWAYS;
        if (column.generation() == TableColumn.Generation.STORED || (always && overriding == Command.Overriding.NONE)) {
            throw SqlState.GENERATED_ALWAYS.error("cannot insert a non-DEFAULT value into column \"" + column.name()
                    + "\", which is GENERATED ALWAYS" + (always ? "; use OVERRIDING SYSTEM VALUE" : ""));
        }
        boolean identity = always || column.generation() == TableColumn.Generation.IDENTITY_BY_DEFAULT;
        return identity && overriding == Command.Overriding.USER_VALUE ? defaultOf(column) : converted;
    }

    /** What an insertion puts in the columns that a row of VALUES fills. */
    List<Expression> inserted(
            List<TableColumn> columns, List<Optional<Expression>> row, Command.Overriding overriding) {
        List<Expression> values = new ArrayList<>(row.size());
        for (int index = 0; index < row.size(); index++) {
            TableColumn column = columns.get(index);
            values.add(row.get(index)
                    .map(value -> inserted(column, value, overriding))
                    .orElseGet(() -> defaultOf(column)));
        }
        return values;
    }

    /** The insertion of these values, and of defaults in the other columns. */
    Write.Action insertion(Expression condition, List<TableColumn> columns, List<? extends Expression> values) {
        Map<TableColumn, Expression> row = new LinkedHashMap<>();
        before.scan().outputs().values().forEach(column -> row.put(column, defaultOf(column)));
        for (int index = 0; index < columns.size(); index++) {
            row.put(columns.get(index), values.get(index));
        }
        row.keySet().removeIf(column -> column.generation() == TableColumn.Generation.STORED);
        return new Write.Action(Write.Match.NOT_MATCHED_BY_TARGET, condition, Write.Effect.INSERT, row);
    }

    /**
     * The finished write.
     *
     * @param visible what RETURNING sees
     */
    WriteBinder.Bound finish(
            Write.Kind kind,
            Relation source,
            Expression condition,
            List<Write.Action> actions,
            Optional<Write.OnConflict> onConflict,
            List<SelectItem> returning,
            List<RangeVariable> visible) {
        Map<Column, Expression> outputs = new LinkedHashMap<>();
        List<NamedValue> returned = new ArrayList<>();
        ClauseKind clause = kind == Write.Kind.MERGE ? ClauseKind.MERGE_RETURNING : ClauseKind.RETURNING;
        for (NamedValue field : new SelectList(returning, scope.seeing(visible).in(clause)).result()) {
            Expression value = TypeCoercions.resolved(field.value());
            Column column = new Column(field.name(), value.type());
            outputs.put(column, value);
            returned.add(field.holding(column));
        }
        return new WriteBinder.Bound(
                new Write(
                        kind,
                        before.scan(),
                        source,
                        condition,
                        actions,
                        onConflict,
                        written.scan().outputs(),
                        outputs),
                returned);
    }
}
