package io.intarsia.federation.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.StatisticsReader.Sample;
import io.intarsia.federation.connector.Connector;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.site.SiteWork;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** The sites' own statistics, read when a plan first needs them and kept for a while. A site that fails has none. */
final class StatisticsCache {
    private static final Duration KEPT = Duration.ofMinutes(1);

    private record Stored(String site, String table) {}

    private final Cache<String, Map<String, Double>> rows =
            Caffeine.newBuilder().expireAfterWrite(KEPT).executor(Runnable::run).build();
    private final Cache<Stored, Map<String, Sample>> columns =
            Caffeine.newBuilder().expireAfterWrite(KEPT).executor(Runnable::run).build();

    void forget() {
        rows.invalidateAll();
        columns.invalidateAll();
    }

    Optional<Double> rows(Site site, String table) {
        Map<String, Double> known = rows.get(site.name(), any -> ask(site, statistics(site)::rowCounts));
        return Optional.ofNullable(known.get(table)).filter(count -> count > 0);
    }

    /**
     * The statistics of a table's columns, by their quoted names.
     *
     * @param neighbours the tables of the site that are likely to be asked about next, this one among them
     */
    Map<String, Sample> columns(Site site, String table, Supplier<List<String>> neighbours) {
        Map<String, Sample> known = columns.getIfPresent(new Stored(site.name(), table));
        if (known != null) {
            return known;
        }
        List<String> tables = neighbours.get().stream().distinct().toList();
        Map<String, Map<String, Sample>> found =
                new HashMap<>(ask(site, connection -> statistics(site).samples(connection, tables)));
        tables.forEach(name -> found.putIfAbsent(name, Map.of()));
        found.forEach((name, samples) -> columns.put(new Stored(site.name(), name), samples));
        return found.getOrDefault(table, Map.of());
    }

    static StatisticsReader statistics(Site site) {
        return Connector.of(site).metadata().statistics();
    }

    private static <T> Map<String, T> ask(Site site, SiteWork<Map<String, T>> question) {
        try {
            return site.aside(question);
        } catch (SqlError failure) {
            LoggerFactory.getLogger(StatisticsCache.class)
                    .debug("Planning without the statistics of site {}", site.name(), failure);
            return Map.of();
        }
    }
}
