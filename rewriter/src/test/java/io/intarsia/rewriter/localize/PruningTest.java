package io.intarsia.rewriter.localize;

import static io.intarsia.rewriter.localize.RandomConditions.VALUES;
import static io.intarsia.rewriter.localize.RandomConditions.X;
import static io.intarsia.rewriter.localize.RandomConditions.Y;
import static io.intarsia.rewriter.localize.RandomConditions.holds;
import static io.intarsia.rewriter.localize.RandomConditions.integer;
import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Parameter;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PruningTest {
    private static final int ROUNDS = 3_000;

    @Test
    void neverDropsAFragmentThatHoldsAWantedRow() {
        RandomConditions conditions = new RandomConditions(1);
        int droppedWhilePlanning = 0;
        int droppedByGuard = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Expression predicate = conditions.next(2, false);
            Expression wanted = conditions.next(2, round % 2 == 0);
            List<Object> arguments = Arrays.asList(
                    conditions.value(), conditions.value(), Arrays.asList(conditions.value(), conditions.value()));
            List<FragmentPruning.Candidate> kept = new FragmentPruning(Collation.CODE_POINT)
                    .candidates(List.of(fragment("f", predicate)), Map.of(X, X, Y, Y), wanted);
            if (kept.isEmpty() || !holds(kept.get(0).guard(), null, null, arguments)) {
                droppedWhilePlanning += kept.isEmpty() ? 1 : 0;
                droppedByGuard += kept.size();
                for (Long x : VALUES) {
                    for (Long y : VALUES) {
                        assertThat(holds(Expressions.and(predicate, wanted), x, y, arguments))
                                .as("round %d, row (%s, %s)", round, x, y)
                                .isFalse();
                    }
                }
            }
        }
        assertThat(droppedWhilePlanning).isGreaterThan(ROUNDS / 10);
        assertThat(droppedByGuard).isGreaterThan(ROUNDS / 100);
    }

    @Test
    void knowsThatNoIntegerLiesBetweenNeighbours() {
        Expression between = Expressions.and(
                new Comparison(ComparisonOperator.GREATER, X, integer(3)),
                new Comparison(ComparisonOperator.LESS, X, integer(4)));

        assertThat(new DomainAnalysis(Collation.CODE_POINT).whereTrue(between).impossible())
                .isTrue();
    }

    /** The first partition of a Spark job asks like this. */
    @Test
    void aBranchForNullsDoesNotSpoilTheGuard() {
        Expression wanted = Expressions.or(List.of(
                new Comparison(ComparisonOperator.LESS, X, new Parameter(0, SqlType.INTEGER)),
                new Condition.IsNull(X)));

        Expression guard = new FragmentPruning(Collation.CODE_POINT)
                .candidates(List.of(fragment("f", range(10, 20))), Map.of(X, X), wanted)
                .get(0)
                .guard();

        assertThat(holds(guard, null, null, List.of(10L))).isFalse();
        assertThat(holds(guard, null, null, List.of(11L))).isTrue();
    }

    @Test
    void routesAKeyToOneOfAThousandFragments() {
        List<Fragment> fragments = IntStream.range(0, 1000)
                .mapToObj(index -> fragment("f" + index, range(10L * index, 10L * index + 10)))
                .toList();
        List<Expression> guards = new FragmentPruning(Collation.CODE_POINT)
                .candidates(fragments, Map.of(X, X), Expressions.equal(X, new Parameter(0, SqlType.INTEGER))).stream()
                        .map(FragmentPruning.Candidate::guard)
                        .toList();

        GuardIndex router = GuardIndex.of(guards, Collation.CODE_POINT).orElseThrow();

        assertThat(router.candidates(0L)).containsExactly(0);
        assertThat(router.candidates(4_329L)).containsExactly(432);
        assertThat(router.candidates(4_330L)).containsExactly(433);
        assertThat(router.candidates(10_000L)).isEmpty();
        assertThat(router.candidates(null)).isEmpty();
    }

    @Test
    void findsARowThatTwoFragmentsShare() {
        List<Fragment> fragments = List.of(
                fragment("low", range(0, 500)), fragment("high", range(700, 900)), fragment("middle", range(499, 700)));

        FragmentOverlap overlap =
                FragmentOverlap.find(fragments, Collation.CODE_POINT).orElseThrow();

        assertThat(List.of(overlap.first().name(), overlap.second().name())).containsExactly("low", "middle");
        assertThat(overlap.row()).isEqualTo(Map.<Column, Literal>of(X, integer(499)));
        assertThat(FragmentOverlap.find(fragments.subList(0, 2), Collation.CODE_POINT))
                .isEmpty();
    }

    @Test
    void findsAnOverlapOfRemainders() {
        List<Fragment> fragments = Stream.of(2, 3)
                .map(divisor -> fragment(
                        "by" + divisor, Expressions.equal(CallBuilder.call("%", X, integer(divisor)), integer(1))))
                .toList();

        assertThat(FragmentOverlap.find(fragments, Collation.CODE_POINT)
                        .orElseThrow()
                        .row())
                .containsEntry(X, integer(1));
    }

    private static Expression range(long from, long to) {
        return Expressions.and(
                new Comparison(ComparisonOperator.GREATER_OR_EQUAL, X, integer(from)),
                new Comparison(ComparisonOperator.LESS, X, integer(to)));
    }

    private static Fragment fragment(String name, Expression predicate) {
        return new Fragment(name, List.of(), predicate, Optional.empty(), List.of());
    }
}
