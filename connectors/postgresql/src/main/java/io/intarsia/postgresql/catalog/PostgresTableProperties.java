package io.intarsia.postgresql.catalog;

import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.federation.catalog.objects.TableProperties;
import io.intarsia.federation.catalog.objects.TableProperties.Grant;
import io.intarsia.federation.catalog.objects.TablePropertyCatalog;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.parse.SqlText;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The properties of a PostgreSQL table. Whatever depends on it counts as a rule, unless it is of a kind that is known. */
final class PostgresTableProperties implements TablePropertyCatalog {
    private static final String TABLE = "with t as (select * from pg_class where oid = ?::regclass) ";

    private static final String FEATURES = TABLE + """
            select true, case relkind when 'p' then 'partitions' else 'rows that it does not store itself' end
            from t where relkind <> 'r'
            union all select true, 'row-level security' from t where relrowsecurity or relforcerowsecurity
            union all select true, 'the type ' || reloftype::regtype from t where reloftype <> 0
            union all select true, 'a replica identity' from t where relreplident <> 'd'
            union all select true, 'a security label' from t join pg_seclabel on objoid = t.oid and classoid = 'pg_class'::regclass
            union all select true, 'a place in an extension' from t
                      join pg_depend on classid = 'pg_class'::regclass and objid = t.oid and deptype = 'e'
            union all select distinct classid <> 'pg_statistic_ext'::regclass, pg_describe_object(classid, objid, 0)
                      from t join pg_depend on refclassid = 'pg_class'::regclass and refobjid = t.oid
                      where classid not in ('pg_class'::regclass, 'pg_type'::regclass, 'pg_attrdef'::regclass,
                                            'pg_constraint'::regclass, 'pg_proc'::regclass)
                        and not exists (select from pg_trigger where classid = tableoid and objid = oid and tgisinternal)
                        and not exists (select from pg_rewrite where classid = tableoid and objid = oid and ev_type = '1')
            union all select exists (
                        with recursive chain(oid) as (
                          select atttypid
                          union select coalesce(nullif(y.typbasetype, 0), y.typelem) from chain join pg_type y using (oid))
                        select from chain join pg_type y using (oid)
                        where y.typnotnull or y.oid in (select contypid from pg_constraint)),
                      format('domain %s of column "%s"', atttypid::regtype, attname)
                      from t join pg_attribute on attrelid = t.oid and attnum > 0 join pg_type d on d.oid = atttypid
                      where 'd' in (d.typtype, (select typtype from pg_type where oid = d.typelem))
            union all select false, format('collation "%s" of column "%s"', collname, attname)
                      from t join pg_attribute on attrelid = t.oid and attnum > 0 join pg_collation c on c.oid = attcollation
                      where collname <> 'default' and collisdeterministic and atttypid <> 'name'::regtype
            union all select false, 'UNLOGGED' from t where relpersistence = 'u'
            union all select false, 'its tablespace' from t where reltablespace <> 0
            union all select false, 'the storage parameter ' || unnest(reloptions) from t
            union all select false, format('the storage settings of column "%s"', attname)
                      from t join pg_attribute on attrelid = t.oid and attnum > 0 join pg_type y on y.oid = atttypid
                      where attstorage <> typstorage or attcompression <> '' or attstattarget >= 0 or attoptions is not null
            union all select false, 'the options of index ' || indexrelid::regclass
                      from t join pg_index on indrelid = t.oid join pg_class i on i.oid = indexrelid
                      where indnatts > indnkeyatts or i.reloptions is not null or indisclustered
                         or exists (select from pg_opclass where oid = any (indclass::oid[]) and not opcdefault)
            order by 2""";

    private static final String GRANTS = TABLE + """
            select pg_get_userbyid(nullif(grantee, 0)), privilege_type, name, is_grantable
            from t, lateral (select null::text, (aclexplode(relacl)).*
                             union all select attname::text, (aclexplode(attacl)).* from pg_attribute
                             where attrelid = t.oid and not attisdropped) rights(name)
            where grantee <> relowner
            union all select pg_get_userbyid(relowner), 'OWNER', null, false from t where pg_get_userbyid(relowner) <> current_user""";

    private static final String REFERRERS = TABLE + """
            select nspname, c.relname, conname
            from t join pg_constraint on confrelid = t.oid and conparentid = 0
            join pg_class c on c.oid = conrelid join pg_namespace n on n.oid = c.relnamespace""";

    private static final String PARENTS = TABLE + """
            select nspname, c.relname from t join pg_inherits on inhrelid = t.oid
            join pg_class c on c.oid = inhparent join pg_namespace n on n.oid = c.relnamespace""";

    @Override
    public TableProperties read(Connection connection, String table) throws SQLException {
        TableProperties found = TableProperties.empty();
        RowReader feature = row -> (row.getBoolean(1) ? found.rules() : found.tuning()).add(row.getString(2));
        RowReader grant = row -> found.grants()
                .add(new Grant(
                        Optional.ofNullable(row.getString(1)),
                        row.getString(2),
                        Optional.ofNullable(row.getString(3)),
                        row.getBoolean(4)));
        RowReader referrer = row -> found.referrers()
                .add(new TableProperties.Referrer(
                        new RelationName(row.getString(1), row.getString(2)), row.getString(3)));
        RowReader parent = row -> found.parents().add(new RelationName(row.getString(1), row.getString(2)));
        feature.readAll(connection, FEATURES, table);
        grant.readAll(connection, GRANTS, table);
        referrer.readAll(connection, REFERRERS, table);
        parent.readAll(connection, PARENTS, table);
        return found;
    }

    @Override
    public Set<String> roles(Connection connection) throws SQLException {
        Set<String> roles = new HashSet<>();
        RowReader reader = row -> roles.add(row.getString(1));
        reader.readAll(connection, "select rolname from pg_roles");
        return roles;
    }

    @Override
    public Optional<List<String>> grant(Grant grant, String table, String grantee) {
        return Optional.of(List.of(
                grant.privilege().equals(Grant.OWNER)
                        ? "ALTER TABLE " + table + " OWNER TO " + grantee
                        : "GRANT " + grant.privilege()
                                + grant.column()
                                        .map(column -> " (" + SqlText.quote(column) + ")")
                                        .orElse("")
                                + " ON " + table + " TO " + grantee + (grant.grantable() ? " WITH GRANT OPTION" : "")));
    }
}
