package io.intarsia.postgresql.catalog;

import io.intarsia.federation.catalog.CatalogVersion;
import io.intarsia.federation.catalog.ChangeDetector;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.SiteCatalog;
import io.intarsia.federation.catalog.TableFingerprint;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.sql.parse.SqlText;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/**
 * Notices DDL at PostgreSQL. DDL writes new versions of catalog rows, so their {@code xmin} tells of it; VACUUM and ANALYZE
 * write in place. Nothing here waits for a table's lock.
 */
final class PostgresChangeDetector implements ChangeDetector {

    /** Users' objects are numbered from 16384. A row of pg_class counts by its content, since TRUNCATE writes it anew. */
    private static final String VERSION = """
            select n.nspname, c.relname, sum(hashtext(part.mark)), count(*)
            from (select oid, concat(oid, relkind, relowner, relacl, reloptions, relrowsecurity, relforcerowsecurity)
                  from pg_class where oid >= 16384
                  union all select attrelid, xmin::text from pg_attribute where attrelid >= 16384 and attnum > 0
                  union all select adrelid, xmin::text from pg_attrdef
                  union all select conrelid, xmin::text from pg_constraint where oid >= 16384
                  union all select indrelid, concat(indexrelid, indexrelid::regclass, indisvalid) from pg_index where indexrelid >= 16384
                  union all select tgrelid, xmin::text from pg_trigger
                  union all select polrelid, xmin::text from pg_policy
                  union all select inhparent, xmin::text from pg_inherits
                  union all select seqrelid, xmin::text from pg_sequence
                  union all select objoid, xmin::text from pg_description where objoid >= 16384 and classoid = 'pg_class'::regclass
                  union all select 0, r.xmin::text from pg_rewrite r join pg_class v on v.oid = ev_class
                            where r.oid >= 16384 and relpersistence <> 't'
                  union all select 0, xmin::text from pg_proc where oid >= 16384
                  union all select 0, xmin::text from pg_operator where oid >= 16384
                  union all select 0, xmin::text from pg_cast where oid >= 16384
                  union all select 0, xmin::text from pg_collation where oid >= 16384
                  union all select 0, xmin::text from pg_type where oid >= 16384 and typrelid = 0 and typcategory <> 'A'
                  union all select 0, xmin::text from pg_enum
                  union all select 0, xmin::text from pg_namespace where nspname !~ '^pg_') part (relation, mark)
            left join pg_class c on c.oid = part.relation left join pg_namespace n on n.oid = c.relnamespace
            where part.relation = 0
               or (c.relkind not in ('i', 'I', 't') and c.relpersistence <> 't' and c.relname !~ '^intarsia_')
            group by 1, 2""";

    /** Each default, constraint, index, trigger, rule and policy depends on its table, so one scan finds them all. */
    private static final String MARK = """
            (select sum(hashtext(mark)) from (\
            select concat(oid, relrowsecurity, relforcerowsecurity) from pg_class where oid = %1$s \
            union all select concat(xmin, (select count(*) from pg_enum where enumtypid = atttypid and atttypid >= 16384)) \
            from pg_attribute where attrelid = %1$s and attnum > 0 \
            union all select xmin::text from pg_trigger where tgrelid = %1$s \
            union all select xmin::text from pg_depend where refclassid = 'pg_class'::regclass and refobjid = %1$s\
            ) marks (mark))""";

    /** A type in a schema that the user may not look into cannot be named, and is left to the mark. */
    private static final String SHAPES = """
            select n.nspname, c.relname, %s,
                   exists (select from pg_rewrite where ev_class = c.oid and ev_type <> '1'),
                   coalesce(named.names, '{}'), coalesce(named.types, '{}')
            from pg_class c join pg_namespace n on n.oid = c.relnamespace,
                 lateral (select array_agg(attname::text order by attnum) as names,
                                 array_agg(case when atttypid < 16384 or atttypmod <> -1 then format_type(atttypid, atttypmod)
                                                else format('%%s.%%I', typnamespace::regnamespace, typname) end
                                           order by attnum) as types
                          from pg_attribute join pg_type t on t.oid = atttypid
                          where attrelid = c.oid and attnum > 0 and has_schema_privilege(typnamespace, 'usage')) named
            where c.relkind in ('r', 'p', 'f', 'v', 'm') and c.relpersistence <> 't'
              and (c.relname = any (?::name[]) or (? and n.nspname = current_schema() and not c.relispartition))""".formatted(MARK.formatted("c.oid"));

