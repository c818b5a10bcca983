package io.intarsia.federation.write.table;

import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.connector.ConnectorData;
import io.intarsia.federation.connector.DmlSyntax;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.algebra.SiteSql.Effect;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.dialect.SqlTemplates;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.xa.isolation.StatementFootprint;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The SQL that reads and writes given rows in one copy. It is thread-safe. */
public final class CopyStatements {
    /** What stands for a row's physical address among the columns of a query. */
    static final Column ADDRESS = new Column("address", SqlType.TEXT);

    private final FragmentCopy copy;
    private final Dialect dialect;
    private final DmlSyntax syntax;
    private final ValueCodec codec;
    private final boolean waitsForLocks;
    private final List<TableColumn> inserted;
    private final LazyValue<SiteSql> insertOne = new LazyValue<>(() -> insert(1));

    CopyStatements(WritableTable table, Fragment fragment, FragmentCopy copy) {
        this.copy = copy;
        this.dialect = table.schema().dialect(copy.site());
        ConnectorData data = table.schema().connector(copy.site()).data();
        this.syntax = data.dml(dialect);
        this.codec = data.values();
        this.waitsForLocks = dialect.has(Dialect.Feature.WAITS_FOR_INTEGER_KEYS)
                || table.definition().keys().stream()
                        .noneMatch(key -> key.columns().size() == 1
                                && key.columns().get(0).type().isInteger());
        this.inserted = writable(fragment.columns());
    }

    public String site() {
        return copy.site();
    }

    /** This copy alone, as a footprint lists it. */
    public List<StatementFootprint.Copy> footprint() {
        return List.of(new StatementFootprint.Copy(copy.site(), copy.table()));
    }

    /** Whether several transactions can lock a row at once to keep its key. */
    public boolean sharesLocks() {
        return dialect.has(Dialect.Feature.WEAK_ROW_LOCKS);
    }

    /** Whether UPDATE and DELETE may wait for their rows. If not, a locking query must have got them first. */
    public boolean waitsForLocks() {
        return waitsForLocks;
    }

    /** Those of the columns that this copy has and does not compute by itself. */
    List<TableColumn> writable(List<TableColumn> columns) {
        return columns.stream()
                .filter(column -> copy.columns().containsKey(column.name())
                        && copy.column(column).writing() != FragmentCopy.Writing.NEVER)
                .toList();
    }

    /** Whether the copy keeps a column's values as PostgreSQL prints them. */
    public boolean prints(TableColumn column) {
        return codec.storesAsText(column.type());
    }

    /** Whether any value can be assigned to the column. */
    public boolean takes(TableColumn column) {
        return copy.column(column).writing() == FragmentCopy.Writing.PLAIN && !syntax.refusesSomeValues(column.type());
    }

    boolean insertsRowsAtomically() {
        return syntax.insertsRowsAtomically();
    }

    public SiteSql insertOne() {
        return insertOne.get();
    }

    SiteSql insert(int rows) {
        return insert(inserted, rows);
    }

    /** The insertion of rows, which leaves some columns to the site's defaults. */
    SiteRequest insertion(List<TableColumn> omitted, List<@Nullable Object[]> rows) {
        List<TableColumn> columns =
                inserted.stream().filter(column -> !omitted.contains(column)).toList();
        return new SiteRequest(insert(columns, rows.size()), values(columns, rows));
    }

    /** The values of these columns in each of the rows. */
    @Nullable
    Object[] values(List<TableColumn> columns, List<@Nullable Object[]> rows) {
        @Nullable Object[] values = new Object[columns.size() * rows.size()];
        for (int row = 0; row < rows.size(); row++) {
            assign(columns, rows.get(row), values, row * columns.size());
        }
        return values;
    }

