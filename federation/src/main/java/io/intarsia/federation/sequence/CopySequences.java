package io.intarsia.federation.sequence;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The serials or identities of an existing table's copies, for which one sequence of the federation stands in. */
final class CopySequences {
    private final Sites sites;
    private final Sequence sequence;
    private final String column;
    private final List<PhysicalTable> copies;

    CopySequences(Sites sites, Sequence sequence, SchemaSnapshot schema) {
        Sequence.Owner owner = sequence.owner().orElseThrow();
        this.sites = sites;
        this.sequence = sequence;
        this.column = owner.column();
        this.copies = schema.definitions().places(owner.table()).stream()
                .filter(place -> place.holds(List.of(column)))
                .toList();
    }

    /** Beyond all that any copy has handed out or holds. It fails unless every copy can say, since any may be the furthest. */
    SequencePosition start() {
        try {
            return furthest(copy -> Stream.concat(handedOut(copy, true).stream(), held(copy).stream()))
                    .orElse(new SequencePosition(sequence.options().start(), false));
        } catch (SqlError failure) {
            if (!Catalog.isOutage(failure)) {
                throw failure;
            }
            throw new SqlError(
                    failure.code(),
                    "sequence \"" + sequence.name() + "\" is used for the first time, and needs every copy of its table"
                            + " to know where to go on: " + failure.getMessage(),
                    failure);
        }
    }

    /** The furthest that the copies' own sequences have come, as far as they can be asked now. */
    Optional<SequencePosition> handedOut() {
        return furthest(copy -> {
            try {
                return sites.site(copy.site()).isUp() ? handedOut(copy, false).stream() : Stream.empty();
            } catch (SqlError failure) {
                if (!Catalog.isOutage(failure) && !failure.is(SqlState.INSUFFICIENT_PRIVILEGE)) {
                    throw failure;
                }
                return Stream.empty();
            }
        });
    }

    private Optional<SequencePosition> furthest(Function<PhysicalTable, Stream<SequencePosition>> positions) {
        return SiteThreads.atOnce(
                        copies,
                        PhysicalTable::site,
                        copy -> positions.apply(copy).toList())
                .stream()
                .flatMap(List::stream)
                .reduce((one, other) -> other.isBeyond(one, sequence.options()) ? other : one);
    }

    /** Empty if the copy's sequence is still at its own start, which for a shard may lie far from the others'. */
    private Optional<SequencePosition> handedOut(PhysicalTable copy, boolean required) {
        copy.silence().ifPresent(silence -> {
            throw silence;
        });
        Sequence own = copy.stored()
                .map(table -> table.sequences().get(copy.traits().fold(column)))
                .orElse(null);
        if (own == null
                || Long.signum(own.options().increment())
                        != Long.signum(sequence.options().increment())) {
            return Optional.empty();
        }
        Site site = sites.site(copy.site());
        Optional<SequencePosition> position = site.aside(connection ->
                Connector.of(site).metadata().sequences().position(connection, copy, column, own, required));
        if (position.isEmpty() && required) {
            throw SqlState.INSUFFICIENT_PRIVILEGE.error("sequence \"" + sequence.name() + "\" must go on where "
                    + own.adopted().map(Sequence.Adopted::name).orElse("the identity of " + copy) + " at site \""
                    + copy.site() + "\" has stopped, which this user may not see; grant USAGE or SELECT on that,"
                    + " or let a user who has it draw the first value");
        }
        return position.filter(
                found -> found.called() || found.value() != own.options().start());
    }

    private Optional<SequencePosition> held(PhysicalTable copy) {
        Sequence.Options options = sequence.options();
        boolean ascending = options.increment() > 0;
        String query =
                "SELECT " + (ascending ? "MAX(" : "MIN(") + copy.storage(column).name() + ") FROM " + copy.sqlName();
        return sites.site(copy.site()).aside(connection -> {
            try (Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery(query)) {
                row.next();
                long value = row.getLong(1);
                return row.wasNull() || (ascending ? value < options.start() : value > options.start())
                        ? Optional.<SequencePosition>empty()
                        : Optional.of(new SequencePosition(value, true));
            }
        });
    }
}
