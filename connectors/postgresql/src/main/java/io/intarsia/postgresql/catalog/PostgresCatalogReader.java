package io.intarsia.postgresql.catalog;

import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.SiteCatalog;
import io.intarsia.federation.catalog.SiteLocale;
import io.intarsia.federation.catalog.SiteTraits;
import io.intarsia.federation.catalog.StoredTable;
import io.intarsia.federation.catalog.TypeNameParser;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.postgresql.data.PostgresRelease;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.ForeignKey.Reaction;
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
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Reads a PostgreSQL site's catalog in one round trip. */
final class PostgresCatalogReader {
    // Printing an expression over a table's columns waits for that table's lock, which an open or in-doubt ALTER TABLE
    // holds for as long as it likes. The site enforces such expressions itself, so a busy table is read without them.
    private static final String WANTED = """
            with wanted as materialized (
              select c.oid, n.nspname, c.relname, c.relkind, not ? and c.oid in (
                  select relation from pg_locks
                  where mode = 'AccessExclusiveLock' and relation is not null and pid is distinct from pg_backend_pid()) as busy
              from pg_class c join pg_namespace n on n.oid = c.relnamespace
              where c.relkind in ('r', 'p', 'f', 'v', 'm') and c.relpersistence <> 't'
                and (c.relname = any (?::name[]) or (? and n.nspname = current_schema() and not c.relispartition)))
            """;
    private static final String TRAITS = """
            select coalesce(current_schema(), 'public'), pg_encoding_to_char(encoding), datcollate, datctype,
                   coalesce(to_jsonb(d) ->> 'datlocprovider', 'c'), current_setting('server_version_num')::int / 10000
            from pg_database d where datname = current_database()""";
    private static final String TYPES = """
            select typname, typtype = 'e',
                   array(select enumlabel::text from pg_enum where enumtypid = t.oid order by enumsortorder)
            from pg_type t
            where typtype in ('b', 'e', 'r', 'm') and typarray <> 0 and (typtype = 'e' or pg_type_is_visible(oid))
            order by pg_type_is_visible(oid)""";
    private static final String SEQUENCES = """
            select s.seqrelid, n.nspname, c.relname, format_type(s.seqtypid, null), s.seqstart, s.seqincrement,
                   s.seqmin, s.seqmax, s.seqcache, s.seqcycle,
                   n.nspname = current_schema() and not exists (
                     select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype in ('a', 'i'))
            from pg_sequence s join pg_class c on c.oid = s.seqrelid join pg_namespace n on n.oid = c.relnamespace""";
    private static final String COLUMNS = WANTED + """
            select w.oid, w.nspname, w.relname, w.relkind in ('v', 'm'), obj_description(w.oid, 'pg_class'), a.attname,
                   (with recursive base(type, modifier) as (
                      select a.atttypid, a.atttypmod
                      union all select t.typbasetype, t.typtypmod from base join pg_type t on t.oid = type and t.typtype = 'd')
                    select format_type(type, modifier) from base join pg_type t on t.oid = type and t.typtype <> 'd'),
                   -- From 18 on, NOT NULL may be NOT VALID: the site refuses new nulls, but old ones remain.
                   a.attnotnull and not exists (
                     select from pg_constraint
                     where conrelid = w.oid and contype = 'n' and conkey[1] = a.attnum and not convalidated),
                   a.attidentity, a.attgenerated,
                   case when a.attgenerated = '' then coalesce(pg_get_expr(d.adbin, 0), y.typdefault)
                        when not w.busy then pg_get_expr(d.adbin, w.oid) end,
                   col_description(w.oid, a.attnum), a.attcollation in (0, 100),
                   case when a.attidentity <> '' then (
                          select min(objid) from pg_depend
                          where refclassid = 'pg_class'::regclass and refobjid = w.oid and refobjsubid = a.attnum and deptype = 'i')
                        when d.oid is not null then (
                          select min(refobjid) from pg_depend join pg_sequence on seqrelid = refobjid
                          where classid = 'pg_attrdef'::regclass and objid = d.oid) end
            from wanted w
            left join pg_attribute a on a.attrelid = w.oid and a.attnum > 0 and not a.attisdropped
            left join pg_type y on y.oid = a.atttypid
            left join pg_attrdef d on d.adrelid = w.oid and d.adnum = a.attnum
            order by w.oid, a.attnum""";
    private static final String INDEXES = WANTED + """
            select w.oid, c.relname, i.indisprimary and not i.indisexclusion, i.indisunique and not i.indisexclusion,
                   not i.indisexclusion
                     and exists (select from pg_constraint where conrelid = w.oid and conindid = c.oid and contype = 'u'),
                   m.amname, pg_get_expr(i.indpred, w.oid),
                   array(select coalesce(attname::text, pg_get_indexdef(c.oid, k + 1, true))
                         from generate_series(0, i.indnkeyatts - 1) k
                         left join pg_attribute on attrelid = w.oid and attnum = i.indkey[k] order by k),
                   array(select i.indkey[k] <> 0 from generate_series(0, i.indnkeyatts - 1) k order by k),
                   array(select i.indoption[k] & 1 = 1 from generate_series(0, i.indnkeyatts - 1) k order by k)
            from wanted w join pg_index i on i.indrelid = w.oid and i.indisvalid
            join pg_class c on c.oid = i.indexrelid join pg_am m on m.oid = c.relam
            where not w.busy or (i.indpred is null and i.indexprs is null)
            order by c.oid""";

