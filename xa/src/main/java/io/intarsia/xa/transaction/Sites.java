package io.intarsia.xa.transaction;

import io.intarsia.config.Layout;
import io.intarsia.config.SiteLayout;
import io.intarsia.config.TransactionSettings;
import io.intarsia.error.SqlState;
import io.intarsia.xa.commit.CommitContext;
import io.intarsia.xa.commit.CommitCoordinator;
import io.intarsia.xa.commit.CommitStepListener;
import io.intarsia.xa.commit.ExternalTransactions;
import io.intarsia.xa.commit.Recovery;
import io.intarsia.xa.connection.ConfiguredTables;
import io.intarsia.xa.connection.SiteLogin;
import io.intarsia.xa.deadlock.DeadlockDetector;
import io.intarsia.xa.log.DecisionLogs;
import io.intarsia.xa.log.DirectoryLogStore;
import io.intarsia.xa.log.LogStore;
import io.intarsia.xa.log.SiteLogStore;
import io.intarsia.xa.pool.FederationThreads;
import io.intarsia.xa.pool.SiteEndpoint;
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
    private final FederationThreads threads;
    private final Map<String, Site> sites = new LinkedHashMap<>();
    private final List<SiteEndpoint> endpoints;
    private final CommitContext protocol;
    private final DecisionLogs logs;
    private final CommitCoordinator coordinator;
    private final Recovery recovery;
    private final ExternalTransactions outside;
    private final DeadlockDetector deadlocks;
    private final TransactionCounter outcomes = new TransactionCounter();

    private Sites(Layout layout, Credentials credentials, CommitStepListener listener) {
        settings = layout.transactions();
        threads = new FederationThreads(layout.name());
        layout.sites()
                .forEach((name, site) ->
                        sites.put(name, new Site(new SiteEndpoint(login(layout, site, credentials), threads))));
        endpoints = sites.values().stream().map(Site::endpoint).toList();
        protocol = new CommitContext(threads, settings.commitTimeout(), listener);
        logs = new DecisionLogs(settings.logSite()
                .<LogStore>map(name -> new SiteLogStore(site(name).endpoint(), settings.commitTimeout()))
                .orElseGet(() -> new DirectoryLogStore(settings.log())));
        coordinator = new CommitCoordinator(settings.manager(), endpoints, logs, protocol);
        recovery = new Recovery(endpoints, logs, coordinator, threads);
        outside = new ExternalTransactions(layout.name(), endpoints, protocol);
        deadlocks = new DeadlockDetector(endpoints, threads);
    }

    /** The driver's password is not sent with a user that the file names, unless that is the driver's user too. */
    private static SiteLogin login(Layout layout, SiteLayout site, Credentials given) {
        boolean sameUser =
                site.user().isEmpty() || given.user().isEmpty() || site.user().equals(given.user());
        Optional<String> password = site.password().or(() -> sameUser ? given.password() : Optional.empty());
        return new SiteLogin(
                site,
                site.user().or(given::user),
                password,
                "Intarsia " + layout.name(),
                layout.transactions().lockTimeout(),
                ConfiguredTables.of(layout, site.name()));
    }

    /** Settles what dead processes left unfinished, if anything. Otherwise no site is contacted until it is needed. */
    public static Sites open(Layout layout, Credentials credentials) {
        return open(layout, credentials, CommitStepListener.logging());
    }

    public static Sites open(Layout layout, Credentials credentials, CommitStepListener listener) {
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
        return new Sites(layout, credentials, CommitStepListener.logging());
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

    public TransactionCounts counters() {
        return outcomes.counters(deadlocks.victims(), recovery.inDoubt());
    }

    public TransactionSettings settings() {
        return settings;
    }

    public List<SiteEndpoint> endpoints() {
        return endpoints;
    }

    public CommitContext protocol() {
        return protocol;
    }

    public DecisionLogs logs() {
        return logs;
    }

    CommitCoordinator coordinator() {
        return coordinator;
    }

    public ExternalTransactions outside() {
        return outside;
    }

    DeadlockDetector deadlocks() {
        return deadlocks;
    }

    TransactionCounter outcomes() {
        return outcomes;
    }

    /** Lets the commits under way finish, rolls back all other transactions, and frees every thread, connection and lock. */
    @Override
    public void close() {
        recovery.stop();
        deadlocks.close();
        coordinator.close();
        endpoints.forEach(SiteEndpoint::close);
        threads.close();
    }
}
