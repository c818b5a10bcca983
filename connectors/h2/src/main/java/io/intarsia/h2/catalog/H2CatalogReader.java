package io.intarsia.h2.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.SiteCatalog;
import io.intarsia.federation.catalog.SiteLocale;
import io.intarsia.federation.catalog.SiteTraits;
import io.intarsia.federation.catalog.StoredTable;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.TableColumn.Generation;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads an H2 site's catalog, in any of H2's modes. Its system tables have almost no indexes, so each is read once and
 * they are joined here.
 */
final class H2CatalogReader {
    private static final Pattern NEXT_VALUE = Pattern.compile("NEXT VALUE FOR (\".*\")");

    private final SiteCatalog.Request request;
    private final Map<String, String> settings = new HashMap<>();
    private final Map<List<String>, StoredTable.Builder> tables = new LinkedHashMap<>();
    private final Map<String, Sequence> sequences = new HashMap<>();
    private final Map<SchemaTableName, Sequence> freeSequences = new HashMap<>();
    private final Map<List<String>, List<String>> keyColumns = new HashMap<>();
    private final Map<List<String>, List<String>> keyIndexes = new HashMap<>();
    private final Map<List<String>, SchemaTableName> keyTables = new HashMap<>();
    private final Map<List<String>, Reference> references = new HashMap<>();
    private final Map<List<String>, String> conditions = new HashMap<>();
    private final Map<List<String>, List<IndexDefinition.Item>> indexItems = new HashMap<>();
    private final Map<List<String>, Default> domains = new HashMap<>();
    private SiteTraits traits = H2Traits.ASSUMED;
    private Set<String> wanted = Set.of();

    private record Reference(List<String> key, ForeignKey.Reaction onUpdate, ForeignKey.Reaction onDelete) {}

    /** A column's or a domain's own default, and the domain, if any, to which it otherwise leaves the matter. */
    private record Default(Optional<String> own, List<String> domain) {}

    H2CatalogReader(SiteCatalog.Request request) {
        this.request = request;
    }

    SiteCatalog read(Connection connection) throws SQLException {
        readTraits(connection);
        wanted = request.names().stream()
                .map(name -> traits.key(name.schema(), name.table()))
                .collect(Collectors.toSet());
        scan(
                connection,
                this::sequence,
                "SEQUENCE_SCHEMA, SEQUENCE_NAME, DATA_TYPE, START_VALUE, INCREMENT, MINIMUM_VALUE, MAXIMUM_VALUE, CYCLE_OPTION",
                "SEQUENCES");
        scan(
                connection,
                this::table,
                "TABLE_SCHEMA, TABLE_NAME, TABLE_TYPE, REMARKS",
                "TABLES WHERE TABLE_SCHEMA <> 'INFORMATION_SCHEMA'");
        if (!tables.isEmpty()) {
            readTables(connection);
        }
        return new SiteCatalog(
                traits,
                SiteCatalog.index(traits, tables.values()),
                Map.of(),
                freeSequences,
                new H2ObjectReader().read(connection));
    }

    private void readTraits(Connection connection) throws SQLException {
        scan(connection, row -> settings.put(row.getString(1), row.getString(2)), "SETTING_NAME, SETTING_VALUE", """
                SETTINGS WHERE SETTING_NAME IN ('MODE', 'COLLATION', 'DATABASE_TO_UPPER', 'IGNORECASE')
                UNION ALL SELECT 'SCHEMA', CURRENT_SCHEMA""");
        String schema = settings.getOrDefault("SCHEMA", "PUBLIC");
        traits = new H2Traits(
                H2Traits.folded(schema),
                SqlText.quote(schema),
                Boolean.parseBoolean(settings.getOrDefault("DATABASE_TO_UPPER", "true")),
                settings.getOrDefault("MODE", "REGULAR"),
                settings.getOrDefault("COLLATION", "OFF").equalsIgnoreCase("OFF")
                        ? SiteLocale.C
                        : SiteLocale.LINGUISTIC);
    }

