package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A locking clause below the top of a query locks the rows that PostgreSQL locks, and leaves the rest to others. */
class PartialLocksTest {
    private static final String LAYOUT = """
            tables:
              job:
                fragments:
                  job_low: {where: "id < 10", at: a}
                  job_high: {otherwise: true, at: b}
              chore: {at: b}
            """;

    /** {@code FREE} is a query that locks the rows of the table {@code T}, and {@code T_free} a view of it. */
    private static final List<String> TAKERS = List.of(
            "with free as (FREE) select id from free limit 1",
            "with free as (FREE) select id from free where id > 1 limit 2",
            "with free as (FREE limit 4) select id from free limit 1",
            "with free as (FREE), next as (select id + 0 as id from free) select id from next limit 1 offset 1",
            "with free as (FREE) select id from free where id = 2",
            "with free as (FREE) select id from free order by id desc limit 1",
            "with free as (FREE) select exists (select from free)",
            "select id + 1 from (FREE) free limit 2",
            "select id from (FREE) free where id > 2 limit 1",
            "select id from (FREE) free where id in (2, 12) order by id",
            "select id from (FREE limit 4) free where id > 1 limit 1",
            "select id from (select id from T order by id for update) waiting limit 2",
            "select id from (select * from (FREE) free limit 3) few limit 1",
            "select id from (select * from (FREE) free union all select 99) more limit 1",
            "select id from T_free limit 1",
            "select id from T_free where id = 11",
            "select id from T_free limit 1 for update",
            "select count(*) from (select from T_free limit 2) two",
            "update T set done = true where id = (select id from T_free limit 1) returning id",
            "with free as (FREE) update T set done = true where id = (select id from free limit 1) returning id",
            "with free as (FREE), one as (select id from free limit 1) delete from T using one where T.id = one.id");

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MIXED"})
    void leaveTheOtherRowsFree(Engines engines) throws SQLException {
        try (Testbed bed = Testbed.open(engines, LAYOUT);
                Connection referenceRival = Servers.connect(bed.referenceUrl())) {
            Connection rival = bed.connect();
            for (String table : List.of("job", "chore")) {
                String free = "select id from " + table + " order by id for update skip locked";
                bed.run(
                        "create table " + table + " (id int primary key, done boolean)",
                        "insert into " + table + " values (1), (2), (3), (11), (12), (13)",
                        "create view " + table + "_free as " + free);
                for (String taker : TAKERS) {
                    String sql = taker.replace("FREE", free).replace("T", table);
                    bed.run("begin", sql);
                    Optional<String> difference =
                            Answer.of(rival, free).differenceFrom(Answer.of(referenceRival, free), true);
                    assertThat(difference).as("the rows left free by %s", sql).isEmpty();
                    bed.run("rollback");
                }
                bed.run("begin");
                for (Connection taker : List.of(bed.connection(), bed.reference())) {
                    try (Statement statement = taker.createStatement()) {
                        statement.setMaxRows(2);
                        statement.execute(free);
                    }
                }
                assertThat(Answer.of(rival, free).differenceFrom(Answer.of(referenceRival, free), true))
                        .isEmpty();
                bed.run("rollback");
            }
        }
    }
}
