package io.intarsia.rewriter.algebra;

import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * INSERT, UPDATE, DELETE or MERGE, all in MERGE's terms: the target is joined with the source on the condition, and
 * each joined row takes the first action that applies. An INSERT has the condition false. An UPDATE or DELETE without
 * further tables has the source {@link LeafRelation.Values#ONE_ROW}.
 *
 * @param target a scan of every column of the table or fragment; its columns are the row before the change
 * @param written columns for the row after the change, or before a deletion
 * @param returning expressions over {@code written} and the source; empty without RETURNING
 */
public record Write(
        Kind kind,
        LeafRelation.Scan target,
        Relation source,
        Expression condition,
        List<Action> actions,
        Optional<OnConflict> onConflict,
        Map<Column, TableColumn> written,
        Map<Column, Expression> returning)
        implements StatementBody {
    /** What {@code merge_action()} reads in a MERGE's RETURNING list: the name of the row's {@link Effect}. */
    public static final Column ACTION = new Column("merge_action", SqlType.TEXT);

    /** The statement as it was written. */
    public enum Kind {
        INSERT,
        UPDATE,
        DELETE,
        MERGE
    }

    /** The joined rows to which an action applies. */
    public enum Match {
        MATCHED,
        NOT_MATCHED_BY_TARGET,
        NOT_MATCHED_BY_SOURCE
    }

    /** What an action does to a row. */
    public enum Effect {
        INSERT,
        UPDATE,
        DELETE,
        NOTHING
    }

    /**
     * A WHEN clause.
     *
     * @param values over the target and the source, already cast to their columns' types. An insertion has one for
     *     every column but stored generated ones, defaults included; an update only for the columns that it sets.
     */
    public record Action(Match match, Expression condition, Effect effect, Map<TableColumn, Expression> values) {
        public Action {
            values = Relations.ordered(values);
        }
    }

    /**
     * ON CONFLICT.
     *
     * @param arbiters the keys whose violation it handles
     * @param excluded columns for the row that could not be inserted
     * @param action an update or nothing, over the target's columns and {@code excluded}
     */
    public record OnConflict(
            List<UniqueKey> arbiters,
            List<ComputedKey> computedArbiters,
            Map<Column, TableColumn> excluded,
            Action action) {
        public OnConflict {
            arbiters = List.copyOf(arbiters);
            computedArbiters = List.copyOf(computedArbiters);
            excluded = Relations.ordered(excluded);
        }
    }

    public Write {
        actions = List.copyOf(actions);
        written = Relations.ordered(written);
        returning = Relations.ordered(returning);
    }

    @Override
    public List<Column> columns() {
        return List.copyOf(returning.keySet());
    }
}
