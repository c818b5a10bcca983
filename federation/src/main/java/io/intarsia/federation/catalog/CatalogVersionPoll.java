package io.intarsia.federation.catalog;

import io.intarsia.federation.site.SiteThreads;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/** Asks the sites whether their catalogs have changed. Safe for any number of threads. */
final class CatalogVersionPoll {
    /** Statements that do not need a silent site wait this long for it once. It is not asked again before it has answered. */
    private static final Duration TIMEOUT = Duration.ofSeconds(1);

    /** A site is left alone this long for each row of its catalog, so that a huge one spends little of its time on us. */
    private static final long REST_NANOS_PER_ROW = 20_000;

    private record Question(long askedAt, CompletableFuture<CatalogVersion> answer) {}

    private record Reading(Optional<String> commitMark, CatalogVersion version) {}

    private final Sites sites;
    private final Map<String, Reading> readings = new ConcurrentHashMap<>();
    private final Map<String, Question> last = new ConcurrentHashMap<>();
    private final Map<String, CompletableFuture<?>> overdue = new ConcurrentHashMap<>();

    CatalogVersionPoll(Sites sites) {
        this.sites = sites;
    }

    /**
     * Asks all sites at once, and gives what waits for the names of those that have changed.
     *
     * @param urgent whether to ask also those that were asked a moment ago
     */
    Supplier<Set<String>> start(CatalogState known, boolean urgent) {
        Map<String, CompletableFuture<Boolean>> verdicts = new HashMap<>();
        known.versions().forEach((name, version) -> {
            Site site = sites.site(name);
            CompletableFuture<?> late = overdue.get(name);
            if (site.isUp() && (late == null || late.isDone()) && (urgent || isDue(name, version.catalog()))) {
                verdicts.put(name, hasChanged(site, version));
            }
        });
        return () -> verdicts.entrySet().stream()
                .filter(verdict -> verdict.getValue().join())
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private boolean isDue(String site, CatalogVersion version) {
        Question question = last.get(site);
        long rest = Math.max(Catalog.LEASE.toNanos() / 4, version.size() * REST_NANOS_PER_ROW);
        return question == null || System.nanoTime() - question.askedAt() >= rest;
    }

    /** The mark is read first, so a commit between the two only makes for one reading too many. */
    private CatalogVersion version(String site, ChangeDetector detector, Connection connection) throws SQLException {
        Optional<String> mark = detector.commitMark(connection);
        Reading before = readings.get(site);
        if (before != null && mark.isPresent() && mark.equals(before.commitMark())) {
            return before.version();
        }
        CatalogVersion version = detector.version(connection);
        readings.put(site, new Reading(mark, version));
        return version;
    }

    private CompletableFuture<Boolean> hasChanged(Site site, SiteCatalogVersion known) {
        CompletableFuture<CatalogVersion> answer = CompletableFuture.supplyAsync(
                () -> site.aside(connection -> version(site.name(), known.detector(), connection)), SiteThreads::start);
        Question question = new Question(System.nanoTime(), answer);
        Question before = last.put(site.name(), question);
        // A site that always answers late is judged by its last answer.
        boolean changedBefore = overdue.remove(site.name()) != null
                && before != null
                && before.answer().isDone()
                && !before.answer().isCompletedExceptionally()
                && !before.answer().join().equals(known.catalog());
        return answer.thenApply(version -> !version.equals(known.catalog()))
                .orTimeout(TIMEOUT.toNanos(), TimeUnit.NANOSECONDS)
                .exceptionally(failure -> {
                    if (failure instanceof CompletionException) {
                        LoggerFactory.getLogger(CatalogVersionPoll.class)
                                .debug("Site {} did not say whether its catalog has changed", site, failure.getCause());
                    } else {
                        overdue.put(site.name(), answer);
                    }
                    return changedBefore;
                });
    }
}