    private static final String ALIAS = "intarsia_shape";

    @Override
    public CatalogVersion version(Connection connection) throws SQLException {
        return CatalogVersion.read(connection, VERSION);
    }

    /** Equal snapshots see the same transactions, and so the same catalog. */
    @Override
    public Optional<String> commitMark(Connection connection) throws SQLException {
        try (PreparedStatement query = connection.prepareStatement("select pg_current_snapshot()::text");
                ResultSet row = query.executeQuery()) {
            row.next();
            return Optional.of(row.getString(1));
        }
    }

    @Override
    public List<TableFingerprint> shapes(Connection connection, SiteCatalog.Request request) throws SQLException {
        List<TableFingerprint> shapes = new ArrayList<>();
        RowReader reader = row -> {
            String table = SqlText.quote(row.getString(1)) + "." + SqlText.quote(row.getString(2));
            String[] names = (String[]) row.getArray(5).getArray();
            String[] types = (String[]) row.getArray(6).getArray();
            shapes.add(new TableFingerprint(
                    row.getString(1),
                    row.getString(2),
                    table,
                    IntStream.range(0, names.length)
                            .mapToObj(index -> new TableFingerprint.Column(SqlText.quote(names[index]), types[index]))
                            .toList(),
                    MARK.formatted(SqlText.literal(table) + "::regclass") + " = " + row.getLong(3),
                    row.getBoolean(4)));
        };
        Object[] names = request.names().stream().map(PhysicalName::table).toArray();
        reader.readAll(connection, SHAPES, connection.createArrayOf("text", names), request.everything());
        return shapes;
    }

    /**
     * A WITH item that nothing reads is never planned or run and needs no privilege, but it is analysed, and again whenever
     * its table has changed. There a cast to a column's very own type vanishes, and only then is the row that is selected
     * the one that is grouped by. The conditions follow as a second command, when the first holds the tables' locks; outside
     * a transaction block both commit together. A write that rules turn into several cannot have a WITH.
     */
    @Override
    public String guard(SiteSql sql, List<TableFingerprint> shapes, List<String> conditions) {
        String text = sql.text();
        List<String> items = new ArrayList<>();
        if (sql.effect() != SiteSql.Effect.WRITE || shapes.stream().noneMatch(TableFingerprint::ruled)) {
            for (TableFingerprint shape : shapes) {
                List<TableFingerprint.Column> columns = shape.columnsIn(text);
                if (!columns.isEmpty()) {
                    items.add(ALIAS + items.size() + " as (" + typeTest(shape, columns) + ")");
                }
            }
        }
        String guarded = items.isEmpty() ? text : with(String.join(", ", items), text);
        return conditions.isEmpty() ? guarded : guarded + "; " + assertion(conditions);
    }

    private static String typeTest(TableFingerprint shape, List<TableFingerprint.Column> columns) {
        return columns.stream()
                        .map(TableFingerprint.Column::name)
                        .collect(Collectors.joining(",", "select row(", ") is null"))
                + " from " + shape.table() + " " + ALIAS
                + columns.stream()
                        .map(column -> column.name() + "::" + column.test())
                        .collect(Collectors.joining(",", " group by row(", ") is null"));
    }

    private static String with(String items, String sql) {
        for (String start : List.of("with recursive ", "with ")) {
            if (sql.startsWith(start)) {
                return start + items + ", " + sql.substring(start.length());
            }
        }
        return "with " + items + " " + sql;
    }

    /** Plain SQL can raise no error of its own, but a failed cast shows its text. */
    @Override
    public String assertion(List<String> conditions) {
        return "select (case when " + String.join(" and ", conditions) + " then '0' else '" + OUTDATED + "' end)::int";
    }

    @Override
    public boolean reportsChange(SQLException failure) {
        ServerErrorMessage server = failure instanceof PSQLException postgres ? postgres.getServerErrorMessage() : null;
        if (server == null) {
            return failure.getNextException() != null && reportsChange(failure.getNextException());
        }
        String message = String.valueOf(server.getMessage());
        return message.contains(OUTDATED)
                || message.contains(ALIAS + ".")
                || "RevalidateCachedQuery".equals(server.getRoutine());
    }
}
