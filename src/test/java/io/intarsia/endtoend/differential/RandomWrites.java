package io.intarsia.endtoend.differential;

import io.intarsia.endtoend.differential.RandomTables.Source;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Draws writes whose outcome does not depend on the order in which rows are met. Many move rows, since any column may decide
 * a fragment, and some break a constraint.
 */
final class RandomWrites {
    private static final List<String> LARGE = List.of("2147483647", "2147483648", "-2147483649", "9007199254740993");

    private final Draft draft;
    private final Dice dice;
    private final Subject table;
    private final List<Field> row;
    private final int freshKeys;

    /** @param step counts the statements; each has a hundred keys that no earlier one can have used */
    RandomWrites(Dice dice, RandomLayout layout, Subject table, int step) {
        this.draft = new Draft(dice, layout);
        this.dice = dice;
        this.table = table;
        this.row = Field.qualified("t", table.columns());
        this.freshKeys = 100 * (step + 1);
    }

    /** One row, which is left out if its key is taken or its owner is missing. */
    Draft.Drawn filling() {
        return draft.finish("insert into " + table + " values " + newRow() + " on conflict do nothing");
    }

    Draft.Drawn statement() {
        String write = dice.either(
                this::insert,
                this::insert,
                this::insertSelected,
                this::update,
                this::update,
                this::update,
                this::updateKey,
                this::delete,
                this::merge);
        String returning = " returning " + Field.list(row);
        return draft.finish(dice.either(
                () -> write,
                () -> write,
                () -> write + returning,
                () -> "with changed as (" + write + returning + ") select *, (select count(*) from " + table
                        + ") from changed"));
    }

    private String insert() {
        String head = "insert into " + table + " as t values ";
        if (table.key().isEmpty() || dice.oneIn(3)) {
            return head + dice.list(3, this::newRow);
        }
        List<Field> visible = Field.both(row, Field.qualified("excluded", table.columns()));
        return head + newRow() + " on conflict "
                + dice.either(
                        () -> "do nothing",
                        () -> "(" + Field.list(table.key()) + ") do update set " + assignments(visible, 0)
                                + dice.maybe(
                                        3,
                                        () -> " where "
                                                + expressions(visible, 0).condition()));
    }

    private String insertSelected() {
        Field last = table.key().isEmpty() ? null : table.key().get(table.key().size() - 1);
        String values = table.columns().stream()
                .map(column -> column.equals(last) ? fresh(column) : isUnique(column) ? "null" : "t." + column.sql())
                .collect(Collectors.joining(", "));
        return "insert into " + table + " as t select " + values + " from " + table + " t where "
                + expressions(row, 1).condition() + " order by " + Field.list(row) + " limit 4";
    }

    private String update() {
        if (!dice.oneIn(4)) {
            return "update " + table + " t set " + assignments(row, 1) + dice.maybe(2, this::where);
        }
        Source other = byKey();
        return "update " + table + " t set " + assignments(Field.both(row, other.fields()), 0) + " from " + other.sql()
                + " where " + pairing(other);
    }

    private String updateKey() {
        if (table.key().isEmpty()) {
            return update();
        }
        Field key = table.key().get(table.key().size() - 1);
        Field changed = table == Subject.TAG && dice.oneIn(2) ? table.others().get(0) : key;
        String oneRow = table.key().stream()
                .map(column -> column.sql() + " = " + draft.given(Kind.WHOLE))
                .collect(Collectors.joining(" and "));
        return "update " + table + " t set "
                + dice.either(
                        () -> changed.sql() + " = " + draft.given(changed.kind()) + " where " + oneRow,
                        () -> key.sql() + " = " + fresh(key) + where() + " and t." + key.sql() + " % 4 = 3");
    }

    private String delete() {
        String few = " and " + expressions(row, 0).leaf(Kind.WHOLE) + " % 4 = " + dice.below(4);
        if (!dice.oneIn(3)) {
            return "delete from " + tableOrFragment() + " t" + where() + few;
        }
        Source other = byKey();
        return "delete from " + table + " t using " + other.sql() + " where " + pairing(other) + few;
    }

    private String tableOrFragment() {
        Stream<String> fragments =
                draft.layout().wholeRowFragments(table).stream().map(RandomLayout.Fragment::name);
        return dice.pick(Stream.concat(Stream.of(table.toString()), fragments).toList());
    }

    private String merge() {
        Source other = byKey();
        List<Field> both = Field.both(row, other.fields());
        return "merge into " + table + " t using " + other.sql() + " on " + pairing(other)
                + dice.maybe(
                        3,
                        () -> " when matched and " + other.fields().get(0).sql() + " = " + draft.given(Kind.WHOLE)
                                + " then " + dice.pick("delete", "do nothing"))
                + " when matched then update set " + assignments(both, 0)
                + dice.maybe(
                        2,
                        () -> " when not matched and " + other.fields().get(0).sql() + " = " + draft.given(Kind.WHOLE)
                                + " then insert values " + row(true))
                + dice.maybe(4, () -> " when not matched by source then update set " + assignments(row, 0));
    }

    /** A table whose first column is its key, so that a row is paired with at most one of its rows. */
    private Source byKey() {
        return new RandomTables(draft, List.of(), 0).table(dice.pick(List.of(Subject.SHOP, Subject.ITEM, Subject.TAG)));
    }

    private String pairing(Source other) {
        return other.fields().get(0).sql() + " = " + expressions(row, 0).leaf(Kind.WHOLE)
                + dice.maybe(2, () -> " and " + expressions(other.fields(), 0).condition());
    }

    private String where() {
        return " where " + expressions(row, 1).condition();
    }

    private String assignments(List<Field> visible, int depth) {
        List<Field> changeable =
                table.others().stream().filter(column -> !isUnique(column)).toList();
        return dice.several(2, () -> dice.pick(changeable)).stream()
                .distinct()
                .map(column -> column.sql() + " = "
                        + dice.either(
                                () -> newValue(column),
                                () -> "t." + column.sql(),
                                () -> bounded(
                                        column.kind(),
                                        expressions(visible, depth).value(column.kind()))))
                .collect(Collectors.joining(", "));
    }

    /** Keeps stored values small, so that no later expression overflows. */
    private static String bounded(Kind kind, String value) {
        return switch (kind) {
            case WHOLE, DECIMAL -> value + " % 8";
            case TEXT -> "left(" + value + ", 9)";
            case FLOAT -> "least(" + value + ", 1e6)";
            default -> value;
        };
    }

    private String newRow() {
        return row(false);
    }

    private String row(boolean freshKey) {
        Field last =
                freshKey && !table.key().isEmpty() ? table.key().get(table.key().size() - 1) : null;
        return table.columns().stream()
                .map(column -> column.equals(last)
                        ? String.valueOf(freshKeys)
                        : freshKey && isUnique(column) ? "null" : newValue(column))
                .collect(Collectors.joining(", ", "(", ")"));
    }

    private String newValue(Field column) {
        boolean required = table.key().contains(column)
                || table.owner().map(Subject::toString).equals(Optional.of(column.sql()));
        if (dice.oneIn(required ? 40 : 5)) {
            return dice.pick("null", "default");
        }
        return column.sql().equals("stock") && dice.oneIn(3) ? dice.pick(LARGE) : draft.given(column.kind());
    }

    private String fresh(Field key) {
        return "abs(t." + key.sql() + ") % 100 + " + freshKeys;
    }

    private boolean isUnique(Field column) {
        return column.sql().equals("label");
    }

    private RandomExpressions expressions(List<Field> fields, int depth) {
        return new RandomExpressions(draft, fields, depth);
    }
}
