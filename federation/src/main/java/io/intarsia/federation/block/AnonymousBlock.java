package io.intarsia.federation.block;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.normalize.Script;
import io.intarsia.rewriter.normalize.StatementKind;
import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.syntax.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a DO statement. All of it is read before any runs, so what it cannot do is refused with nothing done. */
public final class AnonymousBlock {
    private static final int DEEPEST = 100;
    private static final Set<String> UNSUPPORTED = Set.of(
            "declare", "loop", "while", "for", "foreach", "case", "exit", "continue", "get", "open", "assert", "<<");

    private final Tokens tokens;
    private int depth;

    private AnonymousBlock(String code) {
        this.tokens = new Tokens(code);
    }

    public static void run(String sql, Host host) {
        Tokens statement = new Tokens(sql);
        statement.expect("do");
        readLanguage(statement);
        AnonymousBlock reader = new AnonymousBlock(statement.string());
        readLanguage(statement);
        statement.expectEnd();
        Instruction block = reader.block();
        reader.tokens.expectEnd();
        block.run(new Frame(host));
    }

    private static void readLanguage(Tokens statement) {
        if (statement.accept("language")) {
            String language = statement.next().text();
            if (!language.equals("plpgsql")) {
                throw SqlError.unsupported("a DO block in the language " + language);
            }
        }
    }

    private Instruction block() {
        if (tokens.at("declare", "begin")) {
            tokens.next();
        }
        refuseUnsupported();
        tokens.expect("begin");
        Instruction body = sequence();
        List<Guarded.Handler> handlers = new ArrayList<>();
        if (tokens.accept("exception")) {
            do {
                handlers.add(handler());
            } while (tokens.at("when"));
        }
        tokens.expect("end");
        return handlers.isEmpty() ? body : new Guarded(body, handlers);
    }

    private Guarded.Handler handler() {
        tokens.expect("when");
        List<String> prefixes = new ArrayList<>();
        do {
            prefixes.add(tokens.accept("others") ? "" : condition().replaceFirst("000$", ""));
        } while (tokens.accept("or"));
        tokens.expect("then");
        return new Guarded.Handler(prefixes, sequence());
    }

    /** An SQLState. One that ends in three zeros stands for its whole class. */
    private String condition() {
        if (tokens.accept("sqlstate")) {
            String code = tokens.string();
            if (!code.matches("[0-9A-Z]{5}")) {
                throw SqlState.SYNTAX_ERROR.error("invalid SQLSTATE code \"" + code + "\"");
            }
            return code;
        }
        String name = tokens.label();
        return Arrays.stream(SqlState.values())
                .filter(state -> state.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> SqlError.unsupported("the condition " + name + " by name rather than by SQLSTATE"))
                .code();
    }

    private Instruction sequence() {
        if (++depth > DEEPEST) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error("a DO block may be nested at most " + DEEPEST + " deep");
        }
        List<Instruction> instructions = new ArrayList<>();
        while (Stream.of("end", "exception", "when", "else", "elsif", "elseif").noneMatch(tokens::at)) {
            instructions.add(instruction());
            tokens.expect(";");
        }
        depth--;
        return frame -> {
            for (int index = 0; index < instructions.size() && !frame.returned; index++) {
                instructions.get(index).run(frame);
            }
        };
    }

    private Instruction instruction() {
        refuseUnsupported();
        if (tokens.at("begin")) {
            return block();
        } else if (tokens.accept("if")) {
            return choice();
        } else if (tokens.accept("raise")) {
            return Raise.read(tokens);
        } else if (tokens.accept("null")) {
            return frame -> {};
        } else if (tokens.accept("return")) {
            return frame -> frame.returned = true;
        } else if (tokens.accept("perform")) {
            String query = "select " + sql();
            return frame -> frame.found = frame.host.query(query).isPresent();
        }
        return tokens.accept("execute") ? computedStatement() : statement();
    }

    private Instruction choice() {
        List<String> conditions = new ArrayList<>();
        List<Instruction> branches = new ArrayList<>();
        do {
            conditions.add(tokens.textUntil("then"));
            tokens.expect("then");
            branches.add(sequence());
        } while (tokens.accept("elsif") || tokens.accept("elseif"));
        branches.add(tokens.accept("else") ? sequence() : frame -> {});
        tokens.expect("end", "if");
        return frame -> {
            int chosen = 0;
            while (chosen < conditions.size() && !frame.holds(conditions.get(chosen))) {
                chosen++;
            }
            branches.get(chosen).run(frame);
        };
    }

    private Instruction computedStatement() {
        String expression = tokens.textUntil("into", "using");
        if (tokens.at("into") || tokens.at("using")) {
            throw SqlError.unsupported("EXECUTE with INTO or USING");
        }
        return frame -> {
            String text = frame.text(expression)
                    .orElseThrow(
                            () -> SqlState.NULL_VALUE_NOT_ALLOWED.error("query string argument of EXECUTE is null"));
            Script.split(text).forEach(frame.host::query);
        };
    }

    private Instruction statement() {
        if (StatementKind.of(tokens.peek().text()) == StatementKind.INVALID) {
            throw tokens.unexpected();
        }
        String sql = sql();
        boolean setsFound = Set.of(StatementKind.WRITE, StatementKind.QUERY).contains(StatementKind.of(sql));
        return frame -> {
            long count = frame.host.execute(sql);
            frame.found = setsFound ? count > 0 : frame.found;
        };
    }

    private String sql() {
        int from = tokens.position();
        do {
            tokens.next();
        } while (!tokens.at(";") && tokens.peek().kind() != Token.Kind.END);
        return tokens.textFrom(from);
    }

    private void refuseUnsupported() {
        if (UNSUPPORTED.stream().anyMatch(tokens::at)) {
            throw SqlError.unsupported(tokens.peek().text().toUpperCase(Locale.ROOT) + " in a DO block");
        }
    }
}
