package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.StatementBody;
import io.intarsia.rewriter.algebra.Write;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Rewrites a query or a write alike. */
final class StatementBodies {
    private StatementBodies() {}

    /** Replaces a relation, or the source and the expressions of a write. */
    static StatementBody map(StatementBody body, UnaryOperator<Relation> relations, UnaryOperator<Expression> values) {
        if (!(body instanceof Write write)) {
            return relations.apply((Relation) body);
        }
        UnaryOperator<Write.Action> actions = action -> new Write.Action(
                action.match(), values.apply(action.condition()), action.effect(), map(action.values(), values));
        return new Write(
                write.kind(),
                write.target(),
                relations.apply(write.source()),
                values.apply(write.condition()),
                write.actions().stream().map(actions).toList(),
                write.onConflict()
                        .map(conflict -> new Write.OnConflict(
                                conflict.arbiters(),
                                conflict.computedArbiters(),
                                conflict.excluded(),
                                actions.apply(conflict.action()))),
                write.written(),
                map(write.returning(), values));
    }

    private static <K> Map<K, Expression> map(Map<K, Expression> values, UnaryOperator<Expression> replacement) {
        Map<K, Expression> result = new LinkedHashMap<>(values);
        result.replaceAll((key, value) -> replacement.apply(value));
        return result;
    }
}
