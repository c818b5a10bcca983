package io.intarsia.jdbc;

import io.intarsia.federation.catalog.RelationDescription;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.session.Session;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The metadata about the virtual schema's relations and columns. Fragments and the driver's own tables are not in it. */
abstract class SchemaListings extends EmptyListings {

    /** The list of tables is always read anew. The details that a tool then asks for may be this old. */
    private static final Duration RECENT = Duration.ofSeconds(1);

    private static final List<String> PRIVILEGES =
            List.of("DELETE", "INSERT", "REFERENCES", "SELECT", "TRUNCATE", "UPDATE");

    SchemaListings(JdbcConnection connection) {
        super(connection);
    }

    @Override
    public ResultSet getCatalogs() throws SQLException {
        return new MetadataListing("TABLE_CAT").add(connection.getCatalog()).toResultSet(connection);
    }

    @Override
    public ResultSet getSchemas() throws SQLException {
        return getSchemas(null, null);
    }

    @Override
    public ResultSet getSchemas(@Nullable String catalog, @Nullable String schemas) throws SQLException {
        MetadataListing listing = new MetadataListing("TABLE_SCHEM TABLE_CATALOG");
        for (String schema : List.of("information_schema", "pg_catalog", SchemaTableName.PUBLIC)) {
            if (NameFilter.exactly(catalog).test(connection.getCatalog())
                    && NameFilter.like(schemas).test(schema)) {
                listing.add(schema, connection.getCatalog());
            }
        }
        return listing.toResultSet(connection);
    }

    @Override
    public ResultSet getTableTypes() throws SQLException {
        MetadataListing listing = new MetadataListing("TABLE_TYPE");
        Stream.of("INDEX", "SEQUENCE", "TABLE", "VIEW").forEach(listing::add);
        return listing.toResultSet(connection);
    }

    @Override
    public ResultSet getTables(
            @Nullable String catalog, @Nullable String schemas, @Nullable String names, String @Nullable [] types)
            throws SQLException {
        MetadataListing listing = new MetadataListing(
                "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME SELF_REFERENCING_COL_NAME REF_GENERATION");
        for (Relation relation : schema(catalog, NameFilter.like(schemas), Duration.ZERO)
                .map(SchemaListings::relations)
                .orElse(List.of())) {
            if (NameFilter.like(names).test(relation.name.name())
                    && (types == null || Arrays.asList(types).contains(relation.type))) {
                listing.add(
                        connection.getCatalog(),
                        relation.name.schema(),
                        relation.name.name(),
                        relation.type,
                        relation.comment.orElse(null),
                        "",
                        "",
                        "",
                        "",
                        "");
            }
        }
        return listing.sort("TABLE_TYPE", "TABLE_NAME").toResultSet(connection);
    }

