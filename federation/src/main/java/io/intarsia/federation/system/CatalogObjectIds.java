package io.intarsia.federation.system;

import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The objects of the virtual schema, each with the number by which pg_catalog knows it. */
public final class CatalogObjectIds {
    static final long PG_CATALOG = 11;
    static final long PUBLIC = 2200;
    static final long INFORMATION_SCHEMA = 13_000;
    static final Map<String, Long> SCHEMAS =
            Map.of("pg_catalog", PG_CATALOG, SchemaTableName.PUBLIC, PUBLIC, "information_schema", INFORMATION_SCHEMA);

    private static final long FIRST_USER_OID = 16_384;
    private static final List<String> BUILT_IN_TYPES = List.of(
            "bool",
            "int2",
            "int4",
            "int8",
            "numeric",
            "float4",
            "float8",
            "text",
            "name",
            "varchar",
            "bpchar",
            "bytea",
            "date",
            "time",
            "timetz",
            "timestamp",
            "timestamptz",
            "interval",
            "uuid",
            "json",
            "jsonb",
            "oid",
            "money",
            "xml",
            "bit",
            "varbit");

    /**
     * A table or a view.
     *
     * @param query that of a view; a view that belongs to a site has an empty one
     */
    public record Entry(TableDefinition definition, Optional<String> query) {
        SchemaTableName name() {
            return definition.name();
        }

        boolean isView() {
            return query.isPresent();
        }

        /** A column's number, from 1, or 0 if there is none of that name. */
        int number(String column) {
            return definition.columnNames().indexOf(column) + 1;
        }
    }

    /** A column, an index or a constraint, with its table. */
    record Member<T>(Entry table, T item) {}

    /**
     * A constraint of any kind.
     *
     * @param letter its kind in {@code pg_constraint}
     */
    record Constraint(String name, String letter, List<String> columns, String text, Optional<ForeignKey> key) {}

    private final String catalog;
    private final Map<SchemaTableName, Entry> entries = new LinkedHashMap<>();
    private final List<Sequence> sequences;
    private final Map<String, SqlType> types = new LinkedHashMap<>();
    private final Map<String, Long> oids = new HashMap<>();
    private final Map<Long, Object> objects = new HashMap<>();

    public CatalogObjectIds(String catalog, List<Entry> relations, List<Sequence> sequences, List<SqlType> enums) {
        this.catalog = catalog;
        this.sequences = List.copyOf(sequences);
        relations.forEach(entry -> entries.put(entry.name(), entry));
        relations.forEach(entry -> number("relation " + entry.name(), entry));
        sequences.forEach(sequence -> number("relation " + sequence.name(), sequence));
        indexes().forEach(index -> number("relation " + name(index), index));
        constraints().forEach(constraint -> number(key(constraint), constraint));
        Stream.of(
                        BUILT_IN_TYPES.stream().flatMap(name -> Types.builtIn(name).stream()),
                        enums.stream(),
                        columns().map(column -> Types.elementOf(column.item().type())))
                .flatMap(each -> each)
                .map(SqlType::withoutModifiers)
                .flatMap(type -> Stream.of(type, type.array()))
                .filter(type -> types.putIfAbsent(type.name(), type) == null)
                .forEach(this::numberType);
    }

    /** Numbers come from names, so that they stay the same from one statement to the next, whatever DDL comes between. */
    private void number(String key, Object object) {
        long oid = FIRST_USER_OID
                + Math.floorMod(key.hashCode() * 0x9E3779B97F4A7C15L, Integer.MAX_VALUE - 2 * FIRST_USER_OID);
        while (objects.putIfAbsent(oid, object) != null) {
            oid++;
        }
        oids.put(key, oid);
    }

    private void numberType(SqlType type) {
        long fixed = Types.oid(type);
        if (fixed == 0) {
            number("type " + type.name(), type);
        } else {
            objects.put(fixed, type);
            oids.put("type " + type.name(), fixed);
        }
    }

    static SchemaTableName name(Member<IndexDefinition> index) {
        return index.table().name().sibling(index.item().name());
    }

    private static String key(Member<Constraint> constraint) {
        return "constraint " + constraint.table().name() + "."
                + constraint.item().name();
    }

    String catalog() {
        return catalog;
    }

    Stream<Entry> entries() {
        return entries.values().stream();
    }

    Optional<Entry> entry(SchemaTableName name) {
        return Optional.ofNullable(entries.get(name));
    }

    Stream<Sequence> sequences() {
        return sequences.stream();
    }

    Stream<SqlType> types() {
        return types.values().stream();
    }

    Stream<Member<ColumnDefinition>> columns() {
        return members(entry -> entry.definition().columns().stream());
    }

    Stream<Member<IndexDefinition>> indexes() {
        return members(entry -> entry.definition().indexes().stream());
    }

    Stream<Member<Constraint>> constraints() {
        return members(entry -> DefinitionPrinter.constraints(entry.definition()));
    }

    private <T> Stream<Member<T>> members(Function<Entry, Stream<T>> items) {
        return entries().flatMap(entry -> items.apply(entry).map(item -> new Member<>(entry, item)));
    }

    /** The key on which a foreign key stands. */
    Optional<IndexDefinition> referencedKey(ForeignKey key) {
        return entry(key.referencedTable()).stream()
                .flatMap(entry -> entry.definition().indexes().stream())
                .filter(index -> index.supports(key.referencedColumns()))
                .findFirst();
    }

    /** Whether the sequence is that of an identity column, which information_schema shows only with the column. */
    boolean isIdentity(Sequence sequence) {
        return sequence.owner()
                .flatMap(owner ->
                        entry(owner.table()).flatMap(entry -> entry.definition().column(owner.column())))
                .filter(ColumnDefinition::identity)
                .isPresent();
    }

    Optional<Sequence> sequenceOf(SchemaTableName table, String column) {
        return sequences()
                .filter(sequence -> sequence.owner().equals(Optional.of(new Sequence.Owner(table, column))))
                .findFirst();
    }

    /** The number of a table, view, index or sequence, or 0. */
    long oid(SchemaTableName relation) {
        return oids.getOrDefault("relation " + relation, 0L);
    }

    long oid(SqlType type) {
        return oids.getOrDefault("type " + type.name(), 0L);
    }

    long oid(Member<Constraint> constraint) {
        return oids.getOrDefault(key(constraint), 0L);
    }

    /** The object of a number: an entry, a sequence, a type, or a member. */
    <T> Optional<T> object(long oid, Class<T> kind) {
        return Optional.ofNullable(objects.get(oid)).filter(kind::isInstance).map(kind::cast);
    }

    Optional<Member<IndexDefinition>> index(long oid) {
        return member(oid, IndexDefinition.class);
    }

    Optional<Member<Constraint>> constraint(long oid) {
        return member(oid, Constraint.class);
    }

    private <T> Optional<Member<T>> member(long oid, Class<T> kind) {
        return objects.get(oid) instanceof Member<?> member && kind.isInstance(member.item())
                ? Optional.of(new Member<>(member.table(), kind.cast(member.item())))
                : Optional.empty();
    }

    Optional<SchemaTableName> relationName(long oid) {
        return object(oid, Entry.class)
                .map(Entry::name)
                .or(() -> object(oid, Sequence.class).map(Sequence::name))
                .or(() -> index(oid).map(CatalogObjectIds::name));
    }
}
