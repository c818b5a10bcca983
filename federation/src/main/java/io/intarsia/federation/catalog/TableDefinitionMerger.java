package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.connector.SiteCapability;
import io.intarsia.rewriter.algebra.TableColumn.Generation;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.ObjectNames;
import io.intarsia.rewriter.definition.StoredSql;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Puts one table's definition together from its copies and its note. The sites say which columns and indexes exist; the
 * note adds what they cannot hold.
 */
final class TableDefinitionMerger {
    private static final Pattern ONLY_NEXT_VALUE = Pattern.compile("nextval\\('[^']*'::regclass\\)");

    private final SchemaDefinitions definitions;
    private final SchemaTableName tableName;
    private final List<PhysicalTable> places;
    private final List<PhysicalTable> present;
    private final Optional<TableDefinition> note;
    private final List<Sequence> sequences = new ArrayList<>();

    TableDefinitionMerger(SchemaDefinitions definitions, SchemaTableName table, Optional<TableDefinition> note) {
        this.definitions = definitions;
        this.tableName = table;
        this.places = definitions.places(table);
        this.present =
                places.stream().filter(place -> place.stored().isPresent()).toList();
        this.note = note;
    }

    /** The table as its note alone describes it, since the copies may be in any state. */
    Optional<MergedTable> fromNote() {
        return note.map(definition -> {
            definition
                    .columns()
                    .forEach(column ->
                            holders(column.name()).stream().findFirst().ifPresent(place -> sequenceOf(place, column)));
            return finish(definition.withForeignKeys(
                    new ConstraintMerger(definitions, definition, places).noted(definition)));
        });
    }

    Optional<MergedTable> fromSites() {
        Optional<PhysicalTable> missing = places.stream()
                .filter(place -> place.stored().isEmpty() && place.silence().isEmpty())
                .findFirst();
        if (present.isEmpty()) {
            if (missing.isEmpty() && note.isEmpty()) {
                throw unreachable(places.get(0));
            }
            return missing.isEmpty() ? fromNote() : Optional.empty();
        }
        if (missing.isPresent()) {
            throw SqlState.UNDEFINED_TABLE.error("relation \"" + tableName + "\" exists only in part: there is "
                    + present.get(0) + ", but no " + missing.get() + "; create the missing copies, or correct "
                    + missing.get().fragment().position());
        }
        List<ColumnDefinition> columns =
                columnNames().stream().map(this::column).toList();
        Optional<String> comment = note.isPresent()
                ? note.get().comment()
                : stored(present.get(0)).definition().comment();
        TableDefinition table = TableDefinition.of(tableName, columns).withComment(comment);
        return Optional.of(finish(new ConstraintMerger(definitions, table, places).complete(note)));
    }

    private MergedTable finish(TableDefinition table) {
        List<ColumnDefinition> columns = table.columns().stream()
                .map(column -> column.withType(definitions.resolve(column.type())))
                .toList();
        boolean view = !definitions.locations().isListed(tableName)
                && present.stream().anyMatch(place -> stored(place).view());
        return new MergedTable(table.withColumns(columns), places, view, note.isPresent(), sequences);
    }

    private List<String> columnNames() {
        Set<String> names = new LinkedHashSet<>();
        List<String> noted = note.map(TableDefinition::columnNames).orElse(List.of());
        noted.stream()
                .filter(name -> !holders(name).isEmpty() || isOutOfReach(name))
                .forEach(names::add);
        for (PhysicalTable place : present) {
            Set<String> known = noted.stream().map(place.traits()::fold).collect(Collectors.toSet());
            stored(place).definition().columnNames().stream()
                    .filter(name -> !known.contains(name))
                    .forEach(names::add);
        }
        for (PhysicalTable place : places) {
            if (place.silence().isPresent()
                    && note.isEmpty()
                    && !names.containsAll(place.fragment().columns())) {
                throw unreachable(place);
            }
        }
        return List.copyOf(names);
    }

    private boolean isOutOfReach(String column) {
        return places.stream()
                        .anyMatch(place -> place.silence().isPresent()
                                && !place.fragment().columns().isEmpty())
                && present.stream().noneMatch(place -> mustHold(place, column));
    }

    private static boolean mustHold(PhysicalTable place, String column) {
        return place.fragment().columns().isEmpty()
                || place.fragment().columns().contains(column);
    }

    /** The copies that have a column, those that describe it exactly first. */
    private List<PhysicalTable> holders(String column) {
        return present.stream()
                .filter(place -> place.column(column).isPresent())
                .sorted(Comparator.comparing((PhysicalTable place) -> !mustHold(place, column))
                        .thenComparing(place -> !place.has(SiteCapability.EXACT_DEFINITIONS)))
                .toList();
    }

