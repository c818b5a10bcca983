package io.intarsia.h2.data;

import io.intarsia.error.SqlError;
import io.intarsia.federation.connector.DmlSyntax;
import io.intarsia.federation.write.table.CopyStatements.Filter;
import io.intarsia.h2.catalog.H2TypeMapping;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * H2's statements for given rows.
 *
 * @param losesEmptyText whether the site takes an empty text for null, as in Oracle's mode
 */
record H2DmlSyntax(boolean losesEmptyText) implements DmlSyntax {
    @Override
    public String parameter(SqlType type) {
        return "?";
    }

    /** As texts, 1.0 and 1.00 would differ. */
    @Override
    public String byValue(String column, SqlType type) {
        return type.kind() == SqlType.Kind.NUMERIC && H2TypeMapping.isPrinted(type)
                ? "cast(" + column + " as decfloat)"
                : column;
    }

    @Override
    public String rowAddress() {
        return "cast(_ROWID_ as varchar)";
    }

    @Override
    public Filter atAddresses(List<String> addresses) {
        List<@Nullable Object> values = new ArrayList<>();
        addresses.forEach(address -> values.add(Long.valueOf(address)));
        return new Filter(
                " where _ROWID_ in (" + String.join(", ", Collections.nCopies(values.size(), "?")) + ")",
                Collections.nCopies(values.size(), SqlType.BIGINT),
                values);
    }

    @Override
    public String returning(String write, boolean deletes, String columns) {
        return "select " + columns + " from " + (deletes ? "old" : "final") + " table (" + write + ")";
    }

    @Override
    public Optional<String> lockingFirst(String write, String count) {
        return Optional.of(write + " fetch first (" + count + ") rows only");
    }

    /** H2 repeats a statement that meets an uncommitted twin, without undoing its earlier rows. */
    @Override
    public boolean insertsRowsAtomically() {
        return false;
    }

    @Override
    public boolean refusesSomeValues(SqlType type) {
        return type.isText() && losesEmptyText;
    }

    @Override
    public void requireStorable(FragmentCopy copy, TableColumn column, Object value) {
        if (copy.column(column).writing() == FragmentCopy.Writing.REFUSED) {
            throw SqlError.unsupported("writing to column \"" + column.name() + "\" at site \"" + copy.site()
                    + "\", whose type only H2 has,");
        }
        if (losesEmptyText && "".equals(value)) {
            throw SqlError.unsupported("writing an empty text to column \"" + column.name() + "\" at site \""
                    + copy.site() + "\", whose Oracle mode would store null,");
        }
    }
}
