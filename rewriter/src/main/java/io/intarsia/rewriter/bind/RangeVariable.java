package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.sql.syntax.FromItem;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An item of FROM as names see it.
 *
 * @param name what qualifies its columns; a join or subquery without an alias has none
 * @param scan the table that it reads, if it is one
 * @param rowNames the names in its whole row, which for a table or view are those of its type whatever an alias says
 */
record RangeVariable(
        @Nullable String name,
        List<NamedValue> fields,
        LeafRelation.@Nullable Scan scan,
        Set<Trait> traits,
        List<String> rowNames) {
    /** What an item's name and place in FROM mean for references to it. */
    enum Trait {
        /** It bears the name of a table or view, which a schema may then qualify. */
        IN_SCHEMA,
        /** It is a side of a join, which then offers the columns to names without a qualifier. */
        QUALIFIED_ONLY,
        /** It is a function of one result, which its bare name then stands for. */
        SCALAR,
        /** An outer join may put nulls in place of its row. */
        OUTER_JOINED,
        /** A reference to it is an error, as from the lateral right side of a RIGHT join. */
        FORBIDDEN
    }

    RangeVariable(@Nullable String name, List<NamedValue> fields) {
        this(name, fields, null, Set.of());
    }

    RangeVariable(@Nullable String name, List<NamedValue> fields, LeafRelation.@Nullable Scan scan, Set<Trait> traits) {
        this(name, fields, scan, traits, fields.stream().map(NamedValue::name).toList());
    }

    /** A table, or without a scan a view. */
    static RangeVariable inSchema(String name, List<NamedValue> fields, LeafRelation.@Nullable Scan scan) {
        return new RangeVariable(name, fields, scan, Set.of(Trait.IN_SCHEMA));
    }

    /** The items of both lists, which must not share a name. */
    static List<RangeVariable> together(List<RangeVariable> first, List<RangeVariable> second) {
        for (RangeVariable range : second) {
            if (range.name != null && first.stream().anyMatch(other -> Objects.equals(range.name, other.name))) {
                throw SqlState.DUPLICATE_ALIAS.error("table name \"" + range.name + "\" specified more than once");
            }
        }
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    static List<RangeVariable> marked(List<RangeVariable> ranges, Trait trait) {
        return ranges.stream()
                .map(range -> range.has(trait) ? range : range.with(trait))
                .toList();
    }

    /** The columns that {@code *} stands for. */
    static List<NamedValue> unqualifiedFields(List<RangeVariable> ranges) {
        return ranges.stream()
                .filter(range -> !range.has(Trait.QUALIFIED_ONLY))
                .flatMap(range -> range.fields.stream())
                .toList();
    }

    boolean has(Trait trait) {
        return traits.contains(trait);
    }

    RangeVariable aliased(FromItem.@Nullable Alias alias) {
        if (alias == null) {
            return this;
        }
        List<NamedValue> renamed = NamedValue.renamed(fields, alias.columns(), alias.name());
        return has(Trait.IN_SCHEMA)
                ? new RangeVariable(alias.name(), renamed, scan, Set.of(), rowNames)
                : new RangeVariable(alias.name(), renamed, scan, Set.of());
    }

    /** The fields of its whole row. */
    List<NamedValue> row() {
        return NamedValue.renamed(fields, rowNames, "row");
    }

    List<Expression> values() {
        return fields.stream().map(NamedValue::value).toList();
    }

    RangeVariable with(Trait trait) {
        Set<Trait> more = EnumSet.of(trait);
        more.addAll(traits);
        return new RangeVariable(name, fields, scan, more, rowNames);
    }
}
