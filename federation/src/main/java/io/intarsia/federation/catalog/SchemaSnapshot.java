package io.intarsia.federation.catalog;

import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.objects.SiteObjects;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.system.CatalogObjectIds;
import io.intarsia.federation.system.SystemCatalog;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.optimize.NondeterministicCollations;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.rewriter.schema.Statistics;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The virtual schema at one moment. Each table is bound when it is first used. */
public final class SchemaSnapshot implements Schema {
    private final SchemaDefinitions definitions;
    private final Collation collation;
    private final SiteViews siteViews;
    private final SiteFunctions functions;
    private final Statistics statistics;
    private final SystemCatalog system;
    private final LazyValue<SchemaChangeGuards> guards;
    private final Map<SchemaTableName, Table> tables = new ConcurrentHashMap<>();
    private final Map<String, Dialect> dialects = new ConcurrentHashMap<>();

    SchemaSnapshot(
            SchemaDefinitions definitions,
            Collation collation,
            Sites sites,
            StatisticsCache estimates,
            List<String> settings) {
        this.definitions = definitions;
        this.collation = collation;
        this.siteViews = new SiteViews(this, definitions);
        this.functions = new SiteFunctions(sites, definitions);
        this.statistics = new FragmentStatistics(this, sites, estimates);
        this.guards = new LazyValue<>(() -> new SchemaChangeGuards(definitions, sites));
        this.system = new SystemCatalog(new LazyValue<>(this::inventory), settings);
    }

    private CatalogObjectIds inventory() {
        List<CatalogObjectIds.Entry> entries = describe().stream()
                .map(relation -> new CatalogObjectIds.Entry(
                        relation.definition(),
                        Optional.of(definitions
                                        .view(relation.definition().name())
                                        .map(SchemaDefinitions.DefinedView::query)
                                        .orElse(""))
                                .filter(any -> relation.view())))
                .toList();
        return new CatalogObjectIds(name(), entries, sequences(), types());
    }

    public SchemaDefinitions definitions() {
        return definitions;
    }

    public SchemaChangeGuards guards() {
        return guards.get();
    }

    public Statistics statistics() {
        return statistics;
    }

    /** All tables and views that can be described, by name. */
    public List<RelationDescription> describe() {
        return Stream.concat(
                        definitions.tables().stream()
                                .map(table -> new RelationDescription(table.definition(), table.view())),
                        definitions.views().stream().map(view -> new RelationDescription(view.shape(), true)))
                .sorted(Comparator.comparing(
                        description -> description.definition().name()))
                .toList();
    }

    /** All sequences, by name. */
    public List<Sequence> sequences() {
        return List.copyOf(definitions.sequences().values());
    }

    /** All enums, by name. */
    public List<SqlType> types() {
        return definitions.enums();
    }

    @Override
    public String name() {
        return definitions.locations().layout().name();
    }

    @Override
    public Optional<Table> table(SchemaTableName name) {
        Table known = tables.get(name);
        if (known != null) {
            return Optional.of(known);
        }
        return definitions
                .table(name)
                .filter(found -> !siteViews.isExpanded(name))
                .map(assembled -> {
                    TableLayout layout = definitions.locations().table(name);
                    Table bound = new TableBinder(this, assembled).bind();
                    layout.follows()
                            .ifPresent(follows -> LayoutCheck.derivation(
                                    layout,
                                    assembled.definition(),
                                    owner(name, TableLocations.nameOf(follows.table()))));
                    // Columns are told apart by identity, so every thread must end up with the same binding.
                    return Objects.requireNonNullElse(tables.putIfAbsent(name, bound), bound);
                });
    }

    private TableDefinition owner(SchemaTableName table, SchemaTableName owner) {
        return definitions
                .table(owner)
                .map(MergedTable::definition)
                .orElseThrow(() -> SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error("table \"" + table
                        + "\" follows table \"" + owner + "\", which does not exist; create that first"));
    }

