package io.intarsia.rewriter.schema;

import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;

/** The virtual schema at one moment. Names are as PostgreSQL holds them, already folded. */
public interface Schema {
    /** The federation's name, which is the JDBC catalog. */
    String name();

    Optional<Table> table(SchemaTableName name);

    /** The table that has a fragment of this name. */
    Optional<Table> tableOfFragment(SchemaTableName name);

    /** The foreign keys that refer to a table, its own included. */
    List<ForeignKey> referencesTo(SchemaTableName table);

    /** The tables that are derived directly from a table. */
    List<Table> derivedFrom(SchemaTableName table);

    /** A view, or a system relation such as {@code pg_catalog.pg_class}. */
    Optional<View> view(SchemaTableName name);

    /** A view through which a write must pass, although {@link #table} may offer it for reading. */
    default Optional<View> viewToWrite(SchemaTableName name) {
        return Optional.empty();
    }

    /** Fails if an object at a site keeps a table from being read as a whole. */
    default void requireReadable(Table table) {}

    Optional<Sequence> sequence(SchemaTableName name);

    /** A type that is not built in, such as an enum. */
    Optional<SqlType> type(String name);

    /** A function or operator that the driver lacks, as a PostgreSQL site resolves it for these arguments. */
    Optional<ScalarFunction> siteFunction(String name, List<SqlType> arguments);

    /** The same for a call that names the schema {@code public}, and so means none of PostgreSQL's own. */
    default Optional<ScalarFunction> publicFunction(String name, List<SqlType> arguments) {
        return siteFunction(name, arguments);
    }

    /** The PostgreSQL site that resolves such functions, and computes them for rows that are assembled in the driver. */
    default Optional<String> functionSite() {
        return Optional.empty();
    }

    Dialect dialect(String site);

    Collation collation();
}