    private void readTables(Connection connection) throws SQLException {
        String name = tables.keySet().iterator().next().get(1);
        // A single name is the one condition for which these tables have an index.
        String chosen = tables.size() == 1 ? " WHERE TABLE_NAME = " + SqlText.literal(name) : " WHERE TRUE";
        scan(
                connection,
                row -> domains.put(pair(row, 1), defaultOf(row, 3, 4)),
                "DOMAIN_SCHEMA, DOMAIN_NAME, DOMAIN_DEFAULT, PARENT_DOMAIN_SCHEMA, PARENT_DOMAIN_NAME",
                "DOMAINS");
        scan(connection, this::column, """
                TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, DATA_TYPE, CHARACTER_MAXIMUM_LENGTH, NUMERIC_PRECISION,
                NUMERIC_SCALE, DATETIME_PRECISION, IS_NULLABLE, COLUMN_DEFAULT, GENERATION_EXPRESSION, REMARKS,
                IDENTITY_GENERATION, IDENTITY_START, IDENTITY_INCREMENT, IDENTITY_MINIMUM, IDENTITY_MAXIMUM, IDENTITY_CYCLE,
                DOMAIN_SCHEMA, DOMAIN_NAME""", "COLUMNS" + chosen + " AND IS_VISIBLE ORDER BY ORDINAL_POSITION");
        scan(
                connection,
                this::indexItem,
                "INDEX_SCHEMA, INDEX_NAME, COLUMN_NAME, ORDERING_SPECIFICATION",
                "INDEX_COLUMNS ORDER BY ORDINAL_POSITION");
        scan(
                connection,
                row -> keyIndexes.put(pair(row, 1), pair(row, 3)),
                "CONSTRAINT_SCHEMA, CONSTRAINT_NAME, INDEX_SCHEMA, INDEX_NAME",
                "TABLE_CONSTRAINTS WHERE INDEX_NAME IS NOT NULL");
        scan(
                connection,
                this::keyColumn,
                "CONSTRAINT_SCHEMA, CONSTRAINT_NAME, TABLE_NAME, COLUMN_NAME, ORDINAL_POSITION",
                "KEY_COLUMN_USAGE ORDER BY COALESCE(POSITION_IN_UNIQUE_CONSTRAINT, ORDINAL_POSITION)");
        scan(
                connection,
                this::reference,
                "CONSTRAINT_SCHEMA, CONSTRAINT_NAME, UNIQUE_CONSTRAINT_SCHEMA, UNIQUE_CONSTRAINT_NAME, UPDATE_RULE, DELETE_RULE",
                "REFERENTIAL_CONSTRAINTS");
        scan(
                connection,
                row -> conditions.put(pair(row, 1), row.getString(3)),
                "CONSTRAINT_SCHEMA, CONSTRAINT_NAME, CHECK_CLAUSE",
                "CHECK_CONSTRAINTS");
        scan(
                connection,
                this::constraint,
                "TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, CONSTRAINT_TYPE",
                "TABLE_CONSTRAINTS" + chosen + " ORDER BY CONSTRAINT_NAME");
        scan(
                connection,
                this::index,
                "TABLE_SCHEMA, TABLE_NAME, INDEX_SCHEMA, INDEX_NAME, INDEX_TYPE_NAME",
                "INDEXES" + chosen + " AND NOT IS_GENERATED ORDER BY INDEX_NAME");
    }

    private static void scan(Connection connection, RowReader reader, String columns, String from) throws SQLException {
        reader.readAll(connection, "SELECT " + columns + " FROM INFORMATION_SCHEMA." + from);
    }

    private void sequence(ResultSet row) throws SQLException {
        String name = H2Traits.folded(row.getString(2));
        Sequence.Adopted adopted = new Sequence.Adopted(request.site(), qualified(row));
        SqlType type = H2TypeMapping.map(row.getString(3), 0, 0, 0, 0).type();
        Sequence sequence = new Sequence(
                SchemaTableName.inPublic(name),
                name,
                options(type, row, 4),
                OptionalLong.empty(),
                Optional.empty(),
                Optional.of(adopted));
        sequences.put(adopted.name(), sequence);
        if (H2Traits.folded(row.getString(1)).equals(traits.schema())) {
            freeSequences.put(sequence.name(), sequence);
        }
    }

