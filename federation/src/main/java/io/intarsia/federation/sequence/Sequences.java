package io.intarsia.federation.sequence;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.connector.Connector;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sequences of one federation. Safe for any number of threads. */
public final class Sequences implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sequences.class);
    private static final String SEEN_AT_COPIES = " as seen at the copies";

    private final Sites sites;
    private final SequenceCounterTable table;
    private final Map<String, SequenceBlockAllocator> counters = new ConcurrentHashMap<>();
    private final Map<String, Optional<SiteSequence>> identities = new ConcurrentHashMap<>();

    public Sequences(Sites sites, String defaultSite) {
        this.sites = sites;
        this.table = new SequenceCounterTable(sites.site(defaultSite));
    }

    /** The next value. The schema is that of the calling transaction, which may have created the sequence. */
    public long next(Sequence sequence, SchemaSnapshot schema) {
        Optional<SiteSequence> own = atSite(sequence, schema);
        return own.isPresent()
                ? own.get().next()
                : counter(sequence, schema).next(sequence, () -> initial(sequence, schema));
    }

    /** The furthest value that has been handed out or reserved in a block, if any has. */
    public Optional<Long> last(Sequence sequence, SchemaSnapshot schema) {
        Optional<SiteSequence> own = atSite(sequence, schema);
        return own.isPresent()
                ? own.get().last()
                : Optional.of(table.read(sequence.id()).orElseGet(() -> initial(sequence, schema)))
                        .filter(SequencePosition::called)
                        .map(SequencePosition::value);
    }

    /** {@code setval}. */
    public void set(Sequence sequence, SchemaSnapshot schema, long value, boolean called) {
        Sequence.Options options = sequence.options();
        if (value < options.minimum() || value > options.maximum()) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
                    "setval: value " + value + " is out of bounds for sequence \"" + sequence.name() + "\" ("
                            + options.minimum() + ".." + options.maximum() + ")");
        }
        SequencePosition position = new SequencePosition(value, called);
        atSite(sequence, schema)
                .ifPresentOrElse(
                        own -> own.set(sequence, position),
                        () -> counter(sequence, schema).set(sequence, position));
    }

    private SequenceBlockAllocator counter(Sequence sequence, SchemaSnapshot schema) {
        SequenceBlockAllocator known = counters.get(sequence.id());
        if (known != null) {
            return known;
        }
        SequenceBlockAllocator counter = new SequenceBlockAllocator(table, sequence.id());
        if (standsIn(sequence)) {
            catchUp(counter, sequence, schema);
        }
        return Objects.requireNonNullElse(counters.putIfAbsent(sequence.id(), counter), counter);
    }

    private Optional<SiteSequence> atSite(Sequence sequence, SchemaSnapshot schema) {
        if (sequence.adopted().isPresent()) {
            Sequence.Adopted adopted = sequence.adopted().get();
            Site site = sites.site(adopted.site());
            return Optional.of(Connector.of(site).metadata().sequences().named(site, adopted.name()));
        }
        if (!standsIn(sequence)) {
            return Optional.empty();
        }
        Table owner = ownerOf(sequence, schema);
        FragmentCopy copy = owner.fragments().get(0).copies().get(0);
        Site site = sites.site(copy.site());
        boolean isLoneCopy = owner.fragments().size() == 1
                && owner.fragments().get(0).copies().size() == 1;
        return isLoneCopy
                ? identities.computeIfAbsent(
                        sequence.id(),
                        id -> Connector.of(site)
                                .metadata()
                                .sequences()
                                .ofIdentity(site, copy, columnOf(sequence, owner)))
                : Optional.empty();
    }

    private static boolean standsIn(Sequence sequence) {
        return sequence.first().isEmpty() && sequence.owner().isPresent();
    }

    private SequencePosition initial(Sequence sequence, SchemaSnapshot schema) {
        return standsIn(sequence)
                ? new CopySequences(sites, sequence, schema).start()
                : new SequencePosition(
                        sequence.first().orElse(sequence.options().start()), false);
    }

    /**
     * Skips what the copies' own sequences have handed out since a process last looked, which the first release never did.
     * A second counter keeps how far they had come, so that this does not undo a {@code setval}.
     */
    private void catchUp(SequenceBlockAllocator counter, Sequence sequence, SchemaSnapshot schema) {
        new CopySequences(sites, sequence, schema).handedOut().ifPresent(furthest -> {
            String id = sequence.id() + SEEN_AT_COPIES;
            Optional<SequencePosition> seen = table.read(id);
            if (seen.isEmpty() || furthest.isBeyond(seen.get(), sequence.options())) {
                counter.skipTo(sequence, furthest);
                table.move(id, seen, furthest);
            }
        });
    }

    private static Table ownerOf(Sequence sequence, SchemaSnapshot schema) {
        return schema.table(sequence.owner().orElseThrow().table()).orElseThrow();
    }

    private static TableColumn columnOf(Sequence sequence, Table owner) {
        return owner.column(sequence.owner().orElseThrow().column()).orElseThrow();
    }

    /** Gives back the values that were taken and not used, where no other process has taken more since. */
    @Override
    public void close() {
        try {
            counters.values().forEach(SequenceBlockAllocator::giveBack);
        } catch (SqlError failure) {
            LOG.debug("unused sequence values could not be given back, and will be skipped", failure);
        }
    }
}
