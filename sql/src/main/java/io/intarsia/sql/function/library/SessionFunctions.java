package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.SessionState.AdvisoryLock;
import io.intarsia.sql.function.SessionState.LockAction;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.DateTimeText;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The functions that read or change the session. The federation is the session, so none of them goes to a site. */
final class SessionFunctions {
    private static final Pattern ADVISORY =
            Pattern.compile("pg_(try_)?advisory_(xact_)?lock(_shared)?|pg_advisory_unlock(_shared)?");
    private static final Pattern RELATION_NAME =
            Pattern.compile("\\s*(?:(?:(?i:public)|\"public\")\\.)?(?:\"((?:[^\"]|\"\")++)\"|([^\"\\s]+))\\s*");

    private static final String NOTHING = "";

    private SessionFunctions() {}

    static void define(ScalarOverloads scalars) {
        defineClock(scalars.with(FunctionTrait.STABLE, FunctionTrait.DRIVER_ONLY));
        defineIdentity(scalars.with(FunctionTrait.STABLE, FunctionTrait.DRIVER_ONLY));
        defineState(scalars.with(FunctionTrait.VOLATILE));
        if (ADVISORY.matcher(scalars.name()).matches()) {
            defineAdvisoryLock(scalars.with(FunctionTrait.VOLATILE));
        }
    }

    private static void defineClock(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "now", "current_timestamp", "transaction_timestamp" ->
                reading(scalars, "timestamptz", SessionFunctions::now);
            case "statement_timestamp" ->
                reading(
                        scalars,
                        "timestamptz",
                        environment -> environment.statementStart().truncatedTo(ChronoUnit.MICROS));
            case "clock_timestamp" ->
                reading(
                        scalars.with(FunctionTrait.VOLATILE),
                        "timestamptz",
                        environment -> Instant.now().truncatedTo(ChronoUnit.MICROS));
            case "current_date" ->
                reading(scalars, "date", environment -> local(environment).toLocalDate());
            case "localtimestamp" ->
                reading(scalars, "timestamp", environment -> local(environment).toLocalDateTime());
            case "localtime" ->
                reading(scalars, "time", environment -> local(environment).toLocalTime());
            case "current_time" ->
                reading(scalars, "timetz", environment -> {
                    ZonedDateTime local = local(environment);
                    return TextForms.format(local.toLocalTime(), SqlType.TIME, local.getZone())
                            + DateTimeText.offset(local.getOffset());
                });
            default -> {}
        }
    }

    private static void defineIdentity(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "current_user", "session_user", "current_role", "user" ->
                reading(scalars, "name", environment -> environment.session().user());
            case "current_database", "current_catalog" ->
                reading(scalars, "name", environment -> environment.session().database());
            case "current_schema" -> reading(scalars, "name", environment -> SchemaTableName.PUBLIC);
            case "current_schemas" ->
                scalars.unary(
                        "bool -> _name",
                        (Boolean implicit) -> implicit
                                ? List.of("pg_catalog", SchemaTableName.PUBLIC)
                                : List.of(SchemaTableName.PUBLIC));
            case "version" ->
                reading(
                        scalars,
                        "text",
                        environment -> "PostgreSQL " + setting(environment, "server_version") + " (Intarsia)");
            case "pg_is_in_recovery" -> reading(scalars, "bool", environment -> false);
            case "pg_typeof" ->
                scalars.with(FunctionTrait.TAKES_NULLS)
                        .perCall(
                                "any -> regtype",
                                (types, collation) -> (arguments, environment) -> Types.baseName(types.parameter(0)));
            case "current_setting" ->
                scalars.each(
                        List.of("text", "text bool"),
                        "text",
                        (arguments, environment) -> arguments.length > 1 && (Boolean) arguments[1]
                                ? environment
                                        .session()
                                        .setting((String) arguments[0])
                                        .orElse(null)
                                : setting(environment, (String) arguments[0]));
            default -> {}
        }
    }

    private static void defineState(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "set_config" ->
                scalars.general(
                        "text text bool -> text",
                        (arguments, environment) -> environment
                                .session()
                                .changeSetting((String) arguments[0], (String) arguments[1], (Boolean) arguments[2]));
            case "nextval" ->
                scalars.general(
                        "text -> int8",
                        (arguments, environment) -> environment.session().nextValue(sequence(arguments[0])));
            case "currval" ->
                scalars.general(
                        "text -> int8",
                        (arguments, environment) -> environment.session().currentValue(sequence(arguments[0])));
            case "lastval" ->
                reading(scalars, "int8", environment -> environment.session().lastValue());
            case "setval" ->
                scalars.each(List.of("text int8", "text int8 bool"), "int8", (arguments, environment) -> {
                    environment
                            .session()
                            .setValue(
                                    sequence(arguments[0]),
                                    (Long) arguments[1],
                                    arguments.length == 2 || (Boolean) arguments[2]);
                    return arguments[1];
                });
            case "pg_advisory_unlock_all" ->
                reading(scalars, "void", environment -> {
                    environment.session().releaseAdvisoryLocks();
                    return NOTHING;
                });
            default -> {}
        }
    }

    private static void defineAdvisoryLock(ScalarOverloads scalars) {
        String name = scalars.name();
        LockAction action = name.contains("unlock")
                ? LockAction.RELEASE
                : name.contains("_try_") ? LockAction.TRY : LockAction.WAIT;
        scalars.each(
                List.of("int8", "int4 int4"), action == LockAction.WAIT ? "void" : "bool", (arguments, environment) -> {
                    boolean pair = arguments.length == 2;
                    long key = pair
                            ? ((Long) arguments[0] << Integer.SIZE)
                                    | Integer.toUnsignedLong(((Long) arguments[1]).intValue())
                            : (Long) arguments[0];
                    boolean done = environment
                            .session()
                            .advisoryLock(
                                    action,
                                    new AdvisoryLock(key, pair, name.endsWith("_shared"), name.contains("_xact_")));
                    return action == LockAction.WAIT ? NOTHING : (Object) done;
                });
    }

    private static void reading(ScalarOverloads scalars, String type, Function<EvaluationEnvironment, Object> reader) {
        scalars.general("-> " + type, (arguments, environment) -> reader.apply(environment));
    }

    private static Instant now(EvaluationEnvironment environment) {
        return environment.clock().instant().truncatedTo(ChronoUnit.MICROS);
    }

    private static ZonedDateTime local(EvaluationEnvironment environment) {
        return now(environment).atZone(environment.clock().getZone());
    }

    private static String setting(EvaluationEnvironment environment, String name) {
        return environment
                .session()
                .setting(name)
                .orElseThrow(
                        () -> SqlState.UNDEFINED_OBJECT.error("unrecognized configuration parameter \"" + name + "\""));
    }

    private static SchemaTableName sequence(Object text) {
        Matcher name = RELATION_NAME.matcher((String) text);
        if (!name.matches()) {
            throw SqlState.INVALID_NAME.error("invalid name syntax: " + text);
        }
        return SchemaTableName.inPublic(
                name.group(1) != null
                        ? name.group(1).replace("\"\"", "\"")
                        : Collation.CODE_POINT.lower(name.group(2)));
    }
}
