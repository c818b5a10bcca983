package io.intarsia.federation.sequence;

import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.schema.Copy;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.rewriter.schema.Table;
import io.intarsia.rewriter.schema.TableColumn;
import io.intarsia.xa.Site;
import io.intarsia.xa.Sites;
import java.sql.ResultSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sequences of one federation. Safe for any number of threads. */
public final class Sequences implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sequences.class);

    private final Sites sites;
    private final CounterTable table;
    private final Map<String, Counter> counters = new ConcurrentHashMap<>();
    private final Map<String, Optional<SiteSequence>> identities = new ConcurrentHashMap<>();

    public Sequences(Sites sites, String defaultSite) {
        this.sites = sites;
        this.table = new CounterTable(sites.site(defaultSite));
    }

    /** The next value. The schema is that of the calling transaction, which may have created the sequence. */
    public long next(Sequence sequence, Schema schema) {
        Optional<SiteSequence> own = atSite(sequence, schema);
        return own.isPresent() ? own.get().next() : counter(sequence).next(sequence, () -> initial(sequence, schema));
    }

    /** The furthest value that has been handed out or reserved in a block, if any has. */
    public Optional<Long> last(Sequence sequence, Schema schema) {
        Optional<SiteSequence> own = atSite(sequence, schema);
        return own.isPresent()
                ? own.get().last()
                : Optional.of(table.read(sequence.id()).orElseGet(() -> initial(sequence, schema)))
                        .filter(Position::called)
                        .map(Position::value);
    }

    /** {@code setval}. */
    public void set(Sequence sequence, Schema schema, long value, boolean called) {
        Sequence.Options options = sequence.options();
        if (value < options.minimum() || value > options.maximum()) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
                    "setval: value " + value + " is out of bounds for sequence \"" + sequence.name() + "\" ("
                            + options.minimum() + ".." + options.maximum() + ")");
        }
        Position position = new Position(value, called);
        atSite(sequence, schema)
                .ifPresentOrElse(
                        own -> own.set(sequence, position),
                        () -> counter(sequence).set(sequence, position));
    }

    private Counter counter(Sequence sequence) {
        return counters.computeIfAbsent(sequence.id(), id -> new Counter(table, id));
    }

    private Optional<SiteSequence> atSite(Sequence sequence, Schema schema) {
        if (sequence.adopted().isPresent()) {
            return sequence.adopted().map(adopted -> new SiteSequence(sites.site(adopted.site()), adopted.name()));
        }
        if (sequence.first().isPresent() || sequence.owner().isEmpty()) {
            return Optional.empty();
        }
        Table owner = ownerOf(sequence, schema);
        Copy copy = owner.fragments().get(0).copies().get(0);
        Site site = sites.site(copy.site());
        boolean isLoneCopyAtH2 = owner.fragments().size() == 1
                && owner.fragments().get(0).copies().size() == 1
                && site.engine() == Engine.H2;
        return isLoneCopyAtH2
                ? identities.computeIfAbsent(
                        sequence.id(), id -> SiteSequence.ofIdentity(site, copy, columnOf(sequence, owner)))
                : Optional.empty();
    }

    /** A sequence that stands in for those of several existing copies goes on from the furthest value that they hold. */
    private Position initial(Sequence sequence, Schema schema) {
        Sequence.Options options = sequence.options();
        if (sequence.first().isPresent() || sequence.owner().isEmpty()) {
            return new Position(sequence.first().orElse(options.start()), false);
        }
        Table owner = ownerOf(sequence, schema);
        TableColumn column = columnOf(sequence, owner);
        boolean ascending = options.increment() > 0;
        LongStream held = owner.fragments().stream()
                .filter(fragment -> fragment.columns().contains(column))
                .flatMapToLong(
                        fragment -> extreme(fragment.copies().get(0), column, ascending ? "MAX" : "MIN").stream())
                .filter(value -> ascending ? value >= options.start() : value <= options.start());
        OptionalLong furthest = ascending ? held.max() : held.min();
        return new Position(furthest.orElse(options.start()), furthest.isPresent());
    }

    private OptionalLong extreme(Copy copy, TableColumn column, String aggregate) {
        return sites.site(copy.site()).aside(connection -> {
            try (java.sql.Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery(
                            "SELECT " + aggregate + "(" + copy.column(column).name() + ") FROM " + copy.table())) {
                row.next();
                long value = row.getLong(1);
                return row.wasNull() ? OptionalLong.empty() : OptionalLong.of(value);
            }
        });
    }

    private static Table ownerOf(Sequence sequence, Schema schema) {
        return schema.table(sequence.owner().orElseThrow().table()).orElseThrow();
    }

    private static TableColumn columnOf(Sequence sequence, Table owner) {
        return owner.column(sequence.owner().orElseThrow().column()).orElseThrow();
    }

    /** Gives back the values that were taken and not used, where no other process has taken more since. */
    @Override
    public void close() {
        try {
            counters.values().forEach(Counter::giveBack);
        } catch (SqlError failure) {
            LOG.debug("unused sequence values could not be given back, and will be skipped", failure);
        }
    }
}
