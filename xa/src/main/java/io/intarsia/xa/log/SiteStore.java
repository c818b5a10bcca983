package io.intarsia.xa.log;

import io.intarsia.error.SqlState;
import io.intarsia.xa.engine.Link;
import io.intarsia.xa.engine.OwnTable;
import io.intarsia.xa.pool.Endpoint;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Logs as the rows of a table at the log site. A journal is written only on the connection whose presence holds it.
 * So a process that is taken for dead, because that connection is gone, can decide nothing more.
 */
public final class SiteStore implements LogStore {
    private final Endpoint site;
    private final Duration answerLimit;

    public SiteStore(Endpoint site, Duration answerLimit) {
        this.site = site;
        this.answerLimit = answerLimit;
    }

    @Override
    public Journal create(String name, String text) {
        site.require(OwnTable.LOGS);
        Link link = site.connect();
        try {
            link.limitAnswers(answerLimit);
            link.execute(
                    "INSERT INTO intarsia_logs VALUES (?, ?, ?)",
                    name,
                    link.monitor().presence(),
                    text);
            link.makeDurable();
            return new OpenJournal(name, link);
        } catch (SQLException failure) {
            link.sever();
            throw site.errors().translate(failure);
        }
    }

    @Override
    public List<String> names() {
        return site.has(OwnTable.LOGS)
                ? site.control(link -> link.query("SELECT name FROM intarsia_logs", row -> row.getString(1)))
                : List.of();
    }

    @Override
    public boolean isHeld(String journal) {
        return site.control(link -> {
            List<String> holder =
                    link.query("SELECT holder FROM intarsia_logs WHERE name = ?", row -> row.getString(1), journal);
            return !holder.isEmpty() && link.monitor().isPresent(holder.get(0));
        });
    }

    @Override
    public Optional<String> readJournal(String name) {
        Optional<String> text = readNote(name);
        // The writer may have died between its commit and forcing it to disk.
        site.control(link -> {
            link.makeDurable();
            return true;
        });
        return text;
    }

    @Override
    public void writeNote(String name, String text) {
        site.require(OwnTable.LOGS);
        site.control(link -> {
            if (update(link, name, text) == 0) {
                link.execute("INSERT INTO intarsia_logs (name, content) VALUES (?, ?)", name, text);
            }
            link.makeDurable();
            return true;
        });
    }

    private static int update(Link link, String name, String text) throws SQLException {
        return link.execute("UPDATE intarsia_logs SET content = ? WHERE name = ?", text, name);
    }

    @Override
    public Optional<String> readNote(String name) {
        if (!site.has(OwnTable.LOGS)) {
            return Optional.empty();
        }
        return site
                .control(link ->
                        link.query("SELECT content FROM intarsia_logs WHERE name = ?", row -> row.getString(1), name))
                .stream()
                .findFirst();
    }

    @Override
    public void remove(String name) {
        site.control(link -> link.execute("DELETE FROM intarsia_logs WHERE name = ?", name));
    }

    private final class OpenJournal implements Journal {
        private final String name;
        private final Link link;

        OpenJournal(String name, Link link) {
            this.name = name;
            this.link = link;
        }

        @Override
        public void write(String text) {
            try {
                if (update(link, name, text) == 0) {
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
