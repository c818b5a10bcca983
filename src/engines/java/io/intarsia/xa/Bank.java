package io.intarsia.xa;

import io.intarsia.config.Engine;
import io.intarsia.config.Layout;
import io.intarsia.config.QuerySettings;
import io.intarsia.config.SiteLayout;
import io.intarsia.config.TransactionSettings;
import io.intarsia.testing.Servers;
import io.intarsia.xa.commit.CommitStepListener;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.transaction.Sites;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Sites named a, b and so on, each with accounts 1 to 3 of 100, and the settings with which to open them. */
final class Bank {
    private static final Map<String, String> SHARED = new HashMap<>();

    final Map<String, String> urls = new LinkedHashMap<>();
    final Queue<String> steps = new ConcurrentLinkedQueue<>();
    Path log;
    TransactionSettings.Manager manager = TransactionSettings.Manager.ATOMIKOS;
    Optional<String> logSite = Optional.empty();
    Duration commitTimeout = Duration.ofSeconds(20);
    Duration lockTimeout = Duration.ZERO;
    Duration siteTimeout = Duration.ofSeconds(20);
    boolean consistentReads = true;
    boolean reopen;
    int poolSize = 4;
    Credentials credentials = new Credentials(Optional.of(Servers.USER), Optional.of(Servers.PASSWORD));
    CommitStepListener listener = (step, site) -> {};

    /** On databases that exist and are left as they are. */
    Bank(Path log, List<String> urls) {
        this.log = log;
        urls.forEach(url -> this.urls.put(String.valueOf((char) ('a' + this.urls.size())), url));
    }

    /** One site for each letter: p for PostgreSQL, h for an H2 server, e for embedded H2. */
    static Bank on(String engines, Path directory) {
        List<String> urls = new ArrayList<>();
        for (int engine : engines.chars().toArray()) {
            urls.add(
                    switch (engine) {
                        // Creating a PostgreSQL database is slow, so tests take turns with them.
                        case 'p' -> SHARED.computeIfAbsent("p" + urls.size(), key -> unchecked(Servers::newPostgres));
                        case 'h' -> Servers.newH2();
                        default -> "jdbc:h2:" + directory.resolve("site" + urls.size());
                    });
        }
        return new Bank(directory.resolve("log"), urls).filled();
    }

    Bank filled() {
        urls.forEach((site, url) -> {
            if (!url.startsWith("jdbc:h2:")) {
                rollBackLeftovers(site);
                direct(
                        site,
                        "set lock_timeout = '10s'",
                        "drop schema public cascade",
                        "create schema public",
                        "grant usage on schema public to public");
            }
            direct(
                    site,
                    "create table account (id integer primary key, balance bigint not null check (balance >= 0))",
                    "insert into account values (1, 100), (2, 100), (3, 100)");
        });
        return this;
    }

    /** So that one test's failure does not fail those after it. */
    private void rollBackLeftovers(String site) {
        unchecked(() -> {
            try (Connection connection = Servers.connect(urls.get(site));
                    ResultSet left = connection
                            .createStatement()
                            .executeQuery("select gid from pg_prepared_xacts where database = current_database()")) {
                while (left.next()) {
                    direct(site, "rollback prepared '" + left.getString(1) + "'");
                }
                return true;
            }
        });
    }

    Layout layout() {
        Map<String, SiteLayout> sites = new LinkedHashMap<>();
        urls.forEach((name, url) -> sites.put(
                name,
                new SiteLayout(
                        name,
                        Engine.forUrl(url).orElseThrow(),
                        url,
                        Optional.empty(),
                        Optional.empty(),
                        poolSize,
                        siteTimeout,
                        reopen)));
        return new Layout(
                "bank",
                "a",
                Optional.empty(),
                new TransactionSettings(manager, log, logSite, commitTimeout, lockTimeout, consistentReads),
                new QuerySettings(1 << 20, log),
                sites,
                Map.of());
    }

    Sites open() {
        return Sites.open(layout(), credentials, (step, site) -> {
            steps.add((step + " " + site).strip());
            listener.reached(step, site);
        });
    }

    void direct(String site, String... statements) {
        unchecked(() -> {
            Servers.execute(urls.get(site), statements);
            return true;
        });
    }

    /** Read at the site itself. */
    long number(String site, String sql) {
        return unchecked(() -> {
            try (Connection connection = Servers.connect(urls.get(site));
                    ResultSet row = connection.createStatement().executeQuery(sql)) {
                row.next();
                return row.getLong(1);
            }
        });
    }

    /** Account 1 at each site. */
    List<Long> balances() {
        return urls.keySet().stream()
                .map(site -> number(site, "select balance from account where id = 1"))
                .toList();
    }

    long inDoubt() {
        return urls.keySet().stream().mapToLong(this::inDoubt).sum();
    }

    long inDoubt(String site) {
        return number(
                site,
                urls.get(site).startsWith("jdbc:h2:")
                        ? "select count(*) from information_schema.in_doubt"
                        : "select count(*) from pg_prepared_xacts where database = current_database()");
    }

    /** Looks seldom, since each look is another program's connection, which keeps H2 from being reopened. */
    void awaitSettled() {
        Eventually.holds(() -> inDoubt() == 0, Duration.ofMillis(150));
    }

    static <T> T unchecked(Callable<T> work) {
        try {
            return work.call();
        } catch (RuntimeException failure) {
            throw failure;
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }
}
