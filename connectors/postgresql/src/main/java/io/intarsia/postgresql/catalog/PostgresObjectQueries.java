package io.intarsia.postgresql.catalog;

import io.intarsia.sql.parse.SqlDependencyScanner;
import io.intarsia.sql.parse.SqlText;
import java.util.stream.Collectors;

/**
 * The catalog queries behind {@link PostgresObjectReader}. Whatever a user or an extension has created has an OID from
 * 16384 on; the driver's own objects are left out. An object's {@code id} is its catalog and OID, by which it is joined to its {@link #references}.
 *
 * @param patient whether to print expressions over tables that others are altering, which waits for them
 */
record PostgresObjectQueries(int version, boolean patient) {
    private static final String RELATIONS = """
            (select c.*, n.nspname as schema, c.relname as relation
             from pg_class c join pg_namespace n on n.oid = c.relnamespace
             where c.oid >= 16384 and c.relpersistence <> 't' and not starts_with(c.relname, 'intarsia_'))""";

    private static final String DYNAMIC_CALL =
            "(select ':funcid (' || string_agg(oid::text, '|') || ') ' from pg_proc where proname in ("
                    + SqlDependencyScanner.DYNAMIC_FUNCTIONS.stream()
                            .sorted()
                            .map(SqlText::literal)
                            .collect(Collectors.joining(", "))
                    + "))";

    /** Gives a row unless all the other queries would be in vain. */
    String anyObject() {
        return """
                select where exists (select from pg_proc where oid >= 16384 and not starts_with(proname, 'intarsia_'))
                  or exists (select from pg_rewrite where oid >= 16384)
                  or exists (select from pg_trigger where oid >= 16384 and not tgisinternal)
                  or exists (select from pg_class where oid >= 16384 and relrowsecurity)
                  or exists (select from pg_collation where oid >= 16384 and not collisdeterministic)
                  or exists (select from pg_index i where indexrelid >= 16384 and (indisexclusion or %s))
                  or exists (select from pg_constraint k where oid >= 16384 and (condeferrable or confmatchtype = 'f' or %s))""".formatted(nullsNotDistinct(), setsSomeColumns());
    }

    /** A domain's checks count as the domain's own dependencies. */
    String references() {
        return """
                select distinct coalesce('pg_type ' || nullif(k.contypid, 0), d.classid::regclass::text || ' ' || d.objid) as id,
                       r.schema, r.relation,
                       case d.refclassid when 'pg_proc'::regclass then 'function ' || d.refobjid::regprocedure
                                         when 'pg_operator'::regclass then 'operator ' || d.refobjid::regoperator
                                         when 'pg_type'::regclass then 'domain ' || d.refobjid::regtype end as routine
                from pg_depend d
                left join pg_constraint k on d.classid = 'pg_constraint'::regclass and k.oid = d.objid
                left join %s r on d.refclassid = 'pg_class'::regclass and r.oid = d.refobjid
                where d.deptype = 'n' and d.objid >= 16384 and d.refobjid >= 16384 and coalesce(k.contype, 'c') = 'c'
                  and (r.oid is not null or d.refclassid in ('pg_proc'::regclass, 'pg_operator'::regclass)
                       or (d.refclassid = 'pg_type'::regclass and d.refobjid in (select oid from pg_type where typtype = 'd')))
                order by 1, 2, 3, 4""".formatted(RELATIONS);
    }

    /** A body in the standard's form is stored as a tree, in which a command type other than 1 is a write. */
    String routines() {
        return """
                select 'pg_proc ' || p.oid as id, proname::text as name, 'function ' || p.oid::regprocedure as signature,
                       lanname::text as language, prosrc as source, md5(concat(prosrc, prosqlbody)) as digest,
                       prokind = 'f' and prorettype not in ('trigger'::regtype, 'event_trigger'::regtype)
                         and pg_function_is_visible(p.oid) as callable,
                       exists (select from pg_depend where classid = 'pg_proc'::regclass and objid = p.oid and deptype = 'e')
                         as in_extension,
                       prosqlbody::text ~ ':commandType [2-5]' as writes, prosqlbody::text ~ %s as dynamic
                from pg_proc p join pg_language l on l.oid = p.prolang where p.oid >= 16384 and not starts_with(proname, 'intarsia_')
                union all
                select 'pg_operator ' || oid, oprname, 'operator ' || oid::regoperator, 'internal', '', '', false, false, false, false
                from pg_operator where oid >= 16384
                union all
                select 'pg_type ' || oid, typname, 'domain ' || oid::regtype, 'internal', '', '', false, false, false, false
                from pg_type where oid >= 16384 and typtype = 'd'
                order by 1""".formatted(DYNAMIC_CALL);
    }

