package io.intarsia.federation.system;

import static io.intarsia.federation.system.SystemRelation.row;

import io.intarsia.federation.system.CatalogObjectIds.Constraint;
import io.intarsia.federation.system.CatalogObjectIds.Member;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TypeMeasures;
import io.intarsia.sql.type.Types;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The relations of information_schema. */
final class InformationSchema {
    private static final String TABLE = place("table") + "; table_name name";
    private static final String CONSTRAINT = place("constraint") + "; constraint_name name";
    private static final Map<String, String> CONSTRAINT_TYPES =
            Map.of("p", "PRIMARY KEY", "u", "UNIQUE", "c", "CHECK", "f", "FOREIGN KEY");

    static final Map<String, SystemRelation> RELATIONS = Map.ofEntries(
            Map.entry(
                    "information_schema_catalog_name",
                    new SystemRelation("catalog_name name", inventory -> Stream.of(row(inventory.catalog())))),
            Map.entry(
                    "schemata",
                    new SystemRelation(
                            "catalog_name name = current_database(); schema_name name; schema_owner name = current_user"
                                    + absent(
                                            "name",
                                            "default_character_set_catalog default_character_set_schema default_character_set_name")
                                    + absent("varchar", "sql_path"),
                            inventory -> CatalogObjectIds.SCHEMAS.keySet().stream()
                                    .sorted()
                                    .map(SystemRelation::row))),
            Map.entry(
                    "tables",
                    new SystemRelation(
                            TABLE + "; table_type varchar" + absent("name", "self_referencing_column_name")
                                    + absent("varchar", "reference_generation")
                                    + absent(
                                            "name",
                                            "user_defined_type_catalog user_defined_type_schema user_defined_type_name")
                                    + "; is_insertable_into varchar; is_typed varchar = 'NO'"
                                    + absent("varchar", "commit_action"),
                            inventory -> inventory
                                    .entries()
                                    .map(entry -> row(
                                            entry.name(),
                                            entry.isView() ? "VIEW" : "BASE TABLE",
                                            yesOrNo(!entry.isView()))))),
            Map.entry(
                    "views",
                    new SystemRelation(
                            TABLE
                                    + "; view_definition varchar; check_option varchar = 'NONE'; is_updatable varchar = 'NO'; is_insertable_into varchar = 'NO';"
                                    + " is_trigger_updatable varchar = 'NO'; is_trigger_deletable varchar = 'NO'; is_trigger_insertable_into varchar = 'NO'",
                            inventory -> inventory
                                    .entries()
                                    .filter(CatalogObjectIds.Entry::isView)
                                    .map(entry ->
                                            row(entry.name(), entry.query().filter(text -> !text.isEmpty()))))),
            Map.entry(
                    "columns",
                    new SystemRelation(
                            TABLE
                                    + "; column_name name; ordinal_position int4; column_default varchar; is_nullable varchar; data_type varchar;"
                                    + " character_maximum_length int4; character_octet_length int4; numeric_precision int4; numeric_precision_radix int4;"
                                    + " numeric_scale int4; datetime_precision int4"
                                    + absent("varchar", "interval_type") + absent("int4", "interval_precision")
                                    + absent(
                                            "name",
                                            "character_set_catalog character_set_schema character_set_name collation_catalog collation_schema collation_name domain_catalog domain_schema domain_name")
                                    + "; udt_catalog name = current_database(); udt_schema name; udt_name name"
                                    + absent("name", "scope_catalog scope_schema scope_name")
                                    + absent("int4", "maximum_cardinality")
                                    + "; dtd_identifier name = ordinal_position; is_self_referencing varchar = 'NO';"
                                    + " is_identity varchar; identity_generation varchar; identity_start varchar; identity_increment varchar; identity_maximum varchar;"
                                    + " identity_minimum varchar; identity_cycle varchar; is_generated varchar; generation_expression varchar; is_updatable varchar",
                            inventory -> inventory.columns().map(column -> column(inventory, column)))),
            Map.entry(
                    "column_column_usage",
                    new SystemRelation(
                            TABLE + "; column_name name; dependent_column name",
                            inventory -> inventory.columns().flatMap(InformationSchema::sources))),
            Map.entry(
                    "table_constraints",
                    new SystemRelation(
                            CONSTRAINT + "; " + TABLE
                                    + "; constraint_type varchar; is_deferrable varchar = 'NO'; initially_deferred varchar = 'NO';"
                                    + " enforced varchar = 'YES'; nulls_distinct varchar = case constraint_type when 'UNIQUE' then 'YES' end",
                            inventory -> withNotNulls(inventory)
                                    .map(each -> row(
                                            each.item().name(),
                                            each.table().name(),
                                            CONSTRAINT_TYPES.getOrDefault(
                                                    each.item().letter(), ""))))),
            Map.entry(
                    "check_constraints",
                    new SystemRelation(
                            CONSTRAINT + "; check_clause varchar",
                            inventory -> withNotNulls(inventory)
                                    .map(Member::item)
                                    .filter(each -> each.letter().equals("c"))
                                    .map(InformationSchema::check))),
            Map.entry(
                    "key_column_usage",
                    new SystemRelation(
                            CONSTRAINT + "; " + TABLE
                                    + "; column_name name; ordinal_position int4; position_in_unique_constraint int4",
                            inventory -> inventory
                                    .constraints()
                                    .filter(each -> !each.item().letter().equals("c"))
                                    .flatMap(each -> keyColumns(inventory, each)))),
            Map.entry(
                    "referential_constraints",
                    new SystemRelation(
                            CONSTRAINT + "; " + place("unique_constraint")
                                    + "; unique_constraint_name name; match_option varchar = 'NONE'; update_rule varchar; delete_rule varchar",
                            inventory -> inventory
                                    .constraints()
                                    .flatMap(each -> each.item().key().stream())
                                    .map(key -> row(
                                            key.name(),
                                            inventory
                                                    .referencedKey(key)
                                                    .filter(IndexDefinition::constraint)
                                                    .map(IndexDefinition::name),
                                            key.onUpdate().sql(),
                                            key.onDelete().sql())))),
            Map.entry(
                    "constraint_column_usage",
                    new SystemRelation(
                            TABLE + "; column_name name; " + CONSTRAINT,
                            inventory -> inventory
                                    .constraints()
                                    .flatMap(each -> each
                                            .item()
                                            .key()
                                            .map(ForeignKey::referencedColumns)
                                            .orElse(each.item().columns())
                                            .stream()
                                            .map(column -> row(
                                                    usedTable(each),
                                                    column,
                                                    each.item().name()))))),
            Map.entry(
                    "constraint_table_usage",
                    new SystemRelation(
                            TABLE + "; " + CONSTRAINT,
                            inventory -> inventory
                                    .constraints()
                                    .filter(each -> !each.item().letter().equals("c"))
                                    .map(each ->
                                            row(usedTable(each), each.item().name())))),
            Map.entry(
                    "sequences",
                    new SystemRelation(
                            place("sequence")
                                    + "; sequence_name name; data_type varchar; numeric_precision int4; numeric_precision_radix int4 = 2; numeric_scale int4 = 0;"
                                    + " start_value varchar; minimum_value varchar; maximum_value varchar; increment varchar; cycle_option varchar",
                            inventory -> inventory
                                    .sequences()
                                    .filter(sequence -> !inventory.isIdentity(sequence))
                                    .map(InformationSchema::sequence))));

