package io.intarsia.h2.data;

import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.function.pattern.LikePattern;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * LIKE and ILIKE at an H2 site. To H2 an underscore is one UTF-16 unit, and a loose escape character gives null. So
 * unless the pattern is known to have neither, the driver turns it into a regular expression of Java's, and into a
 * prefix for the index.
 */
record H2LikePatterns(H2TypeSemantics types) {
    private static final Set<String> OPERATORS = Set.of("~~", "!~~", "~~*", "!~~*");
    private static final String LIKE = "{0} like {1} escape '\\'";

    /** A prepared pattern comes as the third operand. */
    Expression adapt(Call call) {
        if (!isMatch(call)
                || isPlain(call)
                || !Expressions.columns(call.operands().get(1)).isEmpty()) {
            return call;
        }
        Expression pattern = call.operands().get(1);
        Expression regex = CallBuilder.call("like regex", pattern, ignoresCase(call) ? Literal.TRUE : Literal.FALSE);
        return new Call(
                call.function(), List.of(call.operands().get(0), CallBuilder.call("like prefix", pattern), regex));
    }

    Optional<String> template(Call call) {
        if (!isMatch(call) || (call.operands().size() == 2 && !isPlain(call))) {
            return Optional.empty();
        }
        String indexed = ignoresCase(call) || !types.hasExactText() ? "" : LIKE + " and ";
        String test = "(" + (call.operands().size() == 2 ? LIKE : indexed + "regexp_like({0}, {2})") + ")";
        return Optional.of(call.function().name().startsWith("!") ? "(not " + test + ")" : test);
    }

    /** A char is left out, since its padding counts and not every mode keeps it. */
    private boolean isMatch(Call call) {
        return OPERATORS.contains(call.function().name())
                && call.function().parameters().get(0).equals(SqlType.TEXT)
                && (types.hasAsciiCase() || !ignoresCase(call));
    }

    private boolean isPlain(Call call) {
        return types.hasExactText()
                && !ignoresCase(call)
                && call.operands().get(1) instanceof Literal literal
                && literal.value() instanceof String pattern
                && new LikePattern(pattern).isSimple();
    }

    private static boolean ignoresCase(Call call) {
        return call.function().name().endsWith("*");
    }
}
