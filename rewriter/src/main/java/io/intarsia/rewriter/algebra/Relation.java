package io.intarsia.rewriter.algebra;

import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * An operator that gives rows. Operators find their inputs' columns by identity, never by position. The order that a
 * {@link Sort} makes survives {@link Filter}, {@link Project}, {@link Limit}, {@link Lock} and {@link With}.
 */
public sealed interface Relation extends StatementBody
        permits LeafRelation,
                Join,
                SiteQuery,
                Relation.Unary,
                Relation.Union,
                Relation.SetOperation,
                Relation.With,
                Relation.Recursion {
    /** This operator with each input and each of its own expressions replaced. */
    Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions);

    List<Relation> inputs();

    default Relation mapInputs(UnaryOperator<Relation> replacement) {
        return map(replacement, UnaryOperator.identity());
    }

    default Relation mapExpressions(UnaryOperator<Expression> replacement) {
        return map(UnaryOperator.identity(), replacement);
    }

    default List<Expression> expressions() {
        List<Expression> found = new ArrayList<>();
        mapExpressions(expression -> {
            found.add(expression);
            return expression;
        });
        return found;
    }

    /** An operator with one input, whose columns it hands on unless it says otherwise. */
    sealed interface Unary extends Relation permits Filter, Project, Aggregate, Window, Sort, Limit, Lock, Lookup {
        Relation input();

        @Override
        default List<Relation> inputs() {
            return List.of(input());
        }

        @Override
        default List<Column> columns() {
            return input().columns();
        }

        default Relation over(Relation newInput) {
            return mapInputs(old -> newInput);
        }
    }

    /** The rows for which the condition is true. */
    record Filter(Relation input, Expression condition) implements Unary {
        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Filter(inputs.apply(input), expressions.apply(condition));
        }
    }

    /** A value for each output column. An input column that is handed on maps to itself, and never to anything else. */
    record Project(Relation input, Map<Column, Expression> outputs) implements Unary {
        public Project {
            Map<Column, Expression> exact = new LinkedHashMap<>();
            outputs.forEach((column, value) -> exact.put(column, Expressions.asValueOf(column, value)));
            outputs = Collections.unmodifiableMap(exact);
        }

        @Override
        public List<Column> columns() {
            return List.copyOf(outputs.keySet());
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Project(inputs.apply(input), Relations.mapValues(outputs, expressions));
        }
    }

    /** One row for each value of the keys; with no keys, exactly one row. With no calls it is DISTINCT. */
    record Aggregate(Relation input, List<Column> keys, Map<Column, AggregateCall> calls) implements Unary {
        public Aggregate {
            keys = List.copyOf(keys);
            calls = Relations.ordered(calls);
        }

        @Override
        public List<Column> columns() {
            return Relations.concat(keys, calls.keySet());
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Aggregate(inputs.apply(input), keys, Relations.mapValues(calls, call -> call.map(expressions)));
        }
    }

    /** Each input row, with the results of window functions that share a partition and an order. */
    record Window(Relation input, List<Column> partition, List<SortKey> order, Map<Column, WindowCall> calls)
            implements Unary {
        public Window {
            partition = List.copyOf(partition);
            order = List.copyOf(order);
            calls = Relations.ordered(calls);
        }

        @Override
        public List<Column> columns() {
            return Relations.concat(input.columns(), calls.keySet());
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Window(
                    inputs.apply(input), partition, order, Relations.mapValues(calls, call -> call.map(expressions)));
        }
    }

    /** ORDER BY. */
    record Sort(Relation input, List<SortKey> keys) implements Unary {
        public Sort {
            keys = List.copyOf(keys);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Sort(inputs.apply(input), keys);
        }
    }

    /**
     * LIMIT and OFFSET. Both are bigints that do not depend on the input's rows; null means none.
     *
     * @param ties for WITH TIES, the columns in which further rows must equal the last one
     */
    record Limit(Relation input, Expression count, Expression offset, List<Column> ties) implements Unary {
        public static final Expression NONE = new Expression.Literal(null, SqlType.BIGINT);

        public Limit {
            ties = List.copyOf(ties);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Limit(inputs.apply(input), expressions.apply(count), expressions.apply(offset), ties);
        }
    }

    /**
     * FOR UPDATE or FOR SHARE. It lies above the sort and below the limit and the select list, and its input has every
     * column of each target.
     *
     * @param recheck what a row must still satisfy if it changed while the lock was awaited
     */
    record Lock(
            Relation input,
            List<LeafRelation.Scan> targets,
            Strength strength,
            Waiting waiting,
            Expression recheck,
            Demand demand)
            implements Unary {
        /** How many of its rows the operators above will read. No other row may be locked. */
        public enum Demand {
            ALL,
            /** As many as the limit above it says. */
            LIMITED,
            /** That shows only row by row. */
            UNKNOWN
        }

        /** The row lock modes, weakest first. */
        public enum Strength {
            KEY_SHARE,
            SHARE,
            NO_KEY_UPDATE,
            UPDATE
        }

        /** What to do about a row that another transaction has locked. */
        public enum Waiting {
            WAIT,
            NOWAIT,
            SKIP_LOCKED
        }

        public Lock {
            targets = List.copyOf(targets);
        }

        public Lock(
                Relation input,
                List<LeafRelation.Scan> targets,
                Strength strength,
                Waiting waiting,
                Expression recheck) {
            this(input, targets, strength, waiting, recheck, Demand.ALL);
        }

        /** Whether some lock in the relation must not be read ahead of need. */
        public static boolean isLazyIn(Relation relation) {
            return Relations.anyNode(relation, node -> node instanceof Lock lock && lock.demand() == Demand.UNKNOWN);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Lock(inputs.apply(input), targets, strength, waiting, expressions.apply(recheck), demand);
        }
    }

    /**
     * The input's rows whose keys equal the probes, which come from an enclosing row; null equals nothing. The input
     * is read once and indexed, however often the probes change, so a correlated subquery asks its sites once. Only the
     * planner makes it.
     */
    record Lookup(Relation input, List<Column> keys, List<Expression> probes) implements Unary {
        public Lookup {
            keys = List.copyOf(keys);
            probes = List.copyOf(probes);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Lookup(
                    inputs.apply(input), keys, probes.stream().map(expressions).toList());
        }
    }

    /**
     * UNION ALL. Every input has at least these columns.
     *
     * @param order if not empty, each input is sorted so, and they are merged; only the planner sets it
     */
    record Union(List<Column> columns, List<Relation> inputs, List<SortKey> order) implements Relation {
        public Union {
            columns = List.copyOf(columns);
            inputs = List.copyOf(inputs);
            order = List.copyOf(order);
        }

        @Override
        public Relation map(UnaryOperator<Relation> replacement, UnaryOperator<Expression> expressions) {
            return new Union(columns, inputs.stream().map(replacement).toList(), order);
        }
    }

    /** INTERSECT or EXCEPT. Both inputs have at least these columns. */
    record SetOperation(Kind kind, boolean all, List<Column> columns, Relation left, Relation right)
            implements Relation {
        /** The two operations. */
        public enum Kind {
            INTERSECT,
            EXCEPT
        }

        public SetOperation {
            columns = List.copyOf(columns);
        }

        @Override
        public List<Relation> inputs() {
            return List.of(left, right);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new SetOperation(kind, all, columns, inputs.apply(left), inputs.apply(right));
        }
    }

    /** The rows of the body, which reads the definition's rows by name. Those are computed on demand, and once. */
    record With(SharedRowsId name, Relation definition, Relation body) implements Relation {
        @Override
        public List<Column> columns() {
            return body.columns();
        }

        @Override
        public List<Relation> inputs() {
            return List.of(definition, body);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new With(name, inputs.apply(definition), inputs.apply(body));
        }
    }

    /** WITH RECURSIVE. The step reads the last round's rows by name. Both inputs have at least these columns. */
    record Recursion(SharedRowsId name, boolean all, List<Column> columns, Relation anchor, Relation step)
            implements Relation {
        public Recursion {
            columns = List.copyOf(columns);
        }

        @Override
        public List<Relation> inputs() {
            return List.of(anchor, step);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Recursion(name, all, columns, inputs.apply(anchor), inputs.apply(step));
        }
    }
}
