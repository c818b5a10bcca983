package io.intarsia.rewriter.bind;

import io.intarsia.sql.syntax.Term;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The name that PostgreSQL gives to a result column which has no alias. */
final class ColumnLabels {
    private ColumnLabels() {}

    /** The label of a term that has been bound. */
    static String of(Term term, BindContext analysis) {
        return ownName(term, analysis).orElseGet(() -> fallback(term));
    }

    /** A name that also shows through a cast or a CASE. */
    private static Optional<String> ownName(Term term, BindContext analysis) {
        Term inner = wrapped(term);
        if (inner != null) {
            return ownName(inner, analysis);
        }
        if (term instanceof Term.Name name) {
            return Optional.of(name.name().name());
        } else if (term instanceof Term.Invocation call) {
            return Optional.of(call.name().name());
        } else if (term instanceof Term.FieldOf field) {
            return Optional.of(field.field());
        } else if (term instanceof Term.ExistsQuery) {
            return Optional.of("exists");
        } else if (term instanceof Term.ArrayQuery || term instanceof Term.ArrayConstructor) {
            return Optional.of("array");
        } else if (term instanceof Term.RowConstructor) {
            return Optional.of("row");
        }
        return analysis.label(term);
    }

    private static @Nullable Term wrapped(Term term) {
        if (term instanceof Term.TypeCast cast) {
            return cast.operand();
        } else if (term instanceof Term.CaseWhen choice) {
            return choice.otherwise();
        }
        return selectedFrom(term);
    }

    private static @Nullable Term selectedFrom(Term term) {
        if (term instanceof Term.Collate collate) {
            return collate.operand();
        } else if (term instanceof Term.Subscript subscript) {
            return subscript.array();
        }
        return term instanceof Term.Slice slice ? slice.array() : null;
    }

    private static String fallback(Term term) {
        if (term instanceof Term.TypeCast cast) {
            return cast.type().name().name();
        } else if (term instanceof Term.CaseWhen) {
            return "case";
        }
        Term inner = selectedFrom(term);
        return inner == null ? "?column?" : fallback(inner);
    }
}
