package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Numbers;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Operations on text that count code points, as PostgreSQL does, where Java counts UTF-16 units. */
final class TextOperations {
    /** The longest text that a function builds. PostgreSQL's own limit is a gigabyte. */
    private static final long LONGEST = 1 << 28;

    private TextOperations() {}

    static long length(String text) {
        return text.codePointCount(0, text.length());
    }

    /** The characters from one position up to another, counted from 0. Positions outside the text are clamped. */
    static String between(String text, long from, long to) {
        long length = length(text);
        int start = (int) Math.max(0, Math.min(from, length));
        int end = (int) Math.max(start, Math.min(to, length));
        return length == text.length()
                ? text.substring(start, end)
                : text.substring(text.offsetByCodePoints(0, start), text.offsetByCodePoints(0, end));
    }

    static String substring(String text, long start, long count) {
        return between(text, start - 1, start - 1 + checkedCount(count));
    }

    static long checkedCount(long count) {
        if (count < 0) {
            throw SqlState.SUBSTRING_ERROR.error("negative substring length not allowed");
        }
        return count;
    }

    static String overlay(String text, String replacement, long start, long count) {
        long end = Numbers.integer(checkedCount(start - 1) + 1 + count, SqlType.INTEGER);
        return between(text, 0, start - 1) + replacement + between(text, end - 1, Long.MAX_VALUE);
    }

    static long position(String text, String sought) {
        int index = text.indexOf(sought);
        return index < 0 ? 0 : text.codePointCount(0, index) + 1L;
    }

    static String repeat(String text, long times) {
        if (text.length() * times > LONGEST) {
            throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("requested length too large");
        }
        return text.repeat((int) Math.max(times, 0));
    }

    static String pad(String text, long width, String fill, boolean left) {
        long missing = width - length(text);
        if (missing <= 0 || fill.isEmpty()) {
            return between(text, 0, width);
        }
        String padding = between(repeat(fill, missing / length(fill) + 1), 0, missing);
        return left ? padding + text : text + padding;
    }

    static String trim(String text, String characters, boolean left, boolean right) {
        int start = 0;
        int end = text.length();
        while (left && start < end && characters.indexOf(text.codePointAt(start)) >= 0) {
            start = text.offsetByCodePoints(start, 1);
        }
        while (right && start < end && characters.indexOf(text.codePointBefore(end)) >= 0) {
            end = text.offsetByCodePoints(end, -1);
        }
        return text.substring(start, end);
    }

    static String translate(String text, String from, String to) {
        int[] replacements = to.codePoints().toArray();
        StringBuilder result = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            int position = (int) position(from, Character.toString(point));
            if (position <= replacements.length) {
                result.appendCodePoint(position == 0 ? point : replacements[position - 1]);
            }
        });
        return result.toString();
    }

    /** The fields between the delimiters. Empty text has none, and a null delimiter separates every character. */
    static List<String> split(String text, @Nullable String delimiter) {
        if (delimiter == null || text.isEmpty()) {
            return text.codePoints().mapToObj(Character::toString).toList();
        }
        List<String> fields = new ArrayList<>();
        int start = 0;
        for (int end = text.indexOf(delimiter);
                end >= 0 && !delimiter.isEmpty();
                end = text.indexOf(delimiter, start)) {
            fields.add(text.substring(start, end));
            start = end + delimiter.length();
        }
        fields.add(text.substring(start));
        return fields;
    }

    static String field(String text, String delimiter, long position) {
        if (position == 0) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("field position must not be zero");
        }
        List<String> fields = split(text, delimiter);
        long index = position > 0 ? position - 1 : fields.size() + position;
        return index >= 0 && index < fields.size() ? fields.get((int) index) : "";
    }

    static String character(long point) {
        if (point < 0) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("character number must be positive");
        }
        if (point == 0 || point > Character.MAX_CODE_POINT || Character.getType((int) point) == Character.SURROGATE) {
            throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("text cannot hold the character number " + point);
        }
        return Character.toString((int) point);
    }
}
