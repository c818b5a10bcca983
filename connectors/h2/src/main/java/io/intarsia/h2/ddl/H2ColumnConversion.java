package io.intarsia.h2.ddl;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.connector.ColumnConversion;
import io.intarsia.federation.define.CopyDdlBuilder;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.h2.catalog.H2TypeMapping;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.dialect.SqlTemplates;
import io.intarsia.sql.type.SqlType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a column of a copy at H2 new values. They go into a spare column, which then takes the old one's name; so until the
 * commit the old values are there to go back to.
 */
final class H2ColumnConversion implements ColumnConversion {
    private static final int ROWS_AT_ONCE = 1_000;

    private final PhysicalTable place;
    private final ColumnDefinition after;
    private final String oldName = H2CopyDdlBuilder.spareName();
    private final String newName = H2CopyDdlBuilder.spareName();

    H2ColumnConversion(PhysicalTable place, ColumnDefinition after) {
        this.place = place;
        this.after = after;
    }

    @Override
    public boolean castsExactlyFrom(SqlType from) {
        SqlType to = after.type();
        return (isVarying(from) && printsAlike(to))
                || (isVarying(to) && printsAlike(from))
                || (isExactNumber(from) && to.kind() == SqlType.Kind.DOUBLE)
                || (from.kind() == SqlType.Kind.DATE && to.kind() == SqlType.Kind.TIMESTAMP);
    }

    private static boolean printsAlike(SqlType type) {
        return isExactNumber(type) || H2TypeMapping.isPrinted(type) || type.kind() == SqlType.Kind.UUID;
    }

    /** The old column loses its name first, so that nobody changes a value that has been converted. */
    @Override
    public void begin(CopyDdlBuilder copy) {
        ((H2CopyDdlBuilder) copy).beginReplacement(after, oldName, newName);
    }

    @Override
    public void fill(
            Connection connection, List<Column> inputs, Function<@Nullable Object[], @Nullable Object> newValue)
            throws SQLException {
        ValueCodec values = place.connector().data().values();
        String query = Stream.concat(Stream.of("_ROWID_"), inputs.stream().map(this::reading))
                        .collect(Collectors.joining(", ", "SELECT ", " FROM "))
                + place.sqlName();
        String update =
                "UPDATE " + place.sqlName() + " SET " + place.traits().quote(newName) + " = ? WHERE _ROWID_ = ?";
        try (PreparedStatement reader = connection.prepareStatement(query);
                ResultSet rows = reader.executeQuery();
                PreparedStatement writer = connection.prepareStatement(update)) {
            for (long count = 1; rows.next(); count++) {
                @Nullable Object[] row = new Object[inputs.size()];
                for (int index = 0; index < row.length; index++) {
                    row[index] = values.read(rows, index + 2, inputs.get(index).type());
                }
                values.bindStored(writer, 1, after.type(), newValue.apply(row));
                writer.setLong(2, rows.getLong(1));
                writer.addBatch();
                if (count % ROWS_AT_ONCE == 0) {
                    writer.executeBatch();
                }
            }
            writer.executeBatch();
        }
    }

    private String reading(Column input) {
        FragmentCopy.StoredColumn column = place.storage(input.name());
        return SqlTemplates.fill(
                column.reading(),
                List.of(input.name().equals(after.name()) ? place.traits().quote(oldName) : column.name()));
    }

    @Override
    public void end(CopyDdlBuilder copy) {
        ((H2CopyDdlBuilder) copy).endReplacement(after, oldName, newName);
    }

    private static boolean isExactNumber(SqlType type) {
        return type.isInteger() || type.kind() == SqlType.Kind.NUMERIC;
    }

    private static boolean isVarying(SqlType type) {
        return type.isText() && type.kind() != SqlType.Kind.CHAR;
    }
}
