package io.intarsia.xa.transaction;

import io.intarsia.config.Layout;
import io.intarsia.config.SiteLayout;
import io.intarsia.config.TransactionSettings;
import io.intarsia.error.SqlState;
import io.intarsia.xa.commit.Coordinator;
import io.intarsia.xa.commit.OutsideTransactions;
import io.intarsia.xa.commit.Protocol;
import io.intarsia.xa.commit.Recovery;
import io.intarsia.xa.commit.StepListener;
import io.intarsia.xa.connection.ListedTables;
import io.intarsia.xa.connection.Login;
import io.intarsia.xa.deadlock.DeadlockDetector;
import io.intarsia.xa.log.DirectoryStore;
import io.intarsia.xa.log.LogStore;
import io.intarsia.xa.log.Logs;
import io.intarsia.xa.log.SiteStore;
import io.intarsia.xa.pool.Endpoint;
import io.intarsia.xa.pool.Threads;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.site.Site;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.transaction.xa.Xid;

/** The sites of one federation, as one user sees them. Safe for any number of threads. */
public final class Sites implements AutoCloseable {
    private final TransactionSettings settings;
    private final Threads threads;
    private final Map<String, Site> sites = new LinkedHashMap<>();
    private final List<Endpoint> endpoints;
    private final Protocol protocol;
    private final Logs logs;
    private final Coordinator coordinator;
    private final Recovery recovery;
    private final OutsideTransactions outside;
    private final DeadlockDetector deadlocks;
    private final Outcomes outcomes = new Outcomes();

    private Sites(Layout layout, Credentials credentials, StepListener listener) {
        settings = layout.transactions();
        threads = new Threads(layout.name());
        layout.sites()
                .forEach((name, site) ->
                        sites.put(name, new Site(new Endpoint(login(layout, site, credentials), threads))));
        endpoints = sites.values().stream().map(Site::endpoint).toList();
        protocol = new Protocol(threads, settings.commitTimeout(), listener);
        logs = new Logs(settings.logSite()
                .<LogStore>map(name -> new SiteStore(site(name).endpoint(), settings.commitTimeout()))
                .orElseGet(() -> new DirectoryStore(settings.log())));
        coordinator = new Coordinator(settings.manager(), endpoints, logs, protocol);
        recovery = new Recovery(endpoints, logs, coordinator, threads);
        outside = new OutsideTransactions(layout.name(), endpoints, protocol);
        deadlocks = new DeadlockDetector(endpoints, threads);
    }

    /** The driver's password is not sent with a user that the file names, unless that is the driver's user too. */
    private static Login login(Layout layout, SiteLayout site, Credentials given) {
        boolean sameUser =
                site.user().isEmpty() || given.user().isEmpty() || site.user().equals(given.user());
        Optional<String> password = site.password().or(() -> sameUser ? given.password() : Optional.empty());
        return new Login(
                site,
                site.user().or(given::user),
                password,
                "Intarsia " + layout.name(),
                layout.transactions().lockTimeout(),
                ListedTables.of(layout, site.name()));
    }

    /** Settles what dead processes left unfinished, if anything. Otherwise no site is contacted until it is needed. */
    public static Sites open(Layout layout, Credentials credentials) {
        return open(layout, credentials, StepListener.logging());
    }

    public static Sites open(Layout layout, Credentials credentials, StepListener listener) {
        Sites sites = new Sites(layout, credentials, listener);
        try {
            sites.recovery.start();
            return sites;
        } catch (RuntimeException failure) {
            sites.close();
            throw failure;
        }
    }

    public static Sites withoutRecovery(Layout layout, Credentials credentials) {
        return new Sites(layout, credentials, StepListener.logging());
    }

    public Site site(String name) {
        Site site = sites.get(name);
        if (site == null) {
            throw SqlState.UNDEFINED_OBJECT.error("site \"" + name + "\" does not exist");
        }
        return site;
    }

    /** In the file's order. */
    public List<Site> all() {
        return List.copyOf(sites.values());
    }

    /** Costs nothing until the first statement. */
    public Transaction begin(TransactionOptions options) {
        return new Transaction(this, options);
    }

    /**
     * Commits or rolls back what {@link Transaction#prepare} has prepared, in this process or an earlier one. False if
     * no site knows the Xid. After an error some sites may still be in doubt, and the manager must call again.
     * Only 08007 is final: somebody else had ended a branch, perhaps the other way.
     */
    public boolean finish(Xid xid, boolean commit) {
        return outside.finish(xid, commit);
    }

    /** The outside managers' transactions that are prepared at any site. Fails unless all sites answer. */
    public List<Xid> recover() {
        return outside.recover();
    }

    public Counters counters() {
        return outcomes.counters(deadlocks.victims(), recovery.inDoubt());
    }

    public TransactionSettings settings() {
        return settings;
    }

    public List<Endpoint> endpoints() {
        return endpoints;
    }

    public Protocol protocol() {
        return protocol;
    }

    public Logs logs() {
        return logs;
    }

    Coordinator coordinator() {
        return coordinator;
    }

    public OutsideTransactions outside() {
        return outside;
    }

    DeadlockDetector deadlocks() {
        return deadlocks;
    }

    Outcomes outcomes() {
        return outcomes;
    }

    /** Lets the commits under way finish, rolls back all other transactions, and frees every thread, connection and lock. */
    @Override
    public void close() {
        recovery.stop();
        deadlocks.close();
        coordinator.close();
        endpoints.forEach(Endpoint::close);
        threads.close();
    }
}
