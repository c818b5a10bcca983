package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.ConnectorMetadata;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the notes and the sites' catalogs, all sites at once. */
public final class CatalogLoader {
    private static final int ATTEMPTS = 3;

    private final TableLocations locations;
    private final Sites sites;
    private final Site defaultSite;
    private final Duration waitPolicy;
    private volatile CompletableFuture<?> overdue = CompletableFuture.completedFuture(null);

    private record Answer(
            Site site,
            @Nullable SiteCatalog catalog,
            @Nullable SiteCatalogVersion version,
            @Nullable SqlError silence) {}

    CatalogLoader(TableLocations locations, Sites sites) {
        this.locations = locations;
        this.sites = sites;
        this.defaultSite = sites.site(locations.layout().defaultSite());
        this.waitPolicy = requireNonNull(locations.layout().sites().get(defaultSite.name()))
                .timeout();
    }

    /**
     * Whether the notes are no longer these. Nothing can change while the default site is down, and a site that stays
     * silent for its whole timeout counts as down until it answers: every statement waits for this question.
     */
    boolean hasChanged(CatalogState known) {
        if (!defaultSite.isUp() || !overdue.isDone()) {
            return false;
        }
        CompletableFuture<CatalogEntryStore.Fingerprint> answer =
                CompletableFuture.supplyAsync(() -> CatalogEntryStore.fingerprint(defaultSite), SiteThreads::start);
        try {
            return !answer.copy()
                    .orTimeout(waitPolicy.toNanos(), TimeUnit.NANOSECONDS)
                    .join()
                    .equals(CatalogEntryStore.Fingerprint.of(known.notes().values()));
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof TimeoutException) {
                overdue = answer;
            } else if (!(failure.getCause() instanceof SqlError error && Catalog.isOutage(error))) {
                SiteThreads.rethrow(failure.getCause());
            }
            return false;
        }
    }

    /** Whether another process may hold a lease. It would still have the session at the default site that renewed it. */
    boolean mayHaveCompany() {
        try {
            return defaultSite.otherSessions() > 0;
        } catch (SqlError unknown) {
            return true;
        }
    }

    /** Whether a site that did not answer is up again. */
    boolean canLearnMore(CatalogState known) {
        return !known.silent().isEmpty()
                && known.silent().keySet().stream()
                        .anyMatch(site -> sites.site(site).isUp());
    }

    /**
     * Reads the notes and then the copies of the tables whose notes have changed, or of all tables. If the notes are
     * still the same afterwards, no change began or ended meanwhile.
     *
     * @param altered sites whose catalogs have changed, be it only in those tables
     */
    CatalogState update(CatalogState known, boolean everything, Set<String> altered) {
        CatalogState result = readOnce(known, everything, altered);
        for (int attempt = 1; attempt < ATTEMPTS && hasChanged(result); attempt++) {
            result = readOnce(result, false, Set.of());
        }
        return result;
    }

    private CatalogState readOnce(CatalogState known, boolean everything, Set<String> altered) {
        Map<CatalogEntry.Subject, CatalogEntry> notes = notes(known);
        Map<String, List<PhysicalName>> changed = Stream.concat(
                        notes.keySet().stream(), known.notes().keySet().stream())
                .distinct()
                .filter(subject ->
                        !Objects.equals(notes.get(subject), known.notes().get(subject)))
                .flatMap(subject -> locations.of(subject.name()).stream())
                .map(TableLocations.Location::name)
                .distinct()
                .collect(Collectors.groupingBy(PhysicalName::site));
        Map<Site, Optional<List<PhysicalName>>> questions = new LinkedHashMap<>();
        for (Site site : sites.all()) {
            boolean unread = !known.sites().containsKey(site.name());
            if (unread
                    ? site.isUp() || !known.silent().containsKey(site.name())
                    : everything || changed.containsKey(site.name()) || altered.contains(site.name())) {
                questions.put(
                        site,
                        Optional.ofNullable(
                                unread || everything ? null : changed.getOrDefault(site.name(), List.of())));
            }
        }
        List<Answer> answers = SiteThreads.atOnce(
                List.copyOf(questions.entrySet()),
                question -> question.getKey().name(),
                question -> ask(question.getKey(), question.getValue(), known));
        return merge(known, notes, answers, changed.keySet());
    }

    private Map<CatalogEntry.Subject, CatalogEntry> notes(CatalogState known) {
        try {
            return defaultSite.isUp() ? CatalogEntryStore.read(defaultSite) : known.notes();
        } catch (SqlError failure) {
            failUnlessOutage(failure);
            return known.notes();
        }
    }

    /** Reads the named tables, unless the site has changed elsewhere too. */
    private Answer ask(Site site, Optional<List<PhysicalName>> names, CatalogState known) {
        ConnectorMetadata metadata = Connector.of(site).metadata();
        ChangeDetector detector = metadata.changeDetector();
        SiteCatalogVersion before = known.versions().get(site.name());
        SiteCatalog old = known.sites().get(site.name());
        try {
            return site.aside(connection -> {
                CatalogVersion version = detector.version(connection);
                Optional<List<PhysicalName>> some = names.filter(named ->
                        before != null && old != null && version.differsOnlyIn(named, before.catalog(), old.traits()));
                SiteCatalog.Request request = new SiteCatalog.Request(
                        site.name(),
                        some.orElseGet(() -> locations.at(site.name()).stream()
                                .map(TableLocations.Location::name)
                                .toList()),
                        some.isEmpty() && site.equals(defaultSite),
                        false);
                List<TableFingerprint> shapes = detector.shapes(connection, request);
                SiteCatalog fresh = metadata.catalogReader().read(connection, request);
                SiteCatalogVersion now = SiteCatalogVersion.of(detector, version, shapes, fresh);
                return some.isEmpty() || before == null || old == null
                        ? new Answer(site, fresh, now, null)
                        : new Answer(
                                site,
                                old.updated(some.get(), fresh),
                                before.without(some.get(), old.traits()).plus(now),
                                null);
            });
        } catch (SqlError failure) {
            return new Answer(site, null, null, failUnlessOutage(failure));
        }
    }

    /** What is known of a site that has gone down stays good until one of its tables changes. */
    private static CatalogState merge(
            CatalogState known,
            Map<CatalogEntry.Subject, CatalogEntry> notes,
            List<Answer> answers,
            Set<String> changedSites) {
        Map<String, SiteCatalog> catalogs = new HashMap<>(known.sites());
        Map<String, SiteCatalogVersion> versions = new HashMap<>(known.versions());
        Map<String, SqlError> silent = new HashMap<>(known.silent());
        for (Answer answer : answers) {
            String site = answer.site().name();
            SiteCatalog old = catalogs.get(site);
            SiteCatalog fresh = answer.catalog();
            if (fresh != null) {
                catalogs.put(site, fresh);
                versions.put(site, requireNonNull(answer.version()));
                silent.remove(site);
            } else if (old == null || changedSites.contains(site)) {
                catalogs.remove(site);
                versions.remove(site);
                silent.put(site, requireNonNull(answer.silence()));
            }
            if (old != null && !old.equals(catalogs.get(site))) {
                answer.site().forgetStatements();
            }
        }
        return new CatalogState(catalogs, versions, silent, notes);
    }

    /** Reads some tables of a site as a transaction sees them, waiting for any that others are altering. */
    public static SiteCatalog read(Transaction transaction, Site site, List<PhysicalName> names) {
        return Connector.of(site).ddl().isTransactional()
                ? transaction
                        .branch(site.name())
                        .run(StatementIntent.READ, connection -> readWaiting(connection, site, names))
                : read(site, names);
    }

    /** Reads some tables of a site as they are committed. */
    public static SiteCatalog read(Site site, List<PhysicalName> names) {
        return site.aside(connection -> readWaiting(connection, site, names));
    }

    private static SiteCatalog readWaiting(Connection connection, Site site, List<PhysicalName> names)
            throws SQLException {
        return Connector.of(site)
                .metadata()
                .catalogReader()
                .read(connection, new SiteCatalog.Request(site.name(), names, false, true));
    }

    private static SqlError failUnlessOutage(SqlError failure) {
        if (!Catalog.isOutage(failure)) {
            throw failure;
        }
        return failure;
    }
}