    /**
     * A reaction that sets only some columns counts as RESTRICT: the driver then refuses, and never sets the others. What
     * 18 calls NOT ENFORCED is no rule, and its keys over periods do not compare by equality.
     */
    private static final String CONSTRAINTS = WANTED + """
            select w.oid, k.conname, case when k.contype = 'c' then pg_get_expr(k.conbin, w.oid) end,
                   array(select attname::text from unnest(k.conkey) with ordinality u(number, place)
                         join pg_attribute on attrelid = w.oid and attnum = number order by place),
                   (select nspname || '.' || relname from pg_class c join pg_namespace n on n.oid = c.relnamespace
                    where c.oid = k.confrelid),
                   array(select attname::text from unnest(k.confkey) with ordinality u(number, place)
                         join pg_attribute on attrelid = k.confrelid and attnum = number order by place),
                   k.confupdtype,
                   case when to_jsonb(k) ->> 'confdelsetcols' is null then k.confdeltype else 'r' end
            from wanted w join pg_constraint k on k.conrelid = w.oid and k.conparentid = 0
            where (k.contype = 'f' or (k.contype = 'c' and not w.busy))
              and to_jsonb(k) ->> 'conenforced' is distinct from 'false'
              and to_jsonb(k) ->> 'conperiod' is distinct from 'true'
            order by k.oid""";

    private static final List<String> TABLE_QUERIES = List.of(COLUMNS, INDEXES, CONSTRAINTS);

    private final SiteCatalog.Request request;
    private final Map<Long, StoredTable.Builder> tables = new LinkedHashMap<>();
    private final Map<String, SqlType> types = new HashMap<>();
    private final Map<Long, Sequence> sequencesByOid = new HashMap<>();
    private final Map<SchemaTableName, Sequence> freeSequences = new HashMap<>();
    private SiteTraits traits = PostgresTraits.ASSUMED;

    PostgresCatalogReader(SiteCatalog.Request request) {
        this.request = request;
    }

