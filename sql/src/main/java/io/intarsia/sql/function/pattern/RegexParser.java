package io.intarsia.sql.function.pattern;

import io.intarsia.sql.function.pattern.RegexNode.Constraint;
import io.intarsia.sql.function.pattern.RegexNode.Preference;
import io.intarsia.sql.function.pattern.RegexNode.Repetition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads PostgreSQL's advanced regular expressions. */
final class RegexParser {
    private static final Pattern EMBEDDED_OPTIONS = Pattern.compile("\\(\\?([a-z]+)\\)");
    private static final Pattern QUANTIFIER = Pattern.compile("([*+?]|\\{(\\d{1,9})(?:(,)(\\d{1,9})?)?})(\\?)?");
    private static final Pattern STRAY_QUANTIFIER = Pattern.compile("[*+?]|\\{\\d");
    private static final Pattern CONSTRAINT = Pattern.compile("[$^]|\\\\[AZmMyY]|\\[\\[:[<>]:]]");
    private static final Pattern LOOKAROUND = Pattern.compile("\\(\\?(<?)([=!])");
    private static final Pattern COMMENTS = Pattern.compile("(?:\\(\\?#[^)]*+\\))*+");
    private static final Pattern COMMENTS_AND_SPACE = Pattern.compile("(?:\\(\\?#[^)]*+\\)|\\s|#[^\\n]*+)*+");
    private static final int MOST_REPETITIONS = 255;
    private static final int DEEPEST = 100;

    private final RegexSource source;
    private final RegexOptions options;
    private int groups;
    private int depth;
    private int lookarounds;

    RegexParser(String pattern, RegexOptions options) {
        this.source = new RegexSource(pattern, options);
        this.options = options;
    }

    int groups() {
        return groups;
    }

    RegexNode parse() {
        if (!options.literal) {
            readOptions();
        }
        if (options.literal) {
            List<RegexNode> characters = new ArrayList<>();
            while (!source.atEnd()) {
                characters.add(new RegexNode.Symbol(source.only(source.next())));
            }
            return new RegexNode.Sequence(characters);
        }
        RegexNode root = choice();
        requireBalance(source.atEnd());
        return root;
    }

    private void readOptions() {
        options.literal = source.accept("***=");
        if (!options.literal) {
            source.accept("***:");
            String flags =
                    source.accept(EMBEDDED_OPTIONS).map(match -> match.group(1)).orElse("");
            if (!flags.chars().allMatch(options::set)) {
                throw RegexSource.invalid("invalid embedded option");
            }
        }
    }

    private RegexNode choice() {
        List<RegexNode> branches = new ArrayList<>();
        do {
            List<RegexNode> parts = new ArrayList<>();
            for (skipComments(); !source.atEnd() && !source.at("|") && !source.at(")"); skipComments()) {
                parts.add(constraint().orElseGet(() -> quantified(atom())));
            }
            branches.add(new RegexNode.Sequence(parts));
        } while (source.accept("|"));
        return branches.size() == 1 ? branches.get(0) : new RegexNode.Choice(branches);
    }

    private void skipComments() {
        source.accept(options.expanded ? COMMENTS_AND_SPACE : COMMENTS);
    }

    private RegexNode atom() {
        if (source.accept(STRAY_QUANTIFIER).isPresent()) {
            throw RegexSource.invalid("quantifier operand invalid");
        }
        if (source.accept("(?:") || (lookarounds > 0 && source.accept("("))) {
            return enclosed();
        }
        return source.accept("(") ? new RegexNode.Group(++groups, enclosed()) : new RegexNode.Symbol(source.symbol());
    }

    private RegexNode enclosed() {
        if (++depth > DEEPEST) {
            throw RegexSource.invalid("parentheses are nested more than " + DEEPEST + " deep");
        }
        RegexNode inner = choice();
        requireBalance(source.accept(")"));
        depth--;
        return inner;
    }

    private RegexNode quantified(RegexNode atom) {
        skipComments();
        return source.accept(QUANTIFIER)
                .<RegexNode>map(quantifier -> repetition(atom, quantifier))
                .orElse(atom);
    }

    private static Repetition repetition(RegexNode atom, Matcher quantifier) {
        Preference preference = quantifier.group(5) == null ? Preference.LONGEST : Preference.SHORTEST;
        String symbol = quantifier.group(1);
        if (quantifier.group(2) == null) {
            return new Repetition(
                    atom, symbol.equals("+") ? 1 : 0, symbol.equals("?") ? 1 : Repetition.UNBOUNDED, preference);
        }
        int least = count(quantifier.group(2), 0);
        if (quantifier.group(3) == null) {
            return new Repetition(atom, least, least, least == 0 ? Preference.NONE : atom.preference());
        }
        int most = quantifier.group(4) == null ? Repetition.UNBOUNDED : count(quantifier.group(4), least);
        return new Repetition(atom, least, most, most == 0 ? Preference.NONE : preference);
    }

    private static int count(String digits, int least) {
        int count = Integer.parseInt(digits);
        if (count < least || count > MOST_REPETITIONS) {
            throw RegexSource.invalid("invalid repetition count(s)");
        }
        return count;
    }

    private Optional<RegexNode> constraint() {
        return source.accept(CONSTRAINT)
                .map(match -> anchor(match.group()))
                .or(() -> source.accept(LOOKAROUND).map(this::lookaround))
                .map(Constraint::new);
    }

    private BiPredicate<RegexInput, Integer> anchor(String symbol) {
        IntPredicate word = options.characterClass("word");
        boolean lines = options.anchorsAtNewline && symbol.length() == 1;
        IntPredicate edge = point -> point == RegexInput.OUTSIDE || (lines && point == '\n');
        return switch (symbol) {
            case "^", "\\A" -> (subject, position) -> edge.test(subject.at(position - 1));
            case "$", "\\Z" -> (subject, position) -> edge.test(subject.at(position));
            case "\\m", "[[:<:]]" ->
                (subject, position) -> !word.test(subject.at(position - 1)) && word.test(subject.at(position));
            case "\\M", "[[:>:]]" ->
                (subject, position) -> word.test(subject.at(position - 1)) && !word.test(subject.at(position));
            default ->
                (subject, position) -> (word.test(subject.at(position - 1)) != word.test(subject.at(position)))
                        == symbol.equals("\\y");
        };
    }

    private BiPredicate<RegexInput, Integer> lookaround(Matcher opening) {
        lookarounds++;
        RegexNode inner = enclosed();
        lookarounds--;
        BiPredicate<RegexInput, Integer> found = opening.group(1).isEmpty()
                ? (subject, position) -> !inner.ends(subject, position).isEmpty()
                : (subject, position) ->
                        inner.advance(subject, subject.upTo(position)).get(position);
        return opening.group(2).equals("=") ? found : found.negate();
    }

    private static void requireBalance(boolean balanced) {
        if (!balanced) {
            throw RegexSource.invalid("parentheses () not balanced");
        }
    }
}
