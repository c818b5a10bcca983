package io.intarsia.rewriter.parse;

import io.intarsia.rewriter.syntax.Query;
import io.intarsia.rewriter.syntax.Target;
import io.intarsia.rewriter.syntax.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the outline of a query. It stops at the first token that starts none of a query's clauses. */
final class QueryOutliner {
    private final Input input;
    private final Outline outline;

    /** The joins that still lack their condition. Any further ON or USING belongs to the write around them. */
    private int openJoins;

    private QueryOutliner(Input input) {
        this.input = input;
        this.outline = new Outline(input);
    }

    /** The condition of a join. */
    record Pairing(List<String> using, @Nullable Term on) {}

    static Outline query(Input input) {
        QueryOutliner outliner = new QueryOutliner(input);
        do {
            outliner.operand();
        } while (outliner.setOperator());
        return outliner.outline;
    }

    /** The outline of a query that has only the tables and joins which come next. */
    static Outline sources(Input input) {
        QueryOutliner outliner = new QueryOutliner(input);
        outliner.outline.write("select * from");
        outliner.tables();
        return outliner.outline;
    }

    private void operand() {
        if (!outline.clause(Lists::selection, "select")) {
            outline.mask("(select ?)", QueryOutliner::closedQuery);
            return;
        }
        if (outline.copy("from")) {
            tables();
        }
        outline.clause(Terms::term, "where");
        outline.clause(Lists::grouping, "group", "by");
        outline.clause(Terms::term, "having");
        if (outline.copy("window")) {
            outline.mask("? as ()", inner -> inner.list(Windows::named));
        }
    }

    private static Query closedQuery(Input input) {
        if (input.accept("values")) {
            return Query.of(new Query.ValuesList(input.list(Lists::row)));
        }
        if (input.accept("table")) {
            List<Target> all = List.of(new Target(input.located(input.position() - 1, new Term.Star(null)), null));
            return Query.of(new Query.Select(
                    false,
                    List.of(),
                    all,
                    List.of(input.located(input.position(), Tables.table(input))),
                    null,
                    List.of(),
                    false,
                    null,
                    List.of()));
        }
        return Commands.subquery(input);
    }

    private boolean setOperator() {
        boolean found = outline.copy("union") || outline.copy("intersect") || outline.copy("except");
        if (found) {
            input.grow();
            if (!outline.copy("all")) {
                input.accept("distinct");
            }
        }
        return found;
    }

    private void tables() {
        do {
            outline.mask("?", Tables::item);
            input.grow();
            for (; openJoins > 0 && (input.at("on") || input.at("using")); openJoins--) {
                outline.mask("on ?", QueryOutliner::pairing);
            }
        } while (join() || (openJoins == 0 && outline.copy(",")));
        if (openJoins > 0) {
            throw input.unexpected();
        }
    }

    private boolean join() {
        if (outline.copy("cross", "join")) {
            return true;
        }
        int start = input.position();
        boolean natural = outline.copy("natural");
        if (outline.copy("left") || outline.copy("right") || outline.copy("full")) {
            input.accept("outer");
        } else {
            input.accept("inner");
        }
        if (outline.copy("join")) {
            openJoins += natural ? 0 : 1;
            return true;
        }
        if (input.position() > start) {
            throw input.unexpected();
        }
        return false;
    }

    /** USING is masked as ON, because JSqlParser lets only ON close an outer one of nested joins. */
    private static Pairing pairing(Input input) {
        if (input.next().is("on")) {
            return new Pairing(List.of(), Terms.term(input));
        }
        List<String> columns = input.identifierList();
        input.refuse("an alias for the columns of USING", "as");
        return new Pairing(columns, null);
    }
}
