package io.intarsia.rewriter.parse;

import io.intarsia.rewriter.syntax.Command;
import io.intarsia.rewriter.syntax.FromItem;
import java.util.List;

/** Makes the outline of INSERT, UPDATE, DELETE or MERGE. It stops at the first token that starts none of their clauses. */
final class WriteOutliner {
    private final Input input;
    private final Outline outline;

    private WriteOutliner(Input input) {
        this.input = input;
        this.outline = new Outline(input);
    }

    /** Where INSERT puts its values. JSqlParser knows only one kind of OVERRIDING. */
    record Destination(FromItem.Named table, List<String> columns, Command.Overriding overriding) {}

    static boolean atWrite(Input input) {
        return input.at("insert") || input.at("update") || input.at("delete") || input.at("merge");
    }

    static Outline outline(Input input) {
        WriteOutliner outliner = new WriteOutliner(input);
        outliner.head();
        int before;
        do {
            before = input.position();
            outliner.clause();
        } while (input.position() > before);
        return outliner.outline;
    }

    private void head() {
        if (outline.clause(WriteOutliner::destination, "insert", "into")) {
            if (!outline.copy("default", "values")) {
                outline.mask("(select ?)", Commands::query);
            }
        } else if (!outline.clause(Tables::changed, "update")
                && !outline.clause(Tables::changed, "delete", "from")
                && !outline.clause(Tables::changed, "merge", "into")) {
            input.next();
            throw input.unexpected();
        }
    }

    private void clause() {
        input.refuse("WHERE CURRENT OF", "where", "current", "of");
        if (outline.copy("set")) {
            outline.mask("? = 0", Lists::assignments);
        } else if (atConflict() && outline.copy("on", "conflict")) {
            if (!outline.clause(Input::identifier, "on", "constraint") && input.at("(")) {
                outline.mask("(?)", Lists::conflictKey);
            }
        } else if (input.at("when")) {
            when();
        } else if (input.at("from") || input.at("using")) {
            outline.clause(Commands::sources, input.peek().text());
        } else if (input.at("where") || input.at("on")) {
            outline.clause(Terms::term, input.peek().text());
        } else if (!outline.copy("do", "nothing") && !outline.copy("do", "update")) {
            outline.clause(Lists::targets, "returning");
        }
    }

    private boolean atConflict() {
        return input.peek(2).is("(") || input.peek(2).is("on") || input.peek(2).is("do");
    }

    private static Destination destination(Input input) {
        FromItem.Named table = Tables.filled(input);
        List<String> columns = input.at("(") && !input.atSubquery() ? Lists.writtenColumns(input) : List.of();
        return new Destination(table, columns, overriding(input, columns));
    }

    private static Command.Overriding overriding(Input input, List<String> columns) {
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

    /** The step is masked whole, because JSqlParser reads neither DO NOTHING, nor DEFAULT VALUES, nor OVERRIDING there. */
    private void when() {
        boolean existing = outline.copy("when", "matched") || outline.copy("when", "not", "matched", "by", "source");
        if (!existing) {
            outline.write("when not matched");
            input.expect("when", "not", "matched");
            input.accept("by", "target");
        }
        outline.clause(Terms::term, "and");
        input.expect("then");
        outline.mask(existing ? "then update set ? = 0" : "then insert values (?)", inner -> step(inner, existing));
    }

    private static Command.MergeStep step(Input input, boolean existing) {
        if (input.accept("do", "nothing")) {
            return new Command.ThenNothing();
        }
        if (existing && input.accept("delete")) {
            return new Command.ThenDelete();
        }
        if (existing) {
            input.expect("update", "set");
            return new Command.ThenUpdate(Lists.assignments(input));
        }
        input.expect("insert");
        List<String> columns = input.at("(") ? Lists.writtenColumns(input) : List.of();
        Command.Overriding overriding = overriding(input, columns);
        boolean defaults = input.accept("default");
        input.expect("values");
        return new Command.ThenInsert(columns, overriding, defaults ? List.of() : Lists.row(input));
    }
}
