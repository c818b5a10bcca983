package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.block.AnonymousBlock;
import io.intarsia.federation.block.BlockSession;
import io.intarsia.sql.parse.StatementKind;
import io.intarsia.sql.syntax.Statement;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a DO statement, whose own statements are all part of the session's current transaction. */
final class DoBlockRunner implements BlockSession {
    private final StatementRequest request;
    private final SessionTransaction transaction;
    private final Function<RequestText.Part, StatementResult> statements;

    DoBlockRunner(
            StatementRequest request,
            SessionTransaction transaction,
            Function<RequestText.Part, StatementResult> statements) {
        this.request = request;
        this.transaction = transaction;
        this.statements = statements;
    }

    StatementResult run(Statement.Do statement) {
        AnonymousBlock.run(statement, this);
        return StatementResult.DONE;
    }

    @Override
    public long execute(String sql) {
        StatementResult result = send(sql);
        result.close();
        if (result.isQuery()) {
            throw SqlState.SYNTAX_ERROR.error("query has no destination for result data; use PERFORM to discard it");
        }
        return result.count();
    }

    @Override
    public Optional<@Nullable Object[]> query(String sql) {
        try (ResultCursor rows = send(sql).rows()) {
            if (rows == null) {
                return Optional.empty();
            }
            Optional<@Nullable Object[]> first = Optional.ofNullable(rows.next());
            first.ifPresent(any -> rows.drain(row -> {}));
            return first;
        }
    }

    @Override
    public Optional<SqlError> attempt(Runnable work, Predicate<SqlError> expected) {
        return transaction.attempt(work, expected);
    }

    @Override
    public void notice(SqlState state, String message) {
        request.notice(state, message);
    }

    private StatementResult send(String sql) {
        RequestText.Part part = RequestText.Part.of(sql, false, 0);
        if (part.kind() == StatementKind.TRANSACTION) {
            throw SqlError.unsupported(part.verb() + " in a DO block");
        }
        return statements.apply(part);
    }
}
