package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What EXPLAIN prints at the allocation and language levels runs, and means the same. */
class LevelsTest {
    private static final String LAYOUT = """
            tables:
              account:
                fragments:
                  account1: {where: "branch = 1", at: [a, c]}
                  account2: {where: "branch = 2", at: b}
                  account3: {otherwise: true, at: c}
              movement:
                follows: {table: account, columns: [account]}
                fragments:
                  movement1: {of: account1}
                  movement2: {of: account2}
                  movement3: {of: account3}
              clerk:
                fragments:
                  clerk_name: {columns: [id, name], at: a}
                  clerk_low: {columns: [id, pay], where: "id < 3", at: b}
                  clerk_high: {columns: [id, pay], where: "id >= 3", at: c}
            """;
    private static final List<String> QUERIES = List.of(
            "select * from account order by id",
            "select holder, balance * 2 as doubled from account where branch in (2, 7) and holder <> 'O''Neil'",
            "select a.holder, sum(m.amount), avg(m.amount) from account a left join movement m on m.account = a.id group by a.id having count(*) > 0",
            "select name, pay from clerk where pay > 10 order by pay desc limit 2 offset 1",
            "select id from account a where not exists (select from movement where account = a.id) or id in (select id from clerk)",
            "select id, (select max(amount) from movement m where m.account < a.id), rank() over (order by balance) from account a",
            "select branch, count(*) filter (where balance > 0), string_agg(holder, ',' order by id) from account group by rollup (branch)",
            "with recursive r (n) as (select min(id) from clerk union all select n + 1 from r where n < 4) select * from r except select id from account",
            "with t as (select * from account) select x.id, y.id from t x full join t y on x.id = y.branch",
            "select extract(year from opened), opened + interval '1 day', position('a' in holder), nullif(branch, 2), (array[id, 5])[2] from account",
            "select g, holder, 'x', null, -1, 2.50 from generate_series(1, 3) g join account on id = g where holder ilike 'b%' or opened < current_date",
            "select distinct on (branch) branch, id from account order by branch, id desc",
            "select percentile_disc(0.5) within group (order by balance) from account",
            "select * from account where branch = 1 and branch = 2");

    @ParameterizedTest
    @ValueSource(strings = {"allocation", "language"})
    void rewrittenStatementsGiveTheSameResults(String level) throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, LAYOUT)) {
            bed.run(
                    "create table account (id int primary key, holder text, branch int, balance numeric(8, 2), opened date)",
                    "create table movement (account int references account on delete cascade, amount numeric(8, 2))",
                    "create table clerk (id int primary key, name text, pay int)",
                    "insert into account values (1, 'Bakery', 1, 10, '2020-01-31'), (2, 'Garage', 2, -5, null), (5, 'Bar', null, 0, '2024-02-29')",
                    "insert into movement values (1, 4), (1, 6), (2, -5)",
                    "insert into clerk values (1, 'one', 11), (2, 'two', 30), (3, 'three', 20)");
            for (String query : QUERIES) {
                String rewritten = rewrite(bed, level, query);
                assertThat(rewritten).doesNotContainPattern("(from|join) (account|movement|clerk)\\b");
                bed.sameAs(rewritten, query);
            }
            for (String write : List.of(
                    "insert into account values (7, 'Mill', 2, 1.5, null)",
                    "update account set balance = balance + 1 where branch = 1",
                    "delete from account where branch = 2 and balance < 0")) {
                bed.sameAs(rewrite(bed, level, write), write);
            }
            bed.assertPlacement();

            String site = level.equals("language") ? "@b" : "";
            assertThat(rewrite(
                            bed,
                            level,
                            "select amount from account a join movement on account = a.id where branch = 2"))
                    .contains("account2" + site + " ", "movement2" + site + " ")
                    .doesNotContain("movement1", "movement3");
            assertThat(bed.answer("explain (level " + level + ") update account set branch = 1")
                            .state())
                    .isEqualTo("0A000");
        }
    }

    private static String rewrite(Testbed bed, String level, String sql) throws SQLException {
        return String.join(
                "\n", bed.answer("explain (level " + level + ") " + sql).lines());
    }
}
