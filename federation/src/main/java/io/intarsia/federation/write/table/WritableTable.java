package io.intarsia.federation.write.table;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.TablePolicies;
import io.intarsia.federation.execute.LockOperatorFactory;
import io.intarsia.federation.execute.RowExpressions;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table with all that writing to it needs, compiled once. It is thread-safe. */
public final class WritableTable {
    private final Table definition;
    private final WritableTables tables;
    private final ColumnList columns;
    private final Optional<UniqueKey> identifyingKey;
    private final ColumnList identity;
    private final Map<Fragment, Integer> positions = new HashMap<>();
    private final Map<Fragment, List<CopyStatements>> copies = new ConcurrentHashMap<>();
    private final LazyValue<List<TableColumn>> roundedColumns = new LazyValue<>(this::findRoundedColumns);
    private final LazyValue<RowRouter> routing = new LazyValue<>(() -> new RowRouter(this));
    private final LazyValue<RowConstraints> rules = new LazyValue<>(() -> new RowConstraints(this));
    private final LazyValue<SiteTriggers> triggers = new LazyValue<>(() -> new SiteTriggers(this));
    private final LazyValue<WriteRestrictions> restrictions = new LazyValue<>(() -> new WriteRestrictions(this));
    private final LazyValue<List<UniqueKey>> spreadKeys = new LazyValue<>(this::findSpreadKeys);
    private final LazyValue<List<ComputedKeyEvaluator>> computedKeys = new LazyValue<>(this::compileComputedKeys);
    private final LazyValue<List<ForeignKeyReference>> outgoing;
    private final LazyValue<List<ForeignKeyReference>> incoming = new LazyValue<>(this::findIncoming);

    WritableTable(Table definition, WritableTables tables) {
        this.definition = definition;
        this.tables = tables;
        this.columns = new ColumnList(definition.columns());
        this.identifyingKey = definition
                .primaryKey()
                .or(() -> definition.keys().stream()
                        .filter(key -> key.columns().stream().noneMatch(TableColumn::nullable))
                        .findFirst());
        this.identity = identifyingKey.map(key -> new ColumnList(key.columns())).orElse(columns);
        this.outgoing = new LazyValue<>(() -> ForeignKeyReference.of(this, tables));
        definition.fragments().forEach(fragment -> positions.put(fragment, positions.size()));
    }

    public Table definition() {
        return definition;
    }

    public SchemaTableName name() {
        return definition.name();
    }

    public SchemaSnapshot schema() {
        return tables.schema();
    }

    public ColumnList columns() {
        return columns;
    }

    public @Nullable Object[] newRow() {
        return new Object[columns.columns().size()];
    }

    public RowRouter routing() {
        return routing.get();
    }

    public RowConstraints rules() {
        return rules.get();
    }

    public SiteTriggers triggers() {
        return triggers.get();
    }

    public WriteRestrictions restrictions() {
        return restrictions.get();
    }

    /** Whether a policy may let the user insert a row that she may not see. */
    public boolean hidesNewRows() {
        TablePolicies policies = new TablePolicies(schema().definitions(), name());
        return policies.hideRowsFrom(RelationOperation.SELECT)
                && policies.differ(RelationOperation.INSERT, RelationOperation.SELECT);
    }

    /** The columns that have these names at a copy, in the table's order. */
    ColumnList named(PhysicalTable place, List<String> names) {
        return new ColumnList(columns.columns().stream()
                .filter(column -> names.contains(place.traits().fold(column.name())))
                .toList());
    }

    /** Whether no key finds a row, so that rows are known by all their values, and equal ones stand for each other. */
    public boolean isKeyless() {
        return identifyingKey.isEmpty();
    }

    /** The columns by which a row is found in its fragment. */
    public ColumnList identity() {
        return identity;
    }

    /** Whether the identity finds at most one row in the whole table. */
    public boolean hasUniqueIdentity() {
        return identifyingKey.filter(this::holdsEverywhere).isPresent();
    }

    /** A text that tells a row from all others that are not its exact twins. */
    public String nameOf(StoredRow row) {
        if (isKeyless()) {
            return columns.image(row.values());
        }
        return identity.key(row.values())
                + (hasUniqueIdentity() ? "" : row.fragments().toString());
    }

    /** The same among the rows of all tables. */
    public String qualifiedNameOf(StoredRow row) {
        return name() + "\0" + nameOf(row);
    }

    /** False for a key that {@code unique: local} confines to each fragment. */
    public boolean holdsEverywhere(UniqueKey key) {
        return definition.globallyUnique() || sitesEnforce(key);
    }

    /** The keys that only the driver can enforce, because equal values may lie in different physical tables, or differ there. */
    public List<UniqueKey> spreadKeys() {
        return spreadKeys.get();
    }

