package io.intarsia.endtoend.differential;

import io.intarsia.endtoend.Testbed;
import java.util.ArrayList;
import java.util.List;

/** A correct layout of the test's tables, in which any kind of fragment may occur. */
final class RandomLayout {
    private final Dice dice;
    private final int siteCount;
    private final StringBuilder yaml = new StringBuilder();
    private final List<Fragment> fragments = new ArrayList<>();

    record Fragment(String name, Subject table, List<Field> columns, List<String> sites) {}

    RandomLayout(Dice dice) {
        this.dice = dice;
        this.siteCount = 3 + dice.below(2);
        yaml.append("default-site: ").append(sites().get(0)).append('\n');
        yaml.append(dice.maybe(
                4,
                () -> "transactions: {manager: " + dice.pick("atomikos", "narayana") + ", consistent-reads: false}\n"));
        yaml.append(dice.maybe(4, () -> "queries: {memory: 64kB}\n"));
        yaml.append("tables:\n");
        for (Subject table : Subject.values()) {
            place(table);
        }
    }

    int siteCount() {
        return siteCount;
    }

    String yaml() {
        return yaml.toString();
    }

    List<Fragment> fragments() {
        return fragments;
    }

    /** The table's fragments that have all of its columns. */
    List<Fragment> wholeRowFragments(Subject table) {
        return fragments.stream()
                .filter(fragment ->
                        fragment.table() == table && fragment.columns().equals(table.columns()))
                .toList();
    }

    private void place(Subject table) {
        List<Fragment> owners = table.owner().map(this::wholeRowFragments).orElse(List.of());
        if (!owners.isEmpty() && !dice.oneIn(3)) {
            derive(table, owners);
        } else if (table != Subject.SHOP && dice.oneIn(10)) {
            yaml.append("  # ").append(table).append(" is at the default site\n");
        } else if (dice.oneIn(6)) {
            yaml.append("  %s: {at: %s}\n".formatted(table, sites()));
        } else {
            yaml.append("  %s:\n    fragments:\n".formatted(table));
            if (!table.key().isEmpty() && dice.oneIn(3)) {
                splitColumns(table);
            } else {
                splitRows(table, table.columns());
            }
        }
    }

    private void derive(Subject table, List<Fragment> owners) {
        yaml.append("  %s:\n    follows: {table: %s, columns: [%2$s]}\n    fragments:\n"
                .formatted(table, owners.get(0).table()));
        for (Fragment owner : owners) {
            add(table, table.columns(), "of: " + owner.name() + ", ", dice.oneIn(5) ? sites() : owner.sites());
        }
    }

    private void splitColumns(Subject table) {
        List<Field> others = table.others();
        for (int from = 0; from < others.size(); ) {
            int to = Math.min(others.size(), from + 1 + dice.below(others.size() - 1));
            List<Field> columns = Field.both(table.key(), others.subList(from, to));
            if (dice.oneIn(2)) {
                splitRows(table, columns);
            } else {
                add(table, columns, "", sites());
            }
            from = to;
        }
    }

    private void splitRows(Subject table, List<Field> columns) {
        Field column = dice.oneIn(3) ? columns.get(0) : dice.pick(columns);
        List<String> predicates = new ArrayList<>(dice.pick(splits(column.kind())));
        if (dice.oneIn(4)) {
            Field second = dice.pick(columns);
            String narrower = dice.pick(splits(second.kind())).get(0).replace("$", second.sql());
            predicates.set(0, "(" + predicates.get(0) + ") and (" + narrower + ")");
        }
        for (String predicate : predicates) {
            add(table, columns, "where: \"" + predicate.replace("$", column.sql()) + "\", ", sites());
        }
        add(table, columns, "otherwise: true, ", sites());
    }

    /** Lists of predicates on a column, written $, of which no two can be true at once. */
    private static List<List<String>> splits(Kind kind) {
        return switch (kind) {
            case WHOLE ->
                List.of(
                        List.of("$ < 4", "$ >= 4 and $ < 10"),
                        List.of("$ between 2 and 5", "$ > 10"),
                        List.of("$ % 3 = 0", "$ % 3 = 1"),
                        List.of("$ in (1, 3, 10)", "$ = 2 or $ is null"),
                        List.of("not ($ > 5)"),
                        List.of("$ <> 3"));
            case TEXT ->
                List.of(
                        List.of("$ in ('a', 'north')", "$ = 'b'"),
                        List.of("$ < 'b'", "$ >= 'b' and $ < 'é'"),
                        List.of("$ like 'a%'", "$ is null"),
                        List.of("length($) > 1"),
                        List.of("upper($) = 'B'"));
            case DECIMAL, FLOAT -> List.of(List.of("$ < 1", "$ >= 1 and $ <= 2.5"), List.of("$ is null", "$ > 2.49"));
            case TRUTH -> List.of(List.of("$", "not $"), List.of("$ is not true"));
            case DAY, MOMENT ->
                List.of(List.of("$ < '2020-01-01'", "$ >= date '2020-02-29'"), List.of("extract(year from $) = 2020"));
            case CODE -> List.of(List.of("$ = 'a'", "$ > 'a'"));
        };
    }

    private void add(Subject table, List<Field> columns, String selection, List<String> sites) {
        String name = table.toString()
                + (1
                        + fragments.stream()
                                .filter(fragment -> fragment.table() == table)
                                .count());
        String projection = columns.equals(table.columns()) ? "" : "columns: [" + Field.list(columns) + "], ";
        yaml.append("      %s: {%s%sat: %s}\n".formatted(name, projection, selection, sites));
        fragments.add(new Fragment(name, table, columns, sites));
    }

    private List<String> sites() {
        return dice.several(dice.oneIn(2) ? 4 : 1, () -> Testbed.siteName(dice.below(siteCount))).stream()
                .distinct()
                .toList();
    }
}
