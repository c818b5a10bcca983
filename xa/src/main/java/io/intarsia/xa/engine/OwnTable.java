package io.intarsia.xa.engine;

import io.intarsia.config.Engine;
import java.util.List;
import java.util.Locale;

/** The tables that the driver keeps at the sites. Each is created when it is first needed. */
public enum OwnTable {
    /** Never has a committed row. */
    LOCKS("(lock_key BIGINT PRIMARY KEY)"),
    /** One counter for each table that SERIALIZABLE transactions have touched. */
    TICKETS("(table_name VARCHAR(500) PRIMARY KEY, ticket BIGINT NOT NULL)"),
    /** The commit decisions, at the log site. */
    LOGS("(name VARCHAR(100) PRIMARY KEY, holder VARCHAR(100), content VARCHAR(1000000) NOT NULL)"),
    /** What no site's catalog can hold of the schema, at the default site; at any site, the layout of its tables. */
    CATALOG("(kind VARCHAR(20) NOT NULL, name VARCHAR(256) NOT NULL, format INTEGER NOT NULL,"
            + " revision BIGINT NOT NULL, definition VARCHAR, PRIMARY KEY (kind, name))"),
    /** Where each sequence stands, at the default site. */
    COUNTERS(
            "(id VARCHAR(500) PRIMARY KEY, format INTEGER NOT NULL, last_value BIGINT NOT NULL, called BOOLEAN NOT NULL)"),
    /** On H2: the marker of each prepared branch. */
    BRANCHES("(name VARCHAR(200) PRIMARY KEY, attempt UUID)"),
    /** On H2: who has prepared branches since the database was opened. */
    PREPARERS("(owner VARCHAR(100) NOT NULL, since BIGINT NOT NULL) NOT PERSISTENT"),
    /** On H2: the sessions of transactions that have waited long for a lock. */
    WAITERS("(session_id INTEGER PRIMARY KEY, label INTEGER NOT NULL, blocked BOOLEAN NOT NULL) NOT PERSISTENT");

    /** The comment on each table. */
    static final String FORMAT = "Intarsia format 1";

    private final String shape;

    OwnTable(String shape) {
        this.shape = shape;
    }

    public String tableName() {
        return "intarsia_" + name().toLowerCase(Locale.ROOT);
    }

    /**
     * The statements that create the table in the current schema; none if the engine has no use for it.
     *
     * @param schemas those in which the data lies, besides the current one
     */
    public List<String> definition(Engine engine, List<String> schemas) {
        return engine == Engine.H2 ? H2OwnTables.definition(this) : PostgresOwnTables.definition(this, schemas);
    }

    /** Whether it belongs to the federation's schema, so that the default site's is the one that counts. */
    public boolean describesSchema() {
        return this == CATALOG || this == COUNTERS;
    }

    boolean isOnlyForH2() {
        return isInMemory() || this == BRANCHES;
    }

    private boolean isInMemory() {
        return shape.endsWith("NOT PERSISTENT");
    }

    /** False if it only makes transactions wait for each other, so that nothing is lost with its rows. */
    boolean keepsState() {
        return this != LOCKS && this != TICKETS;
    }

    /** The part of its definition that is the same on every engine. */
    List<String> creation() {
        String create =
                (isInMemory() ? "CREATE MEMORY" : "CREATE") + " TABLE IF NOT EXISTS " + tableName() + " " + shape;
        String comment = "COMMENT ON TABLE " + tableName() + " IS '" + FORMAT + "'";
        // Whoever may read the site's tables must be able to read what they mean.
        return this == CATALOG
                ? List.of(create, "GRANT SELECT ON " + tableName() + " TO PUBLIC", comment)
                : List.of(create, comment);
    }
}