    private List<UniqueKey> findSpreadKeys() {
        return definition.keys().stream()
                .filter(key ->
                        (definition.globallyUnique() && !sitesEnforce(key)) || rounds(new ColumnList(key.columns())))
                .toList();
    }

    /** Whether a copy holds finer values in one of these columns than are read. */
    boolean rounds(ColumnList some) {
        return some.meets(roundedColumns.get());
    }

    private List<TableColumn> findRoundedColumns() {
        return definition.fragments().stream()
                .flatMap(fragment -> fragment.columns().stream()
                        .filter(column -> fragment.copies().stream()
                                .anyMatch(copy -> copy.column(column).rounded())))
                .toList();
    }

    public List<ComputedKeyEvaluator> computedKeys() {
        return computedKeys.get();
    }

    private List<ComputedKeyEvaluator> compileComputedKeys() {
        return definition.computedKeys().stream()
                .map(key -> new ComputedKeyEvaluator(this, key))
                .toList();
    }

    private boolean sitesEnforce(UniqueKey key) {
        return decidesFragment(new ColumnList(key.columns()));
    }

    /** Whether rows that are equal in these columns always meet in one physical table. */
    boolean decidesFragment(ColumnList equal) {
        return slicesHolding(equal).anyMatch(slice -> routing().isDecidedBy(equal, slice));
    }

    /** The positions of the slices that have all these columns. */
    public IntStream slicesHolding(ColumnList wanted) {
        return IntStream.range(0, definition.slices().size())
                .filter(slice -> definition.slices().get(slice).columns().containsAll(wanted.columns()));
    }

    public List<ForeignKeyReference> outgoing() {
        return outgoing.get();
    }

    public List<ForeignKeyReference> incoming() {
        return incoming.get();
    }

    private List<ForeignKeyReference> findIncoming() {
        return Stream.concat(
                        schema().referencesTo(name()).stream().map(ForeignKey::table),
                        schema().derivedFrom(name()).stream().map(Table::name))
                .distinct()
                .flatMap(child -> tables.get(child).outgoing().stream())
                .filter(reference -> reference.parent().name().equals(name()))
                .toList();
    }

    /** The link to the owner of a derived table. */
    public Optional<ForeignKeyReference> derivation() {
        return definition.derivation().isEmpty()
                ? Optional.empty()
                : outgoing().stream().filter(ForeignKeyReference::derives).findFirst();
    }

    /** Whether the driver searches this table to enforce a constraint or to move rows. */
    public boolean isSearched() {
        return !spreadKeys().isEmpty()
                || definition.computedKeys().stream().anyMatch(key -> !key.enforcedBySites())
                || outgoing().stream().anyMatch(reference -> !reference.enforcedBySites() || reference.derives());
    }

    /** The copies of a fragment in the order in which they are written. The first holds the row locks. */
    public List<CopyStatements> copies(Fragment fragment) {
        return copies.computeIfAbsent(
                fragment,
                key -> key.copies().stream()
                        .map(copy -> new CopyStatements(this, key, copy))
                        .toList());
    }

    /** The sites of the first copies, at which the driver searches. */
    public Set<String> searchedSites() {
        return definition.fragments().stream()
                .map(fragment -> fragment.copies().get(0).site())
                .collect(Collectors.toSet());
    }

    /** A fragment's index among the table's. */
    public int position(Fragment fragment) {
        return requireNonNull(positions.get(fragment));
    }

    /** Compiles an expression of the table's own, for whole rows. */
    Evaluator compile(Expression expression) {
        return new RowExpressions(schema(), LockOperatorFactory.NONE)
                .compile(
                        expression,
                        columns.columns().stream().map(TableColumn::value).toList());
    }

    /** The number of slots that {@link #flatten} fills. */
    public int flatWidth() {
        return columns.columns().size() + definition.slices().size();
    }

    /** Writes a row's values, then the position of each of its fragments (-1 if it has none yet), into a buffer's row. */
    public void flatten(StoredRow row, @Nullable Object[] flat, int start) {
        int width = row.values().length;
        System.arraycopy(row.values(), 0, flat, start, width);
        for (int slice = 0; slice < definition.slices().size(); slice++) {
            flat[start + width + slice] =
                    row.isPlaced() ? (long) position(row.fragments().get(slice)) : -1L;
        }
    }

    /** What {@link #flatten} wrote; null if it left the slots empty. */
    public @Nullable StoredRow unflatten(@Nullable Object[] flat, int start) {
        int end = start + columns.columns().size();
        List<Fragment> fragments = new ArrayList<>(1);
        for (int slice = 0; slice < definition.slices().size(); slice++) {
            if (!(flat[end + slice] instanceof Long position)) {
                return null;
            }
            if (position >= 0) {
                fragments.add(definition.fragments().get(position.intValue()));
            }
        }
        return new StoredRow(Arrays.copyOfRange(flat, start, end), fragments);
    }
}
