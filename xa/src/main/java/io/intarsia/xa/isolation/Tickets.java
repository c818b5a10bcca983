package io.intarsia.xa.isolation;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.commit.Protocol;
import io.intarsia.xa.connection.OwnTable;
import io.intarsia.xa.pool.KnownTables;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Branch;
import io.intarsia.xa.transaction.Intent;
import io.intarsia.xa.transaction.Transaction;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What makes SERIALIZABLE more than a snapshot. Each physical table has a ticket, which every serializable transaction
 * that writes the table advances as it commits. A transaction that has written commits only if it can lock the tickets
 * of all tables that it touched and finds them as in its snapshot. All that it read, absent rows included, is then still
 * true at its commit, so the order of commits is a serial order. One that only read has its place at its snapshot.
 */
public final class Tickets {
    /** By site and table, whether it is written. Taken in this order, tickets cannot deadlock. */
    private final SortedMap<String, SortedMap<String, Boolean>> touched = new TreeMap<>();

    private final Set<String> inSnapshot = new HashSet<>();

    public synchronized void note(Footprint footprint) {
        footprint.reads().forEach(copy -> tablesAt(copy.site()).putIfAbsent(copy.table(), false));
        footprint.writes().forEach(copy -> tablesAt(copy.site()).put(copy.table(), true));
    }

    private SortedMap<String, Boolean> tablesAt(String site) {
        return touched.computeIfAbsent(site, same -> new TreeMap<>());
    }

    void beforeSnapshot(Site site) {
        if (site.endpoint().has(OwnTable.TICKETS)) {
            inSnapshot.add(site.name());
        }
    }

    public void take(Transaction transaction) {
        touched.forEach((site, tables) -> {
            Branch branch = transaction.branch(site);
            try {
                KnownTables known = branch.site().endpoint().tables();
                if (tables.containsValue(true)) {
                    known.requireWritable(OwnTable.TICKETS);
                } else {
                    known.require(OwnTable.TICKETS);
                }
                branch.perform(
                        Intent.LOCK,
                        link -> link.await(
                                () -> {
                                    link.locks().takeTickets(tables, inSnapshot.contains(site));
                                    branch.note(tables.containsValue(true) ? Intent.WRITE : Intent.LOCK);
                                    return true;
                                },
                                branch.patience()));
            } catch (SqlError failure) {
                if (!failure.is(SqlState.SERIALIZATION_FAILURE) && !failure.is(SqlState.UNIQUE_VIOLATION)) {
                    throw Protocol.rolledBack(failure);
                }
                throw SqlState.SERIALIZATION_FAILURE.error(
                        "could not serialize access: a concurrent transaction has changed one of %s at site %s; try this one again"
                                .formatted(tables.keySet(), site),
                        failure);
            }
        });
    }
}
