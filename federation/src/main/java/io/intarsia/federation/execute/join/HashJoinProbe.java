package io.intarsia.federation.execute.join;

import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.Join.Side;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One pass of the probe side's rows over a table. */
final class HashJoinProbe implements Rows {
    private final CompiledJoin rule;
    private final JoinHashTable table;
    private final Side side;
    private final Rows input;
    private final @Nullable BitSet matchedEarlier;
    private final EvaluationEnvironment environment;
    private final StatementMemory workspace;
    private @Nullable Object @Nullable [] row;
    private JoinHashTable.@Nullable Entry candidate;
    private boolean matched;
    private int number;

    /** If the table is one piece of several, {@code matchedEarlier} carries from pass to pass which rows had a match. */
    HashJoinProbe(
            CompiledJoin rule,
            JoinHashTable table,
            Rows input,
            @Nullable BitSet matchedEarlier,
            EvaluationEnvironment environment,
            StatementMemory workspace) {
        this.rule = rule;
        this.table = table;
        this.side = CompiledJoin.other(table.side());
        this.input = input;
        this.matchedEarlier = matchedEarlier;
        this.environment = environment;
        this.workspace = workspace;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        while (true) {
            var current = row;
            if (current == null) {
                current = input.next();
                if (current == null) {
                    return null;
                }
                row = current;
                matched = false;
                candidate = table.find(rule.key(side).compute(current, environment));
            }
            var result = nextPair(current);
            if (result == null) {
                result = finish(current);
            }
            if (result != null) {
                return result;
            }
        }
    }

    @Override
    public void close() {
        input.close();
    }

    private @Nullable Object @Nullable [] nextPair(@Nullable Object[] current) {
        for (JoinHashTable.Entry entry = candidate; entry != null; entry = entry.next) {
            workspace.checkpoint();
            if (!rule.givesPairs() && side == Side.RIGHT && entry.matched) {
                if (rule.hasResidual()) {
                    continue;
                }
                // Without a residual, the row that matched this entry matched the whole chain.
                break;
            }
            var pair = side == Side.LEFT
                    ? rule.match(current, entry.row, environment)
                    : rule.match(entry.row, current, environment);
            if (pair != null) {
                matched = true;
                entry.matched = true;
                if (rule.givesPairs()) {
                    candidate = entry.next;
                    return pair;
                } else if (side == Side.LEFT) {
                    break;
                }
            }
        }
        return null;
    }

    private @Nullable Object @Nullable [] finish(@Nullable Object[] current) {
        row = null;
        if (matchedEarlier != null) {
            matched |= matchedEarlier.get(number);
            matchedEarlier.set(number, matched);
            number = Math.incrementExact(number);
        }
        return table.isComplete() ? rule.alone(side, current, matched) : null;
    }
}
