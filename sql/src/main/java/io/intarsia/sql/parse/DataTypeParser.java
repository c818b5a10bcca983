package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Keywords;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.TypeName;
import java.util.List;
import java.util.Map;

/** Reads the name of a type, in the standard's spellings of several words too. */
final class DataTypeParser {
    private static final List<String> FIELDS = List.of("year", "month", "day", "hour", "minute", "second");
    private static final Map<String, String> PLAIN = Map.of(
            "int",
            "int4",
            "integer",
            "int4",
            "smallint",
            "int2",
            "bigint",
            "int8",
            "real",
            "float4",
            "boolean",
            "bool");

    private final TokenCursor tokens;

    DataTypeParser(TokenCursor tokens) {
        this.tokens = tokens;
    }

    /** A type as it stands in a cast or a column's definition. */
    TypeName read() {
        TypeName type = element(true);
        boolean array = tokens.accept("array");
        while (tokens.accept("[")) {
            if (!tokens.at("]")) {
                tokens.integer();
            }
            tokens.expect("]");
            array = true;
        }
        return new TypeName(type.name(), type.modifiers(), type.intervalFields(), array);
    }

    /** A type as it stands before a string, where {@code char} does not mean {@code char(1)}. */
    TypeName readBeforeString() {
        return element(false);
    }

    /** The interval type with the fields, if any, that come next. */
    TypeName interval() {
        String fields = field();
        if (!fields.isEmpty() && tokens.accept("to")) {
            int from = FIELDS.indexOf(fields);
            int to = FIELDS.indexOf(tokens.peek().text());
            if (to <= from || (from <= FIELDS.indexOf("month") && to > FIELDS.indexOf("month"))) {
                throw tokens.unexpected();
            }
            fields += " to " + field();
        }
        List<Integer> precision = fields.isEmpty() || fields.endsWith("second") ? modifiers() : List.of();
        return new TypeName(QualifiedName.of("interval"), precision, fields, false);
    }

    private String field() {
        return FIELDS.stream().anyMatch(tokens::at) ? tokens.next().text() : "";
    }

    private TypeName element(boolean defaultLength) {
        if (tokens.accept("double", "precision")) {
            return TypeName.of("float8");
        }
        Token first = tokens.peek();
        if (first.kind() != Token.Kind.WORD || tokens.peek(1).is(".")) {
            return generic();
        }
        if (!Keywords.isFunctionName(first.text())) {
            throw tokens.unexpected();
        }
        String word = tokens.next().text();
        return switch (word) {
            case "decimal", "dec" -> named("numeric", modifiers());
            case "float" -> floating();
            case "national" -> national(defaultLength);
            case "character", "char", "nchar" -> sized("bpchar", "varchar", defaultLength);
            case "bit" -> sized("bit", "varbit", defaultLength);
            case "time", "timestamp" -> temporal(word);
            case "interval" -> interval();
            default -> PLAIN.containsKey(word) ? TypeName.of(PLAIN.get(word)) : named(word, modifiers());
        };
    }

    private TypeName generic() {
        List<String> parts = tokens.qualifiedName().parts();
        boolean builtIn = parts.size() == 2 && parts.get(0).equals("pg_catalog");
        return new TypeName(new QualifiedName(builtIn ? parts.subList(1, 2) : parts), modifiers(), "", false);
    }

    private TypeName floating() {
        List<Integer> precision = modifiers();
        int bits = precision.isEmpty() ? 53 : precision.get(0);
        if (bits < 1 || bits > 53 || precision.size() > 1) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("precision for type float must be between 1 and 53 bits");
        }
        return TypeName.of(bits <= 24 ? "float4" : "float8");
    }

    private TypeName national(boolean defaultLength) {
        if (!tokens.accept("char")) {
            tokens.expect("character");
        }
        return sized("bpchar", "varchar", defaultLength);
    }

    private TypeName sized(String fixed, String varying, boolean defaultLength) {
        if (tokens.accept("varying")) {
            return named(varying, modifiers());
        }
        List<Integer> length = modifiers();
        return named(fixed, length.isEmpty() && defaultLength ? List.of(1) : length);
    }

    private TypeName temporal(String word) {
        List<Integer> precision = modifiers();
        boolean zoned = !tokens.accept("without", "time", "zone") && tokens.accept("with", "time", "zone");
        return named(zoned ? word + "tz" : word, precision);
    }

    private List<Integer> modifiers() {
        if (!tokens.accept("(")) {
            return List.of();
        }
        List<Integer> modifiers = tokens.commaSeparated(this::modifier);
        tokens.expect(")");
        return modifiers;
    }

    private int modifier() {
        if (tokens.peek().isIdentifier()) {
            throw SqlError.unsupported("a type modifier that is not a number");
        }
        long value = tokens.integer();
        if (value != (int) value) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
                    "type modifier " + value + " is out of range for type integer");
        }
        return (int) value;
    }

    private static TypeName named(String name, List<Integer> modifiers) {
        return new TypeName(QualifiedName.of(name), modifiers, "", false);
    }
}
