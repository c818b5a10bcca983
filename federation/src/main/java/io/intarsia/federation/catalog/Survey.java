package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.ConnectorMetadata;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Intent;
import io.intarsia.xa.transaction.Sites;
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
public final class Survey {
    private static final int ATTEMPTS = 3;

    private final Locations locations;
    private final Sites sites;
    private final Site defaultSite;
    private final Duration patience;
    private volatile CompletableFuture<?> overdue = CompletableFuture.completedFuture(null);

    private record Answer(
            Site site,
            @Nullable SiteCatalog catalog,
            @Nullable SiteVersion version,
            @Nullable SqlError silence) {}

    Survey(Locations locations, Sites sites) {
        this.locations = locations;
        this.sites = sites;
        this.defaultSite = sites.site(locations.layout().defaultSite());
        this.patience = requireNonNull(locations.layout().sites().get(defaultSite.name()))
                .timeout();
    }

    /**
     * Whether the notes are no longer these. Nothing can change while the default site is down, and a site that stays
     * silent for its whole timeout counts as down until it answers: every statement waits for this question.
     */
    boolean hasChanged(Holdings known) {
        if (!defaultSite.isUp() || !overdue.isDone()) {
            return false;
        }
        CompletableFuture<NoteStore.Fingerprint> answer =
                CompletableFuture.supplyAsync(() -> NoteStore.fingerprint(defaultSite), SiteThreads::start);
        try {
            return !answer.copy()
                    .orTimeout(patience.toNanos(), TimeUnit.NANOSECONDS)
                    .join()
                    .equals(NoteStore.Fingerprint.of(known.notes().values()));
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
    boolean canLearnMore(Holdings known) {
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
    Holdings update(Holdings known, boolean everything, Set<String> altered) {
        Holdings result = readOnce(known, everything, altered);
        for (int attempt = 1; attempt < ATTEMPTS && hasChanged(result); attempt++) {
            result = readOnce(result, false, Set.of());
        }
        return result;
    }

    private Holdings readOnce(Holdings known, boolean everything, Set<String> altered) {
        Map<Note.Subject, Note> notes = notes(known);
        Map<String, List<PhysicalName>> changed = Stream.concat(
                        notes.keySet().stream(), known.notes().keySet().stream())
                .distinct()
                .filter(subject ->
                        !Objects.equals(notes.get(subject), known.notes().get(subject)))
                .flatMap(subject -> locations.of(subject.name()).stream())
                .map(Locations.Location::name)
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

    private Map<Note.Subject, Note> notes(Holdings known) {
        try {
            return defaultSite.isUp() ? NoteStore.read(defaultSite) : known.notes();
        } catch (SqlError failure) {
            failUnlessOutage(failure);
            return known.notes();
        }
    }

    /** Reads the named tables, unless the site has changed elsewhere too. */
    private Answer ask(Site site, Optional<List<PhysicalName>> names, Holdings known) {
        ConnectorMetadata metadata = Connector.of(site).metadata();
        ChangeDetector detector = metadata.changeDetector();
        SiteVersion before = known.versions().get(site.name());
        SiteCatalog old = known.sites().get(site.name());
        try {
            return site.aside(connection -> {
                CatalogVersion version = detector.version(connection);
                Optional<List<PhysicalName>> some = names.filter(named ->
                        before != null && old != null && version.differsOnlyIn(named, before.catalog(), old.traits()));
                SiteCatalog.Request request = new SiteCatalog.Request(
                        site.name(),
                        some.orElseGet(() -> locations.at(site.name()).stream()
                                .map(Locations.Location::name)
                                .toList()),
                        some.isEmpty() && site.equals(defaultSite),
                        false);
                List<CopyShape> shapes = detector.shapes(connection, request);
                SiteCatalog fresh = metadata.catalogReader().read(connection, request);
                SiteVersion now = SiteVersion.of(detector, version, shapes, fresh);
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
    private static Holdings merge(
            Holdings known, Map<Note.Subject, Note> notes, List<Answer> answers, Set<String> changedSites) {
        Map<String, SiteCatalog> catalogs = new HashMap<>(known.sites());
        Map<String, SiteVersion> versions = new HashMap<>(known.versions());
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
        return new Holdings(catalogs, versions, silent, notes);
    }

    /** Reads some tables of a site as a transaction sees them, waiting for any that others are altering. */
    public static SiteCatalog read(Transaction transaction, Site site, List<PhysicalName> names) {
        return Connector.of(site).ddl().isTransactional()
                ? transaction.branch(site.name()).run(Intent.READ, connection -> readWaiting(connection, site, names))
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
