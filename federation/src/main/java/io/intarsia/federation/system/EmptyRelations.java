package io.intarsia.federation.system;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The relations for kinds of object that the virtual schema cannot have, with all of PostgreSQL's columns, since tools
 * join them to the others. Neighbouring columns of one type are listed together.
 */
final class EmptyRelations {
    static final Map<String, SystemRelation> PG_CATALOG = read("""
            pg_aggregate: aggfnoid, aggkind text; aggnumdirectargs int2; aggtransfn, aggfinalfn, aggcombinefn,
              aggserialfn, aggdeserialfn, aggmtransfn, aggminvtransfn, aggmfinalfn text; aggfinalextra,
              aggmfinalextra bool; aggfinalmodify, aggmfinalmodify text; aggsortop, aggtranstype oid;
              aggtransspace int4; aggmtranstype oid; aggmtransspace int4; agginitval, aggminitval text.
            pg_auth_members: oid, roleid, member, grantor oid; admin_option, inherit_option, set_option bool.
            pg_default_acl: oid, defaclrole, defaclnamespace oid; defaclobjtype text; defaclacl text[].
            pg_event_trigger: oid oid; evtname, evtevent name; evtowner, evtfoid oid; evtenabled text; evttags text[].
            pg_extension: oid oid; extname name; extowner, extnamespace oid; extrelocatable bool; extversion text;
              extconfig int8[]; extcondition text[].
            pg_foreign_data_wrapper: oid oid; fdwname name; fdwowner, fdwhandler, fdwvalidator oid; fdwacl,
              fdwoptions text[].
            pg_foreign_server: oid oid; srvname name; srvowner, srvfdw oid; srvtype, srvversion text; srvacl,
              srvoptions text[].
            pg_foreign_table: ftrelid, ftserver oid; ftoptions text[].
            pg_inherits: inhrelid, inhparent oid; inhseqno int4; inhdetachpending bool.
            pg_language: oid oid; lanname name; lanowner oid; lanispl, lanpltrusted bool; lanplcallfoid, laninline,
              lanvalidator oid; lanacl text[].
            pg_matviews: schemaname, matviewname, matviewowner, tablespace name; hasindexes, ispopulated bool;
              definition text.
            pg_partitioned_table: partrelid oid; partstrat text; partnatts int2; partdefid oid; partattrs int2[];
              partclass, partcollation int8[]; partexprs text.
            pg_policies: schemaname, tablename, policyname name; permissive text; roles text[]; cmd, qual,
              with_check text.
            pg_policy: oid oid; polname name; polrelid oid; polcmd text; polpermissive bool; polroles int8[]; polqual,
              polwithcheck text.
            pg_proc: oid oid; proname name; pronamespace, proowner, prolang oid; procost, prorows float4;
              provariadic oid; prosupport, prokind text; prosecdef, proleakproof, proisstrict, proretset bool;
              provolatile, proparallel text; pronargs, pronargdefaults int2; prorettype oid; proargtypes,
              proallargtypes int8[]; proargmodes, proargnames text[]; proargdefaults text; protrftypes int8[]; prosrc,
              probin, prosqlbody text; proconfig, proacl text[].
            pg_publication: oid oid; pubname name; pubowner oid; puballtables, pubinsert, pubupdate, pubdelete,
              pubtruncate, pubviaroot bool.
            pg_range: rngtypid, rngsubtype, rngmultitypid, rngcollation, rngsubopc oid; rngcanonical, rngsubdiff text.
            pg_rules: schemaname, tablename, rulename name; definition text.
            pg_shdescription: objoid, classoid oid; description text.
            pg_statistic_ext: oid, stxrelid oid; stxname name; stxnamespace, stxowner oid; stxkeys int2[];
              stxstattarget int2; stxkind text[]; stxexprs text.
            pg_trigger: oid, tgrelid, tgparentid oid; tgname name; tgfoid oid; tgtype int2; tgenabled text;
              tgisinternal bool; tgconstrrelid, tgconstrindid, tgconstraint oid; tgdeferrable, tginitdeferred bool;
              tgnargs int2; tgattr int2[]; tgargs bytea; tgqual text; tgoldtable, tgnewtable name.
            """);

