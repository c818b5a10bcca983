package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.Keywords;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WindowClause;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads a call of a function, with the clauses that aggregates and window functions add. */
final class FunctionCallParser {
    /** Keywords that may name a column or a type, but no function. */
    private static final Set<String> NOT_FUNCTIONS = Set.of(
            "between",
            "bigint",
            "bit",
            "boolean",
            "char",
            "character",
            "dec",
            "decimal",
            "float",
            "int",
            "integer",
            "interval",
            "national",
            "nchar",
            "numeric",
            "precision",
            "real",
            "smallint",
            "time",
            "timestamp",
            "values",
            "varchar");

    /** What the syntax tree and the algebra call SQL's own forms. A function of such a name would be taken for the form. */
    private static final Pattern FORMS = Pattern.compile(
            "cast|coalesce|nullif|greatest|least|grouping|user|localtime(stamp)?|current_(date|time|timestamp|role|catalog)"
                    + "|(array)?\\[:?]=?|\\(\\)|[-+*/<>=~!@#%^&|`?]+");

    private FunctionCallParser() {}

    static boolean atCall(ParserInput input) {
        return SpecialFormParser.atForm(input)
                || (input.peek().isLabel() && input.peek(input.nameLength()).is("("));
    }

    static Term call(ParserInput input) {
        if (SpecialFormParser.atForm(input)) {
            return SpecialFormParser.form(input);
        }
        QualifiedName name = name(input);
        input.expect("(");
        boolean star = input.accept("*");
        boolean bare = star || input.at(")");
        boolean distinct = !bare && !input.accept("all") && input.accept("distinct");
        List<Term> arguments = bare ? List.of() : input.list(FunctionCallParser::argument);
        List<SortBy> order = bare ? List.of() : ClauseListParser.orderBy(input);
        input.expect(")");
        boolean withinGroup = input.accept("within", "group");
        if (withinGroup) {
            if (distinct || !order.isEmpty()) {
                throw input.malformed("cannot use DISTINCT or a second ORDER BY with WITHIN GROUP");
            }
            order = input.parenthesized(FunctionCallParser::groupOrder);
        }
        Term filter = input.accept("filter") ? input.parenthesized(FunctionCallParser::filter) : null;
        WindowClause over = input.accept("over") ? WindowParser.over(input) : null;
        return new Term.Invocation(name, arguments, star, distinct, order, withinGroup, filter, over);
    }

    /** A call in FROM or in an index, where nothing may follow its arguments. */
    static Term plainCall(ParserInput input) {
        Term call = input.located(input.position(), call(input));
        if (call instanceof Term.Invocation invocation
                && (invocation.withinGroup() || invocation.filter() != null || invocation.over() != null)) {
            throw input.malformed("WITHIN GROUP, FILTER and OVER cannot follow " + invocation.name() + " here");
        }
        return call;
    }

    static Term argument(ParserInput input) {
        if (input.accept("variadic")) {
            input.tolerate("VARIADIC");
        }
        if (input.peek(1).is("=>") || input.peek(1).is(":=")) {
            String name = input.label();
            input.next();
            return new Term.NamedArgument(name, ExpressionParser.term(input));
        }
        return ExpressionParser.term(input);
    }

    private static QualifiedName name(ParserInput input) {
        if (input.peek().kind() != Token.Kind.WORD || input.peek(1).is(".")) {
            QualifiedName name = input.qualifiedName();
            if (FORMS.matcher(name.name()).matches()) {
                input.tolerate("a function named \"" + name.name() + "\", like a part of SQL's own syntax,");
            }
            return name;
        }
        if (!Keywords.isFunctionName(input.peek().text())
                || NOT_FUNCTIONS.contains(input.peek().text())) {
            throw input.unexpected();
        }
        return QualifiedName.of(input.label());
    }

    private static List<SortBy> groupOrder(ParserInput input) {
        input.expect("order", "by");
        return input.list(ClauseListParser::sortBy);
    }

    private static Term filter(ParserInput input) {
        input.expect("where");
        return ExpressionParser.term(input);
    }
}
