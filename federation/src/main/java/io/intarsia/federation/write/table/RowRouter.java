package io.intarsia.federation.write.table;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.ConditionMatcher;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells from a row's values, without asking a site, which fragments can hold it. It is thread-safe. */
public final class RowRouter {
    /** The fragments of one slice, and the columns that their predicates read. */
    private record SliceRoute(List<Fragment> fragments, ColumnList tested, ConditionMatcher predicates) {}

    private final WritableTable table;
    private final List<SliceRoute> slices;
    private final ColumnList columns;

    RowRouter(WritableTable table) {
        this.table = table;
        Table definition = table.definition();
        this.slices = definition.slices().stream().map(this::route).toList();
        ColumnList all = new ColumnList(
                definition.derivation().map(Table.Derivation::columns).orElse(List.of()));
        for (SliceRoute slice : slices) {
            all = all.plus(slice.tested().columns());
        }
        this.columns = all;
    }

    private SliceRoute route(Table.Slice slice) {
        List<Expression> predicates =
                slice.fragments().stream().map(Fragment::predicate).toList();
        ColumnList tested = new ColumnList(predicates.stream()
                .flatMap(predicate -> ColumnList.readBy(predicate, table.definition()).columns().stream())
                .distinct()
                .toList());
        return new SliceRoute(
                slice.fragments(),
                tested,
                new ConditionMatcher(predicates, table::compile, table.schema().collation()));
    }

    /** The columns on which a row's place depends. */
    public ColumnList columns() {
        return columns;
    }

    /** Whether rows that agree in these columns always lie in the same fragment of the slice. */
    boolean isDecidedBy(ColumnList known, int slice) {
        SliceRoute route = slices.get(slice);
        return route.fragments().size() == 1
                || (known.includes(route.tested())
                        && table.derivation()
                                .map(link -> known.includes(link.columns())
                                        && link.parent().hasUniqueIdentity())
                                .orElse(true));
    }

    /** The fragments of a slice that can hold a row of which only some columns are known. */
    public List<Fragment> candidates(
            int slice, @Nullable Object[] row, ColumnList known, EvaluationEnvironment environment) {
        SliceRoute route = slices.get(slice);
        if (route.fragments().size() == 1) {
            return route.fragments();
        }
        List<Fragment> fitting = known.includes(route.tested())
                ? route.predicates().choose(route.fragments(), row, environment)
                : route.fragments();
        ForeignKeyReference link = table.derivation().orElse(null);
        if (link == null || !known.includes(link.columns())) {
            return fitting;
        }
        var ownerRow = link.toParent(row, environment.clock());
        if (ownerRow == null) {
            return List.of();
        }
        RowRouter owner = link.parent().routing();
        List<Fragment> ownerFragments = new ArrayList<>();
        for (int ownerSlice = 0; ownerSlice < owner.slices.size(); ownerSlice++) {
            ownerFragments.addAll(owner.candidates(ownerSlice, ownerRow, link.referenced(), environment));
        }
        return following(fitting, ownerFragments);
    }

    /**
     * The row in its place, or 23514.
     *
     * @param ownerFragments where its owner lies, if the table is derived
     */
    public StoredRow place(@Nullable Object[] row, List<Fragment> ownerFragments, EvaluationEnvironment environment) {
        Fragment[] place = new Fragment[slices.size()];
        for (int slice = 0; slice < place.length; slice++) {
            SliceRoute route = slices.get(slice);
            List<Fragment> fitting = route.predicates().choose(route.fragments(), row, environment);
            if (!ownerFragments.isEmpty()) {
                fitting = following(fitting, ownerFragments);
            }
            if (fitting.size() != 1) {
                throw misfit(row, fitting);
            }
            place[slice] = fitting.get(0);
        }
        return new StoredRow(row, List.of(place));
    }

    /** Refuses a placed row that does not lie in the fragment which the statement names, if it names one. */
    public void confine(StoredRow row, Optional<Fragment> named) {
        if (named.isPresent() && row.isPlaced() && !row.fragments().contains(named.get())) {
            throw SqlState.CHECK_VIOLATION.error("a row with " + columns.describe(row.values()) + " belongs in "
                    + row.distinctFragments() + ", not in fragment \""
                    + named.get().name() + "\"; write to table \"" + table.name() + "\" to have it placed there");
        }
    }

    /** The error for a row that belongs in none of the fragments, or in several. */
    public SqlError misfit(@Nullable Object[] row, List<Fragment> fitting) {
        String subject = "new row for table \"" + table.name() + "\" with " + columns.describe(row);
        return SqlState.CHECK_VIOLATION.error(
                fitting.isEmpty()
                        ? subject + " fits none of its fragments; correct the row, or give the table a fragment for it"
                        : subject + " fits several fragments, " + fitting + "; make their predicates disjoint");
    }

    private static List<Fragment> following(List<Fragment> fragments, List<Fragment> ownerFragments) {
        Set<String> owners = ownerFragments.stream().map(Fragment::name).collect(Collectors.toSet());
        return fragments.stream()
                .filter(fragment -> fragment.owner().map(owners::contains).orElse(true))
                .toList();
    }
}
