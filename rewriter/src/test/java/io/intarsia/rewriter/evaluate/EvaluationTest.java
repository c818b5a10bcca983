package io.intarsia.rewriter.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the driver's evaluation promises apart from PostgreSQL's values: laziness, reuse, and clear refusals. */
class EvaluationTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "'NaN'::numeric", "'inf'::float8::numeric", "interval 'infinity'", "'[0:1]={1,2}'::int[]",
                        "'aa' ~ '(a)\\1'",
                "to_char(1, 'RN')", "to_char(now(), 'TMDay')", "to_date('1', 'J')", "convert_to('a', 'latin1')",
                        "current_user"
            })
    void refusesWhatItCannotComputeExactly(String expression) {
        assertThat(Comparer.inDriver(expression)).isEqualTo("0A000");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "(repeat('[', 600) || repeat(']', 600))::jsonb # 54001",
                "'a' ~ (repeat('(', 200) || repeat(')', 200)) # 2201B",
                "repeat('ab', 1000000000) # 54000",
                "repeat('9', 300000)::numeric # 22003"
            })
    void refusesInputPastItsLimits(String expression, String state) {
        assertThat(Comparer.inDriver(expression)).isEqualTo(state);
    }

    @Test
    void leavesOperandsAloneThatDoNotMatter() {
        Expression failing = CallBuilder.failure(SqlState.DATA_EXCEPTION.error("evaluated"), SqlType.BOOLEAN);
        Expression yes = Expression.Literal.TRUE;
        Expression no = Expression.Literal.FALSE;
        assertThat(Stream.of(
                                new Condition.Or(List.of(yes, failing)),
                                new Condition.Not(new Condition.And(List.of(no, failing))),
                                new Expression.Coalesce(List.of(yes, failing), SqlType.BOOLEAN),
                                new Expression.Case(List.of(no, failing, yes, yes, failing), SqlType.BOOLEAN))
                        .map(expression -> ConstantEvaluator.evaluate(expression, List.of(), Collation.CODE_POINT)))
                .containsOnly(true);
        assertThatThrownBy(() -> ConstantEvaluator.evaluate(failing, List.of(), Collation.CODE_POINT))
                .hasMessage("evaluated");
    }

    @Test
    void hashesAnArrayOnceForEachExecution() {
        Column key = new Column("key", SqlType.BIGINT);
        Evaluator member = new ExpressionCompiler(EvaluationScope.of(List.of(key)), Collation.CODE_POINT)
                .compile(new Condition.AnyElement(
                        ComparisonOperator.EQUAL, key, new Expression.Parameter(0, SqlType.BIGINT.array())));
        List<Long> candidates = new ArrayList<>(List.of(1L));
        EvaluationEnvironment first = ConstantEvaluator.environment(List.of(candidates), Clock.systemUTC());
        assertThat(member.holds(new Object[] {1L}, first)).isTrue();

        candidates.set(0, 2L);
        assertThat(member.holds(new Object[] {1L}, first)).isTrue();
        assertThat(member.holds(
                        new Object[] {1L}, ConstantEvaluator.environment(List.of(candidates), Clock.systemUTC())))
                .isFalse();
    }

    @Test
    void namesALanguageTagThatIsNone() {
        assertThatThrownBy(() -> Collation.of(Optional.of("english")))
                .hasMessageContaining("\"english\" is not a language tag");
    }
}
