package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.SiteObjects;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.SiteCapability;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The objects of the virtual schema as definitions, before any expression is bound. Each is worked out when first asked for. */
public final class SchemaDefinitions {
    private final TableLocations locations;
    private final CatalogState catalogState;
    private final Memos memos;
    private final Map<SchemaTableName, Optional<MergedTable>> tables = new ConcurrentHashMap<>();
    private final Map<String, Map<String, SchemaTableName>> storedAs = new ConcurrentHashMap<>();
    private final Supplier<Map<String, SqlType>> types = new LazyValue<>(this::allTypes);
    private final Supplier<List<SqlType>> enums = new LazyValue<>(() -> types().values().stream()
            .filter(type -> type.kind() == SqlType.Kind.ENUM)
            .toList());
    private final Supplier<List<MergedTable>> readable = new LazyValue<>(this::allReadable);
    private final Supplier<Map<SchemaTableName, Sequence>> sequences = new LazyValue<>(this::allSequences);
    private final Supplier<Map<SchemaTableName, List<ForeignKey>>> references = new LazyValue<>(this::allReferences);

    /** A view that was created through the driver: its columns and comment, and its query. */
    public record DefinedView(TableDefinition shape, String query) {}

    /** What all states of one federation's schema share. */
    record Memos(DefinitionCache<MergedTable> tables, DefinitionCache<Sequence> sequences) {
        Memos() {
            this(new DefinitionCache<>(), new DefinitionCache<>());
        }
    }

    SchemaDefinitions(TableLocations locations, CatalogState catalogState, Memos memos) {
        this.memos = memos;
        this.locations = locations;
        this.catalogState = catalogState;
    }

    public TableLocations locations() {
        return locations;
    }

    public CatalogState catalogState() {
        return catalogState;
    }

    /** Fails if the table's copies disagree, or if too few of them can be reached to describe it. */
    public Optional<MergedTable> table(SchemaTableName name) {
        Optional<MergedTable> known = tables.get(name);
        if (known == null) {
            known = isHidden(name)
                            || catalogState
                                    .note(CatalogEntry.Kind.VIEW, name)
                                    .flatMap(CatalogEntry::text)
                                    .isPresent()
                    ? Optional.empty()
                    : assemble(name);
            known.ifPresent(table -> tables.putIfAbsent(name, Optional.of(table)));
        }
        return known;
    }

    private Optional<MergedTable> assemble(SchemaTableName name) {
        Optional<String> text =
                catalogState.tableText(name).or(() -> entryComment(name).map(CatalogEntryComment::definition));
        boolean unsettled = catalogState.isUnsettled(name);
        return memos.tables().get(name, List.of(text, unsettled, places(name), enums()), () -> {
            TableDefinitionMerger assembly =
                    new TableDefinitionMerger(this, name, text.map(note -> CatalogEntryFormat.table(name, note)));
            return unsettled ? assembly.fromNote() : assembly.fromSites();
        });
    }

    /** The table as its copies alone describe it. */
    public Optional<MergedTable> withoutNote(SchemaTableName name) {
        return new TableDefinitionMerger(this, name, Optional.empty()).fromSites();
    }

    List<SqlType> enums() {
        return enums.get();
    }

    /** Why the notes could not be read, if they never were. */
    private Optional<SqlError> missingNotes() {
        return Optional.ofNullable(catalogState.silent().get(locations.layout().defaultSite()))
                .filter(any -> catalogState.notes().isEmpty());
    }

    private Optional<CatalogEntryComment> entryComment(SchemaTableName table) {
        return missingNotes()
                .flatMap(any -> places(table).stream()
                        .flatMap(place -> place.stored().flatMap(StoredTable::entryComment).stream())
                        .findFirst());
    }

    /** Fails while nothing is known of what only the notes describe. */
    void requireNotes() {
        missingNotes().ifPresent(silence -> {
            throw silence.causedBy(silence);
        });
    }

