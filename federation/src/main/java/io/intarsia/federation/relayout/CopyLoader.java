package io.intarsia.federation.relayout;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.dialect.SqlTemplates;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes rows to one copy, and reads them back, past the planner. */
final class CopyLoader {
    private static final int FETCH_SIZE = 1000;

    private final Site site;
    private final PhysicalTable place;
    private final List<TableColumn> columns;
    private final ValueCodec values;

    CopyLoader(Sites sites, PhysicalTable place, List<TableColumn> columns) {
        this.site = sites.site(place.site());
        this.place = place;
        this.columns = columns;
        this.values = ValueCodec.of(site);
    }

    String site() {
        return site.name();
    }

    /** Inserts the rows and commits them. */
    int insert(List<@Nullable Object[]> rows) {
        String sql = "INSERT INTO " + place.sqlName()
                + list(column -> place.storage(column.name()).name(), " (", ")")
                + list(column -> "?", " VALUES (", ")");
        return site.commitAside(connection -> {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                for (@Nullable Object[] row : rows) {
                    for (int index = 0; index < row.length; index++) {
                        values.bindStored(
                                statement, index + 1, columns.get(index).type(), row[index]);
                    }
                    statement.addBatch();
                }
                return statement.executeBatch().length;
            }
        });
    }

    void read(Consumer<@Nullable Object[]> consumer) {
        String sql = list(
                column -> {
                    FragmentCopy.StoredColumn stored = place.storage(column.name());
                    return SqlTemplates.fill(stored.reading(), List.of(stored.name()));
                },
                "SELECT ",
                " FROM " + place.sqlName());
        // Some drivers stream rows only within a transaction.
        site.commitAside(connection -> {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                statement.setFetchSize(FETCH_SIZE);
                try (ResultSet rows = statement.executeQuery()) {
                    while (rows.next()) {
                        consumer.accept(row(rows));
                    }
                    return true;
                }
            }
        });
    }

    private @Nullable Object[] row(ResultSet rows) throws SQLException {
        @Nullable Object[] row = new Object[columns.size()];
        for (int index = 0; index < row.length; index++) {
            row[index] = values.read(rows, index + 1, columns.get(index).type());
        }
        return row;
    }

    private String list(Function<TableColumn, String> item, String before, String after) {
        return columns.stream().map(item).collect(Collectors.joining(", ", before, after));
    }
}
