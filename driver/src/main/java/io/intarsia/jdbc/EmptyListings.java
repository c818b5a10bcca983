package io.intarsia.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;

/** The metadata about things that a federation does not have. Each listing has the specified columns and no rows. */
abstract class EmptyListings extends FixedProperties {
    static final String ROW_IDENTIFIER =
            "SCOPE:int2 COLUMN_NAME DATA_TYPE:int2 TYPE_NAME COLUMN_SIZE:int4 BUFFER_LENGTH:int4 DECIMAL_DIGITS:int2 PSEUDO_COLUMN:int2";

    final JdbcConnection connection;

    EmptyListings(JdbcConnection connection) {
        this.connection = connection;
    }

    @Override
    public ResultSet getProcedures(String catalog, String schemas, String names) throws SQLException {
        return empty(
                "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 REMARKS PROCEDURE_TYPE:int2 SPECIFIC_NAME");
    }

    @Override
    public ResultSet getProcedureColumns(String catalog, String schemas, String procedures, String columns)
            throws SQLException {
        return empty("""
                PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME COLUMN_TYPE:int2 DATA_TYPE:int4 TYPE_NAME PRECISION:int4
                LENGTH:int4 SCALE:int2 RADIX:int2 NULLABLE:int2 REMARKS COLUMN_DEF SQL_DATA_TYPE:int4 SQL_DATETIME_SUB:int4
                CHAR_OCTET_LENGTH:int4 ORDINAL_POSITION:int4 IS_NULLABLE SPECIFIC_NAME""");
    }

    @Override
    public ResultSet getFunctions(String catalog, String schemas, String names) throws SQLException {
        return empty("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:int2 SPECIFIC_NAME");
    }

    @Override
    public ResultSet getFunctionColumns(String catalog, String schemas, String functions, String columns)
            throws SQLException {
        return empty("""
                FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME COLUMN_TYPE:int2 DATA_TYPE:int4 TYPE_NAME PRECISION:int4
                LENGTH:int4 SCALE:int2 RADIX:int2 NULLABLE:int2 REMARKS CHAR_OCTET_LENGTH:int4 ORDINAL_POSITION:int4
                IS_NULLABLE SPECIFIC_NAME""");
    }

    @Override
    public ResultSet getColumnPrivileges(String catalog, String schema, String table, String columns)
            throws SQLException {
        return empty("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
    }

    @Override
    public ResultSet getVersionColumns(String catalog, String schema, String table) throws SQLException {
        return empty(ROW_IDENTIFIER);
    }

    @Override
    public ResultSet getPseudoColumns(String catalog, String schemas, String tables, String columns)
            throws SQLException {
        return empty("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int4 COLUMN_SIZE:int4 DECIMAL_DIGITS:int4
                NUM_PREC_RADIX:int4 COLUMN_USAGE REMARKS CHAR_OCTET_LENGTH:int4 IS_NULLABLE""");
    }

    @Override
    public ResultSet getUDTs(String catalog, String schemas, String names, int[] types) throws SQLException {
        return empty("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE:int4 REMARKS BASE_TYPE:int2");
    }

    @Override
    public ResultSet getSuperTypes(String catalog, String schemas, String names) throws SQLException {
        return empty("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
    }

    @Override
    public ResultSet getSuperTables(String catalog, String schemas, String names) throws SQLException {
        return empty("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
    }

    @Override
    public ResultSet getAttributes(String catalog, String schemas, String types, String attributes)
            throws SQLException {
        return empty("""
                TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME DATA_TYPE:int4 ATTR_TYPE_NAME ATTR_SIZE:int4 DECIMAL_DIGITS:int4
                NUM_PREC_RADIX:int4 NULLABLE:int4 REMARKS ATTR_DEF SQL_DATA_TYPE:int4 SQL_DATETIME_SUB:int4
                CHAR_OCTET_LENGTH:int4 ORDINAL_POSITION:int4 IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE
                SOURCE_DATA_TYPE:int2""");
    }

    private ResultSet empty(String columns) throws SQLException {
        return new MetadataListing(columns).toResultSet(connection);
    }
}
