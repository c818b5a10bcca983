package io.intarsia.federation.system;

import static io.intarsia.federation.system.SystemRelation.row;

import io.intarsia.federation.system.CatalogObjectIds.Constraint;
import io.intarsia.federation.system.CatalogObjectIds.Entry;
import io.intarsia.federation.system.CatalogObjectIds.Member;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The relations of pg_catalog that describe tables, with the columns that tools read. */
final class PgCatalog {
    /** The numbers that PostgreSQL gives the relations to which others refer. */
    static final Map<String, Long> OIDS = Map.of(
            "pg_type",
            1247L,
            "pg_attribute",
            1249L,
            "pg_proc",
            1255L,
            "pg_class",
            1259L,
            "pg_database",
            1262L,
            "pg_attrdef",
            2604L,
            "pg_constraint",
            2606L,
            "pg_namespace",
            2615L,
            "pg_rewrite",
            2618L,
            "pg_extension",
            3079L);

    private static final Map<ForeignKey.Reaction, String> REACTIONS = Map.of(
            ForeignKey.Reaction.NO_ACTION,
            "a",
            ForeignKey.Reaction.RESTRICT,
            "r",
            ForeignKey.Reaction.CASCADE,
            "c",
            ForeignKey.Reaction.SET_NULL,
            "n",
            ForeignKey.Reaction.SET_DEFAULT,
            "d");

