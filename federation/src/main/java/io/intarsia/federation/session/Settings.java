package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.sql.type.TimeZones;
import io.intarsia.xa.isolation.Isolation;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The settings of one session. Changes belong to the transaction, and a rollback takes them back. */
final class Settings {
    /** The settings at one moment, with what every statement needs already worked out. */
    record Values(
            Map<Setting, String> given,
            ZoneId zone,
            long timeoutMillis,
            Map<String, String> forSites,
            Isolation isolation,
            boolean readOnly) {}

    /** What holds now, and what will hold after a commit, which is the same but for SET LOCAL. */
    record State(Values current, Values lasting) {}

    /** The settings that last for one transaction, each with the one from which it starts. */
    private static final Map<Setting, Setting> DEFAULTS = Map.of(
            KnownSettings.TRANSACTION_ISOLATION, KnownSettings.DEFAULT_ISOLATION,
            KnownSettings.TRANSACTION_READ_ONLY, KnownSettings.DEFAULT_READ_ONLY,
            KnownSettings.TRANSACTION_DEFERRABLE, KnownSettings.DEFAULT_DEFERRABLE);

    private final String user;
    private final ZoneId zoneOfSites;
    private final Map<Setting, String> initial = new HashMap<>();
    private State committed;
    private volatile State state;

    Settings(String user, String applicationName, ZoneId zoneOfSites) {
        this.user = user;
        this.zoneOfSites = zoneOfSites;
        initial.put(KnownSettings.TIME_ZONE, SettingValues.timeZone(ZoneId.systemDefault()));
        initial.put(KnownSettings.SESSION_AUTHORIZATION, user);
        if (!applicationName.isEmpty()) {
            initial.put(KnownSettings.APPLICATION_NAME, applicationName);
        }
        Values values = values(initial, initial);
        committed = new State(values, values);
        state = committed;
    }

    Values now() {
        return state.current;
    }

    /** Empty for an unknown name, and for one of the application's own that was never set. */
    Optional<String> get(String name) {
        return KnownSettings.find(name)
                .filter(setting -> !name.contains(".") || now().given.containsKey(setting))
                .map(this::get);
    }

    String get(Setting setting) {
        return lookUp(setting, now().given, committed.current.given);
    }

    /** Null stands for the value that the session began with. */
    void set(Setting setting, @Nullable String value, boolean local) {
        String shown =
                value != null ? setting.check(value) : initial.getOrDefault(setting, setting.check(setting.initial()));
        boolean namesUser = setting.equals(KnownSettings.ROLE) || setting.equals(KnownSettings.SESSION_AUTHORIZATION);
        if (namesUser && !shown.equals(user) && !shown.equals(KnownSettings.ROLE.initial())) {
            throw SqlError.unsupported("acting as another user");
        }
        Values current = with(state.current, setting, shown);
        state = new State(
                current, local || DEFAULTS.containsKey(setting) ? state.lasting : with(state.lasting, setting, shown));
    }

    void resetAll() {
        for (Setting setting : now().given.keySet()) {
            if (!DEFAULTS.containsKey(setting)) {
                set(setting, null, false);
            }
        }
    }

    State state() {
        return state;
    }

    State committed() {
        return committed;
    }

    void restore(State earlier) {
        state = earlier;
    }

    void commit() {
        if (!state.lasting.equals(committed.lasting)) {
            Values values = values(state.lasting.given, state.lasting.given);
            committed = new State(values, values);
        }
        state = committed;
    }

    void rollback() {
        state = committed;
    }

    private Values with(Values values, Setting setting, String value) {
        Map<Setting, String> given = new HashMap<>(values.given);
        given.put(setting, value);
        return values(given, committed.current.given);
    }

    private Values values(Map<Setting, String> given, Map<Setting, String> atStart) {
        Map<String, String> forSites = new HashMap<>();
        given.forEach((setting, value) -> {
            if (setting.effect() == Setting.Effect.SITES) {
                forSites.put(setting.name(), value);
            }
        });
        ZoneId zone = TimeZones.ofSetting(lookUp(KnownSettings.TIME_ZONE, given, atStart));
        forSites.compute(
                KnownSettings.TIME_ZONE.name(),
                (name, written) -> zone.equals(zoneOfSites) ? null : SettingValues.timeZone(zone));
        return new Values(
                Map.copyOf(given),
                zone,
                SettingValues.milliseconds(lookUp(KnownSettings.STATEMENT_TIMEOUT, given, atStart)),
                Map.copyOf(forSites),
                switch (lookUp(KnownSettings.TRANSACTION_ISOLATION, given, atStart)) {
                    case "serializable" -> Isolation.SERIALIZABLE;
                    case "repeatable read" -> Isolation.REPEATABLE_READ;
                    default -> Isolation.READ_COMMITTED;
                },
                lookUp(KnownSettings.TRANSACTION_READ_ONLY, given, atStart).equals("on"));
    }

    private static String lookUp(Setting setting, Map<Setting, String> given, Map<Setting, String> atStart) {
        Setting source = DEFAULTS.get(setting);
        return given.getOrDefault(
                setting, source == null ? setting.initial() : atStart.getOrDefault(source, source.initial()));
    }
}
