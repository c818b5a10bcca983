package io.intarsia.xa.log;

import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.pool.SiteEndpoint;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Logs as the rows of a table at the log site. A journal is written only on the connection whose presence holds it.
 * So a process that is taken for dead, because that connection is gone, can decide nothing more.
 */
public final class SiteLogStore implements LogStore {
    private final SiteEndpoint site;
    private final Duration answerLimit;

    public SiteLogStore(SiteEndpoint site, Duration answerLimit) {
        this.site = site;
        this.answerLimit = answerLimit;
    }

    @Override
    public Journal create(String name, String text) {
        String table = site.tables().require(InternalTable.LOGS).name();
        SiteConnection link = site.connect();
        try {
            link.limitAnswers(answerLimit);
            link.execute(
                    "INSERT INTO " + table + " VALUES (?, ?, ?)",
                    name,
                    link.monitor().presence(),
                    text);
            link.makeDurable();
            return new OpenJournal(table, name, link);
        } catch (SQLException failure) {
            link.sever();
            throw site.errors().translate(failure);
        }
    }

    @Override
    public List<String> names() {
        return read("SELECT name FROM %s");
    }

    @Override
    public boolean isHeld(String journal) {
        List<String> holder = read("SELECT holder FROM %s WHERE name = ?", journal);
        return !holder.isEmpty() && site.control(link -> link.monitor().isPresent(holder.get(0)));
    }

    private List<String> read(String query, Object... parameters) {
        return site.tables()
                .find(InternalTable.LOGS)
                .map(table -> site.control(link -> {
                    link.requirePrimary("it cannot be the log-site");
                    return link.query(query.formatted(table.name()), row -> row.getString(1), parameters);
                }))
                .orElse(List.of());
    }

    @Override
    public Optional<String> readJournal(String name) {
        Optional<String> text = readNote(name);
        // The writer may have died between its commit and forcing it to disk, or to a standby.
        site.control(link -> {
            link.makeAllDurable();
            return true;
        });
        return text;
    }

    @Override
    public void writeNote(String name, String text) {
        String table = site.tables().require(InternalTable.LOGS).name();
        site.control(link -> {
            if (link.execute(update(table), text, name) == 0) {
                link.execute("INSERT INTO " + table + " (name, content) VALUES (?, ?)", name, text);
            }
            link.makeAllDurable();
            return true;
        });
    }

    private static String update(String table) {
        return "UPDATE " + table + " SET content = ? WHERE name = ?";
    }

    @Override
    public Optional<String> readNote(String name) {
        return read("SELECT content FROM %s WHERE name = ?", name).stream().findFirst();
    }

    @Override
    public void remove(String name) {
        String table = site.tables().require(InternalTable.LOGS).name();
        site.control(link -> link.execute("DELETE FROM " + table + " WHERE name = ?", name));
    }

    private final class OpenJournal implements Journal {
        private final String update;
        private final String name;
        private final SiteConnection link;

        OpenJournal(String table, String name, SiteConnection link) {
            this.update = update(table);
            this.name = name;
            this.link = link;
        }

        @Override
        public void write(String text) {
            try {
                if (link.execute(update, text, name) == 0) {
                    throw SqlState.DATA_CORRUPTED.error(
                            "the row of log " + name + " has been deleted at site " + site.name());
                }
                link.makeDurable();
            } catch (SQLException failure) {
                throw site.errors().translate(failure);
            }
        }

        @Override
        public boolean isHeld() {
            try {
                link.execute("SELECT 1");
                return true;
            } catch (SQLException lost) {
                return false;
            }
        }

        @Override
        public void close() {
            link.close();
        }
    }
}
