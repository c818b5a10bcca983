package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.testing.Servers;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Queries that one site answers in a few rows, for some arguments and not for others. */
class ReadByKeyTest {
    private static final String LAYOUT = """
            tables:
              account:
                fragments:
                  one: {where: "id < 10", at: a}
                  two: {where: "id >= 10 and id < 20", at: b}
                  three: {where: "id >= 20 and id < 30", at: c}
            """;

    private static Testbed bank(Engines engines) throws SQLException {
        Testbed bed = Testbed.open(engines, LAYOUT);
        bed.run(
                "create table account (id int primary key, balance int)",
                "insert into account values (1, 0), (2, 5), (11, 0), (12, 6), (21, 7)");
        return bed;
    }

    @ParameterizedTest
    @EnumSource(Engines.class)
    void theArgumentsLeaveOneFragmentSeveralOrNone(Engines engines) throws SQLException {
        try (Testbed bed = bank(engines)) {
            for (Integer id : new Integer[] {2, 12, 21, 3, 40, null}) {
                bed.same("select balance, id from account where id = cast(? as int)", id);
                bed.same("select id from account where id in (cast(? as int), ?)", id, 1);
            }
            for (int id : new int[] {1, 11}) {
                bed.sameFailure("22012", "select 1 / balance from account where id = ?", id);
                bed.same("select 1 / balance from account where id = ?", id + 1);
                bed.sameFailure("22012", "select balance from account where id = 12 / ?", 0);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Engines.class)
    void aTransactionSeesItsOwnWritesAndFailsWithItsRead(Engines engines) throws SQLException {
        try (Testbed bed = bank(engines)) {
            for (int id : new int[] {2, 12}) {
                bed.run("begin");
                bed.same("update account set balance = 0 where id = ?", id);
                bed.same("select balance from account where id = ?", id);
                bed.sameFailure("22012", "select 1 / balance from account where id = ?", id);
                bed.sameFailure("25P02", "select balance from account where id = ?", 21);
                bed.run("rollback");
                bed.same("select balance from account where id = ?", id);
            }
        }
    }

    @Test
    void aRepeatedStatementFollowsTheTypesOfItsArgumentsAndTheSchema() throws SQLException {
        try (Testbed bed = bank(Engines.MIXED)) {
            String query = "select *, balance / ? from account where id = ?";
            for (Object divisor : new Object[] {2, 2, 2, new BigDecimal("2.0"), 2.0, 2.0, 2.0, 2L, 2, 2}) {
                bed.same(query, divisor, 2);
            }
            bed.run("alter table account add column note text default 'new'");
            assertThat(bed.answer(query, 2, 2)
                            .differenceFrom(Answer.of(bed.reference(), query + " and true", 2, 2), false))
                    .isEmpty();
        }
    }

    @Test
    void aTimeoutStopsOneThatWaits() throws SQLException {
        try (Testbed bed = bank(Engines.POSTGRES);
                Connection other = Servers.connect(bed.siteUrl("a"));
                PreparedStatement read =
                        bed.connection().prepareStatement("select balance from account where id = ?")) {
            read.setInt(1, 2);
            read.execute();
            other.setAutoCommit(false);
            Answer.of(other, "lock table one").orFail();
            read.setQueryTimeout(1);

            assertThatThrownBy(read::execute).hasFieldOrPropertyWithValue("SQLState", "57014");

            other.rollback();
            assertThat(bed.same("select balance from account where id = ?", 2).value())
                    .isEqualTo("5");
        }
    }
}
