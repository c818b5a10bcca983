package io.intarsia.federation.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.type.Argument;
import io.intarsia.sql.type.SqlType;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.lang.ref.SoftReference;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The plans of a federation, by normalized text, argument types and the sites that are down. A plan serves while its schema is the current one;
 * DDL and ANALYZE give a new schema. Threads that miss together each plan for themselves, so none waits for another.
 */
final class PlanCache {
    /** A plan with the values for one run, and the sites that it avoids where it can. */
    @SuppressWarnings("ArrayRecordComponent")
    record Call(ExecutablePlan plan, @Nullable Object[] values, List<String> sitesDown) {
        /** The call for an application that reads at most so many rows, or with 0 all. */
        Call upTo(long maxRows) {
            return maxRows == 0 ? this : new Call(plan.upTo(maxRows), values, sitesDown);
        }
    }

    private record Key(
            String sql, List<SqlType> types, @Nullable List<String> keyColumns, List<String> sitesDown) {
        /** By hand, since the generated methods are slow until the JVM has optimized them. */
        @Override
        public int hashCode() {
            int hash = sql.hashCode();
            for (int i = 0; i < types.size(); i++) {
                hash = 31 * hash + types.get(i).name().hashCode();
            }
            return hash;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key
                    && sql.equals(key.sql)
                    && types.equals(key.types)
                    && Objects.equals(keyColumns, key.keyColumns)
                    && sitesDown.equals(key.sitesDown);
        }

        /** Whether another run of the same text would have this key, while all sites are up. */
        boolean fits(Argument[] arguments, @Nullable List<String> otherKeyColumns) {
            for (int i = 0; i < arguments.length; i++) {
                if (!Objects.equals(types.get(i), arguments[i].type())) {
                    return false;
                }
            }
            return sitesDown.isEmpty() && Objects.equals(keyColumns, otherKeyColumns);
        }
    }

    /** Not with Caffeine's own soft values, which make it keep book of every hit even while it is nearly empty. */
    private record Entry(Key key, SoftReference<ExecutablePlan> plan) {
        @Nullable
        Call call(Argument[] arguments, SchemaSnapshot schema, Clock clock) {
            ExecutablePlan kept = plan.get();
            return kept == null || kept.schema() != schema
                    ? null
                    : new Call(kept, kept.binding().values(arguments, clock), key.sitesDown);
        }
    }

    /** What a statement found last. A prepared one mostly needs that again, and is spared the search. */
    static final class Recent {
        private volatile @Nullable Entry entry;
    }

    /** In characters of SQL, to which the size of a plan is roughly proportional. */
    private static final long CAPACITY = 1 << 20;

    private static final int WEIGHT_OF_AN_ENTRY = 250;

    private final Cache<String, RequestText> texts =
            bounded().weigher((String sql, RequestText text) -> weight(sql)).build();
    private final Cache<Key, Entry> plans =
            bounded().weigher((Key key, Entry entry) -> weight(key.sql)).build();

    private final LongAdder made = new LongAdder();
    private final List<Site> sites;

    PlanCache(Sites sites) {
        this.sites = sites.all();
    }

    List<String> sitesDown() {
        for (int i = 0; i < sites.size(); i++) {
            if (!sites.get(i).isUp()) {
                return sites.stream()
                        .filter(site -> !site.isUp())
                        .map(Site::name)
                        .toList();
            }
        }
        return List.of();
    }

    RequestText prepare(String sql) {
        RequestText text = texts.getIfPresent(sql);
        return text != null ? text : texts.get(sql, RequestText::prepared);
    }

    Call find(RequestText.Part part, StatementRequest request, SchemaSnapshot schema, Clock clock) {
        Argument[] arguments = request.arguments(part, part.normalized().literals());
        Entry recent = part.recent().entry;
        Call call = recent != null
                        && recent.key.fits(arguments, request.keyColumns())
                        && sitesDown().isEmpty()
                ? recent.call(arguments, schema, clock)
                : null;
        return call != null ? call : search(part, request, arguments, schema, clock);
    }

    private Call search(
            RequestText.Part part, StatementRequest request, Argument[] arguments, SchemaSnapshot schema, Clock clock) {
        Key key = new Key(
                part.normalized().text(), ParameterBinding.typesOf(arguments), request.keyColumns(), sitesDown());
        Entry entry = plans.getIfPresent(key);
        Call call = entry == null ? null : entry.call(arguments, schema, clock);
        if (call != null) {
            part.recent().entry = entry;
            return call;
        }
        return part.normalized().literals().isEmpty()
                ? make(key, arguments, schema, clock)
                : makeEitherWay(key, part, request, schema, clock);
    }

    long made() {
        return made.sum();
    }

    /** If the statement fails with its literals lifted, it runs, or fails truthfully, as it was written. */
    private Call makeEitherWay(
            Key lifted, RequestText.Part part, StatementRequest request, SchemaSnapshot schema, Clock clock) {
        Argument[] arguments = request.arguments(part, List.of());
        Key asWritten =
                new Key(part.unlifted(), ParameterBinding.typesOf(arguments), request.keyColumns(), lifted.sitesDown);
        Entry entry = plans.getIfPresent(asWritten);
        Call call = entry == null ? null : entry.call(arguments, schema, clock);
        try {
            return call != null
                    ? call
                    : make(lifted, request.arguments(part, part.normalized().literals()), schema, clock);
        } catch (SqlError failure) {
            return make(asWritten, arguments, schema, clock);
        }
    }

    private Call make(Key key, Argument[] arguments, SchemaSnapshot schema, Clock clock) {
        ParameterBinding binding = new ParameterBinding(Parser.command(key.sql), key.types, key.keyColumns, schema);
        @Nullable Object[] values = binding.values(arguments, clock);
        ExecutablePlan plan = ExecutablePlan.of(binding, schema, values);
        if (key.sitesDown.equals(sitesDown())) {
            plans.put(key, new Entry(key, new SoftReference<>(plan)));
        }
        made.increment();
        return new Call(plan, values, key.sitesDown);
    }

    private static Caffeine<Object, Object> bounded() {
        return Caffeine.newBuilder().executor(Runnable::run).maximumWeight(CAPACITY);
    }

    private static int weight(String sql) {
        return WEIGHT_OF_AN_ENTRY + sql.length();
    }
}