    private SiteSql insert(List<TableColumn> columns, int rows) {
        if (columns.isEmpty()) {
            return sql("insert into " + copy.table() + " default values", List.of(), Effect.WRITE);
        }
        boolean overriding =
                columns.stream().anyMatch(column -> copy.column(column).writing() == FragmentCopy.Writing.OVERRIDING);
        String text = "insert into " + copy.table() + " (" + join(columns, this::name, ", ") + ")"
                + (overriding ? " overriding system value" : "") + " values "
                + repeat("(" + join(columns, column -> "?", ", ") + ")", rows);
        return sql(text, types(columns, rows), Effect.WRITE);
    }

    /** The columns for which {@link #insert} takes values. */
    List<TableColumn> inserted() {
        return inserted;
    }

    /** The values for {@link #insertOne}. */
    public @Nullable Object[] insertion(@Nullable Object[] row) {
        @Nullable Object[] values = new Object[inserted.size()];
        assign(inserted, row, values, 0);
        return values;
    }

    /** Puts the new values of columns among a statement's, as the site takes them. */
    void assign(List<TableColumn> columns, @Nullable Object[] row, @Nullable Object[] values, int start) {
        for (int index = 0; index < columns.size(); index++) {
            TableColumn column = columns.get(index);
            Object value = stored(column, row);
            if (value != null) {
                syntax.requireStorable(copy, column, value);
            }
            values[start + index] = value;
        }
    }

    private @Nullable Object stored(TableColumn column, @Nullable Object[] row) {
        Object value = row[column.position()];
        return value != null && prints(column) ? TextForms.format(value, column.type(), ZoneOffset.UTC) : value;
    }

    /** The rows that equal one of the given ones in the columns; with no columns, all rows. */
    Filter matching(ColumnList columns, List<@Nullable Object[]> rows) {
        return matching(columns, rows, column -> syntax.byValue(compared(column), column.type()));
    }

    /** The same for rows that were read from the table, and so have their values just as the copy keeps them. */
    Filter matchingStored(ColumnList columns, List<@Nullable Object[]> rows) {
        return matching(columns, rows, this::compared);
    }

    /** The bare column, which an index serves, unless the values that were read are not those that it holds. */
    private String compared(TableColumn column) {
        FragmentCopy.StoredColumn stored = copy.column(column);
        return stored.rounded() || stored.writing() == FragmentCopy.Writing.REFUSED ? reading(column) : name(column);
    }

    /** Given tuples that share a value, PostgreSQL may use its index for that value alone; so those stand apart. */
    private Filter matching(ColumnList columns, List<@Nullable Object[]> rows, Function<TableColumn, String> operand) {
        if (columns.columns().isEmpty()) {
            return new Filter("", List.of(), List.of());
        }
        List<TableColumn> varying = columns.varyingIn(rows);
        List<TableColumn> shared = columns.columns().stream()
                .filter(column -> !varying.contains(column))
                .toList();
        StringJoiner clause = new StringJoiner(" and ", " where ", "");
        List<SqlType> types = new ArrayList<>(types(shared, 1));
        List<@Nullable Object> values = new ArrayList<>();
        for (TableColumn column : shared) {
            clause.add(operand.apply(column) + " = " + parameter(column));
            values.add(stored(column, rows.get(0)));
        }
        if (!varying.isEmpty()) {
            int slots = Filter.slotsFor(rows.size());
            clause.add(tuple(varying, operand) + " in (" + repeat(tuple(varying, this::parameter), slots) + ")");
            types.addAll(types(varying, slots));
            for (int slot = 0; slot < slots; slot++) {
                var row = rows.get(Math.min(slot, rows.size() - 1));
                varying.forEach(column -> values.add(stored(column, row)));
            }
        }
        for (TableColumn column : columns.columns()) {
            if (copy.column(column).rounded() && RoundedTimes.haveBounds(column.type())) {
                clause.add(name(column) + " between ? and ?");
                types.addAll(types(List.of(column), 2));
                values.addAll(RoundedTimes.bounds(
                        rows.stream().map(row -> row[column.position()]).toList()));
            }
        }
        return new Filter(clause.toString(), types, values);
    }

    /** The rows at these physical addresses, which a {@link #select} gave. */
    Filter at(List<String> addresses) {
        int slots = Filter.slotsFor(addresses.size());
        List<String> padded = new ArrayList<>(addresses);
        padded.addAll(Collections.nCopies(slots - addresses.size(), addresses.get(0)));
        return syntax.atAddresses(padded);
    }