    private InformationSchema() {}

    private static String place(String prefix) {
        return prefix + "_catalog name = current_database(); " + prefix + "_schema name = 'public'";
    }

    /** Columns that are always null. */
    private static String absent(String type, String names) {
        return Arrays.stream(names.split(" "))
                .map(name -> "; " + name + " " + type + " = null")
                .collect(Collectors.joining());
    }

    private static List<Optional<?>> column(CatalogObjectIds inventory, Member<ColumnDefinition> member) {
        ColumnDefinition column = member.item();
        SqlType type = column.type();
        boolean stored = column.generation() == TableColumn.Generation.STORED;
        boolean builtIn = Types.elementOf(type).kind() != SqlType.Kind.ENUM;
        Optional<Sequence.Options> identity = inventory
                .sequenceOf(member.table().name(), column.name())
                .filter(any -> column.identity())
                .map(Sequence::options);
        return row(
                member.table().name(),
                column.name(),
                member.table().number(column.name()),
                DefinitionPrinter.expression(column).filter(any -> !stored),
                yesOrNo(column.nullable()),
                type.element() != null ? "ARRAY" : builtIn ? Types.baseName(type) : "USER-DEFINED",
                TypeMeasures.length(type),
                TypeMeasures.octetLength(type),
                TypeMeasures.precision(type),
                TypeMeasures.radix(type),
                TypeMeasures.scale(type),
                TypeMeasures.timePrecision(type),
                builtIn ? "pg_catalog" : SchemaTableName.PUBLIC,
                type.name(),
                yesOrNo(column.identity()),
                identity.map(
                        any -> column.generation() == TableColumn.Generation.IDENTITY_ALWAYS ? "ALWAYS" : "BY DEFAULT"),
                identity.map(Sequence.Options::start),
                identity.map(Sequence.Options::increment),
                identity.map(Sequence.Options::maximum),
                identity.map(Sequence.Options::minimum),
                yesOrNo(identity.filter(Sequence.Options::cycle).isPresent()),
                stored ? "ALWAYS" : "NEVER",
                DefinitionPrinter.expression(column).filter(any -> stored),
                yesOrNo(!member.table().isView()));
    }

