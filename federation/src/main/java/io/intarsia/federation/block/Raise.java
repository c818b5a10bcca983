package io.intarsia.federation.block;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.syntax.Tokens;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** RAISE with a message, in which each {@code %} stands for an argument. */
record Raise(String level, String format, List<String> arguments) implements Instruction {
    private static final Pattern PLACE = Pattern.compile("%%?");

    /** Reads what follows the keyword. */
    static Instruction read(Tokens tokens) {
        if (tokens.at(";")) {
            return frame -> {
                throw Objects.requireNonNullElseGet(
                        frame.handled, () -> SqlError.unsupported("RAISE without a message outside a handler"));
            };
        }
        String level = Stream.of("debug", "log", "info", "notice", "warning", "exception")
                .filter(tokens::accept)
                .findFirst()
                .orElse("exception");
        if (tokens.peek().kind() != Token.Kind.STRING) {
            throw SqlError.unsupported("RAISE without a message");
        }
        String format = tokens.string();
        List<String> arguments =
                tokens.accept(",") ? tokens.commaSeparated(() -> tokens.textUntil("using")) : List.of();
        if (tokens.at("using")) {
            throw SqlError.unsupported("RAISE with USING");
        }
        if (format.replace("%%", "").chars().filter(letter -> letter == '%').count() != arguments.size()) {
            throw SqlState.SYNTAX_ERROR.error("RAISE needs one parameter for each % of its message");
        }
        return new Raise(level, format, arguments);
    }

    @Override
    public void run(Frame frame) {
        Iterator<String> remaining = arguments.iterator();
        String message = PLACE.matcher(format)
                .replaceAll(place -> place.group().equals("%%")
                        ? "%"
                        : Matcher.quoteReplacement(frame.text(remaining.next()).orElse("<NULL>")));
        switch (level) {
            case "exception" -> throw SqlState.RAISE_EXCEPTION.error(message);
            case "warning" -> frame.host.notice(SqlState.WARNING, message);
            case "info", "notice" -> frame.host.notice(SqlState.SUCCESSFUL_COMPLETION, message);
            default -> {} // PostgreSQL sends the lower levels to no client.
        }
    }
}
