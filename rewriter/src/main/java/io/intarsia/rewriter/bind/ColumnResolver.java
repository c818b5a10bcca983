package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.Term;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Finds what a column's name, or a star, stands for. */
final class ColumnResolver {
    private static final Set<String> SYSTEM_COLUMNS = Set.of("ctid", "xmin", "xmax", "cmin", "cmax", "tableoid");

    private ColumnResolver() {}

    static NamedValue field(NameScope scope, Term.Name term) {
        return read(scope, term, field(scope, term.name()));
    }

    private static NamedValue read(NameScope scope, Term term, NamedValue field) {
        scope.analysis().resolution().ifPresent(resolution -> resolution.read(term, field));
        return field;
    }

    private static NamedValue field(NameScope scope, QualifiedName name) {
        List<String> parts = name.parts();
        if (parts.size() > 1) {
            RangeVariable range = range(scope, new QualifiedName(parts.subList(0, parts.size() - 1)));
            return among(List.of(range), name.name()).orElseThrow(() -> missing(name, List.of(range)));
        }
        return column(scope, name.name())
                .or(() -> named(scope, name)
                        .filter(range -> range.has(RangeVariable.Trait.SCALAR))
                        .map(range -> range(scope, name).fields().get(0).named(name.name())))
                .orElseThrow(() -> named(scope, name).isPresent()
                        ? SqlError.unsupported("the whole row \"" + name + "\" as a value")
                        : missing(name, scope.ranges()));
    }

    /** The column of this name in the scope's own FROM. */
    static Optional<NamedValue> local(NameScope scope, String name) {
        return among(
                scope.ranges().stream()
                        .filter(range -> !range.has(RangeVariable.Trait.QUALIFIED_ONLY))
                        .toList(),
                name);
    }

    static List<NamedValue> expand(NameScope scope, Term.Star star) {
        List<NamedValue> fields = columns(scope, star);
        fields.forEach(field -> read(scope, star, field));
        return fields;
    }

    private static List<NamedValue> columns(NameScope scope, Term.Star star) {
        if (star.table() != null) {
            return range(scope, star.table()).fields();
        }
        if (scope.ranges().isEmpty()) {
            throw SqlState.SYNTAX_ERROR.error("SELECT * with no tables specified is not valid");
        }
        return RangeVariable.unqualifiedFields(scope.ranges());
    }

    /** The item of FROM whose whole row the term is, as {@code t.*} and, if no column is so named, {@code t} are. */
    static Optional<RangeVariable> wholeRow(NameScope scope, Term term) {
        Optional<RangeVariable> row = rangeOf(scope, term);
        row.ifPresent(range -> scope.analysis().resolution().ifPresent(resolution -> resolution.readRow(term, range)));
        return row;
    }

    private static Optional<RangeVariable> rangeOf(NameScope scope, Term term) {
        if (term instanceof Term.Star star && star.table() != null) {
            return Optional.of(range(scope, star.table()));
        }
        return term instanceof Term.Name name
                        && name.name().qualifier() == null
                        && column(scope, name.name().name()).isEmpty()
                ? named(scope, name.name())
                        .filter(found -> !found.has(RangeVariable.Trait.SCALAR))
                        .map(found -> range(scope, name.name()))
                : Optional.empty();
    }

    static NamedValue fieldOf(NameScope scope, Term.FieldOf term) {
        List<RangeVariable> row = List.of(rangeOf(scope, term.row())
                .orElseThrow(() ->
                        SqlError.unsupported("the field \"" + term.field() + "\" of a value that is no table's row")));
        return read(
                scope, term, among(row, term.field()).orElseThrow(() -> missing(QualifiedName.of(term.field()), row)));
    }

    private static Optional<NamedValue> column(NameScope scope, String name) {
        Optional<NamedValue> found = Optional.empty();
        for (NameScope level = scope; level != null && found.isEmpty(); level = level.parent()) {
            found = local(level, name);
        }
        return found;
    }

    private static Optional<NamedValue> among(List<RangeVariable> ranges, String name) {
        NamedValue found = null;
        for (RangeVariable range : ranges) {
            for (NamedValue field : range.fields()) {
                if (field.name().equals(name)) {
                    if (found != null) {
                        throw SqlState.AMBIGUOUS_COLUMN.error("column reference \"" + name + "\" is ambiguous");
                    }
                    requireAllowed(range);
                    found = field;
                }
            }
        }
        return Optional.ofNullable(found);
    }

    private static RangeVariable range(NameScope scope, QualifiedName table) {
        TableResolver.checkCatalog(table, scope.schema());
        RangeVariable range = named(scope, table)
                .orElseThrow(
                        () -> SqlState.UNDEFINED_TABLE.error("missing FROM-clause entry for table \"" + table + "\""));
        requireAllowed(range);
        return range;
    }

    private static Optional<RangeVariable> named(NameScope scope, QualifiedName table) {
        String schema = table.qualifier();
        for (NameScope level = scope; level != null; level = level.parent()) {
            RangeVariable found = null;
            for (RangeVariable range : level.ranges()) {
                if (table.name().equals(range.name())
                        && (schema == null
                                || (range.has(RangeVariable.Trait.IN_SCHEMA) && TableResolver.isSchema(schema)))) {
                    if (found != null) {
                        throw SqlState.AMBIGUOUS_ALIAS.error("table reference \"" + table + "\" is ambiguous");
                    }
                    found = range;
                }
            }
            if (found != null) {
                return Optional.of(found);
            }
        }
        return Optional.empty();
    }

    private static void requireAllowed(RangeVariable range) {
        if (range.has(RangeVariable.Trait.FORBIDDEN)) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error("invalid reference to FROM-clause entry \""
                    + Objects.requireNonNullElse(range.name(), "unnamed_join")
                    + "\"; a lateral item cannot read the target of a write or the other side of a RIGHT or FULL join");
        }
    }

    private static SqlError missing(QualifiedName name, List<RangeVariable> ranges) {
        if (SYSTEM_COLUMNS.contains(name.name()) && ranges.stream().anyMatch(range -> range.scan() != null)) {
            return SqlError.unsupported("the system column \"" + name.name() + "\"");
        }
        return SqlState.UNDEFINED_COLUMN.error("column \"" + name + "\" does not exist");
    }
}
