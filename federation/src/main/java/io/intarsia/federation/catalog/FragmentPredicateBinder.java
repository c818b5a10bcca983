package io.intarsia.federation.catalog;

import io.intarsia.config.FragmentLayout;
import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Binds the predicates of one table's fragments. */
public final class FragmentPredicateBinder {
    private static final Clock ONE_CLOCK = Clock.fixed(Instant.EPOCH, ZoneOffset.UTC);
    private static final Clock ANOTHER_CLOCK = Clock.fixed(Instant.ofEpochSecond(1_000_000_000), ZoneOffset.ofHours(9));

    private final TableLayout layout;
    private final Map<String, Expression> written = new HashMap<>();

    public FragmentPredicateBinder(TableLayout layout, List<Column> columns, Schema schema) {
        this.layout = layout;
        for (FragmentLayout fragment : layout.fragments()) {
            fragment.where().ifPresent(text -> written.put(fragment.name(), bind(fragment, text, columns, schema)));
        }
    }

    /** True for exactly the fragment's rows. */
    public Expression of(FragmentLayout fragment) {
        if (!fragment.otherwise()) {
            return written.getOrDefault(fragment.name(), Expression.Literal.TRUE);
        }
        List<Expression> others = layout.fragments().stream()
                .filter(other -> holdsAll(other, fragment) || holdsAll(fragment, other))
                .flatMap(other -> Stream.ofNullable(written.get(other.name())))
                .distinct()
                .toList();
        return others.isEmpty()
                ? Expression.Literal.TRUE
                : new Condition.Not(Expressions.isTrue(Expressions.or(others)));
    }

    private static boolean holdsAll(FragmentLayout wide, FragmentLayout narrow) {
        return wide.columns().isEmpty()
                || (!narrow.columns().isEmpty() && wide.columns().containsAll(narrow.columns()));
    }

    private Expression bind(FragmentLayout fragment, String text, List<Column> columns, Schema schema) {
        try {
            return deterministic(Binder.expression(Parser.term(text), layout.name(), columns, SqlType.BOOLEAN, schema));
        } catch (SqlError failure) {
            if (Catalog.isOutage(failure)) {
                throw failure;
            }
            throw fragment.position()
                    .error("the predicate of fragment \"" + fragment.name() + "\" cannot be used: "
                            + failure.getMessage());
        }
    }

    /** The expression with its dates and times read once and for all. It must mean the same in every session. */
    private static Expression deterministic(Expression expression) {
        Expression node = expression.map(FragmentPredicateBinder::deterministic);
        if (node instanceof Expression.Call call
                && call.function().volatility() != ScalarFunction.Volatility.IMMUTABLE) {
            throw SqlState.INVALID_OBJECT_DEFINITION.error(
                    call.function().name() + " is not deterministic here, so a row's fragment could change by itself");
        }
        if (!(node instanceof Expression.Cast cast)
                || Casts.isImmutable(cast.operand().type(), cast.type())) {
            return node;
        }
        if (cast.operand() instanceof Expression.Literal literal) {
            Object value = Casts.cast(literal.value(), literal.type(), cast.type(), cast.explicit(), ONE_CLOCK);
            if (Objects.deepEquals(
                    value, Casts.cast(literal.value(), literal.type(), cast.type(), cast.explicit(), ANOTHER_CLOCK))) {
                return new Expression.Literal(value, cast.type());
            }
        }
        throw SqlState.INVALID_OBJECT_DEFINITION.error(
                "its conversion to " + Types.baseName(cast.type())
                        + " is not deterministic, since it depends on the session's time or time zone; write the offset, as in '2024-01-01 00:00+00'");
    }
}
