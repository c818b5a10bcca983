package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.List;

/** Makes the operator for FOR UPDATE and its kin, which belongs with the writes. */
@FunctionalInterface
public interface LockOperatorFactory {
    /** For plans that hold no {@link Relation.Lock}. */
    LockOperatorFactory NONE = (lock, compiler) -> {
        throw SqlError.unsupported("a locking clause in this place");
    };

    /** The compiler is for expressions over rows of the lock's input, such as its recheck. */
    Locker compile(Relation.Lock lock, ExpressionCompiler compiler);

    /** A compiled lock. It is thread-safe. */
    interface Locker {
        /** The copies in which it may lock rows. */
        List<StatementFootprint.Copy> copies(StatementExecution execution);

        /**
         * The input's rows, in their order, as they are once locked. Closing them closes the input.
         *
         * @param wanted how many rows are sure to be read; further ones are locked one at a time
         */
        Rows lock(Rows input, StatementExecution execution, long wanted);
    }
}
