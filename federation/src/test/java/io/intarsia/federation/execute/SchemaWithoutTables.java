package io.intarsia.federation.execute;

import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;

/** A schema without tables, for queries that make their own rows. */
final class SchemaWithoutTables implements Schema {
    @Override
    public String name() {
        return "empty";
    }

    @Override
    public Optional<Table> table(SchemaTableName name) {
        return Optional.empty();
    }

    @Override
    public Optional<Table> tableOfFragment(SchemaTableName name) {
        return Optional.empty();
    }

    @Override
    public List<ForeignKey> referencesTo(SchemaTableName table) {
        return List.of();
    }

    @Override
    public List<Table> derivedFrom(SchemaTableName table) {
        return List.of();
    }

    @Override
    public Optional<View> view(SchemaTableName name) {
        return Optional.empty();
    }

    @Override
    public Optional<Sequence> sequence(SchemaTableName name) {
        return Optional.empty();
    }

    @Override
    public Optional<SqlType> type(String name) {
        return Optional.empty();
    }

    @Override
    public Optional<ScalarFunction> siteFunction(String name, List<SqlType> arguments) {
        return Optional.empty();
    }

    @Override
    public Dialect dialect(String site) {
        throw new AssertionError("there is no site " + site);
    }

    @Override
    public Collation collation() {
        return Collation.CODE_POINT;
    }
}