    static final Map<String, SystemRelation> RELATIONS = Map.ofEntries(
            Map.entry("pg_class", new SystemRelation("""
                    oid oid; relname name; relnamespace oid = 2200; reltype oid = 0; reloftype oid = 0; relowner oid = 10;
                    relam oid = case relkind when 'r' then 2 when 'i' then 403 else 0 end; relfilenode oid = 0;
                    reltablespace oid = 0; relpages int4 = 0; reltuples float4 = -1; relallvisible int4 = 0;
                    reltoastrelid oid = 0; relhasindex bool; relisshared bool = false; relpersistence text = 'p';
                    relkind text; relnatts int2; relchecks int2; relhasrules bool = relkind = 'v';
                    relhastriggers bool = false; relhassubclass bool = false; relrowsecurity bool = false;
                    relforcerowsecurity bool = false; relispopulated bool = true; relreplident text = 'd';
                    relispartition bool = false; relacl text[] = null; reloptions text[] = null; relpartbound text = null;
                    relrewrite oid = 0; relfrozenxid int8 = 0; relminmxid int8 = 0""", PgCatalog::classes)),
            Map.entry("pg_attribute", new SystemRelation("""
                    attrelid oid; attname name; atttypid oid; attnum int2; atttypmod int4; attndims int2; attnotnull bool;
                    atthasdef bool; atthasmissing bool = false; attidentity text; attgenerated text;
                    attisdropped bool = false; attislocal bool = true; attinhcount int2 = 0; attcollation oid;
                    attlen int2; attstattarget int2 = null; attacl text[] = null; attoptions text[] = null;
                    attfdwoptions text[] = null; attcacheoff int4 = -1; attbyval bool = null; attalign text = null;
                    attstorage text = null; attcompression text = ''; attmissingval text[] = null""", PgCatalog::attributes)),
            Map.entry(
                    "pg_attrdef",
                    new SystemRelation(
                            "oid oid = adrelid::int8 * 2048 + adnum::int8; adrelid oid; adnum int2; adbin text",
                            inventory -> inventory
                                    .columns()
                                    .flatMap(column -> DefinitionPrinter.expression(column.item()).stream()
                                            .map(text -> row(
                                                    inventory.oid(column.table().name()),
                                                    column.table()
                                                            .number(column.item()
                                                                    .name()),
                                                    text))))),
            Map.entry(
                    "pg_index",
                    new SystemRelation("""
                    indexrelid oid; indrelid oid; indnatts int2; indnkeyatts int2 = indnatts; indisunique bool;
                    indnullsnotdistinct bool = false; indisprimary bool; indisexclusion bool = false;
                    indimmediate bool = true; indisclustered bool = false; indisvalid bool = true; indisready bool = true;
                    indislive bool = true; indisreplident bool = false; indkey int2vector; indoption int2vector; indexprs text;
                    indpred text; indcheckxmin bool = false; indcollation int8[] = null; indclass int8[] = null""", inventory -> inventory.indexes().map(index -> index(inventory, index)))),
            Map.entry(
                    "pg_constraint",
                    new SystemRelation(
                            """
                    oid oid; conname name; connamespace oid = 2200; contype text; condeferrable bool = false;
                    condeferred bool = false; convalidated bool = true; conrelid oid; contypid oid = 0; conindid oid;
                    conparentid oid = 0; confrelid oid; confupdtype text; confdeltype text;
                    confmatchtype text = case contype when 'f' then 's' else ' ' end; conislocal bool = true;
                    coninhcount int2 = 0; connoinherit bool = contype <> 'c'; conkey int2[]; confkey int2[]; conbin text;
                    conpfeqop int8[] = null; conppeqop int8[] = null; conffeqop int8[] = null;
                    confdelsetcols int2[] = null; conexclop int8[] = null""",
                            inventory -> inventory.constraints().map(constraint -> constraint(inventory, constraint)))),
            Map.entry(
                    "pg_type",
                    new SystemRelation("""
                    oid oid; typname name; typnamespace oid; typowner oid = 10; typlen int2; typtype text; typcategory text;
                    typisdefined bool = true; typdelim text = ','; typrelid oid = 0; typelem oid; typarray oid;
                    typnotnull bool = false; typbasetype oid = 0; typtypmod int4 = -1; typndims int4 = 0;
                    typcollation oid; typdefault text = null; typacl text[] = null; typbyval bool = null;
                    typispreferred bool = null; typsubscript text = null; typinput text = null; typoutput text = null;
                    typreceive text = null; typsend text = null; typmodin text = null; typmodout text = null;
                    typanalyze text = null; typalign text = null; typstorage text = null; typdefaultbin text = null""", inventory -> inventory.types().map(type -> type(inventory, type)))),
            Map.entry(
                    "pg_enum",
                    new SystemRelation(
                            "oid oid = enumtypid::int8 * 65536 + enumsortorder::int8; enumtypid oid; enumsortorder float4; enumlabel name",
                            inventory -> inventory
                                    .types()
                                    .flatMap(type -> type.labels().stream()
                                            .map(label -> row(
                                                    inventory.oid(type),
                                                    type.labels().indexOf(label) + 1,
                                                    label))))),
            Map.entry(
                    "pg_description",
                    new SystemRelation(
                            "objoid oid; classoid oid = 1259; objsubid int4; description text",
                            PgCatalog::descriptions)),
            Map.entry(
                    "pg_depend",
                    new SystemRelation(
                            "classid oid = 1259; objid oid; objsubid int4 = 0; refclassid oid = 1259; refobjid oid; refobjsubid int4; deptype text",
                            inventory -> inventory
                                    .sequences()
                                    .flatMap(sequence -> ownership(inventory, sequence).stream()))),
            Map.entry(
                    "pg_sequence",
                    new SystemRelation(
                            "seqrelid oid; seqtypid oid; seqstart int8; seqincrement int8; seqmax int8; seqmin int8; seqcache int8; seqcycle bool",
                            inventory -> inventory.sequences().map(sequence -> {
                                Sequence.Options options = sequence.options();
                                return row(
                                        inventory.oid(sequence.name()),
                                        inventory.oid(options.type()),
                                        options.start(),
                                        options.increment(),
                                        options.maximum(),
                                        options.minimum(),
                                        options.cache(),
                                        options.cycle());
                            }))),
            Map.entry(
                    "pg_sequences",
                    new SystemRelation(
                            """
                    schemaname name = 'public'; sequencename name; sequenceowner name = current_user; data_type text;
                    start_value int8; min_value int8; max_value int8; increment_by int8; cycle bool; cache_size int8;
                    last_value int8 = null""",
                            inventory -> inventory.sequences().map(sequence -> {
                                Sequence.Options options = sequence.options();
                                return row(
                                        sequence.name(),
                                        Types.baseName(options.type()),
                                        options.start(),
                                        options.minimum(),
                                        options.maximum(),
                                        options.increment(),
                                        options.cycle(),
                                        options.cache());
                            }))),
            Map.entry(
                    "pg_tables",
                    new SystemRelation(
                            """
                    schemaname name = 'public'; tablename name; tableowner name = current_user; tablespace name = null;
                    hasindexes bool; hasrules bool = false; hastriggers bool = false; rowsecurity bool = false""",
                            inventory -> inventory
                                    .entries()
                                    .filter(entry -> !entry.isView())
                                    .map(entry -> row(
                                            entry.name(),
                                            !entry.definition().indexes().isEmpty())))),
            Map.entry(
                    "pg_views",
                    new SystemRelation(
                            "schemaname name = 'public'; viewname name; viewowner name = current_user; definition text",
                            inventory -> inventory
                                    .entries()
                                    .filter(Entry::isView)
                                    .map(entry ->
                                            row(entry.name(), entry.query().filter(text -> !text.isEmpty()))))),
            Map.entry(
                    "pg_indexes",
                    new SystemRelation(
                            "schemaname name = 'public'; tablename name; indexname name; tablespace name = null; indexdef text",
                            inventory -> inventory
                                    .indexes()
                                    .map(index -> row(
                                            index.table().name(),
                                            index.item().name(),
                                            DefinitionPrinter.index(index))))));

