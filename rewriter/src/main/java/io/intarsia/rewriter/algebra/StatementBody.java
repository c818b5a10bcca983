package io.intarsia.rewriter.algebra;

import java.util.List;

/** What a statement, or one of its WITH items, does. */
public sealed interface StatementBody permits Relation, Write {
    /** The columns of the rows that it gives. */
    List<Column> columns();
}
