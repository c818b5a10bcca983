package io.intarsia.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.RowIdLifetime;
import java.sql.SQLException;

/** The metadata of a connection. It names PostgreSQL as the product, so that frameworks choose that dialect. */
final class JdbcDatabaseMetaData extends KeyListings {
    JdbcDatabaseMetaData(JdbcConnection connection) {
        super(connection);
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return connection.url();
    }

    @Override
    public String getUserName() throws SQLException {
        return connection.session().user();
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return connection.isReadOnly();
    }

    @Override
    public String getDatabaseProductName() {
        return "PostgreSQL";
    }

    @Override
    public String getDatabaseProductVersion() throws SQLException {
        return connection.session().setting("server_version");
    }

    @Override
    public int getDatabaseMajorVersion() throws SQLException {
        return versionNumber() / 10_000;
    }

    @Override
    public int getDatabaseMinorVersion() throws SQLException {
        return versionNumber() % 10_000;
    }

    @Override
    public String getDriverName() {
        return "Intarsia JDBC Driver";
    }

    @Override
    public String getDriverVersion() {
        return DriverVersion.VERSION;
    }

    @Override
    public int getDriverMajorVersion() {
        return DriverVersion.MAJOR;
    }

    @Override
    public int getDriverMinorVersion() {
        return DriverVersion.MINOR;
    }

    @Override
    public int getJDBCMajorVersion() {
        return 4;
    }

    @Override
    public int getJDBCMinorVersion() {
        return 3;
    }

    @Override
    public String getIdentifierQuoteString() {
        return "\"";
    }

    @Override
    public String getSearchStringEscape() {
        return "\\";
    }

    @Override
    public String getExtraNameCharacters() {
        return "";
    }

    @Override
    public String getSchemaTerm() {
        return "schema";
    }

    @Override
    public String getProcedureTerm() {
        return "function";
    }

    @Override
    public String getCatalogTerm() {
        return "database";
    }

    @Override
    public String getCatalogSeparator() {
        return ".";
    }

    /** PostgreSQL's reserved words that SQL:2003 does not reserve. */
    @Override
    public String getSQLKeywords() {
        return "analyse,analyze,concurrently,current_catalog,current_schema,do,freeze,ilike,isnull,limit,notnull,offset,placing,returning,variadic,verbose";
    }

    @Override
    public String getNumericFunctions() {
        return "abs,acos,asin,atan,atan2,ceiling,cos,cot,degrees,exp,floor,log,log10,mod,pi,power,radians,round,sign,sin,sqrt,tan,truncate";
    }

    @Override
    public String getStringFunctions() {
        return "ascii,char,concat,lcase,left,length,ltrim,repeat,rtrim,space,substring,ucase,replace";
    }

    @Override
    public String getSystemFunctions() {
        return "database,ifnull,user";
    }

    @Override
    public String getTimeDateFunctions() {
        return "curdate,curtime,dayname,dayofmonth,dayofweek,dayofyear,hour,minute,month,monthname,now,quarter,second,week,year,timestampadd";
    }

    @Override
    public int getDefaultTransactionIsolation() throws SQLException {
        return IsolationLevels.level(connection.session().setting("default_transaction_isolation"));
    }

    @Override
    public int getResultSetHoldability() {
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public int getSQLStateType() {
        return sqlStateSQL;
    }

    @Override
    public RowIdLifetime getRowIdLifetime() {
        return RowIdLifetime.ROWID_UNSUPPORTED;
    }

    @Override
    public ResultSet getClientInfoProperties() throws SQLException {
        return new MetadataListing("NAME MAX_LEN:int4 DEFAULT_VALUE DESCRIPTION")
                .add(ConnectionUrl.APPLICATION_NAME, getMaxUserNameLength(), "", "The setting application_name")
                .toResultSet(connection);
    }

    private int versionNumber() throws SQLException {
        return Integer.parseInt(connection.session().setting("server_version_num"));
    }
}
