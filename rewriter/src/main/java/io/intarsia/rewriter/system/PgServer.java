package io.intarsia.rewriter.system;

import static io.intarsia.rewriter.system.SystemRelation.empty;
import static io.intarsia.rewriter.system.SystemRelation.row;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The relations of pg_catalog that are the same for every federation: one database, one user, and no routines. */
final class PgServer {
    static final Map<String, SystemRelation> RELATIONS = Map.ofEntries(
            Map.entry(
                    "pg_namespace",
                    new SystemRelation(
                            "oid oid; nspname name; nspowner oid = 10; nspacl text[] = null",
                            inventory -> new TreeMap<>(Inventory.SCHEMAS)
                                    .entrySet().stream().map(schema -> row(schema.getValue(), schema.getKey())))),
            Map.entry("pg_database", one("""
                    oid oid; datname name = current_database(); datdba oid = 10; encoding int4 = 6; datlocprovider text = 'c';
                    datistemplate bool = false; datallowconn bool = true; datconnlimit int4 = -1; dattablespace oid = 1663;
                    datcollate text = 'C'; datctype text = 'C'; datacl text[] = null""", 16_383)),
            Map.entry("pg_roles", one("""
                    rolname name = current_user; rolsuper bool = false; rolinherit bool = true; rolcreaterole bool = false;
                    rolcreatedb bool = false; rolcanlogin bool = true; rolreplication bool = false; rolconnlimit int4 = -1;
                    rolvaliduntil timestamptz = null; rolbypassrls bool = false; rolconfig text[] = null; oid oid""", 10)),
            Map.entry(
                    "pg_user",
                    one(
                            "usename name = current_user; usesysid oid; usecreatedb bool = false; usesuper bool = false",
                            10)),
            Map.entry(
                    "pg_tablespace",
                    one(
                            "oid oid; spcname name = 'pg_default'; spcowner oid = 10; spcacl text[] = null; spcoptions text[] = null",
                            1663)),
            Map.entry(
                    "pg_collation",
                    one(
                            "oid oid; collname name = 'default'; collnamespace oid = 11; collowner oid = 10; collprovider text = 'd'",
                            100)),
            Map.entry(
                    "pg_am",
                    new SystemRelation(
                            "oid oid; amname name; amtype text",
                            inventory -> Stream.of(row(2, "heap", "t"), row(403, "btree", "i")))),
            Map.entry("pg_proc", empty("""
                    oid oid; proname name; pronamespace oid; proowner oid; prolang oid; prokind text; proisstrict bool;
                    proretset bool; provolatile text; pronargs int2; prorettype oid; proargtypes int8[];
                    proallargtypes int8[]; proargmodes text[]; proargnames text[]; prosrc text; proacl text[]""")),
            Map.entry("pg_aggregate", empty("aggfnoid oid; aggkind text")),
            Map.entry("pg_language", empty("oid oid; lanname name")),
            Map.entry(
                    "pg_extension",
                    empty(
                            "oid oid; extname name; extowner oid; extnamespace oid; extrelocatable bool; extversion text")),
            Map.entry("pg_inherits", empty("inhrelid oid; inhparent oid; inhseqno int4; inhdetachpending bool")),
            Map.entry("pg_partitioned_table", empty("partrelid oid; partstrat text; partnatts int2")),
            Map.entry("pg_foreign_table", empty("ftrelid oid; ftserver oid; ftoptions text[]")),
            Map.entry(
                    "pg_trigger",
                    empty(
                            "oid oid; tgrelid oid; tgname name; tgfoid oid; tgtype int2; tgenabled text; tgisinternal bool; tgconstraint oid")),
            Map.entry("pg_policy", empty("oid oid; polname name; polrelid oid; polcmd text")),
            Map.entry("pg_range", empty("rngtypid oid; rngsubtype oid; rngmultitypid oid")),
            Map.entry("pg_auth_members", empty("oid oid; roleid oid; member oid; grantor oid; admin_option bool")),
            Map.entry("pg_shdescription", empty("objoid oid; classoid oid; description text")),
            Map.entry(
                    "pg_matviews",
                    empty(
                            "schemaname name; matviewname name; matviewowner name; tablespace name; hasindexes bool; ispopulated bool; definition text")));

    private PgServer() {}

    static SystemRelation settings(List<String> names) {
        return new SystemRelation(
                "name text; setting text = current_setting(name); unit text = null; category text = null; short_desc text = null; context text = 'user'",
                inventory -> names.stream().map(SystemRelation::row));
    }

    private static SystemRelation one(String header, long oid) {
        return new SystemRelation(header, inventory -> Stream.of(row(oid)));
    }
}
