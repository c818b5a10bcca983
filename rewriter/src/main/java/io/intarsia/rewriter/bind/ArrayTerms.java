package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.function.library.Calls;
import io.intarsia.rewriter.syntax.Term;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.Types;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Binds array constructors, subscripts and slices. */
final class ArrayTerms {
    private final Scope scope;

    ArrayTerms(Scope scope) {
        this.scope = scope;
    }

    /** A cast around the constructor gives the type of its elements, which are then cast one by one. */
    Expression constructor(Term.ArrayConstructor array, @Nullable SqlType cast) {
        List<Expression> elements = array.elements().stream()
                .map(term -> term instanceof Term.ArrayConstructor inner ? constructor(inner, cast) : scope.bind(term))
                .toList();
        if (cast != null) {
            SqlType type =
                    elements.stream().anyMatch(element -> element.type().element() != null) ? cast.array() : cast;
            return Calls.array(
                    elements.stream()
                            .map(element -> Typing.explicit(element, type))
                            .toList(),
                    type);
        }
        if (elements.isEmpty()) {
            throw SqlState.INDETERMINATE_DATATYPE.error(
                    "cannot determine type of empty array; cast it, as in ARRAY[]::integer[]");
        }
        return Calls.array(elements, Typing.commonType("ARRAY", elements));
    }

    Expression subscript(Term.Subscript subscript) {
        Deque<Term> indexes = new ArrayDeque<>();
        Term base = subscript;
        while (base instanceof Term.Subscript inner) {
            indexes.addFirst(inner.index());
            base = inner.array();
        }
        Expression container = container(base);
        boolean json = container.type().kind() == SqlType.Kind.JSONB;
        return Calls.subscript(
                container,
                indexes.stream()
                        .map(term -> json ? scope.bind(term) : index(term))
                        .toList());
    }

    Expression slice(Term.Slice slice) {
        Expression array = container(slice.array());
        if (array.type().element() == null) {
            throw SqlState.DATATYPE_MISMATCH.error("jsonb subscript does not support slices");
        }
        return Calls.slice(
                array,
                Optional.ofNullable(slice.from()).map(this::index),
                Optional.ofNullable(slice.to()).map(this::index));
    }

    private Expression container(Term term) {
        if (term instanceof Term.Slice || term instanceof Term.Subscript) {
            throw SqlError.unsupported("a slice in more than one dimension");
        }
        Expression value = scope.bind(term);
        SqlType type = value.type();
        if (type.kind() == SqlType.Kind.OTHER) {
            throw SqlError.unsupported("a subscript of type " + Types.baseName(type));
        }
        if (type.element() == null && type.kind() != SqlType.Kind.JSONB) {
            throw SqlState.DATATYPE_MISMATCH.error(
                    "cannot subscript type " + Types.baseName(type) + " because it does not support subscripting");
        }
        return value;
    }

    private Expression index(Term term) {
        return Typing.assigned(scope.bind(term), SqlType.INTEGER, "array subscript");
    }
}
