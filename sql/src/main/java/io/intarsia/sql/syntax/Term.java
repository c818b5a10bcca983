package io.intarsia.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression as written. Parentheses leave no trace, and special forms are reduced as PostgreSQL's grammar does:
 *
 * <ul>
 *   <li>LIKE, NOT LIKE, ILIKE and NOT ILIKE are the operators {@code ~~ !~~ ~~* !~~*}, and with ESCAPE their right side is
 *       {@code like_escape(pattern, escape)}; [NOT] SIMILAR TO is {@code ~} or {@code !~} on
 *       {@code similar_to_escape(pattern [, escape])}; {@code !=} is {@code <>};
 *   <li>the calls {@code extract('field', x)}, {@code substring(x, from [, for])}, {@code btrim}, {@code ltrim} and
 *       {@code rtrim(x [, characters])}, {@code position(whole, part)}, {@code overlay(x, placing, from [, for])},
 *       {@code timezone(zone, x)} for AT TIME ZONE, and {@code overlaps(a, b, c, d)};
 *   <li>{@code coalesce}, {@code nullif}, {@code greatest}, {@code least} and {@code grouping} are calls too, and so are
 *       {@code current_date}, {@code current_timestamp}, {@code current_user} and their like, with a precision as argument;
 *   <li>{@code date '2020-01-01'} and {@code interval '1' day} are casts of a string.
 * </ul>
 */
public sealed interface Term {
    /** A number as written, in decimal, with its minus sign if it has one. */
    record NumberConstant(String text) implements Term {}

    /** A string, with its escapes resolved. Its type is still unknown. */
    record StringConstant(String value) implements Term {}

    /** TRUE or FALSE. */
    record BooleanConstant(boolean value) implements Term {}

    /** NULL. */
    record NullConstant() implements Term {}

    /** A {@code ?} or a lifted literal. The first has index 0. */
    record Placeholder(int index) implements Term {}

    /** DEFAULT, which the grammar allows anywhere and only VALUES and SET give a meaning. */
    record Default() implements Term {}

    /** A column, or a whole row if it names an item of FROM. */
    record Name(QualifiedName name) implements Term {}

    /** {@code *} or {@code t.*}. */
    record Star(@Nullable QualifiedName table) implements Term {}

    /** A prefix operator. */
    record Prefix(String operator, Term operand) implements Term {}

    /** A binary operator. */
    record Infix(String operator, Term left, Term right) implements Term {}

    /** Two or more conditions, none of them itself an AND. */
    record Conjunction(List<Term> operands) implements Term {}

    /** Two or more conditions, none of them itself an OR. */
    record Disjunction(List<Term> operands) implements Term {}

    /** NOT. */
    record Negation(Term operand) implements Term {}

    /** {@code IS [NOT] NULL}, TRUE, FALSE or UNKNOWN. */
    record Is(Term operand, boolean negated, Tested tested) implements Term {}

    /** {@code IS [NOT] DISTINCT FROM}. */
    record DistinctFrom(Term left, Term right, boolean negated) implements Term {}

    /** {@code [NOT] BETWEEN [SYMMETRIC]}. */
    record Between(Term operand, Term low, Term high, boolean negated, boolean symmetric) implements Term {}

    /** {@code [NOT] IN (a, b)}. */
    record InItems(Term operand, List<Term> items, boolean negated) implements Term {}

    /**
     * {@code [NOT] IN} with a long list of literals that was lifted into one array, whose elements are all numbers or all of
     * unknown type. Unlike {@code = ANY}, it casts them to the type that they have in common with the operand.
     */
    record InLifted(Term operand, Placeholder array, boolean negated) implements Term {}

    /** {@code x op ANY (array)} or {@code x op ALL (array)}. */
    record AnyElement(Term operand, String operator, boolean all, Term array) implements Term {}

    /** {@code x op ANY (query)} or {@code x op ALL (query)}. IN is {@code = ANY}, and NOT IN its negation. */
    record AnyRow(Term operand, String operator, boolean all, Query query) implements Term {}

    /** {@code EXISTS (query)}. */
    record ExistsQuery(Query query) implements Term {}

    /** A query in parentheses that stands for its one row. */
    record ScalarQuery(Query query) implements Term {}

    /** {@code ARRAY(query)}. */
    record ArrayQuery(Query query) implements Term {}

    /** {@code ARRAY[a, b]}. Inner brackets are constructors too. */
    record ArrayConstructor(List<Term> elements) implements Term {}

    /** {@code (a, b)}, or {@code ROW(a, b)} if explicit. */
    record RowConstructor(List<Term> fields, boolean explicit) implements Term {}

    /** CASE, whose branches hold values to compare with if it has an operand, and else conditions. */
    record CaseWhen(
            @Nullable Term operand,
            List<Alternative> alternatives,
            @Nullable Term otherwise) implements Term {}

    /** {@code CAST(x AS t)}, {@code x::t} or {@code t 'text'}. */
    record TypeCast(Term operand, TypeName type) implements Term {}

    /** {@code x COLLATE name}. */
    record Collate(Term operand, QualifiedName collation) implements Term {}

    /** {@code array[index]}. */
    record Subscript(Term array, Term index) implements Term {}

    /** {@code array[from:to]}. */
    record Slice(Term array, @Nullable Term from, @Nullable Term to) implements Term {}

    /** {@code (row).field}. */
    record FieldOf(Term row, String field) implements Term {}

    /**
     * A call of a function, an aggregate or a window function.
     *
     * @param star whether it is {@code f(*)}, which has no arguments
     * @param orderBy the order written among the arguments, or after WITHIN GROUP
     */
    record Invocation(
            QualifiedName name,
            List<Term> arguments,
            boolean star,
            boolean distinct,
            List<SortBy> orderBy,
            boolean withinGroup,
            @Nullable Term filter,
            @Nullable WindowClause over)
            implements Term {

        public static Invocation of(String name, List<Term> arguments) {
            return new Invocation(
                    QualifiedName.of(name), List.copyOf(arguments), false, false, List.of(), false, null, null);
        }
    }

    /** {@code name => value}, only as an argument of a call. */
    record NamedArgument(String name, Term value) implements Term {}

    /**
     * ROLLUP, CUBE or GROUPING SETS, only in GROUP BY. A list of columns in it is a {@link RowConstructor} that is not
     * explicit, and {@code ()} is one without fields; both may also stand directly in GROUP BY.
     */
    record GroupingForm(GroupingKind kind, List<Term> items) implements Term {}

    /** {@code WHEN when THEN then}. */
    record Alternative(Term when, Term then) {}

    /** What IS tests for. */
    enum Tested {
        NULL,
        TRUE,
        FALSE,
        UNKNOWN
    }

    /** The three ways to write several groupings. */
    enum GroupingKind {
        ROLLUP,
        CUBE,
        SETS
    }
}
