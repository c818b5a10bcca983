package io.intarsia.federation.layout;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.transaction.Sites;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** Compares the file with the records, and where they differ, with the rows. It remembers what it has found true. */
final class LayoutFileVerifier {
    /** Without records, every program that opens the file tests it again, so only so many copies are tested. */
    private static final int MOST_SAMPLED = 64;

    /** A table to which the file gives another meaning than its record does, and whose rows allow that. */
    record Edit(LayoutRecord former, LayoutDifference difference) {
        SchemaTableName table() {
            return difference.table();
        }
    }

    private final LayoutRecordStore store;
    private final Sites sites;

    /** The tables of which the file was found true, each with the record that it then had. */
    private final Map<SchemaTableName, Optional<LayoutRecord>> confirmed = new HashMap<>();

    private final Set<SchemaTableName> obsolete = new HashSet<>();
    private int sampled;

    /** A sample is of no use to a caller that goes on to read all rows. */
    LayoutFileVerifier(LayoutRecordStore store, Sites sites, boolean samples) {
        this.sampled = samples ? 0 : MOST_SAMPLED;
        this.store = store;
        this.sites = sites;
    }

    /** The listed tables of which the file is true. */
    Set<SchemaTableName> confirmed() {
        return confirmed.keySet();
    }

    /** The tables whose records describe what has since been dropped or moved. */
    Set<SchemaTableName> obsolete() {
        return obsolete;
    }

    /** The record that counts for a table. */
    Optional<LayoutRecord> recordOf(SchemaTableName table, SchemaDefinitions file) {
        return Optional.ofNullable(store.records().get(table))
                .filter(each -> !obsolete.contains(table) && !each.isSuperseded(file));
    }

    /**
     * Fails with F0000 if the file contradicts the data.
     *
     * @param sitesMayBeLost whether the file may leave out a site that has copies
     */
    List<Edit> verify(SchemaSnapshot schema, boolean sitesMayBeLost) {
        return verify(schema, sitesMayBeLost, fault -> {
            throw fault;
        });
    }

    List<SqlError> faults(SchemaSnapshot schema) {
        List<SqlError> faults = new ArrayList<>();
        verify(schema, false, faults::add);
        return faults;
    }

    private List<Edit> verify(SchemaSnapshot schema, boolean sitesMayBeLost, Consumer<SqlError> report) {
        SchemaDefinitions file = schema.definitions();
        store.catchUp(file.catalogState());
        obsolete.clear();
        Set<SchemaTableName> unrecorded = new LinkedHashSet<>(file.locations().listed());
        List<Edit> edits = new ArrayList<>();
        for (LayoutRecord recorded : store.records().values()) {
            SchemaTableName name = recorded.table();
            try {
                if (recorded.isSuperseded(file)) {
                    obsolete.add(name);
                } else {
                    compare(schema, recorded, sitesMayBeLost).ifPresent(edits::add);
                }
            } catch (SqlError fault) {
                report.accept(fault);
            }
            if (!obsolete.contains(name)) {
                unrecorded.remove(name);
            }
        }
        edits.forEach(edit -> unrecorded.remove(edit.table()));
        for (SchemaTableName name : unrecorded) {
            try {
                if (!confirmed.containsKey(name)) {
                    bound(schema, name).ifPresent(table -> sample(schema, table));
                }
            } catch (SqlError fault) {
                report.accept(fault);
            }
        }
        return edits;
    }