    private PgCatalog() {}

    private static Stream<List<Optional<?>>> classes(CatalogObjectIds inventory) {
        return Stream.of(
                        inventory.entries().map(entry -> {
                            TableDefinition table = entry.definition();
                            return row(
                                    inventory.oid(entry.name()),
                                    entry.name(),
                                    !table.indexes().isEmpty(),
                                    entry.isView() ? "v" : "r",
                                    table.columns().size(),
                                    table.checks().size());
                        }),
                        inventory
                                .indexes()
                                .map(index -> row(
                                        inventory.oid(CatalogObjectIds.name(index)),
                                        index.item().name(),
                                        false,
                                        "i",
                                        index.item().items().size(),
                                        0)),
                        inventory
                                .sequences()
                                .map(sequence ->
                                        row(inventory.oid(sequence.name()), sequence.name(), false, "S", 3, 0)))
                .flatMap(rows -> rows);
    }

    private static Stream<List<Optional<?>>> attributes(CatalogObjectIds inventory) {
        Stream<List<Optional<?>>> ofIndexes = inventory.indexes().flatMap(index -> {
            List<String> columns = index.item().columns();
            return IntStream.range(0, columns.size())
                    .mapToObj(place -> attribute(
                            inventory,
                            CatalogObjectIds.name(index),
                            place + 1,
                            ColumnDefinition.of(
                                    columns.get(place),
                                    index.table()
                                            .definition()
                                            .existingColumn(columns.get(place))
                                            .type())));
        });
        return Stream.concat(
                inventory
                        .columns()
                        .map(column -> attribute(
                                inventory,
                                column.table().name(),
                                column.table().number(column.item().name()),
                                column.item())),
                ofIndexes);
    }

    private static List<Optional<?>> attribute(
            CatalogObjectIds inventory, SchemaTableName relation, int number, ColumnDefinition column) {
        SqlType type = column.type();
        return row(
                inventory.oid(relation),
                column.name(),
                inventory.oid(type),
                number,
                DefinitionPrinter.modifier(type),
                type.element() == null ? 0 : 1,
                !column.nullable(),
                DefinitionPrinter.expression(column).isPresent(),
                !column.identity() ? "" : column.generation() == TableColumn.Generation.IDENTITY_ALWAYS ? "a" : "d",
                column.generation() == TableColumn.Generation.STORED ? "s" : "",
                collation(type),
                length(type));
    }

