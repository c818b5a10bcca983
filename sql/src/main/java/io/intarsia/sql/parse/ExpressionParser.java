package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads an expression by PostgreSQL's precedence. */
final class ExpressionParser {
    private final ParserInput input;

    /** Between BETWEEN and AND, and within POSITION, the grammar allows few operators that are spelled as words. */
    private final boolean restricted;

    private ExpressionParser(ParserInput input, boolean restricted) {
        this.input = input;
        this.restricted = restricted;
    }

    static Term term(ParserInput input) {
        return new ExpressionParser(input, false).tighterThan(Precedence.NONE);
    }

    static Term restricted(ParserInput input) {
        return new ExpressionParser(input, true).tighterThan(Precedence.NONE);
    }

    static List<Term> list(ParserInput input) {
        return input.list(ExpressionParser::term);
    }

    /** The expression after the keyword, if that comes next. */
    static @Nullable Term after(ParserInput input, String keyword) {
        return input.accept(keyword) ? term(input) : null;
    }

    private Term tighterThan(Precedence floor) {
        return input.nested(() -> {
            int from = input.position();
            Term left = input.located(from, prefixed());
            for (Precedence level = next(); level.isTighterThan(floor); level = next()) {
                if (floor == Precedence.NONE
                        && ClauseListParser.atLabel(input)
                        && ClauseListParser.endsTarget(input.peek(1))) {
                    break; // Even AND may label a column without AS.
                }
                left = input.located(from, operation(left, level));
                input.grow();
            }
            return left;
        });
    }

    private Precedence next() {
        Precedence level = Precedence.ofNext(input);
        boolean allowed = !restricted
                || input.peek().kind() != Token.Kind.WORD
                || level == Precedence.OTHER
                || input.at("is", "distinct")
                || input.at("is", "not", "distinct");
        return allowed ? level : Precedence.NONE;
    }

    private Term prefixed() {
        if (!restricted && input.accept("not")) {
            return new Term.Negation(tighterThan(Precedence.NOT));
        }
        if (!restricted && input.accept("default")) {
            return new Term.Default();
        }
        if (input.accept("-")) {
            return negated(tighterThan(Precedence.SIGN));
        }
        if (input.accept("+")) {
            return new Term.Prefix("+", tighterThan(Precedence.SIGN));
        }
        if (Precedence.ofNext(input) == Precedence.OTHER) {
            return new Term.Prefix(symbol(), tighterThan(Precedence.OTHER));
        }
        return OperandParser.operand(input);
    }

    /** The sign belongs to a number, which makes -2147483648 an integer. */
    static Term negated(Term operand) {
        if (operand instanceof Term.NumberConstant number) {
            return new Term.NumberConstant(
                    number.text().startsWith("-") ? number.text().substring(1) : "-" + number.text());
        }
        return new Term.Prefix("-", operand);
    }

    private Term operation(Term left, Precedence level) {
        return switch (level) {
            case OR -> new Term.Disjunction(connected(left, level, "or"));
            case AND -> new Term.Conjunction(connected(left, level, "and"));
            case IS -> test(left);
            case PATTERN -> pattern(left, input.accept("not"));
            case ZONE -> atTimeZone(left);
            case COLLATE -> {
                input.expect("collate");
                yield new Term.Collate(left, input.qualifiedName());
            }
            case CAST -> {
                input.expect("::");
                yield new Term.TypeCast(left, input.typeName());
            }
            default -> {
                String operator = symbol();
                yield atQuantifier() ? quantified(left, operator) : new Term.Infix(operator, left, right(level));
            }
        };
    }

    private Term right(Precedence level) {
        Term right = tighterThan(level);
        if (!level.chains() && next() == level) {
            throw input.unexpected();
        }
        return right;
    }

    private String symbol() {
        if (!input.accept("operator", "(")) {
            return input.next().text();
        }
        if (!input.accept("pg_catalog", ".") && input.peek(1).is(".")) {
            input.tolerate("an operator of the schema " + input.identifier());
            input.expect(".");
        }
        if (input.peek().kind() != Token.Kind.OPERATOR) {
            throw input.unexpected();
        }
        String symbol = input.next().text();
        input.expect(")");
        return symbol;
    }