    String views() {
        return """
                select 'pg_rewrite ' || w.oid as id, schema, relation, relkind = 'm' as materialized,
                       case when schema = current_schema() and not exists (
                              select from pg_depend where classid = 'pg_rewrite'::regclass and objid = w.oid and refobjid in %s)
                            then pg_get_viewdef(r.oid) end as query,
                       exists (select from pg_options_to_table(reloptions) where option_name = 'check_option') as checks_rows,
                       pg_get_userbyid(relowner) <> current_user and not coalesce((
                         select option_value::boolean from pg_options_to_table(reloptions) where option_name = 'security_invoker'),
                         false) as runs_as_another,
                       array(select operation from unnest(array['SELECT', 'INSERT', 'UPDATE', 'DELETE']) operation
                             where has_table_privilege(r.oid, operation)) as operations,
                       ev_action::text ~ %s as dynamic
                from pg_rewrite w join %s r on r.oid = ev_class where ev_type = '1' order by w.oid""".formatted(busyTables(), DYNAMIC_CALL, RELATIONS);
    }

    /** A partition's copy of its table's trigger is left out. */
    String triggers() {
        return """
                select 'pg_trigger ' || t.oid as id, schema, relation, tgname as name, tgtype as type,
                       'function ' || tgfoid::regprocedure as signature, %s as columns, tgqual::text ~ %s as dynamic
                from pg_trigger t join %s r on r.oid = tgrelid
                where not tgisinternal and tgenabled in ('O', 'A') and tgparentid = 0 order by t.oid""".formatted(columns("tgattr::int2[]"), DYNAMIC_CALL, RELATIONS);
    }

    String rules() {
        return """
                select 'pg_rewrite ' || w.oid as id, schema, relation, rulename as name, is_instead as instead,
                       array[case ev_type when '2' then 'UPDATE' when '3' then 'INSERT' else 'DELETE' end] as operations,
                       ev_action::text || ev_qual::text ~ %s as dynamic
                from pg_rewrite w join %s r on r.oid = ev_class
                where ev_type <> '1' and ev_enabled in ('O', 'A') order by w.oid""".formatted(DYNAMIC_CALL, RELATIONS);
    }

    String rowSecurity() {
        return "select schema, relation, row_security_active(oid) as active from %s r where relrowsecurity order by oid"
                .formatted(RELATIONS);
    }

    String policies() {
        return """
                select 'pg_policy ' || p.oid as id, schema, relation, polname as name, polpermissive as permissive,
                       case polcmd when 'r' then '{SELECT}' when 'a' then '{INSERT}' when 'w' then '{UPDATE}' when 'd' then '{DELETE}'
                            else '{SELECT, INSERT, UPDATE, DELETE}'::text[] end as operations,
                       case when not exists (
                              select from pg_depend where classid = 'pg_policy'::regclass and objid = p.oid and refobjid in %s)
                            then array[coalesce(pg_get_expr(polqual, polrelid), ''), coalesce(pg_get_expr(polwithcheck, polrelid), '')]
                       end as conditions,
                       concat(polqual, polwithcheck) ~ %s as dynamic
                from pg_policy p join %s r on r.oid = polrelid
                where exists (select from unnest(polroles) role where case role when 0 then true else pg_has_role(role, 'usage') end)
                order by p.oid""".formatted(busyTables(), DYNAMIC_CALL, RELATIONS);
    }

