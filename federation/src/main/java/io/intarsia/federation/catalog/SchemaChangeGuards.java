package io.intarsia.federation.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.Sites;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has the sites confirm, in the very request that carries a statement, that its tables are as one snapshot describes them.
 * The types of the columns that it names are always confirmed. All else about a table costs a few scans of the site's
 * catalog, and is confirmed only when the caller asks. Safe for any number of threads.
 */
public final class SchemaChangeGuards {
    private static final int MOST_TEXTS = 2048;
    private static final int LONGEST_TEXT = 20_000;

    /** A copy, and when it was last confirmed as a whole. */
    private static final class Watched {
        final TableFingerprint shape;
        volatile long confirmedAt = System.nanoTime() - Duration.ofDays(1).toNanos();

        Watched(TableFingerprint shape) {
            this.shape = shape;
        }
    }

    private record Guarded(String text, List<Watched> copies) {}

    private record SiteGuards(ChangeDetector detector, Map<String, Watched> copies, Map<String, Guarded> texts) {}

    private final Sites sites;
    private final Map<String, SiteGuards> bySite = new HashMap<>();

    /** The copies of a table that the driver is changing may be in any state, and its note says what counts. */
    SchemaChangeGuards(SchemaDefinitions definitions, Sites sites) {
        this.sites = sites;
        definitions.catalogState().versions().forEach((site, version) -> {
            Map<String, Watched> copies = new HashMap<>();
            SiteTraits traits = definitions.traits(site);
            version.shapes().forEach((table, shape) -> {
                if (definitions
                        .tableStoredAs(site, traits.key(shape.schema(), shape.name()))
                        .filter(definitions.catalogState()::isUnsettled)
                        .isEmpty()) {
                    copies.put(table, new Watched(shape));
                }
            });
            bySite.put(site, new SiteGuards(version.detector(), copies, new ConcurrentHashMap<>()));
        });
    }

    /** One command, which fails if a column that it names has another type. */
    public String typesOnly(SiteSql sql) {
        SiteGuards site = bySite.get(sql.site());
        return site == null ? sql.text() : guarded(site, sql).text();
    }

    /** The same, but if a copy has not been confirmed since that time, it fails after any change. */
    public String confirming(SiteSql sql, long since) {
        SiteGuards site = bySite.get(sql.site());
        if (site == null) {
            return sql.text();
        }
        Guarded guarded = guarded(site, sql);
        return isDue(guarded.copies(), since)
                ? site.detector().guard(sql, shapes(guarded.copies()), confirm(guarded.copies()))
                : guarded.text();
    }

    /** What {@link #confirming} would add, as a query of its own. */
    public Optional<String> assertion(SiteSql sql, long since) {
        return Optional.ofNullable(bySite.get(sql.site()))
                .flatMap(site -> Optional.of(guarded(site, sql).copies())
                        .filter(copies -> isDue(copies, since))
                        .map(copies -> site.detector().assertion(confirm(copies))));
    }

    /**
     * Asks, outside any transaction, about the copies that have not been confirmed since that time. It fails as a guarded
     * statement would.
     *
     * @param affordable asked only if there are such copies
     */
    public void confirmAside(StatementFootprint footprint, long since, BooleanSupplier affordable) {
        Map<String, List<Watched>> due = addDue(footprint.writes(), since, addDue(footprint.reads(), since, null));
        if (due != null && affordable.getAsBoolean()) {
            SiteThreads.atOnce(List.copyOf(due.entrySet()), Map.Entry::getKey, this::ask);
        }
    }

    /** Null while there is none, as for nearly every statement. */
    private @Nullable Map<String, List<Watched>> addDue(
            List<StatementFootprint.Copy> copies, long since, @Nullable Map<String, List<Watched>> found) {
        Map<String, List<Watched>> due = found;
        for (StatementFootprint.Copy copy : copies) {
            SiteGuards site = bySite.get(copy.site());
            Watched watched = site == null ? null : site.copies().get(copy.table());
            if (watched != null && since - watched.confirmedAt > 0) {
                due = due == null ? new HashMap<>() : due;
                due.computeIfAbsent(copy.site(), any -> new ArrayList<>()).add(watched);
            }
        }
        return due;
    }

    private boolean ask(Map.Entry<String, List<Watched>> due) {
        SiteGuards site = bySite.get(due.getKey());
        try {
            return site != null
                    && sites.site(due.getKey()).aside(connection -> {
                        try (PreparedStatement query =
                                connection.prepareStatement(site.detector().assertion(confirm(due.getValue())))) {
                            return query.execute();
                        }
                    });
        } catch (SqlError failure) {
            // The statement may do without this site, and if not, meets the same trouble.
            if (Catalog.isOutage(failure)) {
                return false;
            }
            throw failure;
        }
    }

    /** Whether a site has said outright that a table is no longer as it was. */
    public boolean reportsChange(SqlError failure) {
        return failure.getCause() instanceof SQLException cause
                && bySite.values().stream().anyMatch(site -> site.detector().reportsChange(cause));
    }

    /** Whether another snapshot has one of these copies otherwise. */
    public boolean differFrom(SchemaChangeGuards other, StatementFootprint footprint) {
        return Stream.concat(footprint.reads().stream(), footprint.writes().stream())
                .anyMatch(copy -> !shape(copy).equals(other.shape(copy)));
    }

    private Optional<TableFingerprint> shape(StatementFootprint.Copy copy) {
        return Optional.ofNullable(bySite.get(copy.site()))
                .map(site -> site.copies().get(copy.table()))
                .map(watched -> watched.shape);
    }

    private static Guarded guarded(SiteGuards site, SiteSql sql) {
        Guarded guarded = site.texts().get(sql.text());
        if (guarded == null) {
            List<Watched> copies = new ArrayList<>();
            for (FragmentCopy copy : sql.copies()) {
                Optional.ofNullable(site.copies().get(copy.table())).ifPresent(copies::add);
            }
            guarded = new Guarded(site.detector().guard(sql, shapes(copies), List.of()), copies);
            if (site.texts().size() >= MOST_TEXTS) {
                site.texts().clear();
            }
            if (sql.text().length() <= LONGEST_TEXT) {
                site.texts().put(sql.text(), guarded);
            }
        }
        return guarded;
    }

    private static boolean isDue(List<Watched> copies, long since) {
        for (int index = 0; index < copies.size(); index++) {
            if (since - copies.get(index).confirmedAt > 0) {
                return true;
            }
        }
        return false;
    }

    /** The conditions that confirm the copies. If one fails, this snapshot is given up, so they count as confirmed at once. */
    private static List<String> confirm(Collection<Watched> copies) {
        long now = System.nanoTime();
        copies.forEach(copy -> copy.confirmedAt = now);
        return copies.stream().map(copy -> copy.shape.unchanged()).distinct().toList();
    }

    private static List<TableFingerprint> shapes(List<Watched> copies) {
        return copies.stream().map(copy -> copy.shape).toList();
    }
}
