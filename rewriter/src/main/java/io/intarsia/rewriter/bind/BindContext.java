package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What all parts of one statement share while it is bound. */
final class BindContext {
    /** Views within views, and operands that are written once but needed twice, can double the work at each level. */
    private static final int MAX_STEPS = 4_000_000;

    /** Reading a table costs as much as this many nodes of an expression. */
    private static final int STEPS_PER_TABLE = 200;

    private final Map<Term, Expression> subqueriesByTerm = new HashMap<>();
    private final IdentityHashMap<Expression, Expression> firstBindings = new IdentityHashMap<>();
    private final Schema schema;
    private final List<SqlType> arguments;
    private final IdentityHashMap<Term, String> labels = new IdentityHashMap<>();
    private final Set<SchemaTableName> openViews = new HashSet<>();

    private final Map<SchemaTableName, Query> definitions = new HashMap<>();
    private final Optional<ResolvedNames> resolution;
    private int steps;

    BindContext(Schema schema, List<SqlType> arguments, Optional<ResolvedNames> resolution) {
        this.resolution = resolution;
        this.schema = schema;
        this.arguments = arguments;
    }

    Schema schema() {
        return schema;
    }

    /** Where to note what names stand for, if anyone asks and this is not the inside of a view. */
    Optional<ResolvedNames> resolution() {
        return openViews.isEmpty() ? resolution : Optional.empty();
    }

    Expression parameter(int index) {
        if (index < 0 || index >= arguments.size()) {
            throw SqlState.UNDEFINED_PARAMETER.error("there is no parameter $" + (index + 1));
        }
        return new Expression.Parameter(index, arguments.get(index));
    }

    /** Notes the name of a scalar subquery's column, which only binding it tells. */
    void noteLabel(Term.ScalarQuery subquery, String label) {
        labels.put(subquery, label);
    }

    Optional<String> label(Term term) {
        return Optional.ofNullable(labels.get(term));
    }

    Query definition(View view) {
        return definitions.computeIfAbsent(view.name(), name -> (Query) Parser.command(view.query()));
    }

    /** The views whose queries are being bound. */
    Set<SchemaTableName> openViews() {
        return openViews;
    }

    void countTerm() {
        count(1);
    }

    void countTable() {
        count(STEPS_PER_TABLE);
    }

    private void count(int more) {
        steps += more;
        if (steps > MAX_STEPS) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error(
                    "the statement is too large once its views and repeated operands are written out");
        }
    }

    /** Remembers what a subquery was bound from. */
    void noteBinding(Term term, Expression value) {
        if (value instanceof NestedQuery && !firstBindings.containsKey(value)) {
            firstBindings.put(value, subqueriesByTerm.computeIfAbsent(term, unseen -> value));
        }
    }

    /** The first subquery that was written just as this one. */
    Expression firstBinding(Expression subquery) {
        return firstBindings.getOrDefault(subquery, subquery);
    }
}
