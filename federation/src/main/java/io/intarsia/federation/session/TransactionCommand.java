package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.syntax.Tokens;
import java.util.Arrays;

/** Reads and runs BEGIN, COMMIT, ROLLBACK, SAVEPOINT, RELEASE and their other spellings. */
final class TransactionCommand {
    private final Tokens tokens;
    private final Request request;
    private final SessionTransaction transaction;

    TransactionCommand(String sql, Request request, SessionTransaction transaction) {
        this.tokens = new Tokens(sql);
        this.request = request;
        this.transaction = transaction;
    }

    Result run() {
        String verb = tokens.next().text();
        if (verb.equals("start")) {
            tokens.expect("transaction");
        } else if (!verb.equals("savepoint") && !verb.equals("release") && !tokens.accept("work")) {
            tokens.accept("transaction");
        }
        if (verb.equals("savepoint")) {
            transaction.savepoint(lastName());
        } else if (verb.equals("release")) {
            transaction.release(savepointName());
        } else if (verb.equals("rollback") && tokens.accept("to")) {
            transaction.rollbackTo(savepointName());
        } else if (verb.equals("begin") || verb.equals("start")) {
            begin();
        } else {
            end(verb.equals("commit") || verb.equals("end"));
        }
        return Result.DONE;
    }

    /** Reads one or more modes, for this transaction or as the defaults of later ones. */
    static void readModes(Tokens tokens, boolean defaults, SessionTransaction transaction) {
        do {
            if (tokens.accept("isolation", "level")) {
                transaction.change(
                        defaults ? KnownSettings.DEFAULT_ISOLATION : KnownSettings.TRANSACTION_ISOLATION,
                        phrase(tokens, "serializable", "repeatable read", "read committed", "read uncommitted"),
                        false);
            } else if (tokens.accept("read")) {
                transaction.change(
                        defaults ? KnownSettings.DEFAULT_READ_ONLY : KnownSettings.TRANSACTION_READ_ONLY,
                        String.valueOf(phrase(tokens, "only", "write").equals("only")),
                        false);
            } else {
                transaction.change(
                        defaults ? KnownSettings.DEFAULT_DEFERRABLE : KnownSettings.TRANSACTION_DEFERRABLE,
                        String.valueOf(
                                phrase(tokens, "deferrable", "not deferrable").equals("deferrable")),
                        false);
            }
        } while (tokens.accept(",") || !tokens.atEnd());
    }

    private void begin() {
        transaction.requireSound();
        if (transaction.inBlock()) {
            request.notice(SqlState.ACTIVE_SQL_TRANSACTION, "there is already a transaction in progress");
        }
        if (!tokens.atEnd()) {
            readModes(tokens, false, transaction);
        }
        transaction.openBlock();
    }

    private void end(boolean commit) {
        if (tokens.at("prepared")) {
            throw SqlError.unsupported("ending a prepared transaction by SQL");
        }
        boolean chain = !tokens.accept("and", "no", "chain") && tokens.accept("and", "chain");
        tokens.expectEnd();
        transaction.requireUnmanaged();
        Runnable end = commit ? transaction::commit : transaction::rollback;
        if (chain) {
            transaction.chain(end);
            return;
        } else if (!transaction.inBlock()) {
            request.notice(SqlState.NO_ACTIVE_SQL_TRANSACTION, "there is no transaction in progress");
        }
        end.run();
    }

    private String savepointName() {
        if (tokens.peek(1).isLabel()) {
            tokens.accept("savepoint");
        }
        return lastName();
    }

    private String lastName() {
        String name = tokens.identifier();
        tokens.expectEnd();
        return name;
    }

    private static String phrase(Tokens tokens, String... choices) {
        return Arrays.stream(choices)
                .filter(choice -> tokens.accept(choice.split(" ", -1)))
                .findFirst()
                .orElseThrow(tokens::unexpected);
    }
}
