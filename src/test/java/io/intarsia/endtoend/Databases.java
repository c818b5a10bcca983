package io.intarsia.endtoend;

import io.intarsia.testing.Servers;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;

/** Lends empty databases. Those of PostgreSQL are wiped and used again, which is much quicker than creating one. */
final class Databases {
    private static final String WIPE = """
            do $$ declare doomed name; begin
              for doomed in select nspname from pg_namespace where nspname !~ '^(pg_|information_schema$)' loop
                execute format('drop schema %I cascade', doomed);
              end loop;
              create schema public;
              execute format('alter database %I reset all', current_database());
            end $$""";

    private static final Deque<String> SPARE = new ArrayDeque<>();
    private static final Deque<String> SPARE_REFERENCES = new ArrayDeque<>();

    private Databases() {}

    static synchronized String borrow(boolean h2) throws SQLException {
        if (h2) {
            return Servers.newH2();
        }
        return SPARE.isEmpty() ? Servers.newPostgres() : SPARE.pop();
    }

    static synchronized String borrowReference() throws SQLException {
        return SPARE_REFERENCES.isEmpty() ? Servers.newReference() : SPARE_REFERENCES.pop();
    }

    static synchronized void giveBackReference(String url) throws SQLException {
        wipe(url, SPARE_REFERENCES);
    }

    static synchronized void giveBack(String url) throws SQLException {
        if (url.startsWith("jdbc:h2:")) {
            Servers.execute(url, "shutdown immediately");
        } else {
            wipe(url, SPARE);
        }
    }

    /** A database that somebody is still using, or that has a transaction in doubt, is not lent again. */
    private static void wipe(String url, Deque<String> spare) throws SQLException {
        try (Connection connection = Servers.connect(url)) {
            Answer users = Answer.of(connection, """
                    select from pg_stat_activity
                     where datname = current_database() and pid <> pg_backend_pid() and backend_type = 'client backend'
                    union all select from pg_prepared_xacts where database = current_database()""");
            if (users.rows().isEmpty() && Answer.of(connection, WIPE).succeeded()) {
                spare.push(url);
            }
        }
    }
}
