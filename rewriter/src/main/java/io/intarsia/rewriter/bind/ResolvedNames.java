package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TypeCategory;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the names of one stored query or expression stand for, as the binder finds it. The insides of the views that it
 * reads are no part of that.
 */
public final class ResolvedNames {
    /**
     * An item of FROM that is no join.
     *
     * @param relation the table or view that it reads, if it does
     * @param name what qualifies its columns
     * @param columns their names, which for a table or view are its own whatever an alias says
     */
    public record Item(
            FromItem syntax, Optional<SchemaTableName> relation, Optional<String> name, List<String> columns) {}

    /**
     * A reading of a column.
     *
     * @param term a name, a field's selection or a star; null for USING and NATURAL
     * @param item its index among the {@link #items}, or {@link #NONE} for a column that a join or set operation makes
     * @param position its index in the item, or {@link #NONE} for the whole row
     * @param name what the query calls it there
     */
    public record Reference(@Nullable Term term, int item, int position, String name) {
        public boolean isRow() {
            return item != NONE && position == NONE;
        }
    }

    /** A quoted constant that the session's clock or time zone may give its value. */
    public record Moment(Term.StringConstant term, SqlType type) {}

    /** No item, or no position. */
    public static final int NONE = -1;

    private record Slot(int item, int position) {}

    private final List<Item> items = new ArrayList<>();
    private final IdentityHashMap<FromItem, Integer> indexes = new IdentityHashMap<>();
    private final IdentityHashMap<NamedValue, Slot> slots = new IdentityHashMap<>();
    private final List<Reference> references = new ArrayList<>();
    private final IdentityHashMap<SelectItem, String> labels = new IdentityHashMap<>();
    private final IdentityHashMap<Expression, Term.StringConstant> constants = new IdentityHashMap<>();
    private final List<Moment> moments = new ArrayList<>();
    private final Set<SchemaTableName> groupedByKey = new HashSet<>();
    private boolean renamesJoinColumns;

    /** In the order of binding, which two texts of the same meaning share. So do the references. */
    public List<Item> items() {
        return items;
    }

    public List<Reference> references() {
        return references;
    }

    /** The name of a result column that has no alias. */
    public Optional<String> label(SelectItem target) {
        return Optional.ofNullable(labels.get(target));
    }

    public List<Moment> moments() {
        return moments;
    }

    /** Whether it selects columns of the table that only a grouped primary key determines. */
    public boolean needsPrimaryKey(SchemaTableName table) {
        return groupedByKey.contains(table);
    }

    /** Whether the alias of some join names columns by their positions. */
    public boolean renamesJoinColumns() {
        return renamesJoinColumns;
    }

    /** Gives the range with fields of its own, since a subquery hands on those of its tables. */
    RangeVariable item(FromItem syntax, Optional<SchemaTableName> relation, RangeVariable range) {
        int index = indexes.computeIfAbsent(syntax, unseen -> items.size());
        if (index == items.size()) {
            items.add(new Item(syntax, relation, Optional.ofNullable(range.name()), range.rowNames()));
        }
        List<NamedValue> fields =
                range.fields().stream().map(field -> field.named(field.name())).toList();
        for (int position = 0; position < fields.size(); position++) {
            slots.put(fields.get(position), new Slot(index, position));
        }
        return new RangeVariable(range.name(), fields, range.scan(), range.traits(), range.rowNames());
    }

    /** Notes that a join's alias gives the fields other names. */
    void joinAliased(List<NamedValue> fields, List<NamedValue> renamed) {
        renamesJoinColumns = true;
        for (int index = 0; index < fields.size(); index++) {
            slots.put(renamed.get(index), slot(fields.get(index)));
        }
    }

    void read(@Nullable Term term, NamedValue field) {
        references.add(new Reference(term, slot(field).item(), slot(field).position(), field.name()));
    }

    /** The row of a table or view has whatever columns that has by then. Any other row depends on each of its fields. */
    void readRow(Term term, RangeVariable range) {
        int item = range.fields().isEmpty() ? NONE : slot(range.fields().get(0)).item();
        if (item != NONE
                && items.get(item).relation().isPresent()
                && items.get(item).name().equals(Optional.ofNullable(range.name()))) {
            references.add(new Reference(term, item, NONE, ""));
        } else {
            range.fields().forEach(field -> read(null, field));
        }
    }

    void labelled(SelectItem target, String label) {
        labels.put(target, label);
    }

    void groupedByKey(SchemaTableName table) {
        groupedByKey.add(table);
    }

    void constant(Term.StringConstant term, Expression value) {
        constants.put(value, term);
    }

    /** The binder reads a constant at once where it can, so one that is still under a cast needs the session. */
    void findMoments(Expression bound) {
        Expressions.anyNode(bound, node -> {
            if (node instanceof Expression.Cast cast
                    && TypeCategory.of(Types.elementOf(cast.type())) == TypeCategory.DATETIME
                    && constants.containsKey(cast.operand())) {
                moments.add(new Moment(constants.get(cast.operand()), cast.type()));
            }
            return false;
        });
    }

    private Slot slot(NamedValue field) {
        return slots.getOrDefault(field, new Slot(NONE, NONE));
    }
}
