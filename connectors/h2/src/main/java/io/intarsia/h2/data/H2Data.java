package io.intarsia.h2.data;

import io.intarsia.federation.connector.ConnectorData;
import io.intarsia.federation.connector.DmlSyntax;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.sql.type.SqlType;
import java.sql.Connection;
import java.util.List;
import java.util.Optional;

/** Reads and writes the rows of H2 sites. */
public final class H2Data implements ConnectorData {
    private final ValueCodec values = new H2ValueCodec();

    @Override
    public ValueCodec values() {
        return values;
    }

    @Override
    public DmlSyntax dml(Dialect dialect) {
        return new H2DmlSyntax(((H2Dialect) dialect).losesEmptyText());
    }

    /** An open transaction holds no lock that a read would wait for, since H2 commits its DDL at once. */
    @Override
    public void limitReadWaits(Connection connection) {}

    @Override
    public Optional<String> repeatedCall(String template, List<SqlType> operandTypes) {
        return Optional.empty();
    }
}
