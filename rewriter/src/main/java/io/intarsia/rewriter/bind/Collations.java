package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.syntax.Term;
import io.intarsia.rewriter.type.Collation;
import io.intarsia.rewriter.type.Types;
import java.util.Set;
import java.util.regex.Pattern;

/** Binds COLLATE, which may only name the order that the federation has anyway. */
final class Collations {
    private static final Set<String> CODE_POINT_ORDER = Set.of("C", "POSIX", "ucs_basic", "pg_c_utf8");
    private static final Pattern READS_LETTERS =
            Pattern.compile("upper|lower|initcap|substring|regexp_.*|!?~~\\*|!?~\\*?");

    private Collations() {}

    /** A term that is only sorted or compared, where a collation has no further effect. */
    static Expression compared(Term term, Scope scope) {
        return term instanceof Term.Collate collate ? checked(collate, scope) : scope.bind(term);
    }

    /** A collated value that functions may go on to read. */
    static Expression value(Term.Collate collate, Scope scope) {
        Expression value = checked(collate, scope);
        if (!isDefault(collate)) {
            scope.analysis().noteCollatedValue();
        }
        return value;
    }

    /** A collation also says which characters are letters, and that does not reach the functions. */
    static void checkCall(String function, Analysis analysis) {
        if (analysis.hasCollatedValue() && READS_LETTERS.matcher(function).matches()) {
            throw SqlError.unsupported(function + " in a statement that gives a value a COLLATE clause");
        }
    }

    private static Expression checked(Term.Collate collate, Scope scope) {
        Expression value = scope.bind(collate.operand());
        if (!Typing.isUnknown(value) && !Types.elementOf(value.type()).isText()) {
            throw SqlState.DATATYPE_MISMATCH.error(
                    "collations are not supported by type " + Types.baseName(value.type()));
        }
        boolean sameOrder = CODE_POINT_ORDER.contains(collate.collation().name())
                && scope.schema().collation().equals(Collation.CODE_POINT);
        if (!sameOrder && !isDefault(collate)) {
            throw SqlError.unsupported(
                    "COLLATE \"" + collate.collation() + "\", which is not the federation's collation,");
        }
        return value;
    }

    private static boolean isDefault(Term.Collate collate) {
        return collate.collation().name().equals("default");
    }
}
