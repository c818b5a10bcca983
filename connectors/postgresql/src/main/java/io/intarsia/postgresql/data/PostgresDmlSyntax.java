package io.intarsia.postgresql.data;

import io.intarsia.federation.connector.DmlSyntax;
import io.intarsia.federation.write.table.CopyStatements.Filter;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's statements for given rows. */
record PostgresDmlSyntax(Dialect dialect) implements DmlSyntax {
    @Override
    public String parameter(SqlType type) {
        return dialect.parameter(type.withoutModifiers()).orElse("?");
    }

    @Override
    public String rowAddress() {
        return "(cast(tableoid as text) || cast(ctid as text))";
    }

    /** The first test finds the rows quickly; the second tells the partitions of a partitioned table apart. */
    @Override
    public Filter atAddresses(List<String> addresses) {
        List<@Nullable Object> values = new ArrayList<>();
        values.add(addresses.stream()
                .map(address -> address.substring(address.indexOf('(')))
                .toList());
        values.add(addresses);
        return new Filter(
                " where ctid = any (cast(cast(? as text[]) as tid[])) and " + rowAddress()
                        + " = any (cast(? as text[]))",
                Collections.nCopies(2, SqlType.TEXT.array()),
                values);
    }

    @Override
    public String returning(String write, boolean deletes, String columns) {
        return write + " returning " + columns;
    }

    @Override
    public boolean insertsRowsAtomically() {
        return true;
    }
}
