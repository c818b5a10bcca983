package io.intarsia.federation.define;

import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.H2Types;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.execute.RowExpressions;
import io.intarsia.federation.execute.RowLocking;
import io.intarsia.federation.site.SiteValues;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Copy;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.dialect.Templates;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.sql.type.TextForms;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Computes a column's new values for a copy at H2, whose own casts would give others. They go into a spare column, which
 * then takes the old one's name; so until the commit the old values are there to go back to.
 */
final class H2Conversion {
    private static final int ROWS_AT_ONCE = 1_000;
    private static final SiteValues VALUES = SiteValues.of(Engine.H2);

    private final Work work;
    private final ColumnDefinition after;
    private final List<Column> inputs;
    private final Evaluator conversion;
    private final String oldName = H2CopySql.spareName();
    private final String newName = H2CopySql.spareName();

    H2Conversion(Work work, ColumnDefinition after, Expression conversion) {
        this.work = work;
        this.after = after;
        this.inputs = List.copyOf(Expressions.columns(conversion));
        this.conversion = new RowExpressions(work.schema(), RowLocking.NONE).compile(conversion, inputs);
    }

    /** The old column loses its name first, so that nobody changes a value that has been converted. */
    void apply(TableDefinition table, Consumer<CopySql> atPostgres) {
        Copies copies = new Copies(work);
        List<Place> places = work.definitions().places(table.name()).stream()
                .filter(place -> place.atH2() && place.column(after.name()).isPresent())
                .toList();
        places.forEach(this::requireInputs);
        copies.changeInTwoParts(
                table,
                copy -> {
                    if (copy instanceof H2CopySql h2) {
                        h2.beginReplacement(after, oldName, newName);
                    } else {
                        atPostgres.accept(copy);
                    }
                },
                () -> places.forEach(this::fill),
                copy -> {
                    if (copy instanceof H2CopySql h2) {
                        h2.endReplacement(after, oldName, newName);
                    }
                });
    }

    private void requireInputs(Place place) {
        if (!place.holds(inputs.stream().map(Column::name).toList())) {
            throw SqlError.unsupported(
                    "USING with a column that fragment \"" + place.fragment().name() + "\" does not hold");
        }
    }

    private void fill(Place place) {
        String query = Stream.concat(Stream.of("_ROWID_"), inputs.stream().map(input -> reading(place, input)))
                        .collect(Collectors.joining(", ", "SELECT ", " FROM "))
                + place.sqlName();
        String update =
                "UPDATE " + place.sqlName() + " SET " + place.traits().quote(newName) + " = ? WHERE _ROWID_ = ?";
        work.site(place.site()).commitAside(connection -> {
            try (PreparedStatement reader = connection.prepareStatement(query);
                    ResultSet rows = reader.executeQuery();
                    PreparedStatement writer = connection.prepareStatement(update)) {
                for (long count = 1; rows.next(); count++) {
                    bind(writer, convert(rows), rows.getLong(1));
                    if (count % ROWS_AT_ONCE == 0) {
                        work.execution().checkCancelled();
                        writer.executeBatch();
                    }
                }
                return writer.executeBatch();
            }
        });
    }

    private String reading(Place place, Column input) {
        Copy.StoredColumn column = place.storage(input.name());
        return Templates.fill(
                column.reading(),
                List.of(input.name().equals(after.name()) ? place.traits().quote(oldName) : column.name()));
    }

    private @Nullable Object convert(ResultSet rows) throws SQLException {
        @Nullable Object[] row = new Object[inputs.size()];
        for (int index = 0; index < row.length; index++) {
            row[index] = VALUES.read(rows, index + 2, inputs.get(index).type());
        }
        Object value = conversion.evaluate(row, work.execution());
        if (value == null && !after.nullable()) {
            throw SqlState.NOT_NULL_VIOLATION.error("column \"" + after.name() + "\" would contain null values");
        }
        return value;
    }

    private void bind(PreparedStatement writer, @Nullable Object value, long row) throws SQLException {
        if (value != null && H2Types.isPrinted(after.type())) {
            writer.setString(1, TextForms.format(value, after.type(), ZoneOffset.UTC));
        } else {
            VALUES.bind(writer, 1, after.type(), value);
        }
        writer.setLong(2, row);
        writer.addBatch();
    }
}