    private static Sequence.Options options(SqlType type, ResultSet row, int first) throws SQLException {
        return new Sequence.Options(
                type.isInteger() ? type : SqlType.BIGINT,
                row.getLong(first),
                row.getLong(first + 1),
                row.getLong(first + 2),
                row.getLong(first + 3),
                1,
                "YES".equals(row.getString(first + 4)));
    }

    private void table(ResultSet row) throws SQLException {
        String schema = H2Traits.folded(row.getString(1));
        String name = H2Traits.folded(row.getString(2));
        boolean asked =
                wanted.contains(traits.key(schema, name)) || (request.everything() && schema.equals(traits.schema()));
        if (asked && !row.getString(3).contains("TEMPORARY")) {
            tables.put(
                    pair(row, 1),
                    new StoredTable.Builder(
                            schema, name, qualified(row), row.getString(3).contains("VIEW"), row.getString(4)));
        }
    }

    private void column(ResultSet row) throws SQLException {
        StoredTable.Builder table = tables.get(pair(row, 1));
        if (table == null) {
            return;
        }
        String name = H2Traits.folded(row.getString(3));
        H2TypeMapping.Mapping mapping =
                H2TypeMapping.map(row.getString(4), row.getLong(5), row.getInt(6), row.getInt(7), row.getInt(8));
        String computed = row.getString(11);
        String identity = row.getString(13);
        Generation generation = computed != null
                ? Generation.STORED
                : identity == null
                        ? Generation.NONE
                        : identity.equals("ALWAYS") ? Generation.IDENTITY_ALWAYS : Generation.IDENTITY_BY_DEFAULT;
        Optional<String> expression = computed != null ? Optional.of(computed) : inherited(defaultOf(row, 10, 19));
        Matcher drawn = NEXT_VALUE.matcher(expression.orElse(""));
        Sequence sequence = drawn.matches() ? sequences.get(drawn.group(1)) : null;
        if (identity != null) {
            sequence = new Sequence(
                    SchemaTableName.inPublic(""),
                    "",
                    options(mapping.type(), row, 14),
                    OptionalLong.empty(),
                    Optional.empty(),
                    Optional.empty());
        }
        ColumnDefinition column = new ColumnDefinition(
                name,
                mapping.type(),
                row.getString(9).equals("YES"),
                generation,
                sequence != null
                        ? Optional.of(SqlText.nextValue(SchemaTableName.inPublic("unnamed")))
                        : expression.map(H2CatalogReader::translate),
                Optional.ofNullable(row.getString(12)).filter(text -> !text.isEmpty()));
        FragmentCopy.Writing writing = mapping.writable() || computed != null
                ? FragmentCopy.Writing.of(generation)
                : FragmentCopy.Writing.REFUSED;
        FragmentCopy.StoredColumn stored = new FragmentCopy.StoredColumn(
                SqlText.quote(row.getString(3)), mapping.reading(), writing, mapping.rounded());
        // Under IGNORECASE a cast to VARCHAR ignores case too, and so does its comparison with an older column.
        boolean exactText = !row.getString(4).equalsIgnoreCase("VARCHAR_IGNORECASE")
                && settings.getOrDefault("IGNORECASE", "0").equals("0");
        table.add(column, stored, exactText, sequence);
    }

    private static Default defaultOf(ResultSet row, int own, int domain) throws SQLException {
        return new Default(
                Optional.ofNullable(row.getString(own)), row.getString(domain) == null ? List.of() : pair(row, domain));
    }

    private Optional<String> inherited(Default given) {
        return given.own()
                .or(() -> Optional.ofNullable(domains.get(given.domain())).flatMap(this::inherited));
    }

    /** An expression with PostgreSQL's spelling of names, and of the few things that defaults commonly use. */
    private static String translate(String expression) {
        String common = expression
                .replaceAll("^(RANDOM_UUID|UUID)\\(4?\\)$", "gen_random_uuid()")
                .replaceAll("^X'(\\p{XDigit}*)'$", "'\\\\x$1'")
                .replaceAll("^JSON '", "'");
        try {
            return SqlText.respellQuoted(common, H2Traits::folded);
        } catch (SqlError notPostgresSql) {
            return "h2(" + SqlText.literal(expression) + ")";
        }
    }

