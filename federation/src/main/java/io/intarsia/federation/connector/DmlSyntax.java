package io.intarsia.federation.connector;

import io.intarsia.federation.write.table.CopyStatements.Filter;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;

/** Where one site's statements for given rows differ from other engines'. Names and statements are in the site's SQL. */
public interface DmlSyntax {
    /** A {@code ?} that is compared with a column of the type. */
    String parameter(SqlType type);

    /** What compares a column by its value, also if the site {@linkplain SiteValues#storesAsText stores it as text}. */
    default String byValue(String column, SqlType type) {
        return column;
    }

    /** An expression for a row's physical address, as text. It stays the same while the row is locked and unchanged. */
    String rowAddress();

    /** The rows at these addresses. */
    Filter atAddresses(List<String> addresses);

    /** A write as a query for the rows that it leaves or, if it deletes, removes. */
    String returning(String write, boolean deletes, String columns);

    /**
     * An UPDATE or DELETE of at most one row that first runs a query which locks and counts it. The query's parameters come
     * last. Empty if the engine has no such form, which only one without {@link Dialect.Feature#WAITS_FOR_INTEGER_KEYS} needs.
     */
    default Optional<String> lockingFirst(String write, String count) {
        return Optional.empty();
    }

    /** Whether an INSERT of several rows is all or nothing, also when it has to wait for another transaction's key. */
    boolean insertsRowsAtomically();

    /** Whether {@link #requireStorable} refuses some values of the type in a plain column, so that the driver must see each. */
    default boolean refusesSomeValues(SqlType type) {
        return false;
    }

    /** Fails if the copy would not store a value, as it is bound, unchanged. */
    default void requireStorable(FragmentCopy copy, TableColumn column, Object value) {}
}
