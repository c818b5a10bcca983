package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.syntax.Tokens;
import io.intarsia.rewriter.type.Interval;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.TextForms;
import java.math.BigDecimal;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Reads and runs SET, RESET, SHOW and DISCARD. */
final class SettingCommand {
    private final Tokens tokens;
    private final Request request;
    private final SessionTransaction transaction;
    private final SessionFunctions functions;

    SettingCommand(String sql, Request request, SessionTransaction transaction, SessionFunctions functions) {
        this.tokens = new Tokens(sql);
        this.request = request;
        this.transaction = transaction;
        this.functions = functions;
    }

    Result run() {
        if (tokens.accept("show")) {
            return show();
        } else if (tokens.accept("discard")) {
            discard();
        } else if (tokens.accept("reset", "all")) {
            transaction.settings().resetAll();
        } else if (tokens.accept("reset")) {
            transaction.change(setting(), null, false);
        } else {
            tokens.expect("set");
            set();
        }
        tokens.expectEnd();
        return Result.DONE;
    }

    private Result show() {
        Settings settings = transaction.settings();
        if (tokens.accept("all")) {
            tokens.expectEnd();
            return Result.text(
                    List.of("name", "setting", "description"),
                    KnownSettings.all().stream()
                            .map(setting -> List.of(setting.name(), settings.get(setting), ""))
                            .toList());
        }
        String name = setting().name();
        tokens.expectEnd();
        return Result.text(
                List.of(name),
                List.of(List.of(settings.get(name).orElseThrow(() -> KnownSettings.unrecognized(name)))));
    }

    private void set() {
        if (tokens.accept("session", "characteristics", "as", "transaction")) {
            TransactionCommand.readModes(tokens, true, transaction);
            return;
        } else if (tokens.accept("constraints")) {
            if (!tokens.accept("all", "immediate")) {
                throw SqlError.unsupported("any SET CONSTRAINTS but ALL IMMEDIATE");
            }
            return;
        }
        boolean local = tokens.accept("local");
        if (!tokens.at("session", "authorization")) {
            tokens.accept("session");
        }
        if ((local || tokens.at("transaction")) && !transaction.inBlock()) {
            request.notice(
                    SqlState.NO_ACTIVE_SQL_TRANSACTION,
                    (local ? "SET LOCAL" : "SET TRANSACTION") + " can only be used in transaction blocks");
        }
        if (tokens.at("transaction", "snapshot")) {
            throw SqlError.unsupported("SET TRANSACTION SNAPSHOT");
        } else if (tokens.accept("transaction")) {
            TransactionCommand.readModes(tokens, false, transaction);
        } else {
            assign(local);
        }
    }

    private void assign(boolean local) {
        boolean zone = tokens.at("time", "zone");
        boolean ownSyntax =
                zone || Stream.of("schema", "names", "role", "session").anyMatch(tokens::at);
        Setting setting = tokens.accept("schema")
                ? KnownSettings.SEARCH_PATH
                : tokens.accept("names") ? KnownSettings.CLIENT_ENCODING : setting();
        if (!tokens.accept("to") && !tokens.accept("=") && !ownSyntax) {
            throw tokens.unexpected();
        }
        if (tokens.accept("default") || (zone && tokens.accept("local"))) {
            transaction.change(setting, null, local);
        } else if (zone && tokens.accept("interval")) {
            transaction.change(setting, hours(), local);
        } else {
            transaction.change(setting, String.join(", ", tokens.commaSeparated(() -> value(setting))), local);
        }
    }

    private String hours() {
        Interval offset = (Interval) TextForms.parse(tokens.string(), SqlType.INTERVAL, transaction.clock());
        if (offset.months() != 0 || offset.days() != 0) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("a time zone's interval cannot hold months or days");
        }
        tokens.accept("hour", "to", "minute");
        return BigDecimal.valueOf((double) offset.microseconds() / TimeUnit.HOURS.toMicros(1))
                .toPlainString();
    }

    private String value(Setting setting) {
        String sign = !tokens.accept("+") && tokens.accept("-") ? "-" : "";
        Token.Kind kind = tokens.peek().kind();
        if (kind != Token.Kind.NUMBER
                && (!sign.isEmpty()
                        || (kind != Token.Kind.STRING && !tokens.peek().isLabel()))) {
            throw tokens.unexpected();
        }
        String text = sign + tokens.next().text();
        return setting.equals(KnownSettings.SEARCH_PATH) && !text.matches("[a-z_][a-z0-9_]*") ? '"' + text + '"' : text;
    }

    private Setting setting() {
        if (tokens.accept("time", "zone")) {
            return KnownSettings.TIME_ZONE;
        } else if (tokens.accept("transaction", "isolation", "level")) {
            return KnownSettings.TRANSACTION_ISOLATION;
        } else if (tokens.accept("session", "authorization")) {
            return KnownSettings.SESSION_AUTHORIZATION;
        }
        StringJoiner parts = new StringJoiner(".");
        do {
            parts.add(tokens.identifier());
        } while (tokens.accept("."));
        String name = parts.toString();
        return KnownSettings.find(name).orElseThrow(() -> KnownSettings.unrecognized(name));
    }

    /** A session has no plans and no temporary tables of its own to discard. */
    private void discard() {
        if (tokens.accept("all")) {
            if (transaction.inBlock()) {
                throw SqlState.ACTIVE_SQL_TRANSACTION.error("DISCARD ALL cannot run inside a transaction block");
            }
            transaction.settings().resetAll();
            functions.releaseAdvisoryLocks();
            functions.forgetSequences();
        } else if (tokens.accept("sequences")) {
            functions.forgetSequences();
        } else if (!tokens.accept("plans") && !tokens.accept("temp")) {
            tokens.expect("temporary");
        }
    }
}
