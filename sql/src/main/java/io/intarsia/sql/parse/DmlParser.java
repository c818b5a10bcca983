package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WithClause;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads INSERT, UPDATE, DELETE and MERGE. */
final class DmlParser {
    private DmlParser() {}

    static Command insert(ParserInput input, WithClause with) {
        input.expect("insert", "into");
        FromItem.Named table = FromClauseParser.filled(input);
        List<String> columns =
                input.at("(") && !input.atSubquery() ? ClauseListParser.writtenColumns(input) : List.of();
        Command.Overriding overriding = overriding(input, columns);
        Query source = input.accept("default", "values") ? null : CommandParser.query(input);
        Command.ConflictClause conflict = input.at("on") ? conflict(input) : null;
        return new Command.InsertInto(with, table, columns, overriding, source, conflict, returning(input));
    }

    static Command update(ParserInput input, WithClause with) {
        input.expect("update");
        FromItem.Named table = FromClauseParser.changed(input);
        input.expect("set");
        List<Command.SetClause> assignments = ClauseListParser.assignments(input);
        List<FromItem> from = input.accept("from") ? sources(input) : List.of();
        return new Command.UpdateSet(with, table, assignments, from, where(input), returning(input));
    }

    static Command delete(ParserInput input, WithClause with) {
        input.expect("delete", "from");
        FromItem.Named table = FromClauseParser.changed(input);
        List<FromItem> using = input.accept("using") ? sources(input) : List.of();
        return new Command.DeleteFrom(with, table, using, where(input), returning(input));
    }

    static Command merge(ParserInput input, WithClause with) {
        if (with.recursive()) {
            throw input.malformed("WITH RECURSIVE is not supported for MERGE statement");
        }
        input.expect("merge", "into");
        FromItem.Named table = FromClauseParser.changed(input);
        input.expect("using");
        List<FromItem> sources = sources(input);
        input.expect("on");
        Term on = ExpressionParser.term(input);
        List<Command.MergeWhen> clauses = new ArrayList<>();
        while (input.accept("when")) {
            clauses.add(when(input));
        }
        if (sources.size() > 1 || clauses.isEmpty()) {
            throw input.malformed("MERGE takes one table or join after USING, and at least one WHEN clause");
        }
        return new Command.MergeInto(with, table, sources.get(0), on, List.copyOf(clauses), returning(input));
    }

    private static Command.Overriding overriding(ParserInput input, List<String> columns) {
        Command.Overriding overriding = Command.Overriding.NONE;
        if (input.accept("overriding")) {
            overriding = input.at("user") ? Command.Overriding.USER_VALUE : Command.Overriding.SYSTEM_VALUE;
            input.expect(input.at("user") ? "user" : "system", "value");
        }
        if (input.at("default") && (overriding != Command.Overriding.NONE || !columns.isEmpty())) {
            throw input.unexpected();
        }
        return overriding;
    }

    private static Command.ConflictClause conflict(ParserInput input) {
        input.expect("on", "conflict");
        String constraint = input.accept("on", "constraint") ? input.identifier() : null;
        List<Term> key = constraint == null && input.at("(") ? ClauseListParser.conflictKey(input) : List.of();
        Term keyWhere = key.isEmpty() ? null : where(input);
        input.expect("do");
        if (input.accept("nothing")) {
            return new Command.ConflictClause(key, keyWhere, constraint, List.of(), null);
        }
        input.expect("update", "set");
        if (key.isEmpty() && constraint == null) {
            throw input.malformed("ON CONFLICT DO UPDATE requires inference specification or constraint name");
        }
        return new Command.ConflictClause(key, keyWhere, constraint, ClauseListParser.assignments(input), where(input));
    }

    private static Command.MergeWhen when(ParserInput input) {
        Command.Match match = Command.Match.MATCHED;
        if (!input.accept("matched")) {
            input.expect("not", "matched");
            match = !input.accept("by", "target") && input.accept("by", "source")
                    ? Command.Match.NOT_MATCHED_BY_SOURCE
                    : Command.Match.NOT_MATCHED_BY_TARGET;
        }
        Term condition = ExpressionParser.after(input, "and");
        input.expect("then");
        return new Command.MergeWhen(match, condition, step(input, match != Command.Match.NOT_MATCHED_BY_TARGET));
    }

    private static Command.MergeStep step(ParserInput input, boolean existing) {
        if (input.accept("do", "nothing")) {
            return new Command.ThenNothing();
        }
        if (existing && input.accept("delete")) {
            return new Command.ThenDelete();
        }
        if (existing) {
            input.expect("update", "set");
            return new Command.ThenUpdate(ClauseListParser.assignments(input));
        }
        input.expect("insert");
        List<String> columns = input.at("(") ? ClauseListParser.writtenColumns(input) : List.of();
        Command.Overriding overriding = overriding(input, columns);
        boolean defaults = input.accept("default");
        input.expect("values");
        return new Command.ThenInsert(columns, overriding, defaults ? List.of() : ClauseListParser.row(input));
    }

    private static List<FromItem> sources(ParserInput input) {
        return input.nested(() -> FromClauseParser.list(input));
    }

    private static @Nullable Term where(ParserInput input) {
        input.refuse("WHERE CURRENT OF", "where", "current", "of");
        return ExpressionParser.after(input, "where");
    }

    private static List<SelectItem> returning(ParserInput input) {
        return input.accept("returning") ? ClauseListParser.targets(input) : List.of();
    }
}