    /** Fails while a table that refers to this one cannot be described, since its foreign key would go unenforced. */
    void requireReferrers(SchemaTableName table) {
        entryComment(table).ifPresent(entryComment -> entryComment.referrers().forEach(this::table));
    }

    /** Whether the name, at the default site, is that of a fragment or of one of the driver's own tables. */
    public boolean isHidden(SchemaTableName name) {
        if (locations.isListed(name)) {
            return false;
        }
        String site = locations.layout().defaultSite();
        return TableLocations.isReserved(name)
                || locations.tableOfFragment(name).isPresent()
                || listedAt(site).containsKey(traits(site).key("", name.name()));
    }

    public List<PhysicalTable> places(SchemaTableName table) {
        return locations.of(table).stream()
                .map(location -> new PhysicalTable(
                        location,
                        connector(location.site()),
                        traits(location.site()),
                        catalog(location.site()).flatMap(catalog -> catalog.find(location.name())),
                        Optional.ofNullable(catalogState.silent().get(location.site()))))
                .toList();
    }

    /** Whether the sites can enforce a partial or computed key. Those that can do so only among their own rows. */
    public boolean sitesEnforceAnyKey(SchemaTableName table) {
        TableLayout layout = locations.table(table);
        return (layout.fragments().size() == 1 || !layout.globallyUnique())
                && places(table).stream()
                        .allMatch(place -> place.has(SiteCapability.COMPUTED_INDEXES)
                                && place.fragment().columns().isEmpty());
    }

    public SiteTraits traits(String site) {
        return catalog(site)
                .map(SiteCatalog::traits)
                .orElseGet(() -> connector(site).metadata().assumedTraits());
    }

    public Connector connector(String site) {
        return Connector.of(requireNonNull(locations.layout().sites().get(site)));
    }

    Optional<SiteCatalog> catalog(String site) {
        return Optional.ofNullable(catalogState.sites().get(site));
    }

    /** A site's views, routines, triggers and the like; none while it has not answered. */
    public SiteObjects objects(String site) {
        return catalog(site).map(SiteCatalog::objects).orElse(SiteObjects.NONE);
    }

    /** The objects of one kind on a copy, and on its partitions. */
    public <T extends SiteObject> List<T> objectsOn(PhysicalTable place, Class<T> kind) {
        return place.relation()
                .map(relation -> objects(place.site()).onHierarchy(relation, kind))
                .orElse(List.of());
    }

    /** The table of which a site's {@code schema.table} is a copy; none if the site hides the name and leaves it empty. */
    Optional<SchemaTableName> tableStoredAs(String site, String key) {
        String prefix = traits(site).key("", "");
        boolean unlisted =
                site.equals(locations.layout().defaultSite()) && key.startsWith(prefix) && !key.equals(prefix);
        return Optional.ofNullable(listedAt(site).get(key))
                .or(() -> Optional.of(key)
                        .filter(any -> unlisted)
                        .map(name -> SchemaTableName.inPublic(name.substring(prefix.length())))
                        .filter(name -> !locations.isListed(name)));
    }

    private Map<String, SchemaTableName> listedAt(String site) {
        return storedAs.computeIfAbsent(
                site,
                any -> locations.at(site).stream()
                        .collect(Collectors.toMap(
                                location -> traits(site)
                                        .key(
                                                location.name().schema(),
                                                location.name().table()),
                                TableLocations.Location::table,
                                (first, second) -> first)));
    }

    /** The tables that can be described now, by name. */
    public List<MergedTable> tables() {
        return readable.get();
    }

