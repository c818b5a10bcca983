package io.intarsia.xa.engine;

import io.intarsia.config.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The tables that transactions keep at the sites. Each is created when it is first needed. */
public enum OwnTable {
    /** Never has a committed row. Everybody may insert, since a reader closes H2's commit gate that way. */
    LOCKS("(lock_key BIGINT PRIMARY KEY)", "SELECT, INSERT, DELETE"),
    /** One counter for each table that SERIALIZABLE transactions have touched. */
    TICKETS("(table_name VARCHAR(500) PRIMARY KEY, ticket BIGINT NOT NULL)", "SELECT, INSERT, UPDATE"),
    /** The commit decisions, at the log site. */
    LOGS("(name VARCHAR(100) PRIMARY KEY, holder VARCHAR(100), content VARCHAR(1000000) NOT NULL)", ""),
    /** On H2: the marker of each prepared branch. */
    BRANCHES("(name VARCHAR(200) PRIMARY KEY, attempt UUID)", ""),
    /** On H2: who has prepared branches since the database was opened. */
    PREPARERS("(owner VARCHAR(100) NOT NULL, since BIGINT NOT NULL) NOT PERSISTENT", ""),
    /** On H2: the sessions of transactions that have waited long for a lock. */
    WAITERS("(session_id INTEGER PRIMARY KEY, label INTEGER NOT NULL, blocked BOOLEAN NOT NULL) NOT PERSISTENT", "");

    /** The comment on each table. */
    static final String FORMAT = "Intarsia format 1";

    private final String shape;
    private final String publicRights;

    OwnTable(String shape, String publicRights) {
        this.shape = shape;
        this.publicRights = publicRights;
    }

    public String tableName() {
        return "intarsia_" + name().toLowerCase(Locale.ROOT);
    }

    /** The statements that create the table; none if the engine has no use for it. */
    public List<String> definition(Engine engine) {
        boolean inMemory = shape.endsWith("NOT PERSISTENT");
        if ((inMemory || this == BRANCHES) && engine != Engine.H2) {
            return List.of();
        }
        List<String> statements = new ArrayList<>();
        statements.add((inMemory ? "CREATE MEMORY" : "CREATE") + " TABLE IF NOT EXISTS " + tableName() + " " + shape);
        if (!publicRights.isEmpty()) {
            statements.add("GRANT " + publicRights + " ON " + tableName() + " TO PUBLIC");
        }
        statements.add("COMMENT ON TABLE " + tableName() + " IS '" + FORMAT + "'");
        return statements;
    }
}
