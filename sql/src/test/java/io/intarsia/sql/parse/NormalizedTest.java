package io.intarsia.sql.parse;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.sql.type.Argument;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.List;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NormalizedTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " becomes ", quoteCharacter = '`', textBlock = """
            select 1 from t where a=2 and b in ('x', -3) order by 1 limit 4 offset 5 becomes select 1 from t where a=$1 and b in ($2, $3) order by 1 limit $4 offset $5
            select * from (select 1 where a - 1 between 2 and - 3) s join u on b = 4 becomes select * from (select 1 where a - $1 between $2 and $3) s join u on b = $4
            update t set a = 1, b = f(2) + 3 where'x'like c returning 4 becomes update t set a = $1, b = f(2) + $2 where $3 like c returning 4
            insert into t (a) values (1) on conflict (a) where b = 2 do update set a = 3 becomes insert into t (a) values ($1) on conflict (a) where b = 2 do update set a = $2
            with w as (select 1 limit 2) select 3 union values (4); becomes with w as (select 1 limit $1) select 3 union values ($2);
            """)
    void liftsLiterals(String sql, String text) {
        assertThat(NormalizedStatement.of(sql).text()).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select distinct on (1) a + 1, (select 1 where b = 2) from t group by a + 1 having sum(a) > 1 order by 1, a is distinct from 2, 3",
                "select set + 1, t.where + 1, a as limit, 1, count(*) filter (where a = 1) over (rows 1 preceding) from generate_series(1, 2)",
                "select from t where a = date '2020-01-01' + interval '1' day and b = '1'::int and c::numeric(5, 2) = -1::int",
                "select from t where a like 'x%' escape '!' and b[1] = round(c, 2) and d = 'x' collate \"C\" and e = array[1, 2]",
                "select from t where a = -2147483648 or a = -(9223372036854775808) or a = 1e3 or a = 0x10 or a = U&'!0061' uescape '!'",
                "select from t where a = $1 and b = 2",
                "create view v as select from t where a = 1",
                "set statement_timeout = 1"
            })
    void leavesLiteralsWhoseMeaningCouldChange(String sql) {
        assertThat(NormalizedStatement.of(sql)).isEqualTo(new NormalizedStatement(sql, List.of()));
    }

    @Test
    void typesLiteralsAsPostgresDoes() {
        assertThat(NormalizedStatement.of(
                                "values (2147483647, -2147483649, 9223372036854775807, 99999999999999999999, -1.50, 1., 'a''b', e'\\n')")
                        .literals())
                .containsExactly(
                        new Argument(SqlType.INTEGER, 2147483647L),
                        new Argument(SqlType.BIGINT, -2147483649L),
                        new Argument(SqlType.BIGINT, Long.MAX_VALUE),
                        new Argument(SqlType.NUMERIC, new BigDecimal("99999999999999999999")),
                        new Argument(SqlType.NUMERIC, new BigDecimal("-1.50")),
                        new Argument(SqlType.NUMERIC, BigDecimal.ONE),
                        new Argument(SqlType.UNKNOWN, "a'b"),
                        new Argument(SqlType.UNKNOWN, "\n"));
    }

    @Test
    void numbersLiteralsAfterTheParameters() {
        assertThat(NormalizedStatement.ofPrepared("select from t where a = 1 and b ?? '?' and c = ?")
                        .text())
                .isEqualTo("select from t where a = $2 and b ?? $3 and c = ?");
    }

    @Test
    void takesAQuestionMarkInAPlainStatementForAnOperator() {
        assertThat(NormalizedStatement.of("select a ? '?', a ?| b, a ?? b").text())
                .isEqualTo("select a ?? '?', a ??| b, a ?? b");
    }

    @Test
    void makesOneArrayOfALongList() {
        NormalizedStatement normalized = NormalizedStatement.of(
                "select from t where a = 1 and b not in(-1.5" + ", 2".repeat(Normalizer.LONG_LIST) + ")limit 3");

        assertThat(normalized.text()).isEqualTo("select from t where a = $1 and b not in $2 limit $3");
        assertThat(normalized.literals().get(1).type()).isEqualTo(SqlType.NUMERIC.array());
        assertThat(normalized.literals().get(1).value())
                .asInstanceOf(InstanceOfAssertFactories.LIST)
                .hasSize(Normalizer.LONG_LIST + 1)
                .startsWith(new BigDecimal("-1.5"), new BigDecimal("2"));
    }

    @ParameterizedTest
    @ValueSource(strings = {", null", ", a", ", 'x'", ", 1 + 1", ", (1)", ",", ", -", ", - - 1", ", 1::real"})
    void keepsAListThatHoldsAnythingElse(String last) {
        assertThat(NormalizedStatement.of(
                                "select from t where a in (1" + ", 2".repeat(Normalizer.LONG_LIST) + last + ")")
                        .text())
                .contains("in ($1, $2");
    }
}
