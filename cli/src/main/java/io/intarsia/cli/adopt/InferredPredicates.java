package io.intarsia.cli.adopt;

import static java.util.Objects.requireNonNull;

import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.type.SqlType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A predicate for each of several tables of one shape that tells its rows from the others', and where it comes from. */
record InferredPredicates(List<String> predicates, String reason) {
    /** A column with more values than this in one table is divided by ranges, not by lists. */
    private static final int MOST_LISTED = 12;

    private static final String GUESSED =
            "Suggested by the values that %s has today. Make sure that future rows fit too.";

    static Optional<InferredPredicates> find(AdoptedDatabases databases, List<DiscoveredTable> tables)
            throws SQLException {
        Optional<InferredPredicates> found = byChecks(tables);
        List<ColumnDefinition> columns = tables.get(0).definition().columns().stream()
                .filter(column -> isTelling(column.type()))
                .toList();
        // A column with one value in each table is the likeliest to say where a row belongs, then a key's ranges.
        for (ColumnDefinition column : columns) {
            found = found.isPresent() ? found : byValues(databases, tables, column, 1);
        }
        for (ColumnDefinition column : columns) {
            found = found.isPresent() || column.type().isText() ? found : byRanges(databases, tables, column);
        }
        for (ColumnDefinition column : columns) {
            found = found.isPresent() ? found : byValues(databases, tables, column, MOST_LISTED);
        }
        return found;
    }

    private static boolean isTelling(SqlType type) {
        return type.isInteger()
                || type.isText()
                || Set.of(SqlType.Kind.BOOLEAN, SqlType.Kind.DATE, SqlType.Kind.ENUM)
                        .contains(type.kind());
    }

    static List<String> checks(DiscoveredTable table) {
        return table.definition().checks().stream()
                .map(CheckDefinition::condition)
                .sorted()
                .toList();
    }

    /** The checks that not all the tables share. Since a check lets null pass and a predicate does not, they must read no nullable column. */
    private static Optional<InferredPredicates> byChecks(List<DiscoveredTable> tables) {
        List<String> predicates = new ArrayList<>();
        for (DiscoveredTable table : tables) {
            predicates.add(checks(table).stream()
                    .filter(check -> tables.stream()
                            .filter(other -> !other.equals(table))
                            .flatMap(other -> checks(other).stream())
                            .noneMatch(other -> essence(other).equals(essence(check))))
                    .filter(check -> table.definition().columnsIn(check).stream()
                            .noneMatch(column ->
                                    table.definition().existingColumn(column).nullable()))
                    .map(check -> check.startsWith("(") && check.endsWith(")") ? check : "(" + check + ")")
                    .collect(Collectors.joining(" and ")));
        }
        return predicates.contains("")
                ? Optional.empty()
                : Optional.of(new InferredPredicates(predicates, "Taken from each table's CHECK constraints."));
    }

    /** A check without the parentheses, quotes and casts in which engines differ. */
    private static String essence(String check) {
        return check.toLowerCase(Locale.ROOT)
                .replaceAll("::[a-z ]+|\\bcast\\b| as \\w+(\\([\\d, ]+\\))?|[()\"\\s]", "");
    }

    private static Optional<InferredPredicates> byValues(
            AdoptedDatabases databases, List<DiscoveredTable> tables, ColumnDefinition column, int most)
            throws SQLException {
        String name = SqlText.quoteIfNeeded(column.name());
        Set<String> seen = new HashSet<>();
        List<String> predicates = new ArrayList<>();
        for (DiscoveredTable table : tables) {
            List<@Nullable String> values = new ArrayList<>();
            databases
                    .select(table, "distinct " + name, " order by 1 limit " + (most + 1))
                    .forEach(row -> values.add(row.get(0)));
            if (values.isEmpty()
                    || values.size() > most
                    || !values.stream().allMatch(value -> value != null && seen.add(value))) {
                return Optional.empty();
            }
            String list = values.stream()
                    .map(value -> literal(requireNonNull(value), column))
                    .collect(Collectors.joining(", "));
            predicates.add(name + (values.size() == 1 ? " = " + list : " in (" + list + ")"));
        }
        return Optional.of(new InferredPredicates(predicates, GUESSED.formatted(name)));
    }

    private record Range(int table, String lowest, long from, long to) {}

    private static Optional<InferredPredicates> byRanges(
            AdoptedDatabases databases, List<DiscoveredTable> tables, ColumnDefinition column) throws SQLException {
        boolean date = column.type().kind() == SqlType.Kind.DATE;
        if (!date && !column.type().isInteger()) {
            return Optional.empty();
        }
        String name = SqlText.quoteIfNeeded(column.name());
        String number = date ? " - date '2000-01-01'" : "";
        List<Range> ranges = new ArrayList<>();
        for (DiscoveredTable table : tables) {
            List<@Nullable String> row = databases
                    .select(
                            table,
                            "min(%1$s), min(%1$s)%2$s, max(%1$s)%2$s, count(*) = count(%1$s)".formatted(name, number),
                            "")
                    .get(0);
            String lowest = row.get(0);
            if (lowest == null || !"t".equals(row.get(3))) {
                return Optional.empty();
            }
            ranges.add(new Range(
                    ranges.size(),
                    literal(lowest, column),
                    Long.parseLong(requireNonNull(row.get(1))),
                    Long.parseLong(requireNonNull(row.get(2)))));
        }
        ranges.sort(Comparator.comparingLong(Range::from));
        String[] predicates = new String[ranges.size()];
        for (int index = 0; index < ranges.size(); index++) {
            if (index > 0 && ranges.get(index).from() <= ranges.get(index - 1).to()) {
                return Optional.empty();
            }
            String above = index == 0 ? "" : name + " >= " + ranges.get(index).lowest();
            String below = index == ranges.size() - 1
                    ? ""
                    : name + " < " + ranges.get(index + 1).lowest();
            predicates[ranges.get(index).table()] = above + (above.isEmpty() || below.isEmpty() ? "" : " and ") + below;
        }
        return Optional.of(new InferredPredicates(List.of(predicates), GUESSED.formatted(name)));
    }

    private static String literal(String value, ColumnDefinition column) {
        return column.type().isInteger() ? value : SqlText.literal(value);
    }
}