    /** A constraint shows a renamed column under its old name until the database is reopened. Its index does not. */
    private void keyColumn(ResultSet row) throws SQLException {
        List<String> indexed = indexItems.getOrDefault(keyIndexes.get(pair(row, 1)), List.of()).stream()
                .map(IndexDefinition.Item::text)
                .toList();
        String shown = H2Traits.folded(row.getString(4));
        int ordinal = row.getInt(5);
        keyColumns
                .computeIfAbsent(pair(row, 1), key -> new ArrayList<>())
                .add(indexed.contains(shown) || ordinal > indexed.size() ? shown : indexed.get(ordinal - 1));
        keyTables.put(
                pair(row, 1),
                new SchemaTableName(H2Traits.folded(row.getString(1)), H2Traits.folded(row.getString(3))));
    }

    private void reference(ResultSet row) throws SQLException {
        references.put(
                pair(row, 1), new Reference(pair(row, 3), reaction(row.getString(5)), reaction(row.getString(6))));
    }

    private static ForeignKey.Reaction reaction(String rule) {
        return ForeignKey.Reaction.valueOf(rule.replace(' ', '_'));
    }

    private void constraint(ResultSet row) throws SQLException {
        StoredTable.Builder table = tables.get(pair(row, 1));
        if (table == null) {
            return;
        }
        List<String> id = pair(row, 3);
        String name = named(table, id);
        List<String> columns = keyColumns.getOrDefault(id, List.of());
        Reference reference = references.get(id);
        if (conditions.containsKey(id)) {
            table.add(new CheckDefinition(name, translate(conditions.get(id))));
        } else if (reference != null) {
            table.add(new ForeignKey(
                    name,
                    table.name(),
                    columns,
                    keyTables.getOrDefault(reference.key(), new SchemaTableName("", "")),
                    keyColumns.getOrDefault(reference.key(), List.of()),
                    reference.onUpdate(),
                    reference.onDelete(),
                    true));
        } else if (!columns.isEmpty()) {
            boolean primary = row.getString(5).equals("PRIMARY KEY");
            table.add(IndexDefinition.on(
                    name,
                    primary ? IndexDefinition.Kind.PRIMARY_KEY : IndexDefinition.Kind.UNIQUE_CONSTRAINT,
                    columns));
        }
    }

    private void indexItem(ResultSet row) throws SQLException {
        indexItems
                .computeIfAbsent(pair(row, 1), key -> new ArrayList<>())
                .add(new IndexDefinition.Item(
                        H2Traits.folded(row.getString(3)), true, "DESC".equals(row.getString(4))));
    }

    private void index(ResultSet row) throws SQLException {
        StoredTable.Builder table = tables.get(pair(row, 1));
        List<IndexDefinition.Item> items = indexItems.get(pair(row, 3));
        if (table != null && items != null && !row.getString(5).equals("PRIMARY KEY")) {
            IndexDefinition.Kind kind = row.getString(5).startsWith("UNIQUE")
                    ? IndexDefinition.Kind.UNIQUE_INDEX
                    : IndexDefinition.Kind.PLAIN;
            table.add(new IndexDefinition(
                    named(table, pair(row, 3)), kind, items, IndexDefinition.BTREE, Optional.empty()));
        }
    }

    private static String named(StoredTable.Builder table, List<String> id) {
        String name = H2Traits.folded(id.get(1));
        table.nameObject(name, SqlText.quote(id.get(1)));
        return name;
    }

    /** A schema and a name in it. */
    private static List<String> pair(ResultSet row, int first) throws SQLException {
        return List.of(row.getString(first), row.getString(first + 1));
    }

    static String qualified(ResultSet row) throws SQLException {
        return SqlText.quote(row.getString(1)) + "." + SqlText.quote(row.getString(2));
    }
}
