package io.intarsia.h2.connection;

import io.intarsia.error.ConstraintViolations;
import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.h2.catalog.H2Traits;
import io.intarsia.sql.parse.SqlText;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.h2.api.ErrorCode;

/**
 * H2's messages in PostgreSQL's words, with the site's own names. H2's errors have no fields, so these are read from the
 * quoted part of the text, which is the same in all its languages.
 */
final class H2Messages {
    private static final String QUOTED = "\"(?:[^\"]++|\"\")*+\"";
    private static final String NAME = "(?:U&)?" + QUOTED + "|[\\w$]++";
    private static final String TABLE = "(?:" + NAME + ")\\.(" + NAME + ")";
    private static final String COLUMNS = "\\(((?:" + QUOTED + "|[^)\"]++)++)\\)";
    private static final Pattern ARGUMENT = Pattern.compile(QUOTED);
    private static final Pattern COLUMN = Pattern.compile("(" + NAME + ")[^,]*+");
    private static final Pattern DUPLICATE =
            Pattern.compile("(?s)(?:" + TABLE + ")?.*? ON " + TABLE + COLUMNS + " (VALUES )?\\( /\\*.*?\\*/ (.*)");
    private static final Pattern REFERENCE = Pattern.compile(
            "(?s)(.*?): " + TABLE + " FOREIGN KEY" + COLUMNS + " REFERENCES " + TABLE + COLUMNS + ".*? \\((.*)");
    private static final Pattern TARGET =
            Pattern.compile("(?i)\\b(?:INSERT INTO|UPDATE|MERGE INTO|ALTER TABLE) " + TABLE);
    private static final Pattern SCHEMA = Pattern.compile("(?:ON|:|INTO|UPDATE|TABLE) (" + NAME + ")\\.");
    private static final Pattern LENGTH = Pattern.compile(".* (CHARACTER(?: VARYING)?\\(\\d+\\))");