    @Override
    public ResultSet getColumns(
            @Nullable String catalog, @Nullable String schemas, @Nullable String tables, @Nullable String columns)
            throws SQLException {
        MetadataListing listing = new MetadataListing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int2 TYPE_NAME COLUMN_SIZE:int4 BUFFER_LENGTH
                DECIMAL_DIGITS:int4 NUM_PREC_RADIX:int4 NULLABLE:int4 REMARKS COLUMN_DEF SQL_DATA_TYPE:int4
                SQL_DATETIME_SUB:int4 CHAR_OCTET_LENGTH:int4 ORDINAL_POSITION:int4 IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA
                SCOPE_TABLE SOURCE_DATA_TYPE:int2 IS_AUTOINCREMENT IS_GENERATEDCOLUMN""");
        for (TableDefinition table : tables(catalog, NameFilter.like(schemas), NameFilter.like(tables))) {
            for (int i = 0; i < table.columns().size(); i++) {
                if (NameFilter.like(columns).test(table.columns().get(i).name())) {
                    addColumn(listing, table, i);
                }
            }
        }
        return listing.toResultSet(connection);
    }

    private void addColumn(MetadataListing listing, TableDefinition table, int index) throws SQLException {
        ColumnDefinition column = table.columns().get(index);
        JdbcTypeInfo type = new JdbcTypeInfo(column.type());
        boolean stored = column.generation() == TableColumn.Generation.STORED;
        boolean identity = !stored && column.generation() != TableColumn.Generation.NONE;
        Optional<String> fill = column.expression().filter(expression -> !identity);
        boolean serial =
                fill.filter(expression -> expression.contains("nextval(")).isPresent();
        boolean anyScale =
                column.type().kind() == SqlType.Kind.NUMERIC && column.type().scale() == SqlType.ANY;
        int size = type.precision() != 0 || anyScale ? type.precision() : type.displaySize();
        listing.add(
                connection.getCatalog(),
                table.name().schema(),
                table.name().name(),
                column.name(),
                type.code(),
                serial ? type.serialName() : type.name(),
                size,
                null,
                anyScale ? null : type.scale(),
                10,
                column.nullable() ? columnNullable : columnNoNulls,
                column.comment().orElse(null),
                fill.orElse(null),
                null,
                null,
                column.type().isText() || column.type().kind() == SqlType.Kind.BYTEA ? size : null,
                index + 1,
                yesOrNo(column.nullable()),
                null,
                null,
                null,
                null,
                yesOrNo(serial || identity),
                yesOrNo(stored));
    }

    /** The sites decide what a user may do. This lists what the driver lets a user try. */
    @Override
    public ResultSet getTablePrivileges(@Nullable String catalog, @Nullable String schemas, @Nullable String tables)
            throws SQLException {
        MetadataListing listing =
                new MetadataListing("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
        for (TableDefinition table : tables(catalog, NameFilter.like(schemas), NameFilter.like(tables))) {
            for (String privilege : PRIVILEGES) {
                listing.add(
                        connection.getCatalog(),
                        table.name().schema(),
                        table.name().name(),
                        null,
                        getUserName(),
                        privilege,
                        "NO");
            }
        }
        return listing.toResultSet(connection);
    }

    @Override
    public ResultSet getTypeInfo() throws SQLException {
        MetadataListing listing = new MetadataListing("""
                TYPE_NAME DATA_TYPE:int2 PRECISION:int4 LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE:int2
                CASE_SENSITIVE:bool SEARCHABLE:int2 UNSIGNED_ATTRIBUTE:bool FIXED_PREC_SCALE:bool AUTO_INCREMENT:bool
                LOCAL_TYPE_NAME MINIMUM_SCALE:int2 MAXIMUM_SCALE:int2 SQL_DATA_TYPE:int4 SQL_DATETIME_SUB:int4 NUM_PREC_RADIX:int4""");
        List<SqlType> types = new ArrayList<>(JdbcTypeInfo.COMMON);
        schema(null, name -> true, RECENT).ifPresent(schema -> types.addAll(schema.types()));
        for (SqlType type : types) {
            addType(listing, new JdbcTypeInfo(type), false);
            addType(listing, new JdbcTypeInfo(type.array()), false);
            if (type.isInteger()) {
                addType(listing, new JdbcTypeInfo(type), true);
            }
        }
        return listing.sort("DATA_TYPE").toResultSet(connection);
    }

    private static void addType(MetadataListing listing, JdbcTypeInfo type, boolean serial) {
        String quote = Types.isNumber(type.type()) ? null : "'";
        listing.add(
                serial ? type.serialName() : type.name(),
                type.code(),
                type.largestPrecision(),
                quote,
                quote,
                null,
                typeNullable,
                type.isCaseSensitive(),
                typeSearchable,
                !type.isSigned(),
                false,
                serial,
                null,
                0,
                type.type().kind() == SqlType.Kind.NUMERIC ? type.largestPrecision() : 0,
                null,
                null,
                10);
    }

    /** The tables and views that match, by name. */
    final List<TableDefinition> tables(@Nullable String catalog, Predicate<String> schemas, Predicate<String> names)
            throws SQLException {
        Optional<SchemaSnapshot> schema = schema(catalog, schemas, RECENT);
        return SqlExceptions.call(() -> schema.stream()
                .flatMap(snapshot -> snapshot.describe().stream())
                .map(RelationDescription::definition)
                .filter(table -> names.test(table.name().name()))
                .toList());
    }

    private Optional<SchemaSnapshot> schema(@Nullable String catalog, Predicate<String> schemas, Duration age)
            throws SQLException {
        Session session = connection.session();
        return NameFilter.exactly(catalog).test(session.database()) && schemas.test(SchemaTableName.PUBLIC)
                ? Optional.of(SqlExceptions.call(() -> session.schema(age)))
                : Optional.empty();
    }

    private static List<Relation> relations(SchemaSnapshot schema) {
        List<Relation> relations = new ArrayList<>();
        for (RelationDescription description : schema.describe()) {
            TableDefinition table = description.definition();
            relations.add(new Relation(table.name(), description.view() ? "VIEW" : "TABLE", table.comment()));
            table.indexes()
                    .forEach(index ->
                            relations.add(new Relation(table.name().sibling(index.name()), "INDEX", Optional.empty())));
        }
        schema.sequences()
                .forEach(sequence -> relations.add(new Relation(sequence.name(), "SEQUENCE", Optional.empty())));
        return relations;
    }

    private static String yesOrNo(boolean answer) {
        return answer ? "YES" : "NO";
    }

    private record Relation(SchemaTableName name, String type, Optional<String> comment) {}
}
