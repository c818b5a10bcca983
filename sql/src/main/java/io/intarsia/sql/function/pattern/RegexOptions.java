package io.intarsia.sql.function.pattern;

import io.intarsia.error.SqlError;
import io.intarsia.sql.type.Collation;
import java.util.HexFormat;
import java.util.function.IntPredicate;

/** The flags of a regular expression, and the letters that it knows. */
final class RegexOptions {
    private final boolean unicode;
    boolean ignoresCase;
    boolean dotStopsAtNewline;
    boolean anchorsAtNewline;
    boolean expanded;
    boolean literal;

    /** Outside a language's collation, as in locale C, only ASCII has letters, digits and case. */
    RegexOptions(Collation collation) {
        this.unicode = !collation.isCodePoint();
    }

    /** Returns whether the flag is one of PostgreSQL's. */
    boolean set(int flag) {
        switch (flag) {
            case 'i', 'c' -> ignoresCase = flag == 'i';
            case 'x', 't' -> expanded = flag == 'x';
            case 'q' -> literal = true;
            case 'm', 'n', 'p', 'w', 's' -> {
                dotStopsAtNewline = flag != 'w' && flag != 's';
                anchorsAtNewline = flag != 'p' && flag != 's';
            }
            case 'b', 'e' -> throw SqlError.unsupported("a regular expression in POSIX's basic or extended syntax");
            default -> {
                return false;
            }
        }
        return true;
    }

    /** The set with, if case is ignored, its letters in the other case too. */
    IntPredicate folded(IntPredicate set) {
        return ignoresCase
                ? set.or(known(
                        point -> set.test(Character.toLowerCase(point)) || set.test(Character.toUpperCase(point))))
                : set;
    }

    IntPredicate complement(IntPredicate set) {
        return dotStopsAtNewline ? set.negate().and(point -> point != '\n') : set.negate();
    }

    IntPredicate characterClass(String name) {
        return known(
                switch (name) {
                    case "alpha" -> Character::isLetter;
                    case "digit" -> Character::isDigit;
                    case "alnum" -> Character::isLetterOrDigit;
                    case "word" -> point -> Character.isLetterOrDigit(point) || point == '_';
                    case "upper" -> Character::isUpperCase;
                    case "lower" -> Character::isLowerCase;
                    case "space" ->
                        point -> point < 128
                                ? point == ' ' || (point >= '\t' && point <= '\r')
                                : Character.isSpaceChar(point);
                    case "blank" -> point -> point == ' ' || point == '\t';
                    case "cntrl" -> Character::isISOControl;
                    case "print" -> point -> !Character.isISOControl(point);
                    case "graph" -> RegexOptions::isVisible;
                    case "punct" -> point -> isVisible(point) && !Character.isLetterOrDigit(point);
                    case "xdigit" -> HexFormat::isHexDigit;
                    case "ascii" -> point -> point < 128;
                    default -> throw RegexSource.invalid("invalid character class");
                });
    }

    private static boolean isVisible(int point) {
        return !Character.isISOControl(point) && !Character.isSpaceChar(point);
    }

    private IntPredicate known(IntPredicate set) {
        return point -> point >= 0 && (unicode || point < 128) && set.test(point);
    }
}
