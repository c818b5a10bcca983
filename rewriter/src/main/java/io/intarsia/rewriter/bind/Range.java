package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Source;
import io.intarsia.rewriter.syntax.FromItem;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An item of FROM as names see it.
 *
 * @param name what qualifies its columns; a join or subquery without an alias has none
 * @param scan the table that it reads, if it is one
 * @param inSchema whether it bears the name of a table or view, which a schema may then qualify
 * @param qualifiedOnly whether it is a side of a join, which then offers the columns to names without a qualifier
 * @param forbidden whether a reference to it is an error, as from the lateral right side of a RIGHT join
 */
record Range(
        @Nullable String name,
        List<Field> fields,
        Source.@Nullable Scan scan,
        boolean inSchema,
        boolean qualifiedOnly,
        boolean forbidden) {
    Range(@Nullable String name, List<Field> fields) {
        this(name, fields, null, false, false, false);
    }

    /** A table, or without a scan a view. */
    static Range inSchema(String name, List<Field> fields, Source.@Nullable Scan scan) {
        return new Range(name, fields, scan, true, false, false);
    }

    /** The items of both lists, which must not share a name. */
    static List<Range> together(List<Range> first, List<Range> second) {
        for (Range range : second) {
            if (range.name != null && first.stream().anyMatch(other -> Objects.equals(range.name, other.name))) {
                throw SqlState.DUPLICATE_ALIAS.error("table name \"" + range.name + "\" specified more than once");
            }
        }
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    /** The items that have a name, as the sides of a join. */
    static List<Range> qualifiedOnly(List<Range> ranges) {
        return ranges.stream()
                .filter(range -> range.name != null)
                .map(range -> new Range(range.name, range.fields, range.scan, range.inSchema, true, false))
                .toList();
    }

    static List<Range> forbidden(List<Range> ranges) {
        return ranges.stream()
                .map(range ->
                        new Range(range.name, range.fields, range.scan, range.inSchema, range.qualifiedOnly, true))
                .toList();
    }

    /** The columns that {@code *} stands for. */
    static List<Field> unqualifiedFields(List<Range> ranges) {
        return ranges.stream()
                .filter(range -> !range.qualifiedOnly)
                .flatMap(range -> range.fields.stream())
                .toList();
    }

    Range aliased(FromItem.@Nullable Alias alias) {
        return alias == null
                ? this
                : new Range(
                        alias.name(),
                        Field.renamed(fields, alias.columns(), alias.name()),
                        scan,
                        false,
                        qualifiedOnly,
                        forbidden);
    }

    List<Expression> values() {
        return fields.stream().map(Field::value).toList();
    }

    /** A value that is null only where an outer join found no row of this table. */
    Optional<Expression> presence() {
        return fields.stream()
                .filter(field -> scan != null
                        && field.origin() != null
                        && !field.origin().column().nullable())
                .map(Field::value)
                .findFirst();
    }

    Range holding(List<Field> newFields) {
        return new Range(name, newFields, scan, inSchema, qualifiedOnly, forbidden);
    }
}
