package io.intarsia.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that reads or writes rows. */
public sealed interface Command extends Statement
        permits Query, Command.InsertInto, Command.UpdateSet, Command.DeleteFrom, Command.MergeInto {
    WithClause with();

    /** INSERT. The source is null for DEFAULT VALUES. */
    record InsertInto(
            WithClause with,
            FromItem.Named table,
            List<String> columns,
            Overriding overriding,
            @Nullable Query source,
            @Nullable ConflictClause onConflict,
            List<SelectItem> returning)
            implements Command {}

    /** UPDATE. */
    record UpdateSet(
            WithClause with,
            FromItem.Named table,
            List<SetClause> assignments,
            List<FromItem> from,
            @Nullable Term where,
            List<SelectItem> returning)
            implements Command {}

    /** DELETE. */
    record DeleteFrom(
            WithClause with,
            FromItem.Named table,
            List<FromItem> using,
            @Nullable Term where,
            List<SelectItem> returning)
            implements Command {}

    /** MERGE. */
    record MergeInto(
            WithClause with,
            FromItem.Named table,
            FromItem source,
            Term on,
            List<MergeWhen> clauses,
            List<SelectItem> returning)
            implements Command {}

    /** {@code a = value}, or if {@code multiple} then {@code (a, b) = value}, where the value should be a row or a query.
     * With a subscript it is {@code a[subscript] = value}. */
    record SetClause(
            List<String> columns,
            boolean multiple,
            @Nullable Term subscript,
            Term value) {}

    /**
     * ON CONFLICT. It has no assignments exactly if it says DO NOTHING.
     *
     * @param key the columns or expressions of the unique index, if it names them
     * @param keyWhere the predicate of a partial index
     * @param constraint the name after ON CONSTRAINT
     */
    record ConflictClause(
            List<Term> key,
            @Nullable Term keyWhere,
            @Nullable String constraint,
            List<SetClause> assignments,
            @Nullable Term where) {}

    /** A WHEN clause of MERGE. */
    record MergeWhen(Match match, @Nullable Term condition, MergeStep step) {}

    /** What a WHEN clause of MERGE does. */
    sealed interface MergeStep {}

    /** THEN UPDATE SET. */
    record ThenUpdate(List<SetClause> assignments) implements MergeStep {}

    /** THEN INSERT. It has no values for DEFAULT VALUES. */
    record ThenInsert(List<String> columns, Overriding overriding, List<Term> values) implements MergeStep {}

    /** THEN DELETE. */
    record ThenDelete() implements MergeStep {}

    /** THEN DO NOTHING. */
    record ThenNothing() implements MergeStep {}

    /** The rows to which a WHEN clause of MERGE applies. */
    enum Match {
        MATCHED,
        NOT_MATCHED_BY_SOURCE,
        NOT_MATCHED_BY_TARGET
    }

    /** Whose value an identity column takes. */
    enum Overriding {
        NONE,
        SYSTEM_VALUE,
        USER_VALUE
    }
}
