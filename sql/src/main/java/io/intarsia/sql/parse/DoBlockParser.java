package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.BlockStatement;
import io.intarsia.sql.syntax.BlockStatement.Formula;
import io.intarsia.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads a DO statement. All of it is read before any runs, so what it cannot do is refused with nothing done. */
final class DoBlockParser {
    private static final int DEEPEST = 100;
    private static final List<String> UNSUPPORTED = List.of(
            "declare", "loop", "while", "for", "foreach", "case", "exit", "continue", "get", "open", "assert", "<<");

    private final ParserInput input;
    private int depth;

    private DoBlockParser(ParserInput input) {
        this.input = input;
    }

    static Statement.Do read(ParserInput statement) {
        statement.expect("do");
        language(statement);
        ParserInput code = statement.code();
        language(statement);
        statement.expectEnd();
        BlockStatement.Block block = new DoBlockParser(code).block();
        code.expectEnd();
        return new Statement.Do(block);
    }

    private static void language(ParserInput statement) {
        if (statement.accept("language")) {
            String language = statement.next().text();
            if (!language.equals("plpgsql")) {
                throw SqlError.unsupported("a DO block in the language " + language);
            }
        }
    }

    private BlockStatement.Block block() {
        if (input.at("declare", "begin")) {
            input.next();
        }
        refuseUnsupported();
        input.expect("begin");
        List<BlockStatement> body = sequence();
        List<BlockStatement.Handler> handlers = new ArrayList<>();
        if (input.accept("exception")) {
            do {
                handlers.add(handler());
            } while (input.at("when"));
        }
        input.expect("end");
        return new BlockStatement.Block(body, List.copyOf(handlers));
    }

    private BlockStatement.Handler handler() {
        input.expect("when");
        List<String> prefixes = new ArrayList<>();
        do {
            prefixes.add(input.accept("others") ? "" : condition().replaceFirst("000$", ""));
        } while (input.accept("or"));
        input.expect("then");
        return new BlockStatement.Handler(List.copyOf(prefixes), sequence());
    }

    /** An SQLState. One that ends in three zeros stands for its whole class. */
    private String condition() {
        if (input.accept("sqlstate")) {
            String code = input.string();
            if (!code.matches("[0-9A-Z]{5}")) {
                throw input.malformed("invalid SQLSTATE code \"" + code + "\"");
            }
            return code;
        }
        String name = input.label();
        return Arrays.stream(SqlState.values())
                .filter(state -> state.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> SqlError.unsupported("the condition " + name + " by name rather than by SQLSTATE"))
                .code();
    }

    private List<BlockStatement> sequence() {
        if (++depth > DEEPEST) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error("a DO block may be nested at most " + DEEPEST + " deep");
        }
        List<BlockStatement> statements = new ArrayList<>();
        while (Stream.of("end", "exception", "when", "else", "elsif", "elseif").noneMatch(input::at)) {
            if (!input.accept("null")) {
                statements.add(statement());
            }
            input.expect(";");
        }
        depth--;
        return List.copyOf(statements);
    }

    private BlockStatement statement() {
        refuseUnsupported();
        if (input.at("begin")) {
            return block();
        } else if (input.accept("if")) {
            return choice();
        } else if (input.accept("raise")) {
            return input.at(";") ? new BlockStatement.Reraise() : raise();
        } else if (input.accept("return")) {
            return new BlockStatement.Return();
        } else if (input.accept("perform")) {
            return new BlockStatement.Perform("select " + sql());
        } else if (input.accept("execute")) {
            return execute();
        }
        StatementKind kind = StatementKind.of(input.peek());
        if (kind == StatementKind.INVALID) {
            throw input.unexpected();
        }
        return new BlockStatement.Sql(sql(), kind == StatementKind.WRITE || kind == StatementKind.QUERY);
    }

    private BlockStatement choice() {
        List<BlockStatement.Branch> branches = new ArrayList<>();
        do {
            Formula condition = formula("then");
            input.expect("then");
            branches.add(new BlockStatement.Branch(condition, sequence()));
        } while (input.acceptAny("elsif", "elseif"));
        List<BlockStatement> otherwise = input.accept("else") ? sequence() : List.of();
        input.expect("end", "if");
        return new BlockStatement.If(List.copyOf(branches), otherwise);
    }

    private BlockStatement raise() {
        String level = Stream.of("debug", "log", "info", "notice", "warning", "exception")
                .filter(input::accept)
                .findFirst()
                .orElse("exception");
        if (input.peek().kind() != Token.Kind.STRING) {
            throw SqlError.unsupported("RAISE without a message");
        }
        String format = input.string();
        List<Formula> arguments = input.accept(",") ? input.commaSeparated(() -> formula("using")) : List.of();
        input.refuse("RAISE with USING", "using");
        if (format.replace("%%", "").chars().filter(letter -> letter == '%').count() != arguments.size()) {
            throw input.malformed("RAISE needs one parameter for each % of its message");
        }
        return new BlockStatement.Raise(level, format, arguments);
    }

    private BlockStatement execute() {
        Formula text = formula("into", "using");
        if (input.at("into") || input.at("using")) {
            throw SqlError.unsupported("EXECUTE with INTO or USING");
        }
        return new BlockStatement.Execute(text);
    }

    /** Up to its first SELECT or FROM an expression can name no column, so a name there is a variable. */
    private Formula formula(String... until) {
        int from = input.position();
        int start = input.peek().start();
        String text = input.textUntil(until);
        List<BlockStatement.Variable> variables = new ArrayList<>();
        for (int back = from - input.position();
                back < 0 && !input.peek(back).is("select") && !input.peek(back).is("from");
                back++) {
            Token token = input.peek(back);
            if (token.is("found") || token.is("sqlstate") || token.is("sqlerrm")) {
                variables.add(new BlockStatement.Variable(token.text(), token.start() - start));
            }
        }
        return new Formula(text, List.copyOf(variables));
    }

    private String sql() {
        int from = input.position();
        do {
            input.next();
        } while (!input.at(";") && !input.atEnd());
        return input.textFrom(from);
    }

    private void refuseUnsupported() {
        if (UNSUPPORTED.stream().anyMatch(input::at)) {
            throw SqlError.unsupported(input.peek().text().toUpperCase(Locale.ROOT) + " in a DO block");
        }
    }
}
