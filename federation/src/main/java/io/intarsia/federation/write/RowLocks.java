package io.intarsia.federation.write;

import io.intarsia.federation.execute.RowLocking;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.rewriter.schema.Schema;

/** The operator for FOR UPDATE and its kin, where one site's own locking clause is not enough. */
public final class RowLocks implements RowLocking {
    @SuppressWarnings("unused")
    public RowLocks(Schema schema) {}

    @Override
    public Locker compile(Relation.Lock lock, ExpressionCompiler compiler) {
        return NONE.compile(lock, compiler);
    }
}
