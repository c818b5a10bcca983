package io.intarsia.xa.connection;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The settings that a connection has been given, so that only differences are sent and none outlives its session. */
final class AppliedSettings {
    private final SiteConnection link;
    private final Map<String, String> applied = new HashMap<>();

    /** Set within the current transaction, whose rollback may undo that. */
    private final Set<String> provisional = new HashSet<>();

    /** Of unknown value. */
    private final Set<String> doubtful = new HashSet<>();

    AppliedSettings(SiteConnection link) {
        this.link = link;
    }

    void apply(Map<String, String> wanted) throws SQLException {
        if (doubtful.isEmpty() && applied.equals(wanted)) {
            return;
        }
        Set<String> names = new HashSet<>(wanted.keySet());
        names.addAll(applied.keySet());
        names.addAll(doubtful);
        for (String name : names) {
            if (doubtful.contains(name) || !Objects.equals(applied.get(name), wanted.get(name))) {
                change(name, wanted.get(name));
            }
        }
    }

    private void change(String name, @Nullable String value) throws SQLException {
        link.set(name, value);
        applied.compute(name, (same, old) -> value);
        doubtful.remove(name);
        if (!link.connection().getAutoCommit()) {
            provisional.add(name);
        }
    }

    void committed() {
        provisional.clear();
    }

    void rolledBack() {
        doubtful.addAll(provisional);
        provisional.clear();
    }
}
