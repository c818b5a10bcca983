package io.intarsia.federation.connector;

import io.intarsia.federation.site.ValueCodec;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.sql.type.SqlType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Reads and writes the rows of a site's tables. */
public interface ConnectorData {
    ValueCodec values();

    /** The forms of DML for a site, given the dialect that this connector made for it. */
    DmlSyntax dml(Dialect dialect);

    /** Makes the reads of the connection's transaction fail soon, if they would wait for another's lock on a table. */
    void limitReadWaits(Connection connection) throws SQLException;

    /**
     * A query that makes one call many times, and gives the results in order. It takes the number of calls, and for each
     * operand an array of text forms. Empty if the engine cannot compute calls for the driver.
     *
     * @param template the call, from the site's {@link Dialect}
     */
    Optional<String> repeatedCall(String template, List<SqlType> operandTypes);
}
