package io.intarsia.h2.catalog;

import io.intarsia.federation.catalog.CatalogVersion;
import io.intarsia.federation.catalog.ChangeDetector;
import io.intarsia.federation.catalog.SiteCatalog;
import io.intarsia.federation.catalog.TableFingerprint;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.sql.parse.SqlText;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Notices DDL at H2, which shows no version of its catalog, by checksums of what its system tables say. */
final class H2ChangeDetector implements ChangeDetector {

    /** A system table: the prefix of the two columns that name a user's table in it, and the columns that matter. */
    private record Part(String source, String owner, String content) {
        String marks() {
            return "SELECT " + owner + "_SCHEMA S, " + name() + " N, " + mark() + " M FROM INFORMATION_SCHEMA."
                    + source;
        }

        String sum(String schema, String table) {
            return "(SELECT COALESCE(SUM(" + mark() + "), 0) FROM INFORMATION_SCHEMA." + source + " WHERE " + name()
                    + " = " + SqlText.literal(table) + " AND " + owner + "_SCHEMA = " + SqlText.literal(schema) + ")";
        }

        private String name() {
            return owner + (owner.equals("TABLE") ? "_NAME" : "_TABLE");
        }

        private String mark() {
            return "ORA_HASH(CONCAT_WS('|', " + content + "))";
        }
    }

    private static final String TYPE = "DATA_TYPE_SQL(TABLE_SCHEMA, TABLE_NAME, 'TABLE', DTD_IDENTIFIER)";

    /** Those that can be read for one table quickly. */
    private static final List<Part> PARTS = List.of(
            new Part(
                    "COLUMNS",
                    "TABLE",
                    "COLUMN_NAME, ORDINAL_POSITION, " + TYPE + ", IS_NULLABLE, COLUMN_DEFAULT, GENERATION_EXPRESSION,"
                            + " IDENTITY_GENERATION, IDENTITY_INCREMENT, DOMAIN_NAME, IS_VISIBLE, REMARKS"),
            new Part("TABLE_CONSTRAINTS", "TABLE", "CONSTRAINT_NAME, CONSTRAINT_TYPE"),
            new Part("INDEXES", "TABLE", "INDEX_NAME, INDEX_TYPE_NAME"),
            new Part("TRIGGERS", "EVENT_OBJECT", "TRIGGER_NAME, EVENT_MANIPULATION, ACTION_TIMING, JAVA_CLASS"));

    private static final String MARKS = PARTS.stream().map(Part::marks).collect(Collectors.joining(" UNION ALL "));

    private static final String VERSION = "SELECT S, N, SUM(M), COUNT(*) FROM (" + MARKS + " UNION ALL "
            + Stream.of(
                            new Part("TABLES", "TABLE", "TABLE_TYPE, REMARKS"),
                            new Part("VIEWS", "TABLE", "VIEW_DEFINITION, STATUS"),
                            new Part("INDEX_COLUMNS", "TABLE", "INDEX_NAME, COLUMN_NAME, ORDINAL_POSITION"))
                    .map(Part::marks)
                    .collect(Collectors.joining(" UNION ALL "))
            + rest("CHECK_CONSTRAINTS", "CONSTRAINT_NAME, CHECK_CLAUSE")
            + rest("REFERENTIAL_CONSTRAINTS", "CONSTRAINT_NAME, UNIQUE_CONSTRAINT_NAME, UPDATE_RULE, DELETE_RULE")
            + rest("DOMAINS", "DOMAIN_NAME, DOMAIN_DEFAULT")
            + rest("SEQUENCES", "SEQUENCE_NAME, START_VALUE, INCREMENT, MINIMUM_VALUE, MAXIMUM_VALUE, CYCLE_OPTION")
            + ") PARTS WHERE N IS NULL OR (UPPER(S) <> 'INFORMATION_SCHEMA' AND UPPER(LEFT(N, 9)) <> 'INTARSIA_') GROUP BY S, N";

    private static final String ROWS_ONLY = " rows only";
    private static final Pattern ONE_ROW = Pattern.compile("(?s)(insert into .*) values \\((\\?(?:, \\?)*)\\)");

    private static String rest(String source, String content) {
        return " UNION ALL SELECT NULL, NULL, ORA_HASH(CONCAT_WS('|', " + content + ")) FROM INFORMATION_SCHEMA."
                + source;
    }