    private Optional<Edit> compare(SchemaSnapshot schema, LayoutRecord recorded, boolean sitesMayBeLost) {
        SchemaDefinitions file = schema.definitions();
        SchemaTableName name = recorded.table();
        boolean inUse = confirmed.containsKey(name);
        if (Optional.of(recorded).equals(confirmed.get(name))
                && file.tableIfReadable(name).isPresent()) {
            return Optional.empty();
        }
        LayoutDifference difference = differenceFrom(schema, recorded);
        SchemaTableName current = difference.table();
        Optional<Table> table = bound(schema, current);
        boolean sameCopies = current.equals(name) && difference.leftOut().isEmpty();
        if (sameCopies
                && table.filter(found -> difference.changed(found).isEmpty()).isPresent()) {
            confirmed.put(name, Optional.of(recorded));
            return Optional.empty();
        }
        try {
            if (!file.catalogState().isUnsettled(name)
                    && new RowPlacementVerifier(schema, sites).areGone(difference.recordedCopies())) {
                obsolete.add(name);
                confirmed.remove(name);
                return Optional.empty();
            }
            if (sameCopies && table.isEmpty()) {
                return Optional.empty();
            }
            if (inUse) {
                throw difference
                        .layout()
                        .position()
                        .error("another process has recorded a new layout for table \"" + name
                                + "\" since this file was opened; open the new file");
            }
            requireRowsAgree(schema, difference, sitesMayBeLost);
        } catch (SqlError failure) {
            if (failure.is(SqlState.CONFIG_FILE_ERROR)) {
                throw failure;
            } else if (sameCopies && table.isEmpty()) {
                return Optional.empty();
            }
            throw RowPlacementVerifier.unverifiable(
                    difference,
                    "its rows cannot be compared with the file: " + failure.getMessage() + "; "
                            + RowPlacementVerifier.REMEDY);
        }
        // A table that does not wholly exist cannot be used, and is compared again when it does.
        boolean abandoned = !difference.sharesCopies() && !file.locations().isListed(current);
        return table.isPresent() || abandoned ? Optional.of(new Edit(recorded, difference)) : Optional.empty();
    }

    /** With the file's table of that name, or else with a new one over the same physical tables. */
    private LayoutDifference differenceFrom(SchemaSnapshot schema, LayoutRecord recorded) {
        LayoutDifference direct = new LayoutDifference(schema, recorded, store.labels(), recorded.table());
        return direct.sharesCopies()
                ? direct
                : schema.definitions().locations().listed().stream()
                        .filter(name -> !store.records().containsKey(name))
                        .map(name -> new LayoutDifference(schema, recorded, store.labels(), name))
                        .filter(LayoutDifference::sharesCopies)
                        .findFirst()
                        .orElse(direct);
    }

    void requireRowsAgree(SchemaSnapshot schema, LayoutDifference difference, boolean sitesMayBeLost) {
        RowPlacementVerifier rows = new RowPlacementVerifier(schema, sites);
        difference.leftOut().stream()
                .filter(copy -> copy.siteInFile() || !sitesMayBeLost)
                .forEach(copy -> rows.requireEmpty(copy, difference));
        bound(schema, difference.table()).ifPresent(table -> {
            for (Fragment fragment : difference.changed(table)) {
                rows.requireFit(table, fragment, difference);
            }
        });
    }

    private void sample(SchemaSnapshot schema, Table table) {
        RowPlacementVerifier rows = new RowPlacementVerifier(schema, sites);
        try {
            rows.requireNotLeftAtHome(table);
            if (table.fragments().size() > 1 && sampled + table.fragments().size() <= MOST_SAMPLED) {
                rows.requireSampleFits(table);
                sampled += table.fragments().size();
            }
        } catch (SqlError failure) {
            if (failure.is(SqlState.CONFIG_FILE_ERROR)) {
                throw failure;
            }
            // Nothing speaks against the file, and a table that is locked or closed to this user must not keep it shut.
            LoggerFactory.getLogger(LayoutFileVerifier.class)
                    .debug("The rows of {} could not be sampled", table.name(), failure);
            sampled = failure.is(SqlState.QUERY_CANCELED)
                    ? MOST_SAMPLED
                    : sampled + table.fragments().size();
        }
        confirmed.put(table.name(), Optional.empty());
    }

    /** Empty unless statements could use the table. Those that cannot are told why. */
    private static Optional<Table> bound(SchemaSnapshot schema, SchemaTableName name) {
        try {
            return schema.table(name);
        } catch (SqlError unusable) {
            return Optional.empty();
        }
    }
}
