package io.intarsia.federation.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.schema.Statistics;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import io.intarsia.xa.transaction.Sites;
import java.time.Clock;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The statistics of fragments, each taken from the copy that is likely to know best. */
final class FragmentStatistics implements Statistics {
    /** A table that seems empty has often just been filled, and the plan may be kept for long. */
    private static final double ROWS_IF_UNKNOWN = 100;

    private final SchemaSnapshot schema;
    private final Sites sites;
    private final StatisticsCache estimates;

    private record Decoded(StatisticsReader.Sample sample, Distribution distribution) {}

    private final Map<List<Object>, Decoded> decoded = new ConcurrentHashMap<>();

    FragmentStatistics(SchemaSnapshot schema, Sites sites, StatisticsCache estimates) {
        this.schema = schema;
        this.sites = sites;
        this.estimates = estimates;
    }

    @Override
    public double rows(Fragment fragment) {
        return source(fragment)
                .flatMap(copy -> estimates.rows(sites.site(copy.site()), copy.table()))
                .orElse(ROWS_IF_UNKNOWN);
    }

    @Override
    public Optional<Distribution> distribution(Fragment fragment, TableColumn column) {
        return source(fragment)
                .filter(copy -> copy.columns().containsKey(column.name()))
                .map(copy -> estimates
                        .columns(sites.site(copy.site()), copy.table(), () -> neighbours(fragment, copy))
                        .get(copy.column(column).name()))
                .map(sample -> decoded.compute(
                        List.of(fragment, column),
                        (key, known) -> known != null && known.sample().equals(sample)
                                ? known
                                : new Decoded(sample, decode(sample, column.type(), rows(fragment)))))
                .map(Decoded::distribution);
    }

    @Override
    public boolean isUp(String site) {
        return sites.site(site).isUp();
    }

    @Override
    public double latency(String site) {
        return sites.site(site).latency().toNanos() / 1000.0;
    }

    private Optional<FragmentCopy> source(Fragment fragment) {
        return fragment.copies().stream()
                .filter(copy -> isUp(copy.site()))
                .min(Comparator.comparing(copy ->
                        !StatisticsCache.statistics(sites.site(copy.site())).hasHistograms()));
    }

    private List<String> neighbours(Fragment fragment, FragmentCopy copy) {
        return schema
                .tableOfFragment(TableLocations.nameOf(fragment.name()))
                .map(Table::fragments)
                .orElse(List.of(fragment))
                .stream()
                .flatMap(each -> each.copies().stream())
                .filter(each -> each.site().equals(copy.site()))
                .map(FragmentCopy::table)
                .toList();
    }

    private Distribution decode(StatisticsReader.Sample sample, SqlType type, double rows) {
        double distinct =
                Math.max(1, sample.distinct() > 0 ? Math.min(sample.distinct(), rows) : -sample.distinct() * rows);
        Map<Object, Double> common = new HashMap<>();
        sample.common().forEach((text, share) -> value(text, type).ifPresent(value -> common.put(value, share)));
        List<Object> bounds = sample.bounds().stream()
                .flatMap(text -> value(text, type).stream())
                .toList();
        // The site's order of text may not be the federation's.
        return new Distribution(
                distinct,
                sample.nullShare(),
                type.isText()
                        ? bounds.stream()
                                .sorted(schema.collation().comparator(type))
                                .toList()
                        : bounds,
                common);
    }

    private static Optional<Object> value(String text, SqlType type) {
        if (type.element() != null || Types.isOpaque(type) || !Types.isComparable(type)) {
            return Optional.empty();
        }
        try {
            return Optional.of(TextForms.parse(text, type, Clock.systemUTC()));
        } catch (SqlError beyondTheDriver) {
            return Optional.empty();
        }
    }
}
