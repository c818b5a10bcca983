package io.intarsia.federation.system;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.system.CatalogObjectIds.Entry;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.TypeName;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TypeMeasures;
import io.intarsia.sql.type.Types;
import io.intarsia.sql.type.ZeroBasedArray;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The functions by which tools read pg_catalog. A site would answer them about its own tables and numbers. An oid is a
 * bigint here, and a regclass, regtype or regnamespace is the object's name, which stands for its number where one is needed.
 */
final class SystemFunctions {
    static final Map<String, SqlType> NAMING_TYPES = Types.NAMING_TYPES.stream()
            .collect(Collectors.toUnmodifiableMap(name -> name, name -> SqlType.of(SqlType.Kind.TEXT, name)));

    /** Makes an int2vector of an array. */
    static final String VECTOR = "intarsia_vector";

    private static final SqlType REGCLASS = SqlType.of(SqlType.Kind.TEXT, "regclass");
    private static final SqlType REGTYPE = SqlType.of(SqlType.Kind.TEXT, "regtype");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,10}");
    private static final Pattern PERMISSION =
            Pattern.compile("has_\\w+_privilege|pg_has_role|pg_(table|type|function)_is_visible");

    private final Supplier<CatalogObjectIds> inventory;

    /** The arguments of one call. */
    private record Call(
            CatalogObjectIds inventory,
            List<SqlType> types,
            List<@Nullable Object> values,
            EvaluationEnvironment environment) {
        String text(int index) {
            return String.valueOf(values.get(index));
        }

        int integer(int index, int absent) {
            return index < values.size() && values.get(index) instanceof Long number ? number.intValue() : absent;
        }

        long oid(int index) {
            return values.get(index) instanceof Long number
                    ? number
                    : lookUp(inventory, types.get(index).name(), text(index));
        }
    }

    private record Function(
            String name, List<SqlType> parameters, SqlType result, boolean strict, FunctionImplementation code)
            implements ScalarFunction {
        @Override
        public Volatility volatility() {
            return Volatility.STABLE;
        }

        @Override
        public boolean runsInDriver() {
            return true;
        }

        @Override
        public boolean runsAtSite() {
            return false;
        }

        @Override
        public FunctionImplementation routine(Collation collation) {
            return code;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Function function
                    && name.equals(function.name)
                    && parameters.equals(function.parameters)
                    && result.equals(function.result);
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }
    }

    @FunctionalInterface
    private interface Body {
        Optional<?> of(Call call);
    }

    private record Definition(SqlType result, int least, Body body) {}

    SystemFunctions(Supplier<CatalogObjectIds> inventory) {
        this.inventory = inventory;
    }

    Optional<ScalarFunction> resolve(String name, List<SqlType> arguments) {
        List<SqlType> types = arguments.stream()
                .map(type -> type.kind() == SqlType.Kind.UNKNOWN ? SqlType.TEXT : type.withoutModifiers())
                .toList();
        // A cast bears the name by which nextval knows to leave its regclass alone.
        String label = NAMING_TYPES.containsKey(name) ? SiteFunction.CAST : name;
        return Optional.ofNullable(define(name, types))
                .filter(definition -> types.size() >= definition.least())
                .map(definition -> new Function(
                        label,
                        types,
                        definition.result(),
                        !name.equals("format_type"),
                        (values, environment) -> definition
                                .body()
                                .of(new Call(inventory.get(), types, Arrays.asList(values), environment))
                                .orElse(null)));
    }

    private static @Nullable Definition define(String name, List<SqlType> types) {
        if (PERMISSION.matcher(name).matches()) {
            return new Definition(SqlType.BOOLEAN, 1, call -> Optional.of(true));
        } else if (TypeMeasures.FUNCTIONS.containsKey(name)) {
            return new Definition(
                    SqlType.INTEGER,
                    2,
                    call -> modifiedType(call)
                            .flatMap(TypeMeasures.FUNCTIONS.get(name))
                            .map(Integer::longValue));
        } else if (NAMING_TYPES.containsKey(name)) {
            return new Definition(
                    NAMING_TYPES.get(name),
                    1,
                    call -> Optional.of(nameOf(
                            call.inventory(),
                            name,
                            call.values().get(0) instanceof Long oid
                                    ? oid
                                    : lookUp(call.inventory(), name, call.text(0)))));
        }
        return switch (name) {
            case "=", "<>" ->
                types.stream().anyMatch(SqlType::isInteger) && types.stream().anyMatch(NAMING_TYPES::containsValue)
                        ? new Definition(
                                SqlType.BOOLEAN,
                                2,
                                call -> Optional.of((call.oid(0) == call.oid(1)) == name.equals("=")))
                        : null;
            case "oid" -> new Definition(SqlType.BIGINT, 1, call -> Optional.of(unsigned(call.oid(0), types.get(0))));
            case VECTOR ->
                new Definition(
                        SqlType.SMALLINT.array(),
                        1,
                        call -> Optional.ofNullable((List<?>) call.values().get(0))
                                .map(ZeroBasedArray::vector));
            case "to_regclass" -> new Definition(REGCLASS, 1, call -> ifFound(call, "regclass"));
            case "to_regtype" -> new Definition(REGTYPE, 1, call -> ifFound(call, "regtype"));
            case "format_type" -> text(2, SystemFunctions::formatType);
            case "pg_get_expr" -> text(2, call -> Optional.of(call.text(0)));
            case "pg_get_constraintdef" ->
                text(
                        1,
                        call -> call.inventory()
                                .constraint(call.oid(0))
                                .map(constraint -> constraint.item().text()));
            case "pg_get_indexdef" -> text(1, SystemFunctions::indexDefinition);
            case "pg_get_viewdef" ->
                text(1, call -> entry(call).flatMap(Entry::query).filter(query -> !query.isEmpty()));
            case "obj_description" ->
                text(1, call -> entry(call).flatMap(entry -> entry.definition().comment()));
            case "col_description" ->
                text(
                        2,
                        call -> entry(call)
                                .flatMap(entry -> at(entry.definition().columns(), call.integer(1, 0)))
                                .flatMap(ColumnDefinition::comment));
            case "pg_get_serial_sequence" -> text(2, SystemFunctions::serialSequence);
            case "pg_sequence_last_value" -> new Definition(SqlType.BIGINT, 1, SystemFunctions::lastValue);
            case "nameconcatoid" ->
                new Definition(Types.NAME, 2, call -> Optional.of(call.text(0) + "_" + call.oid(1)));
            case "oidvectortypes" -> text(1, SystemFunctions::typeList);
            case "shobj_description",
                    "pg_get_ruledef",
                    "pg_get_statisticsobjdef",
                    "pg_get_partkeydef",
                    "pg_get_triggerdef",
                    "pg_get_functiondef",
                    "pg_get_function_identity_arguments",
                    "pg_get_function_arguments",
                    "pg_get_function_result" -> text(1, call -> Optional.empty());
            case "pg_relation_size", "pg_table_size", "pg_indexes_size", "pg_total_relation_size", "pg_database_size" ->
                throw SqlError.unsupported("function " + name + ", which would measure only one site,");
            case "pg_get_userbyid" ->
                new Definition(
                        Types.NAME,
                        1,
                        call -> Optional.of(call.environment().session().user()));
            case "pg_encoding_to_char" ->
                new Definition(Types.NAME, 1, call -> Optional.of(call.integer(0, 0) == 6 ? "UTF8" : ""));
            default -> null;
        };
    }

    private static Definition text(int least, Body body) {
        return new Definition(SqlType.TEXT, least, body);
    }

    private static Optional<Entry> entry(Call call) {
        return call.inventory().object(call.oid(0), Entry.class);
    }

    private static Optional<String> formatType(Call call) {
        return call.values().get(0) == null
                ? Optional.empty()
                : Optional.of(modifiedType(call).map(Types::displayName).orElse("???"));
    }

    /** The type that a call names by its number and its modifier. */
    private static Optional<SqlType> modifiedType(Call call) {
        return call.inventory()
                .object(call.oid(0), SqlType.class)
                .map(type -> DefinitionPrinter.modified(type, call.integer(1, -1)));
    }

    private static Optional<String> indexDefinition(Call call) {
        int item = call.integer(1, 0);
        return call.inventory()
                .index(call.oid(0))
                .map(index -> item == 0
                        ? DefinitionPrinter.index(index)
                        : at(index.item().items(), item)
                                .map(DefinitionPrinter::item)
                                .orElse(""));
    }

    private static Optional<String> serialSequence(Call call) {
        return entry(call)
                .flatMap(entry -> call.inventory()
                        .sequenceOf(
                                entry.name(),
                                entry.definition().existingColumn(call.text(1)).name()))
                .map(sequence -> DefinitionPrinter.qualified(sequence.name()));
    }

    private static Optional<Long> lastValue(Call call) {
        String name = nameOf(call.inventory(), "regclass", call.oid(0));
        return call.environment()
                .session()
                .lastTaken(SchemaTableName.inPublic(SqlText.nameParts(name).get(0)));
    }

    /** An oidvector is an array of numbers here, or its text. */
    private static Optional<String> typeList(Call call) {
        return Optional.of(NUMBER.matcher(call.text(0))
                .results()
                .map(oid -> nameOf(call.inventory(), "regtype", Long.parseLong(oid.group())))
                .collect(Collectors.joining(", ")));
    }

    /** An oid has 32 bits and no sign. A negative integer wraps around, but a negative bigint does not. */
    private static long unsigned(long oid, SqlType from) {
        if (oid >> Integer.SIZE != 0 && (oid != (int) oid || from.kind() == SqlType.Kind.BIGINT)) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("OID out of range");
        }
        return Integer.toUnsignedLong((int) oid);
    }

    private static <T> Optional<T> at(List<T> list, int number) {
        return number >= 1 && number <= list.size() ? Optional.of(list.get(number - 1)) : Optional.empty();
    }

    private static Optional<String> ifFound(Call call, String type) {
        return find(call.inventory(), type, call.text(0)).map(oid -> nameOf(call.inventory(), type, oid));
    }

    /** The number of what a text names. Plain text names a relation. */
    private static long lookUp(CatalogObjectIds inventory, String type, String text) {
        return NUMBER.matcher(text).matches()
                ? Long.parseLong(text)
                : find(inventory, type, text).orElseThrow(() -> switch (type) {
                    case "regtype" -> SqlState.UNDEFINED_OBJECT.error("type \"" + text + "\" does not exist");
                    case "regnamespace" -> SqlState.INVALID_SCHEMA_NAME.error("schema \"" + text + "\" does not exist");
                    default -> SqlState.UNDEFINED_TABLE.error("relation \"" + text + "\" does not exist");
                });
    }

    private static Optional<Long> find(CatalogObjectIds inventory, String type, String text) {
        if (type.equals("regtype")) {
            TypeName written = Parser.typeName(text);
            String name = (written.array() ? "_" : "") + written.name().name();
            return inventory
                    .types()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .map(inventory::oid);
        }
        QualifiedName name = new QualifiedName(SqlText.nameParts(text));
        if (type.equals("regnamespace")) {
            return Optional.ofNullable(CatalogObjectIds.SCHEMAS.get(name.name()));
        }
        return Optional.ofNullable(PgCatalog.OIDS.get(name.name()))
                .or(() -> Optional.of(inventory.oid(name.resolve())).filter(oid -> oid != 0));
    }

    private static String nameOf(CatalogObjectIds inventory, String type, long oid) {
        Optional<String> name = switch (type) {
            case "regtype" -> inventory.object(oid, SqlType.class).map(Types::baseName);
            case "regnamespace" -> keyOf(CatalogObjectIds.SCHEMAS, oid);
            default ->
                inventory
                        .relationName(oid)
                        .map(relation -> SqlText.quoteIfNeeded(relation.name()))
                        .or(() -> keyOf(PgCatalog.OIDS, oid));
        };
        return name.orElse(oid == 0 ? "-" : Long.toString(oid));
    }

    private static Optional<String> keyOf(Map<String, Long> oids, long oid) {
        return oids.entrySet().stream()
                .filter(entry -> entry.getValue() == oid)
                .map(Map.Entry::getKey)
                .findFirst();
    }
}
