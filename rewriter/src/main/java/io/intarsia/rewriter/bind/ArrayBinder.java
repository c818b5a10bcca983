package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Binds array constructors, subscripts and slices. */
final class ArrayBinder {
    private final NameScope scope;

    ArrayBinder(NameScope scope) {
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
            return CallBuilder.array(
                    elements.stream()
                            .map(element -> TypeCoercions.explicit(element, type))
                            .toList(),
                    type);
        }
        if (elements.isEmpty()) {
            throw SqlState.INDETERMINATE_DATATYPE.error(
                    "cannot determine type of empty array; cast it, as in ARRAY[]::integer[]");
        }
        return CallBuilder.array(elements, TypeCoercions.commonType("ARRAY", elements));
    }

    Expression subscript(Term.Subscript subscript) {
        Deque<Term> indexes = new ArrayDeque<>();
        Term base = subscript;
        while (base instanceof Term.Subscript inner) {
            indexes.addFirst(inner.index());
            base = inner.array();
        }
        return CallBuilder.subscript(container(base), scope.bind(List.copyOf(indexes)));
    }

    Expression slice(Term.Slice slice) {
        return CallBuilder.slice(
                container(slice.array()),
                Optional.ofNullable(slice.from()).map(scope::bind),
                Optional.ofNullable(slice.to()).map(scope::bind));
    }

    private Expression container(Term term) {
        if (term instanceof Term.Slice || term instanceof Term.Subscript) {
            throw SqlError.unsupported("a slice in more than one dimension");
        }
        Expression value = scope.bind(term);
        if (value.type().kind() == SqlType.Kind.OTHER) {
            throw SqlError.unsupported("a subscript of type " + Types.baseName(value.type()));
        }
        return value;
    }
}
