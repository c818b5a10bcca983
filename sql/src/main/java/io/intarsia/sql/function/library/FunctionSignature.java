package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Coercion;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The parameter and result types of an overload.
 *
 * @param variadic whether the last parameter takes one or more arguments
 */
record FunctionSignature(List<SqlType> parameters, boolean variadic, List<SqlType> results) {
    /** Reads a text such as {@code "text int4 -> text"} or {@code "text any... -> _text"}. */
    static FunctionSignature parse(String text) {
        int arrow = text.indexOf("->");
        return new FunctionSignature(
                types(text.substring(0, arrow).replace("...", "")),
                text.contains("..."),
                types(text.substring(arrow + 2)));
    }

    private static List<SqlType> types(String names) {
        return Stream.of(names.split(" ", -1))
                .filter(name -> !name.isEmpty())
                .map(Pseudotype::typeNamed)
                .toList();
    }

    SqlType parameter(int index) {
        return parameters.get(Math.min(index, parameters.size() - 1));
    }

    SqlType result() {
        return results.get(0);
    }

    boolean accepts(List<SqlType> arguments) {
        if (variadic ? arguments.size() < parameters.size() : arguments.size() != parameters.size()) {
            return false;
        }
        for (int index = 0; index < arguments.size(); index++) {
            SqlType argument = arguments.get(index);
            Pseudotype pseudotype = Pseudotype.of(parameter(index));
            boolean fits = pseudotype == null
                    ? Coercion.IMPLICIT.allows(argument, parameter(index))
                    : argument.kind() == Kind.UNKNOWN || pseudotype.admits(argument);
            if (!fits) {
                return false;
            }
        }
        return element(arguments).isPresent();
    }

    /** This signature for arguments that it accepts, with variadic parameters and pseudotypes spelled out. */
    FunctionSignature instantiate(List<SqlType> arguments) {
        SqlType element = element(arguments).orElseThrow();
        List<SqlType> actual = IntStream.range(0, arguments.size())
                .mapToObj(index -> concrete(parameter(index), element, arguments.get(index)))
                .toList();
        return new FunctionSignature(
                actual,
                false,
                results.stream()
                        .map(result -> concrete(result, element, element))
                        .toList());
    }

    /** The type that the polymorphic parameters agree on, which is unknown if nothing decides it. */
    private Optional<SqlType> element(List<SqlType> arguments) {
        List<SqlType> found = new ArrayList<>();
        boolean converts = false;
        boolean inArray = false;
        for (int index = 0; index < arguments.size(); index++) {
            Pseudotype pseudotype = Pseudotype.of(parameter(index));
            SqlType argument = arguments.get(index).withoutModifiers();
            if (pseudotype != null && pseudotype != Pseudotype.ANY) {
                converts = pseudotype.converts();
                inArray |= pseudotype.isArray();
                found.add(pseudotype.isArray() ? Types.elementOf(argument) : argument);
            }
        }
        List<SqlType> known = found.stream()
                .filter(type -> type.kind() != Kind.UNKNOWN)
                .distinct()
                .toList();
        Optional<SqlType> element = converts
                ? Coercion.commonType(found)
                : known.size() > 1 ? Optional.empty() : Optional.of(known.isEmpty() ? SqlType.UNKNOWN : known.get(0));
        return inArray ? element.filter(type -> type.kind() != Kind.ARRAY) : element;
    }

    private static SqlType concrete(SqlType declared, SqlType element, SqlType argument) {
        Pseudotype pseudotype = Pseudotype.of(declared);
        if (pseudotype == null) {
            return declared;
        }
        if (pseudotype == Pseudotype.ANY) {
            return argument.kind() == Kind.UNKNOWN ? SqlType.TEXT : argument.withoutModifiers();
        }
        if (element.kind() == Kind.UNKNOWN) {
            throw SqlState.DATATYPE_MISMATCH.error(
                    "could not determine polymorphic type because input has type unknown");
        }
        return pseudotype.isArray() ? Types.elementOf(element).array() : element;
    }
}
