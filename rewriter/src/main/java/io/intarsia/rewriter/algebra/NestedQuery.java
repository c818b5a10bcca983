package io.intarsia.rewriter.algebra;

/** An expression that holds a query. */
public sealed interface NestedQuery permits Expression.Subquery, Condition.AnyRow {
    Relation query();

    Expression withQuery(Relation replacement);
}
