package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.TypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the functions that have a syntax of their own, and reduces them to plain calls as PostgreSQL does. */
final class SpecialFormParser {
    private static final Set<String> WITH_PRECISION =
            Set.of("current_time", "current_timestamp", "localtime", "localtimestamp");
    private static final Set<String> BARE = Set.of(
            "current_date", "current_user", "current_role", "session_user", "system_user", "user", "current_catalog");
    private static final Set<String> LISTS = Set.of("coalesce", "greatest", "least", "grouping");
    private static final Set<String> REFUSED = Set.of(
            "treat",
            "json",
            "json_array",
            "json_arrayagg",
            "json_exists",
            "json_object",
            "json_objectagg",
            "json_query",
            "json_scalar",
            "json_serialize",
            "json_table",
            "json_value",
            "xmlconcat",
            "xmlelement",
            "xmlexists",
            "xmlforest",
            "xmlparse",
            "xmlpi",
            "xmlroot",
            "xmlserialize",
            "xmltable");
    private static final Set<String> STARTING_WITH_TERM =
            Set.of("json", "json_exists", "json_query", "json_scalar", "json_serialize", "json_value");
    private static final Map<String, Function<ParserInput, Term>> READERS = Map.of(
            "cast", SpecialFormParser::cast,
            "extract", SpecialFormParser::extract,
            "normalize", SpecialFormParser::normalize,
            "nullif", SpecialFormParser::nullIf,
            "overlay", SpecialFormParser::overlay,
            "position", SpecialFormParser::position,
            "substring", SpecialFormParser::substring,
            "trim", SpecialFormParser::trim);

    private SpecialFormParser() {}

    static boolean atForm(ParserInput input) {
        if (input.peek().kind() != Token.Kind.WORD) {
            return false;
        }
        String word = input.peek().text();
        if (BARE.contains(word) || WITH_PRECISION.contains(word) || input.at("collation", "for")) {
            return true;
        }
        return input.peek(1).is("(")
                ? READERS.containsKey(word) || LISTS.contains(word) || REFUSED.contains(word)
                : word.equals("current_schema");
    }

    static Term form(ParserInput input) {
        String word = input.next().text();
        if (REFUSED.contains(word)) {
            input.tolerate(word.toUpperCase(Locale.ROOT));
            int end = input.position() + input.afterParentheses(0);
            List<Term> subject = STARTING_WITH_TERM.contains(word) && input.accept("(")
                    ? List.of(ExpressionParser.term(input))
                    : List.of();
            input.skipUnread(end - input.position());
            return Term.Invocation.of(word, subject);
        }
        Function<ParserInput, Term> reader = READERS.get(word);
        if (reader != null) {
            return input.parenthesized(reader);
        }
        if (LISTS.contains(word)) {
            return Term.Invocation.of(word, input.parenthesized(ExpressionParser::list));
        }
        if (word.equals("collation") && input.accept("for")) {
            return call("pg_collation_for", input.parenthesized(ExpressionParser::term));
        }
        return WITH_PRECISION.contains(word) && input.at("(")
                ? call(word, input.parenthesized(SpecialFormParser::precision))
                : call(word);
    }

    static Term normalForm(ParserInput input) {
        String word = input.peek().text();
        if (!input.acceptAny("nfc", "nfd", "nfkc", "nfkd")) {
            throw input.unexpected();
        }
        return new Term.StringConstant(word.toUpperCase(Locale.ROOT));
    }

    private static Term precision(ParserInput input) {
        if (input.peek().kind() != Token.Kind.NUMBER) {
            throw input.unexpected();
        }
        return new Term.NumberConstant(String.valueOf(input.integer()));
    }

    private static Term cast(ParserInput input) {
        Term operand = ExpressionParser.term(input);
        input.expect("as");
        return new Term.TypeCast(operand, input.typeName());
    }

    private static Term extract(ParserInput input) {
        String field = input.peek().kind() == Token.Kind.STRING ? input.string() : input.identifier();
        return call("extract", new Term.StringConstant(field), following(input, "from"));
    }

    private static Term normalize(ParserInput input) {
        Term text = ExpressionParser.term(input);
        return input.accept(",") ? call("normalize", text, normalForm(input)) : call("normalize", text);
    }

    private static Term nullIf(ParserInput input) {
        return call("nullif", ExpressionParser.term(input), following(input, ","));
    }

    private static Term overlay(ParserInput input) {
        Term text = FunctionCallParser.argument(input);
        if (!input.at("placing")) {
            return plain(input, "overlay", text);
        }
        Term placing = following(input, "placing");
        Term from = following(input, "from");
        return input.at("for")
                ? call("overlay", text, placing, from, following(input, "for"))
                : call("overlay", text, placing, from);
    }

    private static Term position(ParserInput input) {
        Term part = ExpressionParser.restricted(input);
        input.expect("in");
        return call("position", ExpressionParser.restricted(input), part);
    }

    private static Term substring(ParserInput input) {
        Term text = FunctionCallParser.argument(input);
        if (input.at("similar")) {
            return call("substring", text, following(input, "similar"), following(input, "escape"));
        }
        Term from = ExpressionParser.after(input, "from");
        Term length = ExpressionParser.after(input, "for");
        if (length == null) {
            return from == null ? plain(input, "substring", text) : call("substring", text, from);
        }
        Term start = from == null ? ExpressionParser.after(input, "from") : from;
        return start == null
                ? call("substring", text, new Term.NumberConstant("1"), new Term.TypeCast(length, TypeName.of("int4")))
                : call("substring", text, start, length);
    }

    private static Term trim(ParserInput input) {
        String name = input.at("leading") ? "ltrim" : input.at("trailing") ? "rtrim" : "btrim";
        input.acceptAny("both", "leading", "trailing");
        boolean blanks = input.accept("from");
        List<Term> first = ExpressionParser.list(input);
        if (blanks || first.size() > 1 || !input.accept("from")) {
            return Term.Invocation.of(name, first);
        }
        return Term.Invocation.of(
                name,
                Stream.concat(ExpressionParser.list(input).stream(), first.stream())
                        .toList());
    }

    private static Term plain(ParserInput input, String name, Term first) {
        List<Term> arguments = new ArrayList<>(List.of(first));
        while (input.accept(",")) {
            arguments.add(FunctionCallParser.argument(input));
        }
        return Term.Invocation.of(name, arguments);
    }

    private static Term following(ParserInput input, String keyword) {
        input.expect(keyword);
        return ExpressionParser.term(input);
    }

    private static Term call(String name, Term... arguments) {
        return Term.Invocation.of(name, List.of(arguments));
    }
}