    /** An index's columns include those of its expressions and its predicate. */
    String constraints() {
        String ofIndex = columns("""
                array(select unnest((i.indkey::int2[])[0:i.indnkeyatts - 1]) union
                      select refobjsubid::int2 from pg_depend
                      where classid = 'pg_class'::regclass and objid = i.indexrelid and refobjid = r.oid
                        and (i.indexprs is not null or i.indpred is not null))""");
        String compared = columns("""
                array(select number from unnest(k.conkey, k.conexclop) u(number, operator)
                      join pg_operator o on o.oid = operator where oprname = '=')""");
        return """
                select schema, relation, x.relname as name, kind, %1$s as columns, %2$s as compared,
                       null as other_schema, null as other
                from pg_index i join %3$s r on r.oid = indrelid join pg_class x on x.oid = indexrelid and not x.relispartition
                left join pg_constraint k on k.conindid = indexrelid and k.conrelid = indrelid and contype <> 'f',
                lateral (values ('EXCLUSION', indisexclusion), ('NULLS_NOT_DISTINCT', indisunique and %4$s),
                                ('DEFERRABLE', condeferrable), ('INITIALLY_DEFERRED', condeferred),
                                ('OWN_EQUALITY', indisunique and (
                                   exists (select from pg_collation where oid = any (indcollation::oid[]) and not collisdeterministic)
                                   or exists (select from pg_opclass where oid = any (indclass::oid[]) and oid >= 16384 and not opcdefault)))
                        ) kinds(kind, applies)
                where applies
                union all
                select r.schema, r.relation, conname, kind, %5$s, '{}', o.schema::text, o.relation::text
                from pg_constraint k join %3$s r on r.oid = conrelid join %3$s o on o.oid = confrelid,
                lateral (values ('MATCH_FULL', confmatchtype = 'f' and cardinality(conkey) > 1), ('SETS_SOME_COLUMNS', %6$s),
                                ('DEFERRABLE', condeferrable), ('INITIALLY_DEFERRED', condeferred),
                                ('OWN_EQUALITY', %7$s or exists (
                                   select from pg_attribute join pg_collation c on c.oid = attcollation
                                   where attrelid = confrelid and attnum = any (confkey) and not collisdeterministic))
                        ) kinds(kind, applies)
                where applies and conparentid = 0
                order by 1, 2, 3, 4""".formatted(
                        ofIndex,
                        compared,
                        RELATIONS,
                        nullsNotDistinct(),
                        columns("conkey"),
                        setsSomeColumns(),
                        version >= 18 ? "k.conperiod" : "false");
    }

    String collations() {
        return """
                select schema, relation, attname as column, collname as name
                from pg_collation c join pg_attribute on attcollation = c.oid and not attisdropped
                join %s r on r.oid = attrelid and relkind in ('r', 'p', 'f', 'v', 'm')
                where not collisdeterministic order by r.oid, attnum""".formatted(RELATIONS);
    }

    /** A table's own dependencies are the domains of its columns. */
    String expressions() {
        return """
                select 'pg_constraint ' || k.oid as id, schema, relation, 'constraint "' || conname || '"' as title,
                       false as is_default, conbin::text ~ %1$s as dynamic
                from pg_constraint k join %2$s r on r.oid = conrelid where contype = 'c'
                union all
                select 'pg_attrdef ' || d.oid, schema, relation, 'the default of column "' || attname || '"',
                       attgenerated = '', adbin::text ~ %1$s
                from pg_attrdef d join %2$s r on r.oid = adrelid join pg_attribute on attrelid = adrelid and attnum = adnum
                union all
                select 'pg_class ' || oid, schema, relation, 'the domain of a column', false, false
                from %2$s r where relkind in ('r', 'p') and not exists (select from pg_inherits where inhrelid = r.oid)
                order by 1""".formatted(DYNAMIC_CALL, RELATIONS);
    }

    String propagations() {
        return """
                select r.schema, r.relation, o.schema as other_schema, o.relation as other, kind
                from (select inhparent, inhrelid, 'CHILD' from pg_inherits
                      union select inhrelid, inhparent, 'PARENT' from pg_inherits join pg_class c on c.oid = inhrelid and relispartition
                      union select confrelid, conrelid, 'ON_DELETE' from pg_constraint where confdeltype in ('c', 'n', 'd')
                      union select confrelid, conrelid, 'ON_UPDATE' from pg_constraint where confupdtype in ('c', 'n', 'd')
                     ) links(origin, target, kind)
                join %1$s r on r.oid = origin and r.relkind in ('r', 'p', 'f') join %1$s o on o.oid = target
                order by origin, target, kind""".formatted(RELATIONS);
    }

    /** The names of some columns of relation {@code r}. */
    private static String columns(String numbers) {
        return "array(select attname::text from pg_attribute where attrelid = r.oid and attnum = any (" + numbers
                + ") order by attname)";
    }

    private String busyTables() {
        return "(select relation from pg_locks where mode = 'AccessExclusiveLock' and relation is not null"
                + " and pid is distinct from pg_backend_pid() and " + !patient + ")";
    }

    private String nullsNotDistinct() {
        return version >= 15 ? "i.indnullsnotdistinct" : "false";
    }

    private String setsSomeColumns() {
        return version >= 15 ? "k.confdelsetcols is not null" : "false";
    }
}
