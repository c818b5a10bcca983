package io.intarsia.sql.function.pattern;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A cursor over a regular expression's text, which reads the parts that stand for one character. */
final class RegexSource {
    private static final Map<Integer, String> SHORTHANDS =
            Map.of((int) 'd', "digit", (int) 's', "space", (int) 'w', "word");
    private static final String ENTRIES = "abBefnrtv";
    private static final String ENTERED = "\007\b\\\033\f\n\r\t\013";
    private static final Pattern NUMBERED =
            Pattern.compile("x(\\p{XDigit}{1,7})|u(\\p{XDigit}{4})|U(0\\p{XDigit}{7})|(0[0-7]{0,2})");
    private static final Pattern CLASS = Pattern.compile("\\[:([a-z]*):]");

    private final String text;
    private final RegexOptions options;
    private int position;

    RegexSource(String text, RegexOptions options) {
        this.text = text;
        this.options = options;
    }

    boolean atEnd() {
        return position >= text.length();
    }

    boolean at(String prefix) {
        return text.startsWith(prefix, position);
    }

    boolean accept(String prefix) {
        boolean found = at(prefix);
        position += found ? prefix.length() : 0;
        return found;
    }

    Optional<Matcher> accept(Pattern token) {
        Matcher match = token.matcher(text).region(position, text.length());
        if (!match.lookingAt()) {
            return Optional.empty();
        }
        position = match.end();
        return Optional.of(match);
    }

    int next() {
        if (atEnd()) {
            throw invalid("it ends within brackets or an escape");
        }
        int point = text.codePointAt(position);
        position += Character.charCount(point);
        return point;
    }

    /** A literal character, an escape, a dot or a bracket expression. */
    IntPredicate symbol() {
        if (accept(".")) {
            return options.complement(point -> false);
        }
        return accept("[") ? brackets() : shorthand().orElseGet(() -> only(character()));
    }

    IntPredicate only(int character) {
        return options.folded(point -> point == character);
    }

    private Optional<IntPredicate> shorthand() {
        int letter = at("\\") && position + 1 < text.length() ? text.charAt(position + 1) : 0;
        String name = SHORTHANDS.get(Character.toLowerCase(letter));
        if (name == null) {
            return Optional.empty();
        }
        position += 2;
        IntPredicate set = options.characterClass(name);
        return Optional.of(Character.isUpperCase(letter) ? set.negate() : set);
    }

    private int character() {
        if (!accept("\\")) {
            return next();
        }
        Optional<Matcher> numbered = accept(NUMBERED);
        if (numbered.isPresent()) {
            String escape = numbered.get().group();
            return escape.startsWith("0") ? Integer.parseInt(escape, 8) : Integer.parseInt(escape.substring(1), 16);
        }
        int point = next();
        if (point >= '1' && point <= '9') {
            throw SqlError.unsupported("a back reference in a regular expression that the driver evaluates");
        }
        if (point == 'c') {
            return next() & 0x1f;
        }
        if (point >= 128 || !Character.isLetterOrDigit(point)) {
            return point;
        }
        if (ENTRIES.indexOf(point) < 0) {
            throw invalid("invalid escape \\ sequence");
        }
        return ENTERED.charAt(ENTRIES.indexOf(point));
    }

    private IntPredicate brackets() {
        boolean negated = accept("^");
        List<IntPredicate> members = new ArrayList<>();
        do {
            members.add(member());
            if (at("-") && !at("-]")) {
                throw invalid("invalid character range");
            }
        } while (!accept("]"));
        IntPredicate set = options.folded(point -> members.stream().anyMatch(member -> member.test(point)));
        return tabulated(negated ? options.complement(set) : set);
    }

    private static IntPredicate tabulated(IntPredicate set) {
        BitSet ascii = new BitSet();
        IntStream.range(0, 128).filter(set).forEach(ascii::set);
        return point -> (point >= 0 && point < 128) ? ascii.get(point) : set.test(point);
    }

    private IntPredicate member() {
        if (at("[.") || at("[=")) {
            throw SqlError.unsupported("a collating element in a regular expression that the driver evaluates");
        }
        return accept(CLASS)
                .map(name -> options.characterClass(name.group(1)))
                .or(this::shorthand)
                .orElseGet(this::range);
    }

    private IntPredicate range() {
        int first = character();
        int last = !at("-]") && accept("-") ? character() : first;
        if (last < first) {
            throw invalid("invalid character range");
        }
        return point -> point >= first && point <= last;
    }

    static SqlError invalid(String reason) {
        return SqlState.INVALID_REGULAR_EXPRESSION.error("invalid regular expression: " + reason);
    }
}