    /**
     * Checks the file's layout of a table that exists. A derived table is compared with its owner only once that has a
     * primary key, since tools create tables in any order, and often their keys last.
     */
    public void verify(SchemaTableName name) {
        TableLayout layout = definitions.locations().table(name);
        boolean ownerReady = layout.follows()
                .map(follows -> definitions
                        .table(TableLocations.nameOf(follows.table()))
                        .filter(owner -> !owner.noted()
                                || owner.definition().primaryKey().isPresent())
                        .isPresent())
                .orElse(true);
        Optional<Table> table = ownerReady
                ? table(name)
                : definitions.table(name).map(assembled -> new TableBinder(this, assembled).bind());
        table.ifPresent(bound -> LayoutCheck.rows(layout, bound, collation));
    }

    @Override
    public Optional<Table> tableOfFragment(SchemaTableName name) {
        return definitions.locations().tableOfFragment(name).flatMap(this::table);
    }

    @Override
    public List<ForeignKey> referencesTo(SchemaTableName table) {
        definitions.requireReferrers(table);
        return definitions.referencesTo(table);
    }

    @Override
    public List<Table> derivedFrom(SchemaTableName table) {
        return definitions.locations().followers(table).stream()
                .flatMap(follower -> table(follower).stream())
                .toList();
    }

    @Override
    public Optional<View> view(SchemaTableName name) {
        return definitions
                .view(name)
                .map(view -> new View(name, view.shape().columnNames(), view.query()))
                .or(() -> siteViews.toRead(name))
                .or(() -> system.view(name));
    }

    @Override
    public Optional<View> viewToWrite(SchemaTableName name) {
        return siteViews.toWrite(name);
    }

    public SiteViews siteViews() {
        return siteViews;
    }

    @Override
    public void requireReadable(Table table) {
        readingRestriction(table).ifPresent(restriction -> {
            throw restriction.error();
        });
    }

    /** Why a table cannot be read at all, if that is so. */
    public Optional<StatementRestriction> readingRestriction(Table table) {
        String refused = "reading table \"" + table.name() + "\"";
        return new TablePolicies(definitions, table.name())
                .restriction(RelationOperation.SELECT, refused)
                .or(() -> NondeterministicCollations.placingColumn(table)
                        .map(cause ->
                                new StatementRestriction(refused, cause, "divide the table by other columns", true)));
    }

    /** What a table's columns keep queries from doing. */
    public Stream<StatementRestriction> columnRestrictions(SchemaTableName name) {
        return table(name).stream()
                .flatMap(table -> table.columns().stream())
                .flatMap(column -> column.value().nondeterministicCollation().stream())
                .map(cause -> new StatementRestriction(
                        "ordering, or grouping and joining across sites, by a text",
                        cause,
                        "give the column a deterministic collation",
                        false));
    }

    /** What is to be said of the sites that take bytes for characters. */
    public Stream<String> encodingCautions() {
        return definitions.locations().layout().sites().keySet().stream()
                .flatMap(site ->
                        definitions
                                .traits(site)
                                .encodingCaution()
                                .map(caution -> "site " + site + " " + caution)
                                .stream());
    }

    /** The calls of the sites' own functions that are refused. */
    public List<StatementRestriction> functionRestrictions() {
        return functions.restrictions();
    }

    @Override
    public Optional<Sequence> sequence(SchemaTableName name) {
        definitions.requireNotes();
        return Optional.ofNullable(definitions.sequences().get(name));
    }

    @Override
    public Optional<SqlType> type(String name) {
        return Optional.ofNullable(definitions.types().get(name));
    }

    @Override
    public Optional<ScalarFunction> siteFunction(String name, List<SqlType> arguments) {
        return system.function(name, arguments).or(() -> functions.resolve(name, arguments, false));
    }

    @Override
    public Optional<ScalarFunction> publicFunction(String name, List<SqlType> arguments) {
        return functions.resolve(name, arguments, true);
    }

    @Override
    public Optional<String> functionSite() {
        return functions.site().map(Site::name);
    }

    public Connector connector(String site) {
        return definitions.connector(site);
    }

    @Override
    public Dialect dialect(String site) {
        return dialects.computeIfAbsent(
                site,
                any -> definitions
                        .catalog(site)
                        .orElseGet(() -> new SiteCatalog(
                                definitions.traits(site), Map.of(), Map.of(), Map.of(), SiteObjects.NONE))
                        .dialect(collation));
    }

    @Override
    public Collation collation() {
        return collation;
    }
}
