package io.intarsia.federation.block;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.parse.SqlScript;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.BlockStatement;
import io.intarsia.sql.syntax.BlockStatement.Formula;
import io.intarsia.sql.syntax.Statement;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One run of a DO statement, with the built-in variables FOUND, SQLSTATE and SQLERRM. */
public final class AnonymousBlock {
    /**
     * Failures that one PostgreSQL might not have had there: a lost site, a refusal, an aborted transaction, a syntax
     * error that it would have found beforehand. To handle one would hide the difference, so they end the statement.
     */
    private static final Pattern NEVER_HANDLED = Pattern.compile("(08|0A|40|57|F0|XX)...|25001|42601");

    private static final Pattern PLACE = Pattern.compile("%%?");

    private final BlockSession host;
    private boolean found;
    private boolean returned;

    /** The failure whose handler is running. */
    private @Nullable SqlError handled;

    private AnonymousBlock(BlockSession host) {
        this.host = host;
    }

    public static void run(Statement.Do statement, BlockSession host) {
        new AnonymousBlock(host).block(statement.block());
    }

    private void sequence(List<BlockStatement> statements) {
        for (int index = 0; index < statements.size() && !returned; index++) {
            statement(statements.get(index));
        }
    }

    private void statement(BlockStatement statement) {
        if (statement instanceof BlockStatement.Block block) {
            block(block);
        } else if (statement instanceof BlockStatement.If choice) {
            sequence(chosen(choice));
        } else if (statement instanceof BlockStatement.Raise raise) {
            raise(raise);
        } else if (statement instanceof BlockStatement.Reraise) {
            throw Objects.requireNonNullElseGet(
                    handled, () -> SqlError.unsupported("RAISE without a message outside a handler"));
        } else if (statement instanceof BlockStatement.Return) {
            returned = true;
        } else if (statement instanceof BlockStatement.Perform perform) {
            found = host.query(perform.query()).isPresent();
        } else if (statement instanceof BlockStatement.Execute execute) {
            String text = text(execute.text())
                    .orElseThrow(
                            () -> SqlState.NULL_VALUE_NOT_ALLOWED.error("query string argument of EXECUTE is null"));
            SqlScript.split(text).forEach(host::query);
        } else {
            BlockStatement.Sql sql = (BlockStatement.Sql) statement;
            long count = host.execute(sql.text());
            found = sql.setsFound() ? count > 0 : found;
        }
    }

    private void block(BlockStatement.Block block) {
        if (block.handlers().isEmpty()) {
            sequence(block.body());
            return;
        }
        host.attempt(
                        () -> sequence(block.body()),
                        failure -> handler(block, failure).isPresent())
                .ifPresent(failure -> {
                    SqlError outer = handled;
                    handled = failure;
                    try {
                        sequence(handler(block, failure).orElseThrow().body());
                    } finally {
                        handled = outer;
                    }
                });
    }

    private static Optional<BlockStatement.Handler> handler(BlockStatement.Block block, SqlError failure) {
        return block.handlers().stream()
                .filter(handler -> handler.prefixes().stream().anyMatch(failure.code()::startsWith))
                .filter(any -> !NEVER_HANDLED.matcher(failure.code()).matches())
                .findFirst();
    }

    private List<BlockStatement> chosen(BlockStatement.If choice) {
        for (BlockStatement.Branch branch : choice.branches()) {
            if (value(branch.condition(), "boolean").equals(Optional.of(true))) {
                return branch.body();
            }
        }
        return choice.otherwise();
    }

    private void raise(BlockStatement.Raise raise) {
        Iterator<Formula> remaining = raise.arguments().iterator();
        String message = PLACE.matcher(raise.format())
                .replaceAll(place -> place.group().equals("%%")
                        ? "%"
                        : Matcher.quoteReplacement(text(remaining.next()).orElse("<NULL>")));
        switch (raise.level()) {
            case "exception" -> throw SqlState.RAISE_EXCEPTION.error(message);
            case "warning" -> host.notice(SqlState.WARNING, message);
            case "info", "notice" -> host.notice(SqlState.SUCCESSFUL_COMPLETION, message);
            default -> {} // PostgreSQL sends the lower levels to no client.
        }
    }

    private Optional<String> text(Formula formula) {
        return value(formula, "text").map(String.class::cast);
    }

    private Optional<Object> value(Formula formula, String type) {
        StringBuilder sql = new StringBuilder();
        int copied = 0;
        for (BlockStatement.Variable variable : formula.variables()) {
            sql.append(formula.text(), copied, variable.start()).append(constant(variable.name()));
            copied = variable.start() + variable.name().length();
        }
        sql.append(formula.text().substring(copied));
        return host.query("select cast((select " + sql + ") as " + type + ")").map(row -> row[0]);
    }

    /** Outside a handler, SQLSTATE and SQLERRM stay names, and fail as unknown columns. */
    private String constant(String variable) {
        if (variable.equals("found")) {
            return String.valueOf(found);
        }
        return handled == null
                ? variable
                : SqlText.literal(variable.equals("sqlstate") ? handled.code() : handled.primaryMessage());
    }
}
