package io.intarsia.rewriter.schema;

import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.function.ScalarFunction;
import io.intarsia.rewriter.type.Collation;
import io.intarsia.rewriter.type.SqlType;
import java.util.List;
import java.util.Optional;

/** The virtual schema at one moment. Names are as PostgreSQL holds them, already folded. */
public interface Schema {
    Optional<Table> table(String name);

    /** The table that has a fragment of this name. */
    Optional<Table> tableOfFragment(String name);

    Optional<View> view(String name);

    /** A type that is not built in, such as an enum. */
    Optional<SqlType> type(String name);

    /** A function or operator that the driver lacks, as a PostgreSQL site resolves it for these arguments. */
    Optional<ScalarFunction> siteFunction(String name, List<SqlType> arguments);

    Dialect dialect(String site);

    Collation collation();
}
