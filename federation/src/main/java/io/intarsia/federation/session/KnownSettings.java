package io.intarsia.federation.session;

import static io.intarsia.federation.session.Setting.Effect.FIXED;
import static io.intarsia.federation.session.Setting.Effect.READ_ONLY;
import static io.intarsia.federation.session.Setting.Effect.SESSION;
import static io.intarsia.federation.session.Setting.Effect.SITES;
import static io.intarsia.federation.session.SettingValues.oneOf;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.util.Collection;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings that a session knows. Any name with a dot in it is the application's own. */
final class KnownSettings {
    private static final Map<String, Setting> BY_KEY = new TreeMap<>();
    private static final Pattern DOTTED = Pattern.compile("[\\p{L}_][\\p{L}\\d_$]*+(\\.[\\p{L}_][\\p{L}\\d_$]*+)++");
    private static final Function<String, @Nullable String> ANY = String::valueOf;
    private static final Function<String, @Nullable String> LEVEL =
            oneOf("read uncommitted", "read committed", "repeatable read", "serializable");

    static final Setting TIME_ZONE = add("TimeZone", "UTC", SITES, SettingValues::timeZone);
    static final Setting APPLICATION_NAME = add("application_name", "", SITES, ANY);
    static final Setting STATEMENT_TIMEOUT = add("statement_timeout", "0", SESSION, SettingValues::time);
    static final Setting ROLE = add("role", "none", SESSION, ANY);
    static final Setting SESSION_AUTHORIZATION = add("session_authorization", "", SESSION, ANY);
    static final Setting DEFAULT_ISOLATION = add("default_transaction_isolation", "read committed", SESSION, LEVEL);
    static final Setting DEFAULT_READ_ONLY = add("default_transaction_read_only", "off", SESSION, SettingValues::flag);
    static final Setting DEFAULT_DEFERRABLE =
            add("default_transaction_deferrable", "off", SESSION, SettingValues::flag);
    static final Setting TRANSACTION_ISOLATION = add("transaction_isolation", "read committed", SESSION, LEVEL);
    static final Setting TRANSACTION_READ_ONLY = add("transaction_read_only", "off", SESSION, SettingValues::flag);
    static final Setting TRANSACTION_DEFERRABLE = add("transaction_deferrable", "off", SESSION, SettingValues::flag);
    static final Setting SEARCH_PATH = add("search_path", "\"$user\", public", SESSION, SettingValues::searchPath);
    static final Setting CLIENT_ENCODING = add("client_encoding", "UTF8", FIXED, SettingValues::encoding);

    static {
        add("extra_float_digits", "1", SESSION, SettingValues::floatDigits);
        add("client_min_messages", "notice", SESSION, oneOf("debug", "log", "info", "notice", "warning", "error"));
        add("synchronous_commit", "on", SESSION, oneOf("on", "off", "local", "remote_write", "remote_apply"));
        add("check_function_bodies", "on", SESSION, SettingValues::flag);
        add("escape_string_warning", "on", SESSION, SettingValues::flag);

        add("lock_timeout", "0", SITES, SettingValues::time);
        add("work_mem", "4MB", SITES, SettingValues::memory);
        add("maintenance_work_mem", "64MB", SITES, SettingValues::memory);
        add("random_page_cost", "4", SITES, SettingValues::number);
        add("max_parallel_workers_per_gather", "2", SITES, SettingValues::workers);
        add("plan_cache_mode", "auto", SITES, oneOf("auto", "force_generic_plan", "force_custom_plan"));
        add("jit", "on", SITES, SettingValues::flag);
        add("row_security", "on", SITES, SettingValues::flag);
        Stream.of(
                        "bitmapscan",
                        "hashagg",
                        "hashjoin",
                        "indexonlyscan",
                        "indexscan",
                        "material",
                        "mergejoin",
                        "nestloop",
                        "seqscan",
                        "sort")
                .forEach(step -> add("enable_" + step, "on", SITES, SettingValues::flag));

        add("DateStyle", "ISO, MDY", FIXED, SettingValues::dateStyle);
        add("IntervalStyle", "postgres", FIXED, ANY);
        add("bytea_output", "hex", FIXED, ANY);
        add("standard_conforming_strings", "on", FIXED, SettingValues::flag);
        add("array_nulls", "on", FIXED, SettingValues::flag);
        add("transform_null_equals", "off", FIXED, SettingValues::flag);
        add("session_replication_role", "origin", FIXED, ANY);
        add("default_tablespace", "", FIXED, ANY);
        add("default_table_access_method", "heap", FIXED, ANY);
        add("xmloption", "content", FIXED, ANY);
        Stream.of("lc_messages", "lc_monetary", "lc_numeric", "lc_time").forEach(name -> add(name, "C", FIXED, ANY));
        Stream.of("idle_in_transaction_session_timeout", "idle_session_timeout", "transaction_timeout")
                .forEach(name -> add(name, "0", FIXED, SettingValues::time));

        add("server_version", "17.5", READ_ONLY, ANY);
        add("server_version_num", "170005", READ_ONLY, ANY);
        add("server_encoding", "UTF8", READ_ONLY, ANY);
        add("integer_datetimes", "on", READ_ONLY, ANY);
        add("max_identifier_length", "63", READ_ONLY, ANY);
        add("max_index_keys", "32", READ_ONLY, ANY);
        add("is_superuser", "off", READ_ONLY, ANY);
        add("in_hot_standby", "off", READ_ONLY, ANY);
    }

    private KnownSettings() {}

    static Collection<Setting> all() {
        return Collections.unmodifiableCollection(BY_KEY.values());
    }

    static Optional<Setting> find(String name) {
        String key = name.toLowerCase(Locale.ROOT);
        return DOTTED.matcher(key).matches()
                ? Optional.of(new Setting(key, "", SITES, ANY))
                : Optional.ofNullable(BY_KEY.get(key));
    }

    static Setting named(String name) {
        return find(name).orElseThrow(() -> unrecognized(name));
    }

    static SqlError unrecognized(String name) {
        return SqlState.UNDEFINED_OBJECT.error("unrecognized configuration parameter \"" + name + "\"");
    }

    private static Setting add(
            String name, String initial, Setting.Effect effect, Function<String, @Nullable String> form) {
        Setting setting = new Setting(name, initial, effect, form);
        BY_KEY.put(setting.key(), setting);
        return setting;
    }
}