    private List<Term> connected(Term first, Precedence level, String word) {
        List<Term> operands = new ArrayList<>(flattened(first, level));
        while (next() == level && input.accept(word)) {
            operands.addAll(flattened(tighterThan(level), level));
        }
        return List.copyOf(operands);
    }

    private static List<Term> flattened(Term term, Precedence level) {
        if (level == Precedence.AND && term instanceof Term.Conjunction conjunction) {
            return conjunction.operands();
        }
        return level == Precedence.OR && term instanceof Term.Disjunction disjunction
                ? disjunction.operands()
                : List.of(term);
    }

    private Term test(Term operand) {
        if (!input.accept("is")) {
            return new Term.Is(operand, input.next().is("notnull"), Term.Tested.NULL);
        }
        boolean negated = input.accept("not");
        if (input.accept("distinct", "from")) {
            return new Term.DistinctFrom(operand, right(Precedence.IS), negated);
        }
        for (Term.Tested tested : Term.Tested.values()) {
            if (input.accept(tested.name().toLowerCase(Locale.ROOT))) {
                return new Term.Is(operand, negated, tested);
            }
        }
        if (input.at("json") || input.at("document")) {
            return formTest(operand);
        }
        List<Term> arguments =
                input.at("normalized") ? List.of(operand) : List.of(operand, SpecialFormParser.normalForm(input));
        input.expect("normalized");
        return not(negated, Term.Invocation.of("is_normalized", arguments));
    }

    private Term formTest(Term operand) {
        String form = input.next().text();
        input.tolerate("IS " + form.toUpperCase(Locale.ROOT));
        input.acceptAny("value", "scalar", "array", "object");
        if (input.accept("with", "unique") || input.accept("without", "unique")) {
            input.accept("keys");
        }
        return Term.Invocation.of("is_" + form, List.of(operand));
    }

    private Term pattern(Term operand, boolean negated) {
        if (input.accept("in")) {
            return in(operand, negated);
        }
        if (input.accept("between")) {
            boolean symmetric = !input.accept("asymmetric") && input.accept("symmetric");
            Term low = restricted(input);
            input.expect("and");
            return new Term.Between(operand, low, right(Precedence.PATTERN), negated, symmetric);
        }
        String not = negated ? "!" : "";
        if (input.accept("similar", "to")) {
            return new Term.Infix(not + "~", operand, Term.Invocation.of("similar_to_escape", patternAndEscape()));
        }
        String operator = not + (input.next().is("like") ? "~~" : "~~*");
        if (atQuantifier()) {
            return quantified(operand, operator);
        }
        List<Term> pattern = patternAndEscape();
        return new Term.Infix(
                operator, operand, pattern.size() == 1 ? pattern.get(0) : Term.Invocation.of("like_escape", pattern));
    }

    private List<Term> patternAndEscape() {
        Term pattern = right(Precedence.PATTERN);
        return input.accept("escape") ? List.of(pattern, right(Precedence.PATTERN)) : List.of(pattern);
    }

    private Term in(Term operand, boolean negated) {
        if (input.atSubquery()) {
            return not(negated, new Term.AnyRow(operand, "=", false, CommandParser.subquery(input)));
        }
        if (input.peek().kind() == Token.Kind.PARAMETER
                && input.peek().end() > input.peek().start() + 1) {
            return new Term.InLifted(operand, OperandParser.placeholder(input), negated); // $n, which no ? can pass for
        }
        return new Term.InItems(operand, input.parenthesized(ExpressionParser::list), negated);
    }

    private boolean atQuantifier() {
        return !restricted && (input.at("any") || input.at("some") || input.at("all"));
    }

    private Term quantified(Term operand, String operator) {
        boolean all = input.next().is("all");
        return input.atSubquery()
                ? new Term.AnyRow(operand, operator, all, CommandParser.subquery(input))
                : new Term.AnyElement(operand, operator, all, input.parenthesized(ExpressionParser::term));
    }

    private Term atTimeZone(Term operand) {
        if (input.accept("at", "local")) {
            return Term.Invocation.of("timezone", List.of(operand));
        }
        input.expect("at", "time", "zone");
        return Term.Invocation.of("timezone", List.of(tighterThan(Precedence.ZONE), operand));
    }

    private static Term not(boolean negated, Term term) {
        return negated ? new Term.Negation(term) : term;
    }
}