    /** The wanted columns and then, if asked for, the {@link #ADDRESS}. */
    SiteRequest select(List<TableColumn> wanted, boolean withAddress, Filter filter, @Nullable RowLockRequest locking) {
        String text = "select " + join(wanted, this::reading, ", ") + (withAddress ? ", " + syntax.rowAddress() : "")
                + " from "
                + copy.table() + filter.clause()
                + (locking == null ? "" : dialect.lockClause(locking.strength(), locking.waiting()));
        return new SiteRequest(
                sql(text, filter.types(), locking == null ? Effect.READ : Effect.LOCK),
                filter.values().toArray());
    }

    SiteRequest delete(Filter filter) {
        return new SiteRequest(
                sql("delete from " + copy.table() + filter.clause(), filter.types(), Effect.WRITE),
                filter.values().toArray());
    }

    /** It takes the new values, then those of the filter. */
    SiteSql update(List<TableColumn> assigned, Filter filter) {
        List<SqlType> types = new ArrayList<>(types(assigned, 1));
        types.addAll(filter.types());
        return sql(
                "update " + copy.table() + " set " + join(assigned, column -> name(column) + " = ?", ", ")
                        + filter.clause(),
                types,
                Effect.WRITE);
    }

    /** An UPDATE or DELETE of at most one row that first runs a query which locks and counts it, in one request. */
    public Optional<SiteSql> lockingFirst(SiteSql write, SiteSql count) {
        List<SiteSql.Binding> bindings = new ArrayList<>(write.bindings());
        bindings.addAll(count.bindings());
        return syntax.lockingFirst(write.text(), count.text())
                .map(text -> new SiteSql(site(), text, bindings, write.copies(), Effect.WRITE));
    }

    /** An UPDATE or DELETE of this copy as a query for the rows that it leaves or removes. */
    public SiteSql returning(SiteSql write, boolean deletes, List<TableColumn> wanted) {
        String text = syntax.returning(write.text(), deletes, join(wanted, this::reading, ", "));
        return new SiteSql(site(), text, write.bindings(), write.copies(), Effect.WRITE);
    }

    private String name(TableColumn column) {
        return copy.column(column).name();
    }

    private String reading(TableColumn column) {
        return SqlTemplates.fill(copy.column(column).reading(), List.of(name(column)));
    }

    private String parameter(TableColumn column) {
        return syntax.parameter(column.type());
    }

    private List<SqlType> types(List<TableColumn> columns, int times) {
        List<SqlType> once = columns.stream()
                .map(column -> prints(column) ? SqlType.TEXT : column.type())
                .toList();
        return Collections.nCopies(times, once).stream().flatMap(List::stream).toList();
    }

    private SiteSql sql(String text, List<SqlType> types, Effect effect) {
        List<SiteSql.Binding> bindings = new ArrayList<>(types.size());
        types.forEach(type -> bindings.add(new SiteSql.Value(new Expression.Parameter(bindings.size(), type))));
        return new SiteSql(site(), text, bindings, List.of(copy), effect);
    }

    private static String tuple(List<TableColumn> columns, Function<TableColumn, String> item) {
        return columns.size() == 1 ? item.apply(columns.get(0)) : "(" + join(columns, item, ", ") + ")";
    }

    private static String join(List<TableColumn> columns, Function<TableColumn, String> item, String separator) {
        return columns.stream().map(item).collect(Collectors.joining(separator));
    }

    private static String repeat(String item, int times) {
        return String.join(", ", Collections.nCopies(times, item));
    }

    /** A WHERE clause with its parameters. */
    public record Filter(String clause, List<SqlType> types, List<@Nullable Object> values) {
        /** Lists are padded to a power of four, so that a site sees few different statements. */
        static int slotsFor(int items) {
            int slots = 1;
            while (slots < items) {
                slots *= 4;
            }
            return slots;
        }
    }
}
