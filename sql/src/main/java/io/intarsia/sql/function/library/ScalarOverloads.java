package io.intarsia.sql.function.library;

import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.Collation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/** Collects the overloads of one scalar function or operator. Signatures are in the form of {@link FunctionSignature#parse}. */
record ScalarOverloads(String name, Set<FunctionTrait> traits, List<Overload<ScalarFunction>> overloads) {
    /** The same collection, for overloads with these further traits. */
    ScalarOverloads with(FunctionTrait... more) {
        Set<FunctionTrait> all = new HashSet<>(traits);
        all.addAll(List.of(more));
        return new ScalarOverloads(name, all, overloads);
    }

    <A> void unary(String signature, FunctionImplementation.Unary<A> routine) {
        general(signature, routine);
    }

    <A, B> void binary(String signature, FunctionImplementation.Binary<A, B> routine) {
        general(signature, routine);
    }

    /** Two overloads, the second with the operands swapped. */
    <A, B> void commutative(String first, String second, String result, FunctionImplementation.Binary<A, B> routine) {
        binary(first + " " + second + " -> " + result, routine);
        binary(second + " " + first + " -> " + result, (B left, A right) -> routine.of(right, left));
    }

    <A, B, C> void ternary(String signature, FunctionImplementation.Ternary<A, B, C> routine) {
        general(signature, routine);
    }

    void general(String signature, FunctionImplementation routine) {
        perCall(signature, (types, collation) -> routine);
    }

    /** An overload whose code is made for each call in a plan, from its actual types and the collation. */
    void perCall(String signature, BiFunction<FunctionSignature, Collation, FunctionImplementation> code) {
        overloads.add(new Overload<>(
                FunctionSignature.parse(signature), actual -> new BuiltinScalarFunction(name, actual, traits, code)));
    }

    /** One overload for each list of parameters, all with the same result and code. */
    void each(List<String> parameterLists, String result, FunctionImplementation routine) {
        parameterLists.forEach(parameters -> general(parameters + " -> " + result, routine));
    }
}