    private static List<Optional<?>> index(CatalogObjectIds inventory, Member<IndexDefinition> member) {
        IndexDefinition index = member.item();
        String expressions = index.items().stream()
                .filter(item -> !item.column())
                .map(IndexDefinition.Item::text)
                .collect(Collectors.joining(", "));
        return row(
                inventory.oid(CatalogObjectIds.name(member)),
                inventory.oid(member.table().name()),
                index.items().size(),
                index.unique(),
                index.kind() == IndexDefinition.Kind.PRIMARY_KEY,
                index.items().stream()
                        .map(item -> item.column() ? member.table().number(item.text()) : 0)
                        .toList(),
                index.items().stream().map(item -> item.descending() ? 3 : 0).toList(),
                Optional.of(expressions).filter(text -> !text.isEmpty()),
                index.predicate());
    }

    private static List<Optional<?>> constraint(CatalogObjectIds inventory, Member<Constraint> member) {
        Constraint constraint = member.item();
        Optional<ForeignKey> key = constraint.key();
        boolean check = constraint.letter().equals("c");
        return row(
                inventory.oid(member),
                constraint.name(),
                constraint.letter(),
                inventory.oid(member.table().name()),
                check
                        ? 0
                        : inventory.oid(member.table()
                                .name()
                                .sibling(key.flatMap(inventory::referencedKey)
                                        .map(IndexDefinition::name)
                                        .orElse(constraint.name()))),
                key.map(ForeignKey::referencedTable).map(inventory::oid).orElse(0L),
                key.map(ForeignKey::onUpdate).map(REACTIONS::get).orElse(" "),
                key.map(ForeignKey::onDelete).map(REACTIONS::get).orElse(" "),
                constraint.columns().stream().map(member.table()::number).toList(),
                key.flatMap(found -> inventory
                        .entry(found.referencedTable())
                        .map(parent -> found.referencedColumns().stream()
                                .map(parent::number)
                                .toList())),
                Optional.of(constraint.text())
                        .filter(any -> check)
                        .map(text -> text.substring("CHECK (".length(), text.length() - 1)));
    }

    private static List<Optional<?>> type(CatalogObjectIds inventory, SqlType type) {
        SqlType element = type.element();
        String category = switch (type.kind()) {
            case BOOLEAN -> "B";
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> "D";
            case INTERVAL -> "T";
            case ARRAY -> "A";
            case ENUM -> "E";
            default -> Types.isNumber(type) ? "N" : type.isText() ? "S" : "U";
        };
        return row(
                inventory.oid(type),
                type.name(),
                Types.elementOf(type).kind() == SqlType.Kind.ENUM
                        ? CatalogObjectIds.PUBLIC
                        : CatalogObjectIds.PG_CATALOG,
                length(type),
                category.equals("E") ? "e" : "b",
                category,
                element == null ? 0 : inventory.oid(element),
                element == null ? inventory.oid(type.array()) : 0,
                collation(type));
    }

    private static int length(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN -> 1;
            case SMALLINT -> Short.BYTES;
            case INTEGER, REAL, DATE, ENUM -> Integer.BYTES;
            case BIGINT, DOUBLE, TIME, TIMESTAMP, TIMESTAMPTZ -> Long.BYTES;
            case INTERVAL, UUID -> 2 * Long.BYTES;
            default -> -1;
        };
    }

    private static int collation(SqlType type) {
        return Types.elementOf(type).isText() ? 100 : 0;
    }

    private static Stream<List<Optional<?>>> descriptions(CatalogObjectIds inventory) {
        return Stream.concat(
                inventory
                        .entries()
                        .flatMap(entry -> entry.definition().comment().stream()
                                .map(text -> row(inventory.oid(entry.name()), 0, text))),
                inventory
                        .columns()
                        .flatMap(column -> column.item().comment().stream()
                                .map(text -> row(
                                        inventory.oid(column.table().name()),
                                        column.table().number(column.item().name()),
                                        text))));
    }

    private static Optional<List<Optional<?>>> ownership(CatalogObjectIds inventory, Sequence sequence) {
        return sequence.owner()
                .flatMap(owner -> inventory
                        .entry(owner.table())
                        .map(table -> row(
                                inventory.oid(sequence.name()),
                                inventory.oid(owner.table()),
                                table.number(owner.column()),
                                inventory.isIdentity(sequence) ? "i" : "a")));
    }
}
