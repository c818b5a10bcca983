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
public final class Definitions {
    private final Locations locations;
    private final Holdings holdings;
    private final Memos memos;
    private final Map<String, Optional<Assembled>> tables = new ConcurrentHashMap<>();
    private final Map<String, Map<String, String>> storedAs = new ConcurrentHashMap<>();
    private final Supplier<Map<String, SqlType>> types = new Once<>(this::allTypes);
    private final Supplier<List<SqlType>> enums = new Once<>(() -> types().values().stream()
            .filter(type -> type.kind() == SqlType.Kind.ENUM)
            .toList());
    private final Supplier<List<Assembled>> readable = new Once<>(this::allReadable);
    private final Supplier<Map<String, Sequence>> sequences = new Once<>(this::allSequences);
    private final Supplier<Map<String, List<ForeignKey>>> references = new Once<>(this::allReferences);

    /** A view that was created through the driver: its columns and comment, and its query. */
    public record DefinedView(TableDefinition shape, String query) {}

    /** What all states of one federation's schema share. */
    record Memos(Memo<Assembled> tables, Memo<Sequence> sequences) {
        Memos() {
            this(new Memo<>(), new Memo<>());
        }
    }

    Definitions(Locations locations, Holdings holdings, Memos memos) {
        this.memos = memos;
        this.locations = locations;
        this.holdings = holdings;
    }

    public Locations locations() {
        return locations;
    }

    public Holdings holdings() {
        return holdings;
    }

    /** Fails if the table's copies disagree, or if too few of them can be reached to describe it. */
    public Optional<Assembled> table(String name) {
        Optional<Assembled> known = tables.get(name);
        if (known == null) {
            known = isHidden(name)
                            || holdings.note(Note.Kind.VIEW, name)
                                    .flatMap(Note::text)
                                    .isPresent()
                    ? Optional.empty()
                    : assemble(name);
            known.ifPresent(table -> tables.putIfAbsent(name, Optional.of(table)));
        }
        return known;
    }

    private Optional<Assembled> assemble(String name) {
        Optional<String> text = holdings.tableText(name).or(() -> remark(name).map(Remark::definition));
        boolean unsettled = holdings.isUnsettled(name);
        return memos.tables().get(name, List.of(text, unsettled, places(name), enums()), () -> {
            Assembly assembly = new Assembly(this, name, text.map(note -> NoteTexts.table(name, note)));
            return unsettled ? assembly.fromNote() : assembly.fromSites();
        });
    }

    /** The table as its copies alone describe it. */
    public Optional<Assembled> withoutNote(String name) {
        return new Assembly(this, name, Optional.empty()).fromSites();
    }

    List<SqlType> enums() {
        return enums.get();
    }

    /** Why the notes could not be read, if they never were. */
    private Optional<SqlError> missingNotes() {
        return Optional.ofNullable(holdings.silent().get(locations.layout().defaultSite()))
                .filter(any -> holdings.notes().isEmpty());
    }

    private Optional<Remark> remark(String table) {
        return missingNotes()
                .flatMap(any -> places(table).stream()
                        .flatMap(place -> place.stored().flatMap(StoredTable::remark).stream())
                        .findFirst());
    }

    /** Fails while nothing is known of what only the notes describe. */
    void requireNotes() {
        missingNotes().ifPresent(silence -> {
            throw silence.causedBy(silence);
        });
    }

    /** Fails while a table that refers to this one cannot be described, since its foreign key would go unenforced. */
    void requireReferrers(String table) {
        remark(table).ifPresent(remark -> remark.referrers().forEach(this::table));
    }

    /** Whether the name, at the default site, is that of a fragment or of one of the driver's own tables. */
    public boolean isHidden(String name) {
        if (locations.isListed(name)) {
            return false;
        }
        String site = locations.layout().defaultSite();
        return Locations.isReserved(name)
                || locations.tableOfFragment(name).isPresent()
                || listedAt(site).containsKey(traits(site).key("", name));
    }

    public List<Place> places(String table) {
        return locations.of(table).stream()
                .map(location -> new Place(
                        location, connector(location.site()), traits(location.site()),
                        catalog(location.site()).flatMap(catalog -> catalog.find(location.name())),
                        Optional.ofNullable(holdings.silent().get(location.site()))))
                .toList();
    }

    /** Whether the sites can enforce a partial or computed key. Those that can do so only among their own rows. */
    public boolean sitesEnforceAnyKey(String table) {
        TableLayout layout = locations.table(table);
        return (layout.fragments().size() == 1 || !layout.globallyUnique())
                && places(table).stream()
                        .allMatch(place -> place.has(SiteCapability.COMPUTED_INDEXES)
                                && place.fragment().columns().isEmpty());
    }

    public SiteTraits traits(String site) {
        return catalog(site)
                .map(SiteCatalog::traits)
                .orElseGet(() -> connector(site).metadata().assumedTraits()); }

public Connector connector(String site) { return Connector.of(requireNonNull(locations.layout().sites().get(site))); }

