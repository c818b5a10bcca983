package io.intarsia.sql.syntax;

import java.util.List;

/** A statement that begins or ends a transaction or a savepoint. */
public sealed interface TransactionStatement extends Statement {
    /** BEGIN or START TRANSACTION. */
    record Begin(List<Mode> modes) implements TransactionStatement {}

    /** COMMIT or END, or else ROLLBACK or ABORT. */
    record End(boolean commit, boolean chain) implements TransactionStatement {}

    /** SAVEPOINT. */
    record Savepoint(String name) implements TransactionStatement {}

    /** RELEASE SAVEPOINT. */
    record Release(String name) implements TransactionStatement {}

    /** ROLLBACK TO SAVEPOINT. */
    record RollbackTo(String name) implements TransactionStatement {}

    /** A mode as the setting that it stands for: READ ONLY is {@code transaction_read_only} and {@code true}. */
    record Mode(String setting, String value) {}
}
