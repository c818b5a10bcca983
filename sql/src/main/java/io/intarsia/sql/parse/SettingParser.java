package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.SettingStatement;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Reads SET, RESET, SHOW and DISCARD. */
final class SettingParser {
    private SettingParser() {}

    static SettingStatement read(ParserInput input) {
        return switch (input.next().text()) {
            case "show" -> new SettingStatement.Show(nameOrAll(input));
            case "reset" -> new SettingStatement.Reset(nameOrAll(input));
            case "discard" -> input.phrase(SettingStatement.Discard.class);
            default -> set(input);
        };
    }

    private static SettingStatement set(ParserInput input) {
        if (input.accept("session", "characteristics", "as", "transaction")) {
            return new SettingStatement.SetCharacteristics(TransactionStatementParser.modes(input, "default_"));
        } else if (input.accept("constraints", "all", "immediate")) {
            return new SettingStatement.SetConstraintsImmediate();
        }
        input.refuse("any SET CONSTRAINTS but ALL IMMEDIATE", "constraints");
        boolean local = input.accept("local");
        if (!input.at("session", "authorization")) {
            input.accept("session");
        }
        input.refuse("SET TRANSACTION SNAPSHOT", "transaction", "snapshot");
        return input.accept("transaction")
                ? new SettingStatement.SetTransaction(TransactionStatementParser.modes(input, ""), local)
                : assignment(input, local);
    }

    private static SettingStatement assignment(ParserInput input, boolean local) {
        boolean zone = input.at("time", "zone");
        boolean ownSyntax =
                zone || Stream.of("schema", "names", "role", "session").anyMatch(input::at);
        String name = input.accept("schema") ? "search_path" : input.accept("names") ? "client_encoding" : name(input);
        if (!input.accept("to") && !input.accept("=") && !ownSyntax) {
            throw input.unexpected();
        }
        if (input.accept("default") || (zone && input.accept("local"))) {
            return new SettingStatement.SetValue(name, List.of(), local);
        } else if (zone && input.accept("interval")) {
            String interval = input.string();
            input.accept("hour", "to", "minute");
            return new SettingStatement.SetZoneOffset(interval, local);
        }
        return new SettingStatement.SetValue(name, input.list(SettingParser::value), local);
    }

    private static String value(ParserInput input) {
        String sign = !input.accept("+") && input.accept("-") ? "-" : "";
        Token.Kind kind = input.peek().kind();
        if (kind != Token.Kind.NUMBER
                && (!sign.isEmpty()
                        || (kind != Token.Kind.STRING && !input.peek().isLabel()))) {
            throw input.unexpected();
        }
        return sign + input.next().text();
    }

    private static Optional<String> nameOrAll(ParserInput input) {
        return input.accept("all") ? Optional.empty() : Optional.of(name(input));
    }

    private static String name(ParserInput input) {
        if (input.accept("time", "zone")) {
            return "timezone";
        } else if (input.accept("transaction", "isolation", "level")) {
            return "transaction_isolation";
        } else if (input.accept("session", "authorization")) {
            return "session_authorization";
        }
        StringJoiner parts = new StringJoiner(".");
        do {
            parts.add(input.identifier());
        } while (input.accept("."));
        return parts.toString();
    }
}