    Optional<SiteCatalog> catalog(String site) {
        return Optional.ofNullable(holdings.sites().get(site));
    }

    /** A site's views, routines, triggers and the like; none while it has not answered. */
    public SiteObjects objects(String site) {
        return catalog(site).map(SiteCatalog::objects).orElse(SiteObjects.NONE);
    }

    /** The objects of one kind on a copy, and on its partitions. */
    public <T extends SiteObject> List<T> objectsOn(Place place, Class<T> kind) {
        return place.relation()
                .map(relation -> objects(place.site()).onHierarchy(relation, kind))
                .orElse(List.of());
    }

    /** The table of which a site's {@code schema.table} is a copy. */
    Optional<String> tableStoredAs(String site, String key) {
        String prefix = traits(site).key("", "");
        boolean unlisted = site.equals(locations.layout().defaultSite()) && key.startsWith(prefix);
        return Optional.ofNullable(listedAt(site).get(key))
                .or(() -> Optional.of(key)
                        .filter(any -> unlisted)
                        .map(name -> name.substring(prefix.length()))
                        .filter(name -> !locations.isListed(name)));
    }

    private Map<String, String> listedAt(String site) {
        return storedAs.computeIfAbsent(
                site,
                any -> locations.at(site).stream()
                        .collect(Collectors.toMap(
                                location -> traits(site)
                                        .key(
                                                location.name().schema(),
                                                location.name().table()),
                                Locations.Location::table,
                                (first, second) -> first)));
    }

    /** The tables that can be described now, by name. */
    public List<Assembled> tables() {
        return readable.get();
    }

    private List<Assembled> allReadable() {
        String site = locations.layout().defaultSite();
        Set<String> names = new TreeSet<>(locations.layout().tables().keySet());
        holdings.notes().keySet().stream()
                .filter(subject -> subject.kind() == Note.Kind.TABLE || subject.kind() == Note.Kind.UNSETTLED)
                .map(Note.Subject::name)
                .filter(name -> holdings.tableText(name).isPresent())
                .forEach(names::add);
        Set<String> keys =
                names.stream().map(name -> traits(site).key("", name)).collect(Collectors.toSet());
        catalog(site)
                .ifPresent(catalog -> catalog.tables().forEach((key, table) -> {
                    if (table.schema().equals(catalog.traits().schema()) && !keys.contains(key)) {
                        names.add(table.definition().name());
                    }
                }));
        return names.stream().flatMap(name -> tableIfReadable(name).stream()).toList();
    }

    /** Whoever uses a faulty table is told what is wrong with it; that must not keep the others from being used. */
    public Optional<Assembled> tableIfReadable(String name) {
        try {
            return table(name);
        } catch (SqlError faulty) {
            return holdings.tableText(name)
                    .flatMap(text -> new Assembly(this, name, Optional.of(NoteTexts.table(name, text))).fromNote());
        }
    }

    public List<ForeignKey> referencesTo(String table) {
        return references.get().getOrDefault(table, List.of());
    }

    private Map<String, List<ForeignKey>> allReferences() {
        return tables().stream()
                .flatMap(table -> table.definition().foreignKeys().stream())
                .collect(Collectors.groupingBy(ForeignKey::referencedTable));
    }

    public Optional<DefinedView> view(String name) {
        return holdings.note(Note.Kind.VIEW, name).flatMap(Note::text).map(text -> {
            TableDefinition shape = NoteTexts.table(name, text);
            return new DefinedView(
                    shape.withColumns(shape.columns().stream()
                            .map(column -> column.withType(resolve(column.type())))
                            .toList()),
                    NoteTexts.query(text));
        });
    }

    public List<DefinedView> views() {
        return holdings.texts(Note.Kind.VIEW).keySet().stream()
                .flatMap(name -> view(name).stream())
                .toList();
    }

    public Map<String, Sequence> sequences() {
        return sequences.get();
    }

    private Map<String, Sequence> allSequences() {
        Map<String, Sequence> all = new TreeMap<>();
        tables().forEach(table -> table.sequences().forEach(sequence -> all.put(sequence.name(), sequence)));
        catalog(locations.layout().defaultSite()).ifPresent(catalog -> all.putAll(catalog.sequences()));
        all.keySet().removeIf(Locations::isReserved);
        holdings.texts(Note.Kind.SEQUENCE)
                .forEach((name, text) -> memos.sequences()
                        .get(name, text, () -> Optional.of(NoteTexts.sequence(name, text)))
                        .ifPresent(sequence -> all.put(name, sequence)));
        return all;
    }

    /** The enums, and the other types that only PostgreSQL sites know. */
    public Map<String, SqlType> types() {
        return types.get();
    }

    private Map<String, SqlType> allTypes() {
        Map<String, SqlType> all = new TreeMap<>();
        holdings.texts(Note.Kind.TYPE)
                .forEach((name, text) -> all.put(name, TypeTexts.enumOf(name, NoteTexts.labels(text))));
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
