package io.intarsia.jdbc;

import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The metadata about keys and indexes. */
abstract class KeyListings extends SchemaListings {
    KeyListings(JdbcConnection connection) {
        super(connection);
    }

    @Override
    public ResultSet getPrimaryKeys(@Nullable String catalog, @Nullable String schema, @Nullable String name)
            throws SQLException {
        MetadataListing listing =
                new MetadataListing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ:int4 PK_NAME");
        String database = connection.getCatalog();
        for (TableDefinition table : named(catalog, schema, name)) {
            table.primaryKey()
                    .ifPresent(key -> key.columns()
                            .forEach(column -> listing.add(
                                    database,
                                    table.name().schema(),
                                    table.name().name(),
                                    column,
                                    key.columns().indexOf(column) + 1,
                                    key.name())));
        }
        return listing.toResultSet(connection);
    }

    @Override
    public ResultSet getBestRowIdentifier(
            @Nullable String catalog, @Nullable String schema, String name, int scope, boolean nullable)
            throws SQLException {
        MetadataListing listing = new MetadataListing(ROW_IDENTIFIER);
        for (TableDefinition table : named(catalog, schema, name)) {
            List<String> key = table.primaryKey().map(IndexDefinition::columns).orElse(List.of());
            table.columns().stream()
                    .filter(column -> key.contains(column.name()))
                    .forEach(column -> {
                        JdbcTypeInfo type = new JdbcTypeInfo(column.type());
                        listing.add(
                                scope,
                                column.name(),
                                type.code(),
                                type.name(),
                                type.precision(),
                                null,
                                type.scale(),
                                bestRowNotPseudo);
                    });
        }
        return listing.toResultSet(connection);
    }

    @Override
    public ResultSet getImportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return getCrossReference(null, null, null, catalog, schema, table);
    }

    @Override
    public ResultSet getExportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return getCrossReference(catalog, schema, table, null, null, null);
    }

    @Override
    public ResultSet getCrossReference(
            @Nullable String parentCatalog,
            @Nullable String parentSchema,
            @Nullable String parent,
            @Nullable String childCatalog,
            @Nullable String childSchema,
            @Nullable String child)
            throws SQLException {
        MetadataListing listing = new MetadataListing("""
                PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME FKCOLUMN_NAME
                KEY_SEQ:int4 UPDATE_RULE:int4 DELETE_RULE:int4 FK_NAME PK_NAME DEFERRABILITY:int4""");
        Map<SchemaTableName, TableDefinition> parents = named(parentCatalog, parentSchema, parent).stream()
                .collect(Collectors.toMap(TableDefinition::name, table -> table));
        for (TableDefinition table : named(childCatalog, childSchema, child)) {
            for (ForeignKey key : table.foreignKeys()) {
                TableDefinition referenced = parents.get(key.referencedTable());
                if (referenced != null) {
                    addForeignKey(listing, key, referenced);
                }
            }
        }
        return listing.sort(parent == null ? "PKTABLE_NAME" : "FKTABLE_NAME", "FK_NAME", "KEY_SEQ")
                .toResultSet(connection);
    }

    private void addForeignKey(MetadataListing listing, ForeignKey key, TableDefinition referenced)
            throws SQLException {
        String database = connection.getCatalog();
        String referencedKey = referenced.indexes().stream()
                .filter(index ->
                        index.unique() && Set.copyOf(index.columns()).equals(Set.copyOf(key.referencedColumns())))
                .map(IndexDefinition::name)
                .findFirst()
                .orElse(null);
        for (int i = 0; i < key.columns().size(); i++) {
            listing.add(
                    database,
                    referenced.name().schema(),
                    referenced.name().name(),
                    key.referencedColumns().get(i),
                    database,
                    key.table().schema(),
                    key.table().name(),
                    key.columns().get(i),
                    i + 1,
                    rule(key.onUpdate()),
                    rule(key.onDelete()),
                    key.name(),
                    referencedKey,
                    importedKeyNotDeferrable);
        }
    }

    @Override
    public ResultSet getIndexInfo(
            @Nullable String catalog, @Nullable String schema, String name, boolean onlyUnique, boolean approximate)
            throws SQLException {
        MetadataListing listing = new MetadataListing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE:bool INDEX_QUALIFIER INDEX_NAME TYPE:int4 ORDINAL_POSITION:int4
                COLUMN_NAME ASC_OR_DESC CARDINALITY:int8 PAGES:int8 FILTER_CONDITION REMARKS""");
        for (TableDefinition table : named(catalog, schema, name)) {
            for (IndexDefinition index : table.indexes()) {
                if (index.unique() || !onlyUnique) {
                    addIndex(listing, table, index);
                }
            }
        }
        return listing.sort("NON_UNIQUE", "TYPE", "INDEX_NAME", "ORDINAL_POSITION")
                .toResultSet(connection);
    }

    private void addIndex(MetadataListing listing, TableDefinition table, IndexDefinition index) throws SQLException {
        for (int i = 0; i < index.items().size(); i++) {
            IndexDefinition.Item item = index.items().get(i);
            String direction = item.descending() ? "D" : "A";
            listing.add(
                    connection.getCatalog(),
                    table.name().schema(),
                    table.name().name(),
                    !index.unique(),
                    null,
                    index.name(),
                    index.method().equals("hash") ? tableIndexHashed : tableIndexOther,
                    i + 1,
                    item.text(),
                    index.method().equals("btree") ? direction : null,
                    0,
                    0,
                    index.predicate().orElse(null));
        }
    }

    private List<TableDefinition> named(@Nullable String catalog, @Nullable String schema, @Nullable String name)
            throws SQLException {
        return tables(catalog, NameFilter.exactly(schema), NameFilter.exactly(name));
    }

    private static int rule(ForeignKey.Reaction reaction) {
        return switch (reaction) {
            case NO_ACTION -> importedKeyNoAction;
            case RESTRICT -> importedKeyRestrict;
            case CASCADE -> importedKeyCascade;
            case SET_NULL -> importedKeySetNull;
            case SET_DEFAULT -> importedKeySetDefault;
        };
    }
}
