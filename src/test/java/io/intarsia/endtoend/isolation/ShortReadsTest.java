package io.intarsia.endtoend.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Auto-commit queries with a short answer from each of several PostgreSQL sites, which open the gates themselves. */
class ShortReadsTest {
    private static final String LAYOUT =
            "tables: {account: {fragments: {one: {where: 'id = 1', at: a}, two: {where: 'id = 2', at: b}, rest: {otherwise: true, at: c}}}}";

    private static Testbed bank() throws SQLException {
        Testbed bed = Testbed.open(Engines.POSTGRES, LAYOUT);
        bed.run(
                "create table account (id int primary key, balance int)",
                "insert into account values (1, 100), (2, 100), (3, 100)");
        return bed;
    }

    @Test
    void neverSeeHalfATransfer() throws Exception {
        try (Testbed bed = bank()) {
            Connection writer = bed.connect();
            CompletableFuture<Void> transfers = CompletableFuture.runAsync(() -> IntStream.range(0, 150)
                    .forEach(round -> Answer.of(writer, "update account set balance = balance + id - 2 where id <> 2")
                            .orFail()));
            Set<String> sums = new HashSet<>();
            while (!transfers.isDone()) {
                sums.add(bed.answer("select sum(balance) from account").value());
            }

            transfers.get();
            assertThat(sums).containsExactly("300");
        }
    }

    /** From its second run on, a quick query is sent to all its sites by the caller's thread. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void goOnAfterOneSiteHasRefusedARepeatedQuery(int refused) throws SQLException {
        try (Testbed bed = bank()) {
            String query = "select sum(balance / (id - ?)) from account";
            for (int run = 0; run < 3; run++) {
                bed.same(query, 0);
            }

            bed.sameFailure("22012", query, refused);

            bed.run("update account set balance = 600");
            bed.same(query, 0);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select sum(10 / (id - 2)) from account",
                "select id from account order by id limit 0",
                "select max(id) from account"
            })
    void leaveNoGateClosedAndNoTransactionOpen(String query) throws SQLException {
        try (Testbed bed = bank()) {
            bed.compare(query, query);

            assertThat(bed.at(
                                    "a",
                                    "select count(*) from pg_locks where locktype = 'advisory' and classid = x'494E5441'::int")
                            .value())
                    .isEqualTo("0");
            assertThat(bed.at(
                                    "b",
                                    "select count(*) from pg_stat_activity where datname = current_database() and state like 'idle in%'")
                            .value())
                    .isEqualTo("0");
            bed.run("update account set balance = 0", "select sum(balance) from account");
        }
    }
}