    private List<MergedTable> allReadable() {
        String site = locations.layout().defaultSite();
        Set<SchemaTableName> names = new TreeSet<>(locations.listed());
        catalogState.notes().keySet().stream()
                .filter(subject ->
                        subject.kind() == CatalogEntry.Kind.TABLE || subject.kind() == CatalogEntry.Kind.UNSETTLED)
                .map(CatalogEntry.Subject::name)
                .filter(name -> catalogState.tableText(name).isPresent())
                .forEach(names::add);
        Set<String> keys =
                names.stream().map(name -> traits(site).key("", name.name())).collect(Collectors.toSet());
        catalog(site)
                .ifPresent(catalog -> catalog.tables().forEach((key, table) -> {
                    if (table.name().schema().equals(catalog.traits().schema()) && !keys.contains(key)) {
                        names.add(SchemaTableName.inPublic(table.name().name()));
                    }
                }));
        return names.stream().flatMap(name -> tableIfReadable(name).stream()).toList();
    }

    /** Whoever uses a faulty table is told what is wrong with it; that must not keep the others from being used. */
    public Optional<MergedTable> tableIfReadable(SchemaTableName name) {
        try {
            return table(name);
        } catch (SqlError faulty) {
            return catalogState
                    .tableText(name)
                    .flatMap(text -> new TableDefinitionMerger(
                                    this, name, Optional.of(CatalogEntryFormat.table(name, text)))
                            .fromNote());
        }
    }

    public List<ForeignKey> referencesTo(SchemaTableName table) {
        return references.get().getOrDefault(table, List.of());
    }

    private Map<SchemaTableName, List<ForeignKey>> allReferences() {
        return tables().stream()
                .flatMap(table -> table.definition().foreignKeys().stream())
                .collect(Collectors.groupingBy(ForeignKey::referencedTable));
    }

    public Optional<DefinedView> view(SchemaTableName name) {
        return catalogState
                .note(CatalogEntry.Kind.VIEW, name)
                .flatMap(CatalogEntry::text)
                .map(text -> {
                    TableDefinition shape = CatalogEntryFormat.table(name, text);
                    return new DefinedView(
                            shape.withColumns(shape.columns().stream()
                                    .map(column -> column.withType(resolve(column.type())))
                                    .toList()),
                            CatalogEntryFormat.query(text));
                });
    }

    public List<DefinedView> views() {
        return catalogState.texts(CatalogEntry.Kind.VIEW).keySet().stream()
                .flatMap(name -> view(name).stream())
                .toList();
    }

    public Map<SchemaTableName, Sequence> sequences() {
        return sequences.get();
    }

    private Map<SchemaTableName, Sequence> allSequences() {
        Map<SchemaTableName, Sequence> all = new TreeMap<>();
        tables().forEach(table -> table.sequences().forEach(sequence -> all.put(sequence.name(), sequence)));
        catalog(locations.layout().defaultSite()).ifPresent(catalog -> all.putAll(catalog.sequences()));
        all.keySet().removeIf(TableLocations::isReserved);
        catalogState
                .texts(CatalogEntry.Kind.SEQUENCE)
                .forEach((name, text) -> memos.sequences()
                        .get(name, text, () -> Optional.of(CatalogEntryFormat.sequence(name, text)))
                        .ifPresent(sequence -> all.put(name, sequence)));
        return all;
    }

    /** The enums, and the other types that only PostgreSQL sites know. */
    public Map<String, SqlType> types() {
        return types.get();
    }

    private Map<String, SqlType> allTypes() {
        Map<String, SqlType> all = new TreeMap<>();
        catalogState
                .texts(CatalogEntry.Kind.TYPE)
                .forEach((name, text) ->
                        all.put(name.name(), TypeNameParser.enumOf(name.name(), CatalogEntryFormat.labels(text))));
        Stream.concat(Stream.of(locations.layout().defaultSite()), locations.layout().sites().keySet().stream())
                .flatMap(site -> catalog(site).stream())
                .forEach(catalog -> catalog.types().forEach(all::putIfAbsent));
        return all;
    }

    /** The type with its labels, if it is an enum or an array of one. */
    SqlType resolve(SqlType type) {
        if (type.element() != null) {
            return resolve(type.element()).array();
        }
        SqlType named = type.kind() == SqlType.Kind.OTHER ? types().get(type.name()) : null;
        return named != null && named.kind() == SqlType.Kind.ENUM ? named : type;
    }
}