    SiteCatalog read(Connection connection) throws SQLException {
        String sql = String.join(";", TRAITS, TYPES, SEQUENCES, String.join(";", TABLE_QUERIES));
        Object[] names =
                request.names().stream().map(PhysicalName::table).distinct().toArray();
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int query = 0; query < TABLE_QUERIES.size(); query++) {
                statement.setBoolean(3 * query + 1, request.patient());
                statement.setArray(3 * query + 2, connection.createArrayOf("text", names));
                statement.setBoolean(3 * query + 3, request.everything());
            }
            statement.execute();
            for (RowReader reader : List.<RowReader>of(
                    this::traits, this::type, this::sequence, this::column, this::index, this::constraint)) {
                reader.readAll(statement.getResultSet());
                statement.getMoreResults();
            }
        }
        return new SiteCatalog(
                traits,
                SiteCatalog.index(traits, tables.values()),
                types,
                freeSequences,
                PostgresObjectReader.read(connection, request.patient()));
    }

    private void traits(ResultSet row) throws SQLException {
        traits = new PostgresTraits(row.getString(1), locale(row), new PostgresRelease(row.getInt(6)));
    }

    private static SiteLocale locale(ResultSet row) throws SQLException {
        if (!row.getString(2).equals("UTF8")) {
            return row.getString(2).equals("SQL_ASCII") ? SiteLocale.NO_ENCODING : SiteLocale.OTHER_ENCODING;
        }
        String provider = row.getString(5);
        if (provider.equals("b")) {
            return SiteLocale.CODE_POINT_ORDER;
        } else if (!provider.equals("c") || !row.getString(3).matches("(?i)C|POSIX|C\\.UTF-?8")) {
            return SiteLocale.LINGUISTIC;
        }
        boolean plain = row.getString(3).matches("C|POSIX") && row.getString(4).matches("C|POSIX");
        return plain ? SiteLocale.C : SiteLocale.CODE_POINT_ORDER;
    }

    private void type(ResultSet row) throws SQLException {
        String name = row.getString(1);
        types.put(
                name,
                row.getBoolean(2)
                        ? TypeNameParser.enumOf(name, strings(row, 3))
                        : SqlType.of(SqlType.Kind.OTHER, name));
    }

    private void sequence(ResultSet row) throws SQLException {
        String name = row.getString(3);
        Sequence.Options options = new Sequence.Options(
                TypeNameParser.parse(row.getString(4)),
                row.getLong(5),
                row.getLong(6),
                row.getLong(7),
                row.getLong(8),
                row.getLong(9),
                row.getBoolean(10));
        Sequence.Adopted adopted = new Sequence.Adopted(request.site(), qualified(row.getString(2), name));
        Sequence sequence = new Sequence(
                SchemaTableName.inPublic(name),
                name,
                options,
                OptionalLong.empty(),
                Optional.empty(),
                Optional.of(adopted));
        sequencesByOid.put(row.getLong(1), sequence);
        if (row.getBoolean(11)) {
            freeSequences.put(sequence.name(), sequence);
        }
    }

    private void column(ResultSet row) throws SQLException {
        StoredTable.Builder table = tables.get(row.getLong(1));
        if (table == null) {
            String schema = row.getString(2);
            table = new StoredTable.Builder(
                    schema, row.getString(3), qualified(schema, row.getString(3)), row.getBoolean(4), row.getString(5));
            tables.put(row.getLong(1), table);
        }
        String name = row.getString(6);
        if (name == null) {
            return;
        }
        Generation generation = !row.getString(10).isEmpty()
                ? Generation.STORED
                : switch (row.getString(9)) {
                    case "a" -> Generation.IDENTITY_ALWAYS;
                    case "d" -> Generation.IDENTITY_BY_DEFAULT;
                    default -> Generation.NONE;
                };
        ColumnDefinition column = new ColumnDefinition(
                name,
                TypeNameParser.parse(row.getString(7)),
                !row.getBoolean(8),
                generation,
                Optional.ofNullable(row.getString(11)),
                Optional.ofNullable(row.getString(12)));
        FragmentCopy.StoredColumn stored =
                new FragmentCopy.StoredColumn(SqlText.quote(name), "{0}", FragmentCopy.Writing.of(generation));
        table.add(column, stored, row.getBoolean(13), sequencesByOid.get(row.getLong(14)));
    }

    private void index(ResultSet row) throws SQLException {
        List<String> texts = strings(row, 8);
        Boolean[] columns = (Boolean[]) row.getArray(9).getArray();
        Boolean[] descending = (Boolean[]) row.getArray(10).getArray();
        List<IndexDefinition.Item> items = IntStream.range(0, texts.size())
                .mapToObj(item -> new IndexDefinition.Item(texts.get(item), columns[item], descending[item]))
                .toList();
        IndexDefinition.Kind kind = row.getBoolean(3)
                ? IndexDefinition.Kind.PRIMARY_KEY
                : row.getBoolean(5)
                        ? IndexDefinition.Kind.UNIQUE_CONSTRAINT
                        : row.getBoolean(4) ? IndexDefinition.Kind.UNIQUE_INDEX : IndexDefinition.Kind.PLAIN;
        IndexDefinition index = new IndexDefinition(
                row.getString(2), kind, items, row.getString(6), Optional.ofNullable(row.getString(7)));
        owner(row).ifPresent(table -> table.add(index));
    }

    private void constraint(ResultSet row) throws SQLException {
        String name = row.getString(2);
        String condition = row.getString(3);
        Optional<StoredTable.Builder> owner = owner(row);
        if (owner.isPresent() && condition != null) {
            owner.get().add(new CheckDefinition(name, condition));
        } else if (owner.isPresent()) {
            String[] referenced = row.getString(5).split("\\.", 2);
            owner.get()
                    .add(new ForeignKey(
                            name,
                            owner.get().name(),
                            strings(row, 4),
                            new SchemaTableName(referenced[0], referenced[1]),
                            strings(row, 6),
                            reaction(row.getString(7)),
                            reaction(row.getString(8)),
                            true));
        }
    }

    /** The table of an index or constraint, unless it was created after the columns were read. */
    private Optional<StoredTable.Builder> owner(ResultSet row) throws SQLException {
        Optional<StoredTable.Builder> table = Optional.ofNullable(tables.get(row.getLong(1)));
        String name = row.getString(2);
        table.ifPresent(found -> found.nameObject(name, SqlText.quote(name)));
        return table;
    }

    private static Reaction reaction(String code) {
        return switch (code) {
            case "r" -> Reaction.RESTRICT;
            case "c" -> Reaction.CASCADE;
            case "n" -> Reaction.SET_NULL;
            case "d" -> Reaction.SET_DEFAULT;
            default -> Reaction.NO_ACTION;
        };
    }

    private static List<String> strings(ResultSet row, int column) throws SQLException {
        return List.of((String[]) row.getArray(column).getArray());
    }

    private static String qualified(String schema, String name) {
        return SqlText.quote(schema) + "." + SqlText.quote(name);
    }
}
