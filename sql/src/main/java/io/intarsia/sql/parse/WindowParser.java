package io.intarsia.sql.parse;

import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WindowClause;
import io.intarsia.sql.syntax.WindowClause.Edge;
import io.intarsia.sql.syntax.WindowClause.EdgeKind;
import io.intarsia.sql.syntax.WindowClause.Exclude;
import io.intarsia.sql.syntax.WindowClause.FrameClause;
import io.intarsia.sql.syntax.WindowClause.Unit;
import java.util.List;

/** Reads windows and their frames. */
final class WindowParser {
    private WindowParser() {}

    /** What follows OVER. */
    static WindowClause over(ParserInput input) {
        return input.at("(")
                ? input.parenthesized(WindowParser::window)
                : new WindowClause(input.identifier(), true, List.of(), List.of(), null);
    }

    /** An item of a WINDOW clause. */
    static WindowClause.Named named(ParserInput input) {
        String name = input.identifier();
        input.expect("as");
        return new WindowClause.Named(name, input.parenthesized(WindowParser::window));
    }

    private static WindowClause window(ParserInput input) {
        String base =
                input.peek().isIdentifier() && !input.at("partition") && !atFrame(input) ? input.identifier() : null;
        List<Term> partition = input.accept("partition", "by") ? ExpressionParser.list(input) : List.of();
        List<SortBy> order = ClauseListParser.orderBy(input);
        return new WindowClause(base, false, partition, order, atFrame(input) ? frame(input) : null);
    }

    private static boolean atFrame(ParserInput input) {
        return input.at("rows") || input.at("range") || input.at("groups");
    }

    private static FrameClause frame(ParserInput input) {
        Unit unit = input.phrase(Unit.class);
        boolean between = input.accept("between");
        Edge start = edge(input);
        if (between) {
            input.expect("and");
        }
        Edge end = between ? edge(input) : new Edge(EdgeKind.CURRENT_ROW, null);
        if (start.kind() == EdgeKind.UNBOUNDED_FOLLOWING
                || end.kind() == EdgeKind.UNBOUNDED_PRECEDING
                || start.kind().compareTo(end.kind()) > 0) {
            throw SqlState.WINDOWING_ERROR.error(
                    "a frame cannot start at " + spelled(start) + " and end at " + spelled(end));
        }
        return new FrameClause(
                unit, start, end, input.accept("exclude") ? input.phrase(Exclude.class) : Exclude.NO_OTHERS);
    }

    private static Edge edge(ParserInput input) {
        if (input.accept("unbounded", "preceding")) {
            return new Edge(EdgeKind.UNBOUNDED_PRECEDING, null);
        }
        if (input.accept("unbounded", "following")) {
            return new Edge(EdgeKind.UNBOUNDED_FOLLOWING, null);
        }
        if (input.accept("current", "row")) {
            return new Edge(EdgeKind.CURRENT_ROW, null);
        }
        Term offset = ExpressionParser.term(input);
        if (input.accept("preceding")) {
            return new Edge(EdgeKind.PRECEDING, offset);
        }
        input.expect("following");
        return new Edge(EdgeKind.FOLLOWING, offset);
    }

    private static String spelled(Edge edge) {
        return edge.kind().name().replace('_', ' ');
    }
}
