package io.intarsia.federation.block;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.definition.SqlText;
import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.syntax.Tokens;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of a block: the built-in variables FOUND, SQLSTATE and SQLERRM, and the expressions that read them. */
final class Frame {
    final Host host;
    boolean found;
    boolean returned;

    /** The failure whose handler is running. */
    @Nullable
    SqlError handled;

    Frame(Host host) {
        this.host = host;
    }

    boolean holds(String condition) {
        return value(condition, "boolean").equals(Optional.of(true));
    }

    Optional<String> text(String expression) {
        return value(expression, "text").map(String.class::cast);
    }

    private Optional<Object> value(String expression, String type) {
        return host.query("select cast((select " + withVariables(expression) + ") as " + type + ")")
                .map(row -> row[0]);
    }

    /** Up to its first SELECT or FROM an expression can name no column, so a name there is a variable. */
    private String withVariables(String expression) {
        Tokens tokens = new Tokens(expression);
        StringBuilder sql = new StringBuilder();
        int copied = 0;
        while (!tokens.atEnd() && !tokens.at("select") && !tokens.at("from")) {
            Token token = tokens.next();
            Optional<String> value = variable(token);
            if (value.isPresent()) {
                sql.append(expression, copied, token.start()).append(value.get());
                copied = token.end();
            }
        }
        return sql.append(expression, copied, expression.length()).toString();
    }

    private Optional<String> variable(Token name) {
        Optional<SqlError> failure = Optional.ofNullable(handled);
        if (name.is("sqlstate")) {
            return failure.map(SqlError::code).map(SqlText::literal);
        } else if (name.is("sqlerrm")) {
            return failure.map(SqlError::getMessage).map(SqlText::literal);
        }
        return name.is("found") ? Optional.of(String.valueOf(found)) : Optional.empty();
    }
}
