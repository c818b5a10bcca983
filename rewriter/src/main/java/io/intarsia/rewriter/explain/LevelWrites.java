package io.intarsia.rewriter.explain;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition.IsNull;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.localize.FragmentPruning;
import io.intarsia.rewriter.render.FederationStatements;
import io.intarsia.rewriter.schema.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Rewrites a write as one statement for each fragment, where that is the same. Other writes are refused. */
final class LevelWrites {
    private final TransparencyLevel level;
    private final LevelQueries queries;
    private final FragmentPruning pruning;
    private final FederationStatements statements;

    LevelWrites(TransparencyLevel level, LevelQueries queries, Schema schema) {
        this.level = level;
        this.queries = queries;
        this.pruning = new FragmentPruning(schema.collation());
        this.statements = new FederationStatements(schema.collation());
    }

    String rewrite(Write write) {
        refuseIf(
                write.kind() == Write.Kind.MERGE
                        || write.onConflict().isPresent()
                        || !write.returning().isEmpty(),
                "MERGE, ON CONFLICT or RETURNING");
        refuseIf(write.target().table().slices().size() > 1, "a write to vertical fragments");
        List<String> parts = write.kind() == Write.Kind.INSERT ? inserts(write) : changes(write);
        return parts.isEmpty() ? "-- no fragment can hold such a row" : String.join(";\n", parts);
    }

    private List<String> inserts(Write write) {
        Scan target = write.target();
        if (!(write.source() instanceof Values source)) {
            throw refusal("an INSERT whose rows come from a query");
        }
        List<String> parts = new ArrayList<>();
        for (List<Expression> row : source.rows()) {
            Map<Column, Expression> given = new HashMap<>();
            source.columns().forEach(column -> given.put(column, row.get(given.size())));
            Map<TableColumn, Expression> values = values(write, given);
            List<Expression> equalities = new ArrayList<>();
            target.outputs()
                    .forEach((column, stored) -> Optional.ofNullable(values.get(stored))
                            .ifPresent(value -> equalities.add(
                                    value instanceof Literal literal && literal.value() == null
                                            ? new IsNull(column)
                                            : Expressions.equal(column, value))));
            List<FragmentPruning.Candidate> places = pruning.candidates(target, Expressions.and(equalities));
            refuseIf(places.size() != 1, "an INSERT whose values do not decide one fragment");
            parts.add(statement(target, places.get(0).fragment(), scan -> statements.insert(scan, values)));
        }
        return parts;
    }

    private List<String> changes(Write write) {
        Expression condition = queries.withArguments(write.condition());
        Map<TableColumn, Expression> values = values(write, Map.of());
        refuseIf(
                !write.source().equals(Values.ONE_ROW)
                        || Expressions.hasQuery(condition)
                        || values.values().stream().anyMatch(Expressions::hasQuery),
                "a write that reads other rows");
        refuseIf(
                values.keySet().stream()
                        .anyMatch(column -> decidesFragment(write.target().table(), column)),
                "an UPDATE that may move rows");
        return pruning.candidates(write.target(), condition).stream()
                .map(candidate -> statement(
                        write.target(),
                        candidate.fragment(),
                        scan -> write.kind() == Write.Kind.DELETE
                                ? statements.delete(scan, condition)
                                : statements.update(scan, values, condition)))
                .toList();
    }

    private Map<TableColumn, Expression> values(Write write, Map<Column, Expression> given) {
        Map<TableColumn, Expression> values = new LinkedHashMap<>();
        write.actions()
                .get(0)
                .values()
                .forEach((column, value) ->
                        values.put(column, queries.withArguments(Expressions.substitute(value, given))));
        return values;
    }

    private static boolean decidesFragment(Table table, TableColumn column) {
        return table.derivation()
                        .filter(derivation -> derivation.columns().contains(column))
                        .isPresent()
                || table.fragments().stream()
                        .anyMatch(fragment ->
                                Expressions.columns(fragment.predicate()).contains(column.value()));
    }

    /** A write to one copy of several is refused, so a replicated fragment goes by its name at either level. */
    private String statement(Scan target, Fragment fragment, Function<Scan, String> statement) {
        boolean oneCopy = fragment.copies().size() == 1;
        Optional<String> site = level == TransparencyLevel.LANGUAGE && oneCopy
                ? Optional.of(fragment.sites().get(0))
                : Optional.empty();
        String sql = statement.apply(new Scan(target.table(), Optional.of(fragment), site, target.outputs()));
        return level == TransparencyLevel.LANGUAGE && !oneCopy
                ? sql + " /* at " + String.join(" and ", fragment.sites()) + " */"
                : sql;
    }

    private void refuseIf(boolean refused, String construct) {
        if (refused) {
            throw refusal(construct);
        }
    }

    private SqlError refusal(String construct) {
        return SqlState.FEATURE_NOT_SUPPORTED.error(
                construct + " has no form at level " + level + "; plain EXPLAIN shows its steps");
    }
}
