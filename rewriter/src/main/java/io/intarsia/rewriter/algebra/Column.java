package io.intarsia.rewriter.algebra;

import io.intarsia.sql.type.SqlType;
import java.util.Optional;

/**
 * A value in the rows of a relation. Columns are told apart by identity; the name is only for people. The two sides of
 * a join never share a column, while the branches of a union do. A column that no input of an operator gives belongs
 * to an enclosing row: that of the query around a subquery, or of the left side of a lateral join.
 */
public final class Column implements Expression {
    private final String name;
    private final SqlType type;
    private final Optional<String> nondeterministicCollation;

    public Column(String name, SqlType type) {
        this(name, type, Optional.empty());
    }

    public Column(String name, SqlType type, Optional<String> nondeterministicCollation) {
        this.name = name;
        this.type = type;
        this.nondeterministicCollation = nondeterministicCollation;
    }

    /** For a table's column in which a site takes different texts for equal, a sentence that says so. */
    public Optional<String> nondeterministicCollation() {
        return nondeterministicCollation;
    }

    public String name() {
        return name;
    }

    @Override
    public SqlType type() {
        return type;
    }

    /** Another column of the same name and type. */
    public Column twin() {
        return new Column(name, type, nondeterministicCollation);
    }

    @Override
    public String toString() {
        return name;
    }
}
