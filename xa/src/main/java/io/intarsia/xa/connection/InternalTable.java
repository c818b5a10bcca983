package io.intarsia.xa.connection;

import java.util.List;

/** The tables that the driver keeps at the sites. Each is created when it is first needed. */
public final class InternalTable {
    /** Never has a committed row. */
    public static final InternalTable LOCKS = new InternalTable("TABLE", "locks", "(lock_key BIGINT PRIMARY KEY)");

    /** One counter for each table that SERIALIZABLE transactions have touched. */
    public static final InternalTable TICKETS =
            new InternalTable("TABLE", "tickets", "(table_name VARCHAR(500) PRIMARY KEY, ticket BIGINT NOT NULL)");

    /** The commit decisions, at the log site. */
    public static final InternalTable LOGS = new InternalTable(
            "TABLE", "logs", "(name VARCHAR(100) PRIMARY KEY, holder VARCHAR(100), content VARCHAR(1000000) NOT NULL)");

    /** What no site's catalog can hold of the schema, at the default site; at any site, the layout of its tables. */
    public static final InternalTable CATALOG = new InternalTable(
            "TABLE",
            "catalog",
            "(kind VARCHAR(20) NOT NULL, name VARCHAR(256) NOT NULL, format INTEGER NOT NULL,"
                    + " revision BIGINT NOT NULL, definition VARCHAR, PRIMARY KEY (kind, name))");

    /** Where each sequence stands, at the default site. */
    public static final InternalTable COUNTERS = new InternalTable(
            "TABLE",
            "counters",
            "(id VARCHAR(500) PRIMARY KEY, format INTEGER NOT NULL, last_value BIGINT NOT NULL, called BOOLEAN NOT NULL)");

    /** Those of every engine. A connector may keep more. */
    public static final List<InternalTable> COMMON = List.of(LOCKS, TICKETS, LOGS, CATALOG, COUNTERS);

    /** The comment on each table. */
    static final String FORMAT = "Intarsia format 1";

    private final String kind;
    private final String tableName;
    private final String shape;

    /**
     * Each table has one instance.
     *
     * @param kind what follows CREATE
     * @param shape what follows the name
     */
    public InternalTable(String kind, String name, String shape) {
        this.kind = kind;
        this.tableName = "intarsia_" + name;
        this.shape = shape;
    }

    public String tableName() {
        return tableName;
    }

    /** Whether it belongs to the federation's schema, so that the default site's is the one that counts. */
    public boolean describesSchema() {
        return this == CATALOG || this == COUNTERS;
    }

    /** False if it only makes transactions wait for each other, so that nothing is lost with its rows. */
    public boolean keepsState() {
        return this != LOCKS && this != TICKETS;
    }

    /** The part of its definition that is the same on every engine. */
    public List<String> creation() {
        String create = "CREATE " + kind + " IF NOT EXISTS " + tableName() + " " + shape;
        String comment = "COMMENT ON TABLE " + tableName() + " IS '" + FORMAT + "'";
        // Whoever may read the site's tables must be able to read what they mean.
        return this == CATALOG
                ? List.of(create, "GRANT SELECT ON " + tableName() + " TO PUBLIC", comment)
                : List.of(create, comment);
    }
}
