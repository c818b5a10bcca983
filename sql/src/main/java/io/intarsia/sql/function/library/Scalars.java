package io.intarsia.sql.function.library;

import io.intarsia.sql.function.Routine;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.Collation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/** Collects the overloads of one scalar function or operator. Signatures are in the form of {@link Signature#parse}. */
record Scalars(String name, Set<Trait> traits, List<Overload<ScalarFunction>> overloads) {
    /** The same collection, for overloads with these further traits. */
    Scalars with(Trait... more) {
        Set<Trait> all = new HashSet<>(traits);
        all.addAll(List.of(more));
        return new Scalars(name, all, overloads);
    }

    <A> void unary(String signature, Routine.Unary<A> routine) {
        general(signature, routine);
    }

    <A, B> void binary(String signature, Routine.Binary<A, B> routine) {
        general(signature, routine);
    }

    /** Two overloads, the second with the operands swapped. */
    <A, B> void commutative(String first, String second, String result, Routine.Binary<A, B> routine) {
        binary(first + " " + second + " -> " + result, routine);
        binary(second + " " + first + " -> " + result, (B left, A right) -> routine.of(right, left));
    }

    <A, B, C> void ternary(String signature, Routine.Ternary<A, B, C> routine) {
        general(signature, routine);
    }

    void general(String signature, Routine routine) {
        perCall(signature, (types, collation) -> routine);
    }

    /** An overload whose code is made for each call in a plan, from its actual types and the collation. */
    void perCall(String signature, BiFunction<Signature, Collation, Routine> code) {
        overloads.add(new Overload<>(Signature.parse(signature), actual -> new Builtin(name, actual, traits, code)));
    }

    /** One overload for each list of parameters, all with the same result and code. */
    void each(List<String> parameterLists, String result, Routine routine) {
        parameterLists.forEach(parameters -> general(parameters + " -> " + result, routine));
    }
}
