package io.intarsia.federation.system;

import static io.intarsia.federation.system.SystemRelation.row;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The relations of pg_catalog that are the same for every federation: one database and one user. */
final class PgServer {
    static final Map<String, SystemRelation> RELATIONS = Map.ofEntries(
            Map.entry(
                    "pg_namespace",
                    new SystemRelation(
                            "oid oid; nspname name; nspowner oid = 10; nspacl text[] = null",
                            inventory -> new TreeMap<>(CatalogObjectIds.SCHEMAS)
                                    .entrySet().stream().map(schema -> row(schema.getValue(), schema.getKey())))),
            Map.entry("pg_database", one("""
                    oid oid; datname name = current_database(); datdba oid = 10; encoding int4 = 6; datlocprovider text = 'c';
                    datistemplate bool = false; datallowconn bool = true; datconnlimit int4 = -1; dattablespace oid = 1663;
                    datcollate text = 'C'; datctype text = 'C'; datacl text[] = null;
                    dathasloginevt bool = false; datfrozenxid int8 = 0; datminmxid int8 = 0; datlocale text = null;
                    daticurules text = null; datcollversion text = null""", 16_383)),
            Map.entry("pg_roles", one("""
                    rolname name = current_user; rolsuper bool = false; rolinherit bool = true; rolcreaterole bool = false;
                    rolcreatedb bool = false; rolcanlogin bool = true; rolreplication bool = false; rolconnlimit int4 = -1;
                    rolvaliduntil timestamptz = null; rolbypassrls bool = false; rolconfig text[] = null; oid oid;
                    rolpassword text = '********'""", 10)),
            Map.entry("pg_user", one("""
                    usename name = current_user; usesysid oid; usecreatedb bool = false; usesuper bool = false;
                    userepl bool = false; usebypassrls bool = false; passwd text = '********'; valuntil timestamptz = null;
                    useconfig text[] = null""", 10)),
            Map.entry(
                    "pg_tablespace",
                    one(
                            "oid oid; spcname name = 'pg_default'; spcowner oid = 10; spcacl text[] = null; spcoptions text[] = null",
                            1663)),
            Map.entry("pg_collation", one("""
                    oid oid; collname name = 'default'; collnamespace oid = 11; collowner oid = 10; collprovider text = 'd';
                    collisdeterministic bool = true; collencoding int4 = -1; collcollate text = null; collctype text = null;
                    colllocale text = null; collicurules text = null; collversion text = null""", 100)),
            Map.entry(
                    "pg_am",
                    new SystemRelation(
                            "oid oid; amname name; amhandler text = null; amtype text",
                            inventory -> Stream.of(row(2, "heap", "t"), row(403, "btree", "i")))));

    private PgServer() {}

    static SystemRelation settings(List<String> names) {
        return new SystemRelation("""
                name text; setting text = current_setting(name); unit text = null; category text = null;
                short_desc text = null; extra_desc text = null; context text = 'user'; vartype text = null;
                source text = null; min_val text = null; max_val text = null; enumvals text[] = null;
                boot_val text = null; reset_val text = null; sourcefile text = null; sourceline int4 = null;
                pending_restart bool = false""", inventory -> names.stream().map(SystemRelation::row));
    }

    private static SystemRelation one(String header, long oid) {
        return new SystemRelation(header, inventory -> Stream.of(row(oid)));
    }
}
