package io.intarsia.federation.relayout;

import io.intarsia.config.Layout;
import io.intarsia.config.SiteLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryStore;
import io.intarsia.federation.catalog.FormerLayouts;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.define.CopyDdlScripts;
import io.intarsia.federation.layout.RecordedLayouts;
import io.intarsia.federation.relayout.RelayoutJournal.Phase;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One change of a federation's layout.
 *
 * <p>It is safe to kill at any point. Until the copies are verified, only tables with names of their own have been touched.
 * The notes that describe the new layout are committed together with the list of steps that remain, each of which can be
 * repeated. For as long as the journal exists, no file opens.
 */
public final class Relayout implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Relayout.class);
    private static final Duration TIME_TO_LEAVE = Duration.ofSeconds(2);

    /** Hears how the work is going, perhaps from several threads. */
    @FunctionalInterface
    public interface Progress {
        /** A task, such as {@code copying account1}, has got through so many rows. */
        void advance(String task, long rows);
    }

    /**
     * What is to be done.
     *
     * @param lines for the operator; none if the data already lies as the new file says
     * @param estimatedRows how many rows are likely to be copied and read
     */
    public record Plan(List<String> lines, long estimatedRows) {}

    private final Layout from;
    private final Layout to;

    private final Sites sites;
    private final Site home;

    private Relayout(Layout from, Layout to, Credentials credentials) {
        this.from = from;
        this.to = to;

        this.sites = Sites.open(from, credentials);
        this.home = sites.site(from.defaultSite());
    }

    public static Relayout open(Layout from, Layout to, Credentials credentials) {
        if (!from.name().equals(to.name()) || !from.defaultSite().equals(to.defaultSite())) {
            throw SqlState.CONFIG_FILE_ERROR.error(
                    "both files must give the federation the same name and default site, which are \"" + from.name()
                            + "\" and \"" + from.defaultSite() + "\" in the old one");
        }
        Map<String, SiteLayout> all = new LinkedHashMap<>(from.sites());
        for (SiteLayout site : to.sites().values()) {
            SiteLayout old = all.put(site.name(), site);
            if (old != null && !old.url().equals(site.url())) {
                throw SqlState.CONFIG_FILE_ERROR.error(
                        "site \"" + site.name() + "\" has another URL in the new file; give a new database a new name");
            }
        }
        return new Relayout(
                RelayoutPlan.with(from, all, from.tables()), RelayoutPlan.with(to, all, to.tables()), credentials);
    }

    /** Changes nothing. */
    public Plan plan() {
        Optional<RelayoutJournal> journal = journal();
        if (journal.filter(found -> found.phase() != Phase.STAGING).isPresent()) {
            return new Plan(
                    List.of("finish the interrupted switch to the new copies, which are complete and verified"), 0);
        } else if (journal.isEmpty() && isDone()) {
            return new Plan(List.of(), 0);
        }
        List<SchemaTableName> unrecorded = RecordedLayouts.requireTrue(from, sites);
        RelayoutPlan layouts = RelayoutPlan.of(from, to, sites);
        TablePropertyTransfer carryOver = new TablePropertyTransfer(layouts, sites);
        DependentSiteObjects dependents = new DependentSiteObjects(layouts, sites);
        dependents.viewNotes();
        List<String> lines = new ArrayList<>();
        double rows = 0;
        for (TableMove move : layouts.moves()) {
            double size = move.from().slices().get(0).fragments().stream()
                    .mapToDouble(layouts.before().statistics()::rows)
                    .sum();
            double places = move.kept().size() + move.built().size();
            rows += size
                    * (1
                            + move.to().slices().size()
                                    * (places + move.built().size())
                                    / move.to().fragments().size());
            lines.add("table " + move.name());
            move.kept().forEach(place -> lines.add(describe("keep ", place)));
            move.built().forEach(place -> lines.add(describe("build", place)));
            move.dropped().forEach(place -> lines.add(describe("drop ", place)));
        }
        lines.addAll(carryOver.remarks());
        unrecorded.forEach(table -> lines.add(
                "record the layout of table " + table + ", giving up any copy at a site that the file lacks"));
        lines.addAll(dependents.remarks());
        return new Plan(lines, Math.round(rows));
    }

    private static String describe(String action, PhysicalTable place) {
        String fragment = place.fragment().name();
        PhysicalName name = place.location().name();
        return "  " + action + " " + fragment + "@" + place.site()
                + (name.schema().isEmpty() && name.table().equals(fragment)
                        ? ""
                        : ", as " + place.fragment().table());
    }

    /** Moves the data, or finishes an earlier run. If the rows do not fit the new layout, it leaves the old one as it was. */
    public void apply(Progress progress) {
        requireAlone();
        Optional<RelayoutJournal> journal = journal();
        if (journal.isEmpty() && isDone()) {
            return;
        }
        journal.filter(found -> found.phase() != Phase.STAGING)
                .or(() -> prepare(journal, progress))
                .ifPresent(found -> finish(found, progress));
        RecordedLayouts.replace(to, sites);
    }

    /** Gives up an interrupted run, if there is one and the old layout is still whole. */
    public boolean abandon() {
        requireAlone();
        Optional<RelayoutJournal> journal = RelayoutJournal.read(home);
        if (journal.filter(found -> found.phase() != Phase.STAGING).isPresent()) {
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
                    "the old copies are already being dropped, so the relayout can only be finished; run it again with --apply");
        }
        journal.ifPresent(this::discard);
        return journal.isPresent();
    }

    private Optional<RelayoutJournal> prepare(Optional<RelayoutJournal> interrupted, Progress progress) {
        RecordedLayouts.requireTrue(from, sites);
        RelayoutPlan layouts = RelayoutPlan.of(from, to, sites);
        if (layouts.moves().isEmpty()) {
            return Optional.empty();
        }
        RelayoutStaging staging =
                new RelayoutStaging(layouts, sites, new TablePropertyTransfer(layouts, sites), progress);
        List<CatalogEntry> notes = new ArrayList<>(new DependentSiteObjects(layouts, sites).viewNotes());
        CatalogEntryStore.create(home);
        RelayoutJournal journal = interrupted.orElseGet(() -> RelayoutJournal.begin(
                        FormerLayouts.fingerprint(from), FormerLayouts.fingerprint(to), staging.tables())
                .save(home, List.of()));
        List<RelayoutJournal.Step> steps;
        try {
            // Whoever attaches from now on is refused, but somebody may have done so since the first look.
            requireAlone();
            staging.build(journal, home);
            layouts.moves().forEach(new RelayoutVerifier(layouts, sites, progress)::verify);
            RelayoutSwitchover switchover = new RelayoutSwitchover(layouts, sites);
            notes.addAll(switchover.notes(from));
            steps = switchover.steps();
        } catch (SqlError failure) {
            if (Catalog.isOutage(failure)) {
                throw failure;
            }
            discard(journal);
            throw new SqlError(
                    failure.code(),
                    failure.getMessage() + ". Nothing has changed, and the old file still applies",
                    failure);
        }
        return Optional.of(journal.in(Phase.DROPPING, steps).save(home, notes));
    }

    private void finish(RelayoutJournal start, Progress progress) {
        RelayoutJournal journal = start;
        for (Phase phase : EnumSet.range(start.phase(), Phase.TIDYING)) {
            journal = journal.in(phase, journal.steps()).save(home, List.of());
            progress.advance(phase.name().toLowerCase(Locale.ROOT), 0);
            SiteThreads.atOnce(
                    journal.steps().stream()
                            .filter(step -> step.phase() == phase)
                            .toList(),
                    RelayoutJournal.Step::site,
                    this::run);
        }
        RelayoutJournal.remove(home);
    }

    private boolean run(RelayoutJournal.Step step) {
        try {
            CopyDdlScripts.commit(sites.site(step.site()), step.sql());
            return true;
        } catch (SqlError failure) {
            if (step.phase() != Phase.TIDYING || Catalog.isOutage(failure)) {
                throw failure;
            }
            LOG.debug("A step that has run before, or can be done without, failed", failure);
            return false;
        }
    }

    private void discard(RelayoutJournal journal) {
        journal.staged()
                .forEach(table ->
                        CopyDdlScripts.commit(sites.site(table.site()), "DROP TABLE IF EXISTS " + table.table()));
        RelayoutJournal.remove(home);
    }

    private Optional<RelayoutJournal> journal() {
        Optional<RelayoutJournal> journal = RelayoutJournal.read(home);
        if (journal.filter(found -> !found.from().equals(FormerLayouts.fingerprint(from))
                        || !found.to().equals(FormerLayouts.fingerprint(to)))
                .isPresent()) {
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
                    "a relayout between two other layouts was interrupted; finish or abandon it with its own files");
        }
        return journal;
    }

    /** Whether the data has left the old layout. If the new one has been left too, neither file says where it is. */
    private boolean isDone() {
        SchemaDefinitions old =
                Catalog.inspect(from, sites, UnaryOperator.identity()).definitions();
        if (FormerLayouts.retiredIn(old.locations(), old.catalogState()).isEmpty()) {
            return false;
        }
        try (Catalog current = Catalog.open(to, sites, List.of())) {
            SchemaSnapshot schema = current.current();
            schema.definitions().locations().listed().forEach(schema::table);
        }
        return true;
    }

    /** A site takes a moment to notice that a process has died, and until then may still be running its last statement. */
    private void requireAlone() {
        long deadline = System.nanoTime() + TIME_TO_LEAVE.toNanos();
        for (Map<String, Integer> others = others(); !others.isEmpty(); others = others()) {
            if (System.nanoTime() - deadline > 0) {
                throw SqlState.OBJECT_IN_USE.error(
                        "other programs are attached, with these connections by site: " + others + "; stop them first");
            }
            LockSupport.parkNanos(TIME_TO_LEAVE.toNanos() / 20);
        }
    }

    private Map<String, Integer> others() {
        Map<String, Integer> others = new LinkedHashMap<>();
        sites.all().forEach(site -> others.put(site.name(), site.otherSessions()));
        others.values().removeIf(count -> count == 0);
        return others;
    }

    @Override
    public void close() {
        sites.close();
    }
}
