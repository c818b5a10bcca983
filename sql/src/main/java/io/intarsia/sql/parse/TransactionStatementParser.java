package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.TransactionStatement;
import io.intarsia.sql.syntax.TransactionStatement.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads BEGIN, COMMIT, ROLLBACK, SAVEPOINT, RELEASE and their other spellings. */
final class TransactionStatementParser {
    private TransactionStatementParser() {}

    static TransactionStatement read(ParserInput input) {
        String verb = input.next().text();
        if (verb.equals("savepoint")) {
            return new TransactionStatement.Savepoint(input.identifier());
        } else if (verb.equals("release")) {
            return new TransactionStatement.Release(savepointName(input));
        } else if (verb.equals("start")) {
            input.expect("transaction");
        } else if (!input.accept("work")) {
            input.accept("transaction");
        }
        if (verb.equals("begin") || verb.equals("start")) {
            return new TransactionStatement.Begin(input.atEnd() ? List.of() : modes(input, ""));
        } else if (verb.equals("rollback") && input.accept("to")) {
            return new TransactionStatement.RollbackTo(savepointName(input));
        }
        input.refuse("ending a prepared transaction by SQL", "prepared");
        boolean chain = !input.accept("and", "no", "chain") && input.accept("and", "chain");
        return new TransactionStatement.End(verb.equals("commit") || verb.equals("end"), chain);
    }

    /** One or more modes, with a prefix before the name of each one's setting. */
    static List<Mode> modes(ParserInput input, String prefix) {
        List<Mode> modes = new ArrayList<>();
        do {
            modes.add(mode(input, prefix));
        } while (input.accept(",") || !input.atEnd());
        return List.copyOf(modes);
    }

    private static Mode mode(ParserInput input, String prefix) {
        if (input.accept("isolation", "level")) {
            return new Mode(
                    prefix + "transaction_isolation",
                    oneOf(input, "serializable", "repeatable read", "read committed", "read uncommitted"));
        } else if (input.accept("read")) {
            return new Mode(
                    prefix + "transaction_read_only",
                    String.valueOf(oneOf(input, "only", "write").equals("only")));
        }
        return new Mode(
                prefix + "transaction_deferrable",
                String.valueOf(oneOf(input, "deferrable", "not deferrable").equals("deferrable")));
    }

    private static String savepointName(ParserInput input) {
        if (input.peek(1).isLabel()) {
            input.accept("savepoint");
        }
        return input.identifier();
    }

    private static String oneOf(ParserInput input, String... phrases) {
        return Arrays.stream(phrases)
                .filter(phrase -> input.accept(phrase.split(" ", -1)))
                .findFirst()
                .orElseThrow(input::unexpected);
    }
}
