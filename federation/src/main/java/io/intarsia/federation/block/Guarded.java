package io.intarsia.federation.block;

import io.intarsia.error.SqlError;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Statements with an EXCEPTION clause. */
record Guarded(Instruction body, List<Handler> handlers) implements Instruction {
    /**
     * Failures that one PostgreSQL might not have had there: a lost site, a refusal, an aborted transaction, a syntax
     * error that it would have found beforehand. To handle one would hide the difference, so they end the statement.
     */
    private static final Pattern NEVER_HANDLED = Pattern.compile("(08|0A|40|57|F0|XX)...|25001|42601");

    /**
     * A WHEN clause.
     *
     * @param prefixes the SQLStates that it handles start with one of these
     */
    record Handler(List<String> prefixes, Instruction action) {}

    @Override
    public void run(Frame frame) {
        frame.host
                .attempt(() -> body.run(frame), failure -> handlerOf(failure).isPresent())
                .ifPresent(failure -> {
                    SqlError outer = frame.handled;
                    frame.handled = failure;
                    try {
                        handlerOf(failure).orElseThrow().action().run(frame);
                    } finally {
                        frame.handled = outer;
                    }
                });
    }

    private Optional<Handler> handlerOf(SqlError failure) {
        return handlers.stream()
                .filter(handler -> handler.prefixes().stream().anyMatch(failure.code()::startsWith))
                .filter(any -> !NEVER_HANDLED.matcher(failure.code()).matches())
                .findFirst();
    }
}