    private ColumnDefinition column(String name) {
        Optional<ColumnDefinition> noted = note.flatMap(table -> table.column(name));
        List<PhysicalTable> holders = holders(name);
        if (holders.isEmpty()) {
            return noted.orElseThrow();
        }
        PhysicalTable source = holders.get(0);
        ColumnDefinition own = source.column(name).orElseThrow().named(name);
        SqlType type = noted.map(ColumnDefinition::type)
                .filter(exact -> source.traits().holds(own.type(), exact))
                .orElse(own.type());
        boolean nullable = own.nullable();
        for (PhysicalTable place : present) {
            if (mustHold(place, name)) {
                ColumnDefinition other = place.column(name)
                        .orElseThrow(() -> disagreement(place, "lacks column \"" + name + "\" of " + source));
                type = agreedType(type, other, place, source);
                nullable |= other.nullable();
            }
        }
        ColumnDefinition column = own.withType(type).withNullable(nullable);
        if (noted.isPresent()) {
            boolean onlyNoted = !source.has(SiteCapability.EXACT_DEFINITIONS)
                    || noted.get().generation() != Generation.NONE
                    || noted.get()
                            .expression()
                            .map(StoredSql::expression)
                            .filter(StoredSql::usesSequences)
                            .isPresent();
            column = (onlyNoted
                            ? column.filledBy(
                                    noted.get().generation(), noted.get().expression())
                            : column)
                    .withComment(noted.get().comment());
        } else if (stored(source).sequences().containsKey(source.traits().fold(name))
                && own.expression()
                        .map(text -> ONLY_NEXT_VALUE.matcher(text).matches())
                        .orElse(true)) {
            column = column.filledBy(own.generation(), Optional.of(SqlText.nextValue(sequenceName(source, name))));
        }
        sequenceOf(source, column);
        return column;
    }

    private SqlType agreedType(SqlType type, ColumnDefinition other, PhysicalTable place, PhysicalTable source) {
        SqlType stored = other.type();
        if (place.traits().holds(stored, type) || (isUnboundedText(type) && isUnboundedText(stored))) {
            return type;
        }
        // The engines' default precisions of time differ, so values are kept to the digits that every copy can hold.
        if (Types.same(type, stored)
                && Set.of("time", "timestamp", "timestamptz").contains(type.name())) {
            return type.precision() == SqlType.ANY
                            || (stored.precision() != SqlType.ANY && stored.precision() < type.precision())
                    ? stored
                    : type;
        }
        throw disagreement(
                place,
                "has column \"" + other.name() + "\" as " + Types.displayName(stored) + ", but " + source
                        + " has it as " + Types.displayName(type));
    }

    private static boolean isUnboundedText(SqlType type) {
        return type.equals(SqlType.TEXT) || type.equals(SqlType.VARCHAR);
    }

    private SchemaTableName sequenceName(PhysicalTable source, String column) {
        Sequence own =
                requireNonNull(stored(source).sequences().get(source.traits().fold(column)));
        boolean atDefaultSite = places.size() == 1
                && source.site().equals(definitions.locations().layout().defaultSite());
        return atDefaultSite && own.adopted().isPresent()
                ? own.name()
                : tableName.sibling(ObjectNames.choose(tableName, List.of(column), "seq", name -> false));
    }

    /** A lone copy goes on using its own sequence. Several copies cannot: their sequences would give the same values. */
    private void sequenceOf(PhysicalTable source, ColumnDefinition column) {
        Sequence own = stored(source).sequences().get(source.traits().fold(column.name()));
        Optional<SchemaTableName> name = column.sequence();
        if (own != null && name.isPresent()) {
            Optional<Sequence.Owner> owner = Optional.of(new Sequence.Owner(tableName, column.name()));
            sequences.add(new Sequence(
                    name.get(),
                    name.get().toString(),
                    own.options(),
                    OptionalLong.empty(),
                    owner,
                    own.adopted().filter(adopted -> places.size() == 1)));
        }
    }

    private static StoredTable stored(PhysicalTable place) {
        return place.stored().orElseThrow();
    }

    static SqlError disagreement(PhysicalTable place, String fault) {
        return place.fragment()
                .position()
                .error("the copies of table \"" + place.location().table() + "\" differ in shape: " + place + " "
                        + fault);
    }

    private SqlError unreachable(PhysicalTable place) {
        SqlError silence = place.silence().orElseThrow();
        return new SqlError(
                silence.code(), "table \"" + tableName + "\" cannot be described: " + silence.getMessage(), silence);
    }
}