    /** A row for each column that a generated one is computed from. */
    private static Stream<List<Optional<?>>> sources(Member<ColumnDefinition> member) {
        return DefinitionPrinter.expression(member.item())
                .filter(any -> member.item().generation() == TableColumn.Generation.STORED)
                .stream()
                .flatMap(expression -> SqlText.words(expression).stream())
                .filter(word -> member.table().number(word) > 0)
                .map(word -> row(member.table().name(), word, member.item().name()))
                .distinct();
    }

    /** The standard counts NOT NULL among the checks. */
    private static Stream<Member<Constraint>> withNotNulls(CatalogObjectIds inventory) {
        return Stream.concat(
                inventory.constraints(),
                inventory.columns().filter(column -> !column.item().nullable()).map(column -> {
                    String name = column.item().name();
                    String label = CatalogObjectIds.PUBLIC + "_"
                            + inventory.oid(column.table().name()) + "_"
                            + column.table().number(name) + "_not_null";
                    return new Member<>(
                            column.table(),
                            new Constraint(
                                    label, "c", List.of(name), "CHECK (" + name + " IS NOT NULL)", Optional.empty()));
                }));
    }

    private static List<Optional<?>> check(Constraint check) {
        return row(
                check.name(),
                check.text().substring("CHECK (".length(), check.text().length() - 1));
    }

    private static Stream<List<Optional<?>>> keyColumns(CatalogObjectIds inventory, Member<Constraint> member) {
        Constraint constraint = member.item();
        return IntStream.range(0, constraint.columns().size())
                .mapToObj(index -> row(
                        constraint.name(),
                        member.table().name(),
                        constraint.columns().get(index),
                        index + 1,
                        constraint
                                .key()
                                .flatMap(key -> inventory
                                        .referencedKey(key)
                                        .map(unique -> unique.columns()
                                                        .indexOf(key.referencedColumns()
                                                                .get(index))
                                                + 1))));
    }

    private static SchemaTableName usedTable(Member<Constraint> constraint) {
        return constraint
                .item()
                .key()
                .map(ForeignKey::referencedTable)
                .orElse(constraint.table().name());
    }

    private static List<Optional<?>> sequence(Sequence sequence) {
        Sequence.Options options = sequence.options();
        return row(
                sequence.name(),
                Types.baseName(options.type()),
                TypeMeasures.precision(options.type()),
                options.start(),
                options.minimum(),
                options.maximum(),
                options.increment(),
                yesOrNo(options.cycle()));
    }

    private static String yesOrNo(boolean value) {
        return value ? "YES" : "NO";
    }
}
