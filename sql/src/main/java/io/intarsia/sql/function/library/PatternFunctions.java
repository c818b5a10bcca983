package io.intarsia.sql.function.library;

import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.function.pattern.LikePattern;
import io.intarsia.sql.function.pattern.Regex;
import io.intarsia.sql.function.pattern.SimilarPattern;
import io.intarsia.sql.type.Collation;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** LIKE, SIMILAR TO and the operators and functions of regular expressions. */
final class PatternFunctions {
    private PatternFunctions() {}

    static void define(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "~~", "!~~", "~~*", "!~~*" -> matching(scalars, PatternFunctions::like);
            case "~", "!~", "~*", "!~*" ->
                matching(
                        scalars,
                        (ignoresCase, collation) ->
                                pattern -> new Regex(pattern, ignoresCase ? "i" : "", collation)::occursIn);
            case "like prefix" ->
                scalars.with(FunctionTrait.DRIVER_ONLY)
                        .unary("text -> text", (String pattern) -> new LikePattern(pattern).prefixPattern());
            case "like regex" ->
                scalars.with(FunctionTrait.DRIVER_ONLY)
                        .binary(
                                "text bool -> text",
                                (String pattern, Boolean ignoresCase) ->
                                        (ignoresCase ? "(?i-u)" : "") + new LikePattern(pattern).toJavaRegex());
            case "like_escape" -> scalars.binary("text text -> text", LikePattern::withBackslashes);
            case "similar_to_escape" -> {
                scalars.unary("text -> text", (String pattern) -> SimilarPattern.toRegex(pattern, "\\"));
                scalars.binary("text text -> text", SimilarPattern::toRegex);
            }
            case "substring" -> {
                regex(scalars, "text", "", RegexCall::firstCapture);
                scalars.perCall("text text text -> text", (types, collation) -> similarSubstring(collation));
            }
            case "regexp_like" -> regex(scalars, "bool", "flags", RegexCall::occurs);
            case "regexp_match" -> regex(scalars, "_text", "flags", RegexCall::match);
            case "regexp_count" -> regex(scalars, "int4", "start flags", RegexCall::count);
            case "regexp_substr" -> regex(scalars, "text", "start occurrence flags group", RegexCall::substring);
            case "regexp_instr" -> regex(scalars, "int4", "start occurrence end flags group", RegexCall::position);
            case "regexp_split_to_array" -> regex(scalars, "_text", "flags", RegexCall::split);
            case "regexp_replace" -> {
                regex(scalars, "text", List.of("replacement"), RegexCall::replace);
                regex(scalars, "text", List.of("replacement", "flags"), RegexCall::replace);
                List<String> counted = List.of("replacement", "start", "occurrence", "flags");
                IntStream.rangeClosed(2, 4)
                        .forEach(given -> regex(scalars, "text", counted.subList(0, given), RegexCall::replace));
            }
            default -> {}
        }
    }

    /** The operators are named alike: {@code !} negates, and {@code *} ignores case. A char keeps its padding. */
    private static void matching(
            ScalarOverloads scalars, BiFunction<Boolean, Collation, Function<String, Predicate<String>>> compiler) {
        boolean negated = scalars.name().startsWith("!");
        for (String subject : List.of("text", "bpchar")) {
            scalars.perCall(subject + " text -> bool", (types, collation) -> {
                Function<String, Predicate<String>> patterns =
                        new LastPatternCache<>(compiler.apply(scalars.name().endsWith("*"), collation));
                return (FunctionImplementation.Binary<String, String>)
                        (text, pattern) -> patterns.apply(pattern).test(text) != negated;
            });
        }
    }

    private static Function<String, Predicate<String>> like(boolean ignoresCase, Collation collation) {
        if (!ignoresCase) {
            return pattern -> new LikePattern(pattern)::matches;
        }
        return pattern -> {
            LikePattern lower = new LikePattern(collation.lower(pattern));
            return text -> lower.matches(collation.lower(text));
        };
    }

    private static FunctionImplementation similarSubstring(Collation collation) {
        Function<@Nullable Object[], RegexCall> calls = RegexCall.reader(List.of(), collation);
        return (FunctionImplementation.Ternary<String, String, String>) (text, pattern, escape) -> calls.apply(
                        new Object[] {text, SimilarPattern.toRegex(pattern, escape)})
                .firstCapture();
    }

    /** The overloads that take a text, a pattern, and any number of the optional parameters in their order. */
    private static void regex(
            ScalarOverloads scalars, String result, String optional, FunctionImplementation.Unary<RegexCall> function) {
        List<String> names = optional.isEmpty() ? List.of() : List.of(optional.split(" ", -1));
        IntStream.rangeClosed(0, names.size())
                .forEach(given -> regex(scalars, result, names.subList(0, given), function));
    }

    private static void regex(
            ScalarOverloads scalars,
            String result,
            List<String> names,
            FunctionImplementation.Unary<RegexCall> function) {
        String more = names.stream()
                .map(name -> Set.of("flags", "replacement").contains(name) ? " text" : " int4")
                .collect(Collectors.joining());
        scalars.perCall("text text" + more + " -> " + result, (types, collation) -> {
            Function<@Nullable Object[], RegexCall> calls = RegexCall.reader(names, collation);
            return (arguments, environment) -> function.of(calls.apply(arguments));
        });
    }
}
