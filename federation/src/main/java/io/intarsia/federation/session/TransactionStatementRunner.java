package io.intarsia.federation.session;

import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.TransactionStatement;
import java.util.List;

/** Runs BEGIN, COMMIT, ROLLBACK, SAVEPOINT and RELEASE. */
final class TransactionStatementRunner {
    private final StatementRequest request;
    private final SessionTransaction transaction;

    TransactionStatementRunner(StatementRequest request, SessionTransaction transaction) {
        this.request = request;
        this.transaction = transaction;
    }

    StatementResult run(TransactionStatement statement) {
        if (statement instanceof TransactionStatement.Begin begin) {
            begin(begin);
        } else if (statement instanceof TransactionStatement.End end) {
            end(end);
        } else if (statement instanceof TransactionStatement.Savepoint savepoint) {
            transaction.savepoint(savepoint.name());
        } else if (statement instanceof TransactionStatement.Release release) {
            transaction.release(release.name());
        } else {
            transaction.rollbackTo(((TransactionStatement.RollbackTo) statement).name());
        }
        return StatementResult.DONE;
    }

    static void setModes(List<TransactionStatement.Mode> modes, SessionTransaction transaction) {
        modes.forEach(mode -> transaction.change(KnownSettings.named(mode.setting()), mode.value(), false));
    }

    private void begin(TransactionStatement.Begin begin) {
        transaction.requireSound();
        if (transaction.inBlock()) {
            request.notice(SqlState.ACTIVE_SQL_TRANSACTION, "there is already a transaction in progress");
        }
        setModes(begin.modes(), transaction);
        transaction.openBlock();
    }

    private void end(TransactionStatement.End statement) {
        transaction.requireUnmanaged();
        Runnable end = statement.commit() ? transaction::commit : transaction::rollback;
        if (statement.chain()) {
            transaction.chain(end);
            return;
        } else if (!transaction.inBlock()) {
            request.notice(SqlState.NO_ACTIVE_SQL_TRANSACTION, "there is no transaction in progress");
        }
        end.run();
    }
}
