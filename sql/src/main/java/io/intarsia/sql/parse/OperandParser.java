package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.TypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads what stands between operators: constants, names, calls, CASE, and whatever is in brackets. */
final class OperandParser {
    private static final List<String> REST_OF_TYPE = List.of("precision", "varying", "character", "char");

    private OperandParser() {}

    static Term operand(ParserInput input) {
        return switch (input.peek().kind()) {
            case NUMBER -> new Term.NumberConstant(input.next().text());
            case STRING -> new Term.StringConstant(input.string());
            case BIT_STRING ->
                new Term.TypeCast(new Term.StringConstant(input.next().text()), TypeName.of("bit"));
            case PARAMETER -> selections(input, placeholder(input));
            case WORD, QUOTED_NAME -> keywordOrName(input);
            case OPERATOR, PUNCTUATION, END -> parenthesized(input);
        };
    }

    static Term.Placeholder placeholder(ParserInput input) {
        return new Term.Placeholder(Integer.parseInt(input.next().text()));
    }

    private static Term keywordOrName(ParserInput input) {
        if (input.accept("null")) {
            return new Term.NullConstant();
        }
        if (input.at("true") || input.at("false")) {
            return new Term.BooleanConstant(input.next().is("true"));
        }
        if (input.accept("case")) {
            return caseWhen(input);
        }
        if (input.accept("array")) {
            return input.at("[") ? array(input) : new Term.ArrayQuery(CommandParser.subquery(input));
        }
        if (input.at("exists", "(") && input.accept("exists")) {
            return new Term.ExistsQuery(CommandParser.subquery(input));
        }
        if (input.at("row", "(")) {
            return overlapping(input, row(input));
        }
        if (atTypedString(input)) {
            return typedString(input);
        }
        return FunctionCallParser.atCall(input) ? FunctionCallParser.call(input) : name(input);
    }

    private static Term name(ParserInput input) {
        int from = input.position();
        List<String> parts = new ArrayList<>(List.of(input.identifier()));
        while (input.accept(".")) {
            if (input.accept("*")) {
                return new Term.Star(new QualifiedName(parts));
            }
            parts.add(input.label());
        }
        return selections(input, input.located(from, new Term.Name(new QualifiedName(parts))));
    }

    private static Term parenthesized(ParserInput input) {
        if (input.atSubquery()) {
            return selections(input, new Term.ScalarQuery(CommandParser.subquery(input)));
        }
        List<Term> terms = input.parenthesized(ExpressionParser::list);
        return terms.size() == 1
                ? selections(input, terms.get(0))
                : overlapping(input, new Term.RowConstructor(terms, false));
    }

    private static Term.RowConstructor row(ParserInput input) {
        boolean explicit = input.accept("row");
        return new Term.RowConstructor(
                input.accept("(", ")") ? List.of() : input.parenthesized(ExpressionParser::list), explicit);
    }

    private static Term overlapping(ParserInput input, Term.RowConstructor left) {
        if (!input.accept("overlaps")) {
            return left;
        }
        Term.RowConstructor right = row(input);
        if (left.fields().size() != 2 || right.fields().size() != 2) {
            throw input.malformed("each side of OVERLAPS must have two values");
        }
        return Term.Invocation.of(
                "overlaps",
                Stream.concat(left.fields().stream(), right.fields().stream()).toList());
    }

    /** Applies the subscripts and field names that follow. */
    private static Term selections(ParserInput input, Term whole) {
        Term term = whole;
        while (input.at("[") || input.at(".")) {
            input.refuse("expanding a row value with .*", ".", "*");
            term = input.accept(".")
                    ? input.located(input.position() - 1, new Term.FieldOf(term, input.label()))
                    : subscript(input, term);
            input.grow();
        }
        return term;
    }

    private static Term subscript(ParserInput input, Term array) {
        input.expect("[");
        Term from = input.at(":") ? null : ExpressionParser.term(input);
        if (from != null && input.accept("]")) {
            return new Term.Subscript(array, from);
        }
        input.expect(":");
        Term to = input.at("]") ? null : ExpressionParser.term(input);
        input.expect("]");
        return new Term.Slice(array, from, to);
    }

    private static Term array(ParserInput input) {
        input.expect("[");
        List<Term> elements = input.at("]")
                ? List.of()
                : input.at("[") ? input.nested(() -> input.list(OperandParser::array)) : ExpressionParser.list(input);
        input.expect("]");
        return new Term.ArrayConstructor(elements);
    }

    private static Term caseWhen(ParserInput input) {
        Term operand = input.at("when") ? null : ExpressionParser.term(input);
        List<Term.Alternative> alternatives = new ArrayList<>();
        do {
            input.expect("when");
            Term when = ExpressionParser.term(input);
            input.expect("then");
            alternatives.add(new Term.Alternative(when, ExpressionParser.term(input)));
        } while (input.at("when"));
        Term otherwise = ExpressionParser.after(input, "else");
        input.expect("end");
        return new Term.CaseWhen(operand, List.copyOf(alternatives), otherwise);
    }

    private static boolean atTypedString(ParserInput input) {
        int ahead = input.nameLength();
        while (REST_OF_TYPE.stream().anyMatch(input.peek(ahead)::is)) {
            ahead++;
        }
        if (input.peek(ahead).is("(")) {
            ahead = input.afterParentheses(ahead);
        }
        if ((input.peek(ahead).is("with") || input.peek(ahead).is("without"))
                && input.peek(ahead + 1).is("time")) {
            ahead += 3;
        }
        return input.peek(ahead).kind() == Token.Kind.STRING;
    }

    private static Term typedString(ParserInput input) {
        DataTypeParser types = new DataTypeParser(input);
        boolean national = input.at("n") && input.peek().end() == input.peek(1).start();
        boolean fieldsMayFollow = input.at("interval") && input.peek(1).kind() == Token.Kind.STRING;
        TypeName type = types.readBeforeString();
        Term text = input.located(input.position(), new Term.StringConstant(input.string()));
        return new Term.TypeCast(text, national ? TypeName.of("bpchar") : fieldsMayFollow ? types.interval() : type);
    }
}
