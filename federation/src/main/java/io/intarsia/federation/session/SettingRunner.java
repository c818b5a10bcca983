package io.intarsia.federation.session;

import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.SettingStatement;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs SET, RESET, SHOW and DISCARD. */
final class SettingRunner {
    private final StatementRequest request;
    private final SessionTransaction transaction;
    private final SessionFunctionState functions;

    SettingRunner(StatementRequest request, SessionTransaction transaction, SessionFunctionState functions) {
        this.request = request;
        this.transaction = transaction;
        this.functions = functions;
    }

    StatementResult run(SettingStatement statement) {
        if (statement instanceof SettingStatement.Show show) {
            return show.name().map(this::show).orElseGet(this::showAll);
        } else if (statement instanceof SettingStatement.Discard discard) {
            discard(discard);
        } else if (statement instanceof SettingStatement.Reset reset) {
            reset.name()
                    .ifPresentOrElse(
                            name -> transaction.change(KnownSettings.named(name), null, false),
                            transaction.settings()::resetAll);
        } else if (statement instanceof SettingStatement.SetValue set) {
            Setting setting = KnownSettings.named(set.name());
            assign(setting, set.values().isEmpty() ? null : joined(setting, set.values()), set.local());
        } else if (statement instanceof SettingStatement.SetZoneOffset set) {
            assign(KnownSettings.TIME_ZONE, hours(set.interval()), set.local());
        } else if (statement instanceof SettingStatement.SetTransaction set) {
            warnOutsideBlock(set.local() ? "SET LOCAL" : "SET TRANSACTION");
            TransactionStatementRunner.setModes(set.modes(), transaction);
        } else if (statement instanceof SettingStatement.SetCharacteristics set) {
            TransactionStatementRunner.setModes(set.modes(), transaction);
        }
        // SET CONSTRAINTS ALL IMMEDIATE has nothing to do, since no constraint is ever deferred.
        return StatementResult.DONE;
    }

    private StatementResult show(String written) {
        String name = KnownSettings.named(written).name();
        return StatementResult.text(
                List.of(name),
                List.of(List.of(transaction.settings().get(name).orElseThrow(() -> KnownSettings.unrecognized(name)))));
    }

    private StatementResult showAll() {
        Settings settings = transaction.settings();
        return StatementResult.text(
                List.of("name", "setting", "description"),
                KnownSettings.all().stream()
                        .map(setting -> List.of(setting.name(), settings.get(setting), ""))
                        .toList());
    }

    private void assign(Setting setting, @Nullable String value, boolean local) {
        if (local) {
            warnOutsideBlock("SET LOCAL");
        }
        transaction.change(setting, value, local);
    }

    private void warnOutsideBlock(String command) {
        if (!transaction.inBlock()) {
            request.notice(SqlState.NO_ACTIVE_SQL_TRANSACTION, command + " can only be used in transaction blocks");
        }
    }

    private String hours(String interval) {
        Interval offset = (Interval) TextForms.parse(interval, SqlType.INTERVAL, transaction.clock());
        if (offset.months() != 0 || offset.days() != 0) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("a time zone's interval cannot hold months or days");
        }
        return BigDecimal.valueOf((double) offset.microseconds() / TimeUnit.HOURS.toMicros(1))
                .toPlainString();
    }

    private static String joined(Setting setting, List<String> values) {
        boolean names = setting.equals(KnownSettings.SEARCH_PATH);
        return String.join(
                ", ",
                values.stream()
                        .map(text -> names && !text.matches("[a-z_][a-z0-9_]*") ? '"' + text + '"' : text)
                        .toList());
    }

    /** A session has no plans and no temporary tables of its own to discard. */
    private void discard(SettingStatement.Discard what) {
        if (what == SettingStatement.Discard.ALL) {
            if (transaction.inBlock()) {
                throw SqlState.ACTIVE_SQL_TRANSACTION.error("DISCARD ALL cannot run inside a transaction block");
            }
            transaction.settings().resetAll();
            functions.releaseAdvisoryLocks();
            functions.forgetSequences();
        } else if (what == SettingStatement.Discard.SEQUENCES) {
            functions.forgetSequences();
        }
    }
}
