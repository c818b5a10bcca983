package io.intarsia.xa.isolation;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.commit.CommitContext;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.pool.InternalTableCache;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionBranch;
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
public final class SerializationTickets {
    /** By site and table, whether it is written. Taken in this order, tickets cannot deadlock. */
    private final SortedMap<String, SortedMap<String, Boolean>> touched = new TreeMap<>();

    private final Set<String> inSnapshot = new HashSet<>();

    public synchronized void note(StatementFootprint footprint) {
        footprint.reads().forEach(copy -> tablesAt(copy.site()).putIfAbsent(copy.table(), false));
        footprint.writes().forEach(copy -> tablesAt(copy.site()).put(copy.table(), true));
    }

    private SortedMap<String, Boolean> tablesAt(String site) {
        return touched.computeIfAbsent(site, same -> new TreeMap<>());
    }

    void beforeSnapshot(Site site) {
        if (site.endpoint().has(InternalTable.TICKETS)) {
            inSnapshot.add(site.name());
        }
    }

    public void take(Transaction transaction) {
        touched.forEach((site, tables) -> {
            TransactionBranch branch = transaction.branch(site);
            try {
                InternalTableCache known = branch.site().endpoint().tables();
                if (tables.containsValue(true)) {
                    known.requireWritable(InternalTable.TICKETS);
                } else {
                    known.require(InternalTable.TICKETS);
                }
                branch.perform(
                        StatementIntent.LOCK,
                        link -> link.await(
                                () -> {
                                    link.locks().takeTickets(tables, inSnapshot.contains(site));
                                    branch.note(
                                            tables.containsValue(true) ? StatementIntent.WRITE : StatementIntent.LOCK);
                                    return true;
                                },
                                branch.waitPolicy()));
            } catch (SqlError failure) {
                if (!failure.is(SqlState.SERIALIZATION_FAILURE) && !failure.is(SqlState.UNIQUE_VIOLATION)) {
                    throw CommitContext.rolledBack(failure);
                }
                throw SqlState.SERIALIZATION_FAILURE.error(
                        "could not serialize access: a concurrent transaction has changed one of %s at site %s; try this one again"
                                .formatted(tables.keySet(), site),
                        failure);
            }
        });
    }
}
