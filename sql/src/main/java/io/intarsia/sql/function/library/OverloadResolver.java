package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import io.intarsia.sql.type.TypeCategory;
import io.intarsia.sql.type.Types;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Chooses among overloads, by the steps of the chapter on type conversion in PostgreSQL's manual. */
final class OverloadResolver<F> {
    private final String name;
    private final List<SqlType> arguments;
    private List<Overload<F>> candidates;

    private OverloadResolver(String name, List<Overload<F>> overloads, List<SqlType> arguments) {
        this.name = name;
        this.arguments = arguments;
        this.candidates = overloads.stream()
                .filter(overload -> overload.signature().accepts(arguments))
                .toList();
    }

    static <F> Optional<F> resolve(String name, List<Overload<F>> overloads, List<SqlType> arguments) {
        return new OverloadResolver<>(name, overloads, arguments)
                .choose()
                .map(overload -> overload.function().apply(overload.signature().instantiate(arguments)));
    }

    private Optional<Overload<F>> choose() {
        List<SqlType> known = arguments.stream()
                .filter(type -> type.kind() != Kind.UNKNOWN)
                .map(SqlType::withoutModifiers)
                .distinct()
                .toList();
        List<SqlType> alike = known.size() == 1 ? Collections.nCopies(arguments.size(), known.get(0)) : arguments;
        if (ScalarFunction.isOperator(name)) {
            narrow(signature -> signature.parameters().equals(alike));
        }
        keepBest(Types::same);
        keepBest((argument, parameter) -> Types.same(argument, parameter)
                || (TypeCategory.isPreferred(parameter) && TypeCategory.of(parameter) == TypeCategory.of(argument)));
        narrowByUnknowns();
        if (candidates.stream()
                        .filter(overload -> overload.signature().accepts(alike))
                        .count()
                == 1) {
            narrow(signature -> signature.accepts(alike));
        }
        if (candidates.size() > 1) {
            throw SqlState.AMBIGUOUS_FUNCTION.error((ScalarFunction.isOperator(name) ? "operator " : "function ")
                    + Functions.describe(name, arguments) + " is not unique; add explicit casts");
        }
        return candidates.stream().findFirst();
    }

    /** Keeps the candidates with the most positions at which the argument and the parameter pass the test. */
    private void keepBest(BiPredicate<SqlType, SqlType> test) {
        Function<FunctionSignature, Long> score = signature -> IntStream.range(0, arguments.size())
                .filter(index -> test.test(arguments.get(index), signature.parameter(index)))
                .count();
        long best = candidates.stream()
                .mapToLong(overload -> score.apply(overload.signature()))
                .max()
                .orElse(0);
        narrow(signature -> score.apply(signature) == best);
    }

    /** An unknown argument leans to strings, or to the one category on offer, and there to the preferred type. */
    private void narrowByUnknowns() {
        Predicate<FunctionSignature> wanted = signature -> true;
        for (int position = 0; position < arguments.size(); position++) {
            if (arguments.get(position).kind() != Kind.UNKNOWN) {
                continue;
            }
            int index = position;
            List<SqlType> offered = candidates.stream()
                    .map(overload -> overload.signature().parameter(index))
                    .toList();
            List<SqlType> leaning = offered.stream().anyMatch(SqlType::isText)
                    ? offered.stream().filter(SqlType::isText).toList()
                    : offered;
            if (leaning.stream().map(OverloadResolver::category).distinct().count() > 1) {
                return;
            }
            boolean preferred = leaning.stream().anyMatch(TypeCategory::isPreferred);
            wanted = wanted.and(signature -> leaning.contains(signature.parameter(index))
                    && (!preferred || TypeCategory.isPreferred(signature.parameter(index))));
        }
        narrow(wanted);
    }

    /** Pseudotypes form a category of their own, for which that of unknown, never a parameter's, stands here. */
    private static TypeCategory category(SqlType parameter) {
        return Pseudotype.of(parameter) == null ? TypeCategory.of(parameter) : TypeCategory.UNKNOWN;
    }

    /** Keeps the candidates that pass, unless none does. */
    private void narrow(Predicate<FunctionSignature> test) {
        List<Overload<F>> passed = candidates.stream()
                .filter(overload -> test.test(overload.signature()))
                .toList();
        candidates = passed.isEmpty() ? candidates : passed;
    }
}
