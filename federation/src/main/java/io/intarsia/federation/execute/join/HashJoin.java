package io.intarsia.federation.execute.join;

import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.SpilledPartitions;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.Join.Side;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One run of a join. If the build side does not fit, both sides are partitioned by key, and of each pair of parts the
 * smaller is built, whatever the planner expected. Rows that partitioning cannot divide are joined a piece at a time.
 */
final class HashJoin {
    private static final int DEEPEST_LEVEL = 4;

    private final CompiledJoin rule;
    private final EvaluationEnvironment environment;
    private final StatementMemory workspace;

    HashJoin(CompiledJoin rule, EvaluationEnvironment environment, StatementMemory workspace) {
        this.rule = rule;
        this.environment = environment;
        this.workspace = workspace;
    }

    Rows join(Rows left, Rows right, Side build) {
        return join(left, right, build, rule.isHashed() ? 0 : DEEPEST_LEVEL);
    }

    private Rows join(Rows left, Rows right, Side side, int level) {
        Rows build = side == Side.LEFT ? left : right;
        Rows probe = side == Side.LEFT ? right : left;
        JoinHashTable table = new JoinHashTable(rule, side, build, environment, workspace);
        if (table.isComplete()) {
            build.close();
            if (table.isEmpty() && !rule.givesAlone(CompiledJoin.other(side), false)) {
                probe.close();
                return Rows.NONE;
            }
            return pass(table, probe, null);
        }
        if (level == DEEPEST_LEVEL) {
            return inPieces(table, build, probe);
        }
        SpilledPartitions built = partition(table.readAndClose().followedBy(() -> build), side, level);
        SpilledPartitions probed = partition(probe, CompiledJoin.other(side), level);
        return side == Side.LEFT ? joinParts(built, probed, level) : joinParts(probed, built, level);
    }

    private Rows pass(JoinHashTable table, Rows probe, @Nullable BitSet matchedEarlier) {
        return new HashJoinProbe(rule, table, probe, matchedEarlier, environment, workspace)
                .followedBy(table::rowsAlone)
                .onClose(table::close);
    }

    private SpilledPartitions partition(Rows rows, Side side, int level) {
        SpilledPartitions partitions = new SpilledPartitions(workspace, level);
        rows.drain(row -> {
            Object key = rule.key(side).compute(row, environment);
            if (key != null || rule.givesAlone(side, false)) {
                partitions.add(key, row);
            }
        });
        return partitions;
    }

    private Rows joinParts(SpilledPartitions lefts, SpilledPartitions rights, int level) {
        long total = lefts.size() + rights.size();
        return lefts.process(rights, (left, right) -> {
            boolean divided = left.size() + right.size() < total;
            Side smaller = left.size() < right.size() ? Side.LEFT : Side.RIGHT;
            return join(left.readAndClose(), right.readAndClose(), smaller, divided ? level + 1 : DEEPEST_LEVEL);
        });
    }

    private Rows inPieces(JoinHashTable first, Rows build, Rows probe) {
        RowBuffer probes = RowBuffer.onDisk(workspace);
        probe.drain(probes::add);
        BitSet matched = new BitSet();
        Rows.Parts further = new Rows.Parts() {
            private JoinHashTable piece = first;

            @Override
            public @Nullable Rows next() {
                if (piece.isComplete()) {
                    return null;
                }
                piece = new JoinHashTable(rule, first.side(), build, environment, workspace);
                return pass(piece, probes.read(), matched);
            }
        };
        return pass(first, probes.read(), matched)
                .followedBy(() -> Rows.concat(further))
                .onClose(probes::close)
                .onClose(build::close);
    }
}