    @Override
    public CatalogVersion version(Connection connection) throws SQLException {
        return CatalogVersion.read(connection, VERSION);
    }

    @Override
    public List<TableFingerprint> shapes(Connection connection, SiteCatalog.Request request) throws SQLException {
        Set<String> wanted = request.names().stream()
                .map(name -> name.table().toUpperCase(Locale.ROOT))
                .collect(Collectors.toSet());
        Map<List<String>, Long> marks = new HashMap<>();
        Map<List<String>, List<TableFingerprint.Column>> columns = new HashMap<>();
        RowReader mark = row -> marks.put(List.of(row.getString(1), row.getString(2)), row.getLong(3));
        mark.readAll(connection, "SELECT S, N, SUM(M) FROM (" + MARKS + ") PARTS GROUP BY S, N");
        RowReader column = row -> {
            List<String> table = List.of(row.getString(1), row.getString(2));
            if (row.getString(5) != null
                    && (request.everything() || wanted.contains(table.get(1).toUpperCase(Locale.ROOT)))) {
                String test = "DATA_TYPE_SQL(" + SqlText.literal(table.get(0)) + ", " + SqlText.literal(table.get(1))
                        + ", 'TABLE', " + SqlText.literal(row.getString(4)) + ") = "
                        + SqlText.literal(row.getString(5));
                columns.computeIfAbsent(table, any -> new ArrayList<>())
                        .add(new TableFingerprint.Column(SqlText.quote(row.getString(3)), test));
            }
        };
        column.readAll(
                connection,
                "SELECT TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, DTD_IDENTIFIER, " + TYPE
                        + " FROM INFORMATION_SCHEMA.COLUMNS WHERE UPPER(TABLE_SCHEMA) <> 'INFORMATION_SCHEMA'");
        return columns.entrySet().stream()
                .map(table -> shape(table.getKey(), table.getValue(), marks.getOrDefault(table.getKey(), 0L)))
                .toList();
    }

    private static TableFingerprint shape(List<String> table, List<TableFingerprint.Column> columns, long mark) {
        String schema = table.get(0);
        String name = table.get(1);
        return new TableFingerprint(
                schema,
                name,
                SqlText.quote(schema) + "." + SqlText.quote(name),
                columns,
                PARTS.stream().map(part -> part.sum(schema, name)).collect(Collectors.joining(" + ")) + " = " + mark,
                false);
    }

    /**
     * A query is followed by a second command; one that writes runs in a transaction. A plain write is not, since in auto-commit mode H2 commits each command by itself:
     * it gets a limit of rows, which H2 works out before it changes anything.
     */
    @Override
    public String guard(SiteSql sql, List<TableFingerprint> shapes, List<String> conditions) {
        String text = sql.text();
        List<String> all = Stream.concat(
                        shapes.stream()
                                .flatMap(shape -> shape.columnsIn(text).stream())
                                .map(TableFingerprint.Column::test),
                        conditions.stream())
                .toList();
        if (all.isEmpty()) {
            return text;
        }
        if (text.startsWith("update ") || text.startsWith("delete ")) {
            return limited(text, all);
        }
        if (text.startsWith("insert ")) {
            Matcher row = ONE_ROW.matcher(text);
            return row.matches() ? limited(row.group(1) + " select " + row.group(2), all) : text;
        }
        return text + "; " + assertion(all);
    }

    private static String limited(String write, List<String> conditions) {
        String limit = write.endsWith(ROWS_ONLY)
                ? write.substring(0, write.length() - ROWS_ONLY.length())
                : write + " fetch first " + Long.MAX_VALUE;
        return limit + " * " + oneIf(conditions) + ROWS_ONLY;
    }

    @Override
    public String assertion(List<String> conditions) {
        return "select " + oneIf(conditions);
    }

    private static String oneIf(List<String> conditions) {
        return "case when " + String.join(" and ", conditions) + " then 1 else signal('55000', '" + OUTDATED + "') end";
    }

    /** Every message of H2 ends with the statement, and so holds the guard's words. */
    @Override
    public boolean reportsChange(SQLException failure) {
        return String.valueOf(failure.getMessage()).startsWith(OUTDATED);
    }
}