    /** A literal of a list: a string with any prefix, or a number or word, either maybe within a cast. */
    private static final Pattern VALUE = Pattern.compile(
            "\\G ?(?:CAST\\()?(?:([A-Z &]*)'((?:[^']++|'')*+)'|([-+.\\w]++))(?: AS [A-Z ]++(?:\\([^)]*\\))?\\))? ?[,)]");

    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:\\+(\\p{XDigit}{6})|(\\p{XDigit}{4})|\\\\)");
    private static final Map<String, String> WORDS = Map.of("TRUE", "t", "FALSE", "f", "NULL", "null");
    private static final Map<String, String> FIXED = Map.of(
            SqlState.DIVISION_BY_ZERO.code(), "division by zero",
            SqlState.CARDINALITY_VIOLATION.code(), "more than one row returned by a subquery used as an expression",
            SqlState.SERIALIZATION_FAILURE.code(), "could not serialize access due to concurrent update",
            SqlState.DEADLOCK_DETECTED.code(), "deadlock detected");

    private H2Messages() {}

    /** The error for a failure that has this code and text. What is not recognized keeps H2's text. */
    static SqlError translate(String code, String text, SQLException failure) {
        return ARGUMENT.matcher(text)
                .results()
                .findFirst()
                .map(argument -> unescape(unquote(argument.group())))
                .flatMap(argument ->
                        byArgument(failure, argument).map(error -> withSchema(error, argument + failure.getMessage())))
                .orElseGet(() -> new SqlError(code, FIXED.getOrDefault(code, text), null));
    }

    private static Optional<SqlError> byArgument(SQLException failure, String argument) {
        return switch (failure.getErrorCode()) {
            case ErrorCode.DUPLICATE_KEY_1 -> match(DUPLICATE, argument).map(H2Messages::duplicate);
            case ErrorCode.REFERENTIAL_INTEGRITY_VIOLATED_PARENT_MISSING_1 ->
                match(REFERENCE, argument)
                        .map(found -> ConstraintViolations.missingParent(
                                name(found.group(2)),
                                H2Traits.folded(found.group(1)),
                                key(found.group(3), name -> name, found.group(6)),
                                name(found.group(4))));
            case ErrorCode.REFERENTIAL_INTEGRITY_VIOLATED_CHILD_EXISTS_1 ->
                match(REFERENCE, argument)
                        .map(found -> ConstraintViolations.stillReferenced(
                                name(found.group(2)),
                                H2Traits.folded(found.group(1)),
                                key(found.group(5), name -> name, found.group(6)),
                                name(found.group(4))));
            case ErrorCode.CHECK_CONSTRAINT_VIOLATED_1 ->
                target(failure)
                        .map(table -> ConstraintViolations.check(table, H2Traits.folded(argument.split(": ", 2)[0])));
            case ErrorCode.NULL_NOT_ALLOWED ->
                target(failure).map(table -> ConstraintViolations.notNull(table, H2Traits.folded(argument)));
            case ErrorCode.VALUE_TOO_LONG_2 ->
                match(LENGTH, argument)
                        .map(found -> SqlState.STRING_DATA_RIGHT_TRUNCATION.error(
                                "value too long for type " + H2Traits.folded(found.group(1))));
            default -> Optional.empty();
        };
    }

    private static SqlError withSchema(SqlError error, String text) {
        return error.with(
                ErrorField.SCHEMA,
                error.field(ErrorField.TABLE)
                        .flatMap(any -> SCHEMA.matcher(text).results().findFirst())
                        .map(found -> name(found.group(1)))
                        .orElse(null));
    }

    /** For a primary key of one integer H2 prints the whole row, and the key in a comment before it. */
    private static SqlError duplicate(MatchResult found) {
        String values = found.group(4) != null
                ? found.group(5)
                : found.group().replaceFirst("(?s).*?/\\* key:(\\S+) .*", "$1)");
        return ConstraintViolations.duplicateKey(
                name(found.group(2)),
                found.group(1) == null ? "primary key" : name(found.group(1)),
                key(found.group(3), SqlText::quoteIfNeeded, values));
    }

    /** These errors name no table, but they quote their statement. */
    private static Optional<String> target(SQLException failure) {
        return TARGET.matcher(String.valueOf(failure.getMessage()))
                .results()
                .findFirst()
                .map(found -> name(found.group(1)));
    }

    private static String key(String columns, UnaryOperator<String> spelling, String literals) {
        List<String> names = COLUMN.matcher(columns)
                .results()
                .map(column -> spelling.apply(name(column.group(1))))
                .toList();
        return "(" + String.join(", ", names) + ")=("
                + VALUE.matcher(literals)
                        .results()
                        .limit(names.size())
                        .map(H2Messages::value)
                        .collect(Collectors.joining(", "))
                + ")";
    }

    private static String value(MatchResult literal) {
        if (literal.group(3) != null) {
            return WORDS.getOrDefault(literal.group(3), literal.group(3));
        }
        String text = literal.group(2).replace("''", "'");
        return literal.group(1).endsWith("U&")
                ? unescape(text)
                : literal.group(1).equals("X") ? "\\x" + text : text;
    }

    private static Optional<MatchResult> match(Pattern pattern, String text) {
        return Optional.of(pattern.matcher(text)).filter(Matcher::matches).map(Matcher::toMatchResult);
    }

    private static String name(String written) {
        return H2Traits.folded(
                written.startsWith("U&")
                        ? unescape(unquote(written.substring(2)))
                        : written.startsWith("\"") ? unquote(written) : written);
    }

    private static String unquote(String quoted) {
        return quoted.substring(1, quoted.length() - 1).replace("\"\"", "\"");
    }

    private static String unescape(String text) {
        return ESCAPE.matcher(text).replaceAll(escape -> {
            String digits = escape.group(1) == null ? escape.group(2) : escape.group(1);
            return Matcher.quoteReplacement(digits == null ? "\\" : Character.toString(Integer.parseInt(digits, 16)));
        });
    }
}
