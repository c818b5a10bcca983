package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.config.FragmentLayout;
import io.intarsia.config.Layout;
import io.intarsia.config.LayoutFile;
import io.intarsia.config.TableLayout;
import io.intarsia.testing.Servers;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks what the sites hold, without the driver: the reference says, by the file's predicates, what each copy should hold. */
final class Placement {
    private final Testbed bed;
    private final Layout layout;

    Placement(Testbed bed) {
        this.bed = bed;
        this.layout = LayoutFile.read(bed.file().toString(), Map.of()).layout();
    }

    void check() throws SQLException {
        for (Map.Entry<FragmentLayout, String> fragment : queries().entrySet()) {
            check(fragment.getKey(), fragment.getValue());
        }
    }

    void defineViews() {
        queries().forEach((fragment, query) -> {
            if (!layout.tables().containsKey(fragment.name())) {
                Answer.of(bed.reference(), "create view " + fragment.name() + " as " + query)
                        .orFail();
            }
        });
    }

    /** For each fragment of a table that exists, the query that gives its rows at the reference. */
    private Map<FragmentLayout, String> queries() {
        Map<FragmentLayout, String> queries = new LinkedHashMap<>();
        for (TableLayout table : layout.tables().values()) {
            if (Answer.of(bed.reference(), "select to_regclass(?)", table.name())
                            .value()
                    != null) {
                for (FragmentLayout fragment : table.fragments()) {
                    String columns = fragment.columns().isEmpty() ? "*" : String.join(", ", fragment.columns());
                    queries.put(
                            fragment,
                            "select " + columns + " from " + table.name() + " where " + predicate(table, fragment));
                }
            }
        }
        return queries;
    }

    private void check(FragmentLayout fragment, String query) throws SQLException {
        List<String> shape =
                Answer.of(bed.reference(), query + " limit 0").orFail().columns();
        Answer expected = stored(bed.reference(), query, shape);
        for (String site : fragment.sites()) {
            try (Connection direct = Servers.connect(bed.siteUrl(site))) {
                Optional<String> difference = stored(direct, "select * from " + fragment.table(), shape)
                        .differenceFrom(expected, false);
                assertThat(difference)
                        .as("the rows of %s@%s", fragment.name(), site)
                        .isEmpty();
            }
        }
    }

    private String predicate(TableLayout table, FragmentLayout fragment) {
        if (fragment.of().isPresent()) {
            TableLayout.Follows follows = table.follows().orElseThrow();
            TableLayout owner = layout.tables().get(follows.table());
            FragmentLayout followed = owner.fragments().stream()
                    .filter(each -> each.name().equals(fragment.of().get()))
                    .findAny()
                    .orElseThrow();
            return "(%s) in (select %s from %s where %s)"
                    .formatted(
                            String.join(", ", follows.columns()),
                            primaryKey(owner),
                            owner.name(),
                            predicate(owner, followed));
        }
        if (fragment.otherwise()) {
            return table.fragments().stream()
                    .filter(other -> Set.copyOf(other.columns()).equals(Set.copyOf(fragment.columns())))
                    .flatMap(other -> other.where().stream())
                    .map(where -> "(" + where + ") is not true")
                    .collect(Collectors.joining(" and "));
        }
        return fragment.where().orElse("true");
    }

    private String primaryKey(TableLayout table) {
        return Answer.of(bed.reference(), """
                select substring(pg_get_constraintdef(oid) from '\\((.*)\\)') from pg_constraint
                 where conrelid = to_regclass(?) and contype = 'p'""", table.name()).value();
    }

    private static Answer stored(Connection connection, String query, List<String> shape) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (String column : shape) {
                    int space = column.lastIndexOf(' ');
                    row.add(value(result, result.findColumn(column.substring(0, space)), column.substring(space + 1)));
                }
                rows.add(row);
            }
        }
        return new Answer(shape, rows, -1, null);
    }

    /** The value in a form that does not depend on the engine. */
    private static @Nullable String value(ResultSet result, int column, String type) throws SQLException {
        if (result.getObject(column) == null) {
            return null;
        }
        return String.valueOf(
                switch (type) {
                    case "bool", "float4", "float8" -> result.getObject(column);
                    case "bytea" -> HexFormat.of().formatHex(result.getBytes(column));
                    case "numeric" -> result.getBigDecimal(column).toPlainString();
                    case "timestamptz" ->
                        result.getObject(column, OffsetDateTime.class).toInstant();
                    default -> result.getString(column);
                });
    }
}