    static final Map<String, SystemRelation> INFORMATION_SCHEMA = read("""
            attributes: udt_catalog, udt_schema, udt_name, attribute_name name; ordinal_position int4;
              attribute_default, is_nullable, data_type varchar; character_maximum_length,
              character_octet_length int4; character_set_catalog, character_set_schema, character_set_name,
              collation_catalog, collation_schema, collation_name name; numeric_precision, numeric_precision_radix,
              numeric_scale, datetime_precision int4; interval_type varchar; interval_precision int4;
              attribute_udt_catalog, attribute_udt_schema, attribute_udt_name, scope_catalog, scope_schema,
              scope_name name; maximum_cardinality int4; dtd_identifier name; is_derived_reference_attribute varchar.
            column_domain_usage: domain_catalog, domain_schema, domain_name, table_catalog, table_schema, table_name,
              column_name name.
            domain_constraints: constraint_catalog, constraint_schema, constraint_name, domain_catalog, domain_schema,
              domain_name name; is_deferrable, initially_deferred varchar.
            domains: domain_catalog, domain_schema, domain_name name; data_type varchar; character_maximum_length,
              character_octet_length int4; character_set_catalog, character_set_schema, character_set_name,
              collation_catalog, collation_schema, collation_name name; numeric_precision, numeric_precision_radix,
              numeric_scale, datetime_precision int4; interval_type varchar; interval_precision int4;
              domain_default varchar; udt_catalog, udt_schema, udt_name, scope_catalog, scope_schema, scope_name name;
              maximum_cardinality int4; dtd_identifier name.
            foreign_tables: foreign_table_catalog, foreign_table_schema, foreign_table_name, foreign_server_catalog,
              foreign_server_name name.
            parameters: specific_catalog, specific_schema, specific_name name; ordinal_position int4; parameter_mode,
              is_result, as_locator varchar; parameter_name name; data_type varchar; character_maximum_length,
              character_octet_length int4; character_set_catalog, character_set_schema, character_set_name,
              collation_catalog, collation_schema, collation_name name; numeric_precision, numeric_precision_radix,
              numeric_scale, datetime_precision int4; interval_type varchar; interval_precision int4; udt_catalog,
              udt_schema, udt_name, scope_catalog, scope_schema, scope_name name; maximum_cardinality int4;
              dtd_identifier name; parameter_default varchar.
            routines: specific_catalog, specific_schema, specific_name, routine_catalog, routine_schema,
              routine_name name; routine_type varchar; module_catalog, module_schema, module_name, udt_catalog,
              udt_schema, udt_name name; data_type varchar; character_maximum_length, character_octet_length int4;
              character_set_catalog, character_set_schema, character_set_name, collation_catalog, collation_schema,
              collation_name name; numeric_precision, numeric_precision_radix, numeric_scale, datetime_precision int4;
              interval_type varchar; interval_precision int4; type_udt_catalog, type_udt_schema, type_udt_name,
              scope_catalog, scope_schema, scope_name name; maximum_cardinality int4; dtd_identifier name;
              routine_body, routine_definition, external_name, external_language, parameter_style, is_deterministic,
              sql_data_access, is_null_call, sql_path, schema_level_routine varchar; max_dynamic_result_sets int4;
              is_user_defined_cast, is_implicitly_invocable, security_type varchar; to_sql_specific_catalog,
              to_sql_specific_schema, to_sql_specific_name name; as_locator varchar; created,
              last_altered timestamptz; new_savepoint_level, is_udt_dependent, result_cast_from_data_type,
              result_cast_as_locator varchar; result_cast_char_max_length, result_cast_char_octet_length int4;
              result_cast_char_set_catalog, result_cast_char_set_schema, result_cast_char_set_name,
              result_cast_collation_catalog, result_cast_collation_schema, result_cast_collation_name name;
              result_cast_numeric_precision, result_cast_numeric_precision_radix, result_cast_numeric_scale,
              result_cast_datetime_precision int4; result_cast_interval_type varchar;
              result_cast_interval_precision int4; result_cast_type_udt_catalog, result_cast_type_udt_schema,
              result_cast_type_udt_name, result_cast_scope_catalog, result_cast_scope_schema,
              result_cast_scope_name name; result_cast_maximum_cardinality int4; result_cast_dtd_identifier name.
            triggered_update_columns: trigger_catalog, trigger_schema, trigger_name, event_object_catalog,
              event_object_schema, event_object_table, event_object_column name.
            triggers: trigger_catalog, trigger_schema, trigger_name name; event_manipulation varchar;
              event_object_catalog, event_object_schema, event_object_table name; action_order int4; action_condition,
              action_statement, action_orientation, action_timing varchar; action_reference_old_table,
              action_reference_new_table, action_reference_old_row, action_reference_new_row name;
              created timestamptz.
            user_defined_types: user_defined_type_catalog, user_defined_type_schema, user_defined_type_name name;
              user_defined_type_category, is_instantiable, is_final, ordering_form, ordering_category varchar;
              ordering_routine_catalog, ordering_routine_schema, ordering_routine_name name; reference_type,
              data_type varchar; character_maximum_length, character_octet_length int4; character_set_catalog,
              character_set_schema, character_set_name, collation_catalog, collation_schema, collation_name name;
              numeric_precision, numeric_precision_radix, numeric_scale, datetime_precision int4;
              interval_type varchar; interval_precision int4; source_dtd_identifier, ref_dtd_identifier name.
            """);

    private EmptyRelations() {}

    private static Map<String, SystemRelation> read(String text) {
        return Arrays.stream(text.strip().split("\\.\\s*"))
                .map(relation -> relation.split(":", 2))
                .collect(Collectors.toUnmodifiableMap(
                        parts -> parts[0], parts -> new SystemRelation(header(parts[1]), inventory -> Stream.empty())));
    }

    private static String header(String columns) {
        return Arrays.stream(columns.split(";"))
                .map(run -> run.replace(",", run.substring(run.lastIndexOf(' ')) + ";"))
                .collect(Collectors.joining(";"));
    }
}
