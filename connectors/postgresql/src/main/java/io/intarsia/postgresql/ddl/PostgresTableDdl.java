package io.intarsia.postgresql.ddl;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.connector.TableDdl;
import io.intarsia.sql.parse.SqlText;
import java.util.List;
import java.util.Optional;

/** PostgreSQL's statements about whole tables. */
final class PostgresTableDdl implements TableDdl {
    private static final String DEPENDENTS = """
            with recursive reader(oid) as (
              select unnest(?::text[])::regclass::oid
              union select r.ev_class from reader join pg_depend d on d.refobjid = reader.oid and d.classid = 'pg_rewrite'::regclass
                    join pg_rewrite r on r.oid = d.objid)
            select c.relname::text, c.relkind = 'v' and c.relnamespace = current_schema()::text::regnamespace, pg_get_viewdef(c.oid)
            from reader join pg_class c using (oid) where c.relkind in ('v', 'm')
            union all
            select pg_describe_object(d.classid, d.objid, d.objsubid), false, null
            from reader join pg_class c using (oid) join pg_depend d on d.refobjid in (c.oid, c.reltype) and d.deptype in ('n', 'a')
            where d.classid in ('pg_proc'::regclass, 'pg_policy'::regclass) or (d.classid = 'pg_class'::regclass and d.refobjid = c.reltype)
            union all
            select inhrelid::regclass::text, false, null from reader join pg_inherits on inhparent = reader.oid
            join pg_class c on c.oid = inhrelid and not c.relispartition""";

    @Override
    public Optional<String> lockAgainstWriters(String table) {
        return Optional.of("lock table " + table + " in share row exclusive mode");
    }

    @Override
    public List<String> truncate(List<String> tables) {
        return List.of("TRUNCATE " + String.join(", ", tables));
    }

    @Override
    public boolean truncatesByDeleting() {
        return false;
    }

    @Override
    public String analyze(String table) {
        return "ANALYZE " + table;
    }

    @Override
    public String comment(String table, Optional<String> text) {
        return "COMMENT ON TABLE " + table + " IS "
                + text.map(PostgresCopyDdlBuilder::literal).orElse("NULL");
    }

    @Override
    public String renameIfExists(String table, PhysicalTable target) {
        return "ALTER TABLE IF EXISTS " + table + " RENAME TO "
                + SqlText.quote(target.location().name().table());
    }

    @Override
    public String dependentsQuery() {
        return DEPENDENTS;
    }
}
