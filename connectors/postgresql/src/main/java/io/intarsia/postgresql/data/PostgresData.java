package io.intarsia.postgresql.data;

import io.intarsia.federation.connector.ConnectorData;
import io.intarsia.federation.connector.DmlSyntax;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.dialect.SqlTemplates;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads and writes the rows of PostgreSQL sites. */
public final class PostgresData implements ConnectorData {
    private final ValueCodec values = new PostgresValueCodec();

    @Override
    public ValueCodec values() {
        return values;
    }

    @Override
    public DmlSyntax dml(Dialect dialect) {
        return new PostgresDmlSyntax(dialect);
    }

    @Override
    public void limitReadWaits(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("set local lock_timeout = '250ms'");
        }
    }

    @Override
    public Optional<String> repeatedCall(String template, List<SqlType> operandTypes) {
        List<String> operands = new ArrayList<>();
        StringBuilder sources = new StringBuilder("generate_series(1, ?)");
        StringBuilder names = new StringBuilder("n");
        for (int index = 0; index < operandTypes.size(); index++) {
            SqlType type = operandTypes.get(index);
            String typeName = Types.sql(type.kind() == SqlType.Kind.UNKNOWN ? SqlType.TEXT : type);
            operands.add("cast(a" + index + " as " + typeName + ")");
            sources.append(", unnest(cast(? as text[]))");
            names.append(", a").append(index);
        }
        return Optional.of("select " + SqlTemplates.fill(template, operands) + " from rows from (" + sources
                + ") as arguments(" + names + ") order by n");
    }
}
