package io.intarsia.federation.execute.join;

import io.intarsia.federation.rows.RowKey;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Join.Side;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A compiled join: which rows match, and what is given for those that do and do not. It is thread-safe. */
public final class CompiledJoin {
    private final Join.Kind kind;
    private final @Nullable Object[] noLeft;
    private final @Nullable Object[] noRight;
    private final RowKey leftKey;
    private final RowKey rightKey;
    private final boolean hashed;
    private final @Nullable Evaluator residual;

    /**
     * Splits the condition into the equalities between the sides, if they are to be hashed, and the rest.
     *
     * @param compilers gives the compiler for rows of some columns
     */
    public CompiledJoin(Join join, boolean hash, Function<List<Column>, ExpressionCompiler> compilers) {
        List<Column> left = join.left().columns();
        List<Column> right = join.right().columns();
        List<Comparison> equalities = new ArrayList<>();
        List<Expression> rest = new ArrayList<>();
        for (Expression conjunct : Expressions.conjuncts(join.condition())) {
            equality(conjunct, left, right)
                    .filter(found -> hash)
                    .ifPresentOrElse(equalities::add, () -> rest.add(conjunct));
        }
        this.kind = join.kind();
        this.noLeft = new Object[left.size()];
        this.noRight = new Object[right.size()];
        this.leftKey = key(equalities, Comparison::left, compilers.apply(left));
        this.rightKey = key(equalities, Comparison::right, compilers.apply(right));
        this.hashed = !equalities.isEmpty();
        this.residual = rest.isEmpty()
                ? null
                : compilers
                        .apply(Stream.concat(left.stream(), right.stream()).toList())
                        .compile(Expressions.and(rest));
    }

    /** The join of both inputs. It reads the build side when the first row is asked for. */
    public Rows join(Rows left, Rows right, Side build, EvaluationEnvironment environment, StatementMemory workspace) {
        HashJoin join = new HashJoin(this, environment, workspace);
        return Rows.deferred(() -> join.join(left, right, build))
                .onClose(left::close)
                .onClose(right::close);
    }

    /** The join of one left row with right rows of its own. The rule must not be hashed. */
    public Rows joinLateral(@Nullable Object[] left, Rows right, EvaluationEnvironment environment) {
        return new LateralRows(this, left, right, environment);
    }

    boolean isHashed() {
        return hashed;
    }

    boolean hasResidual() {
        return residual != null;
    }

    boolean givesPairs() {
        return kind.keepsRightColumns();
    }

    RowKey key(Side side) {
        return side == Side.LEFT ? leftKey : rightKey;
    }

    /** For two rows with equal keys: null unless they match, and otherwise both together if the join gives pairs. */
    @Nullable
    Object @Nullable [] match(@Nullable Object[] left, @Nullable Object[] right, EvaluationEnvironment environment) {
        if (residual == null) {
            return givesPairs() ? Rows.joined(left, right) : left;
        }
        var pair = Rows.joined(left, right);
        return residual.holds(pair, environment) ? pair : null;
    }

    /** Whether a row of this side is given on its own, once it is known whether it has a match. */
    boolean givesAlone(Side side, boolean matched) {
        return switch (kind) {
            case INNER -> false;
            case LEFT, ANTI -> side == Side.LEFT && !matched;
            case FULL -> !matched;
            case SEMI -> side == Side.LEFT && matched;
        };
    }

    /** What is given for a row on its own, if anything. */
    @Nullable
    Object @Nullable [] alone(Side side, @Nullable Object[] row, boolean matched) {
        if (!givesAlone(side, matched)) {
            return null;
        }
        if (!givesPairs()) {
            return row;
        }
        return side == Side.LEFT ? Rows.joined(row, noRight) : Rows.joined(noLeft, row);
    }

    static Side other(Side side) {
        return side == Side.LEFT ? Side.RIGHT : Side.LEFT;
    }

    /** The conjunct with the left input's operand on the left, if it is an equality between the two inputs. */
    private static Optional<Comparison> equality(Expression conjunct, List<Column> left, List<Column> right) {
        if (!(conjunct instanceof Comparison comparison)
                || (comparison.relationship() != ComparisonOperator.EQUAL
                        && comparison.relationship() != ComparisonOperator.NOT_DISTINCT)
                || Expressions.isVolatile(comparison)) {
            return Optional.empty();
        }
        return Stream.of(comparison, comparison.mirrored())
                .filter(turned -> readsOnly(turned.left(), left, right) && readsOnly(turned.right(), right, left))
                .findFirst();
    }

    private static boolean readsOnly(Expression operand, List<Column> side, List<Column> otherSide) {
        Set<Column> read = Expressions.columns(operand);
        return !Collections.disjoint(read, side) && Collections.disjoint(read, otherSide);
    }

    private static RowKey key(
            List<Comparison> equalities, Function<Comparison, Expression> operand, ExpressionCompiler compiler) {
        return new RowKey(equalities.stream()
                .map(equality -> new RowKey.Part(
                        compiler.compile(operand.apply(equality)),
                        operand.apply(equality).type(),
                        !equality.relationship().strict()))
                .toList());
    }
}
